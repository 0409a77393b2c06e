//! The sweep from left to right.
//!
//! Points of equal x are met from the bottom up, as if the sweep line leant a little to the left. So an upright
//! side needs no special case: its lower end counts as its left, and what is left of it as above.

use std::cmp::Ordering;
use std::hint::black_box;

use super::boundary::{Boundary, Conflict, Corner};
use super::sequence::{Sequence, Slot};
use crate::predicates::precedes;
use crate::{Orientation, Point, Segment, orientation};

/// Up to this many corners, fetching ahead costs more than it gains.
const FITS_IN_CACHE: usize = 20_000;
const FETCH_BATCH: usize = 64;

/// A crossing or an overlap if there is one, and otherwise the leftmost ring that is out of place.
pub(super) fn first_conflict(boundary: &Boundary) -> Option<Conflict> {
    let mut misplaced = None;
    // Two neighbouring sides must agree on what lies between them. That means nothing if sides cross.
    let swept = sweep(boundary, |side, below, at| {
        if below.and_then(|below| boundary.part_above(below)) != boundary.part_below(side) {
            misplaced.get_or_insert(Conflict::Misplaced { side, below, at });
        }
    });
    swept.err().or(misplaced)
}

/// Stops at the first crossing or overlap. Wherever chains start or meet, it calls `neighbours` with each side that
/// leaves the point, from the bottom up, and with the side just below that.
pub(super) fn sweep(
    boundary: &Boundary,
    neighbours: impl FnMut(usize, Option<usize>, Point),
) -> Result<(), Conflict> {
    let mut events: Vec<Event> = boundary.corners.iter().enumerate().map(Event::new).collect();
    events.sort_unstable_by_key(Event::rank);
    let mut sweep = Sweep::new(boundary, neighbours);
    let (mut passed, mut fetched) = (0, 0);
    for coincident in events.chunk_by(|a, b| a.rank() == b.rank()) {
        if events.len() > FITS_IN_CACHE && passed >= fetched {
            fetched = events.len().min(passed + FETCH_BATCH);
            sweep.fetch(&events[passed..fetched]);
        }
        sweep.visit(coincident)?;
        passed += coincident.len();
    }
    Ok(())
}

/// A corner, with its coordinates as integers of the same order, which sort several times faster.
#[derive(Clone, Copy)]
struct Event {
    key: [u64; 2],
    corner: usize,
}

impl Event {
    fn new((corner, &Corner { point, .. }): (usize, &Corner)) -> Self {
        // Adding 0 turns -0 into 0.
        let bits = [point.x, point.y].map(|value| (value + 0.0).to_bits());
        Self { key: bits.map(|bits| if bits >> 63 == 0 { bits | 1 << 63 } else { !bits }), corner }
    }

    fn rank(&self) -> u128 {
        u128::from(self.key[0]) << 64 | u128::from(self.key[1])
    }
}

/// A side, with its ends in the order of the sweep.
#[derive(Clone, Copy)]
struct Span {
    left: Point,
    right: Point,
    side: usize,
}

impl Span {
    #[inline]
    fn is_below(&self, point: Point) -> bool {
        orientation(self.left, self.right, point) == Orientation::CounterClockwise
    }

    #[inline]
    fn is_above(&self, point: Point) -> bool {
        orientation(self.left, self.right, point) == Orientation::Clockwise
    }

    /// Whether the span holds `point`, which is on the sweep line.
    #[inline]
    fn holds(&self, point: Point) -> bool {
        self.right == point || orientation(self.left, self.right, point) == Orientation::Collinear
    }

    /// Whether a span that is below `upper` at the sweep line is above it where the first of them ends.
    #[inline]
    fn rises_through(&self, upper: &Self) -> bool {
        if precedes(self.right, upper.right) {
            upper.is_below(self.right)
        } else {
            self.right != upper.right && self.is_above(upper.right)
        }
    }
}

struct Sweep<'a, F> {
    boundary: &'a Boundary<'a>,
    /// The sides that meet the sweep line, from the bottom up, each in the slot of its chain.
    active: Sequence<Span>,
    /// The sides that reach the current point from the left, from the bottom up.
    arriving: Vec<usize>,
    /// The sides that go on from the current point to the right, from the bottom up.
    leaving: Vec<Span>,
    neighbours: F,
}

impl<'a, F: FnMut(usize, Option<usize>, Point)> Sweep<'a, F> {
    fn new(boundary: &'a Boundary<'a>, neighbours: F) -> Self {
        Self {
            boundary,
            active: Sequence::with_capacity(boundary.chains),
            arriving: Vec::new(),
            leaving: Vec::new(),
            neighbours,
        }
    }

    /// Reads what these events will need. The order of the sweep jumps about in memory, and here the cache misses
    /// overlap, where `visit` would wait for each in turn.
    fn fetch(&self, events: &[Event]) {
        let corners = &self.boundary.corners;
        for event in events {
            let Corner { previous, next, .. } = corners[event.corner];
            black_box((corners[previous].point, corners[next].point));
        }
        for event in events {
            self.active.fetch(self.slot_of(event.corner));
        }
    }

    /// Moves the sweep line past the point at which all these corners lie.
    #[inline]
    fn visit(&mut self, events: &[Event]) -> Result<(), Conflict> {
        let point = self.boundary.corners[events[0].corner].point;
        if let [event] = events
            && let Some((slot, onward)) = self.plain_bend(event.corner, point)
        {
            self.active.replace(slot, onward);
            return self.check_above(self.active.previous(slot)).and_then(|()| self.check_above(slot));
        }
        let below = self.slot_below(events, point);
        self.take_arriving(below, point);
        self.gather_leaving(events, point)?;
        if self.arriving.len() + self.leaving.len() > 2 {
            self.check_touching(point)?;
        }
        self.insert_leaving(below, point)
    }

    /// The commonest event: one side ends, the next goes on, and nothing else is there.
    /// Gives the slot of the first, and the second.
    #[inline]
    fn plain_bend(&self, corner: usize, point: Point) -> Option<(Slot, Span)> {
        let [a, b] = self.spans_at(corner);
        let (ending, onward) = if a.right == point { (a, b) } else { (b, a) };
        if ending.right != point || onward.left != point {
            return None;
        }
        let slot = self.slot_of(ending.side);
        let is_touched =
            self.holds(self.active.previous(slot), point) || self.holds(self.active.next(slot), point);
        (!is_touched).then_some((slot, onward))
    }

    /// The highest active side that passes below `point`.
    fn slot_below(&self, events: &[Event], point: Point) -> Slot {
        let Some(ending) = self.spans_at(events[0].corner).into_iter().find(|span| span.right == point)
        else {
            return self.active.last_where(self.slot_of(events[0].corner), |span| {
                span.right != point && span.is_below(point)
            });
        };
        let mut slot = self.slot_of(ending.side);
        while self.holds(slot, point) {
            slot = self.active.previous(slot);
        }
        slot
    }

    /// Removes the active sides that hold `point`. Those that only pass through it also count as leaving.
    fn take_arriving(&mut self, below: Slot, point: Point) {
        self.arriving.clear();
        self.leaving.clear();
        while let Some(&span) = self.active.get(self.active.next(below)).filter(|span| span.holds(point)) {
            self.active.remove(self.active.next(below));
            self.arriving.push(span.side);
            if span.right != point {
                self.leaving.push(span);
            }
        }
    }

    /// Adds the sides that start at `point`, and sorts all that leave it.
    fn gather_leaving(&mut self, events: &[Event], point: Point) -> Result<(), Conflict> {
        for event in events {
            let spans = self.spans_at(event.corner);
            self.leaving.extend(spans.into_iter().filter(|span| span.left == point));
        }
        let by_slope = |a: &Span, b: &Span| match orientation(point, a.right, b.right) {
            Orientation::CounterClockwise => Ordering::Less,
            Orientation::Collinear => Ordering::Equal,
            Orientation::Clockwise => Ordering::Greater,
        };
        self.leaving.sort_unstable_by(by_slope);
        let overlap = self.leaving.array_windows().find(|[a, b]| by_slope(a, b).is_eq());
        overlap.map_or(Ok(()), |[a, b]| Err(Conflict::Overlap([a.side, b.side], point)))
    }

    /// Checks that the paths through `point` only touch: taken round it, their ends must nest like brackets.
    fn check_touching(&self, point: Point) -> Result<(), Conflict> {
        let path_of = |side: usize| {
            if self.boundary.side(side).end == point { self.boundary.corners[side].next } else { side }
        };
        let sides = self.leaving.iter().map(|span| span.side).chain(self.arriving.iter().rev().copied());
        let mut open = Vec::new();
        for path in sides.map(path_of) {
            if open.pop_if(|last| *last == path).is_none() {
                open.push(path);
            }
        }
        // The first path to close has others open inside it, and the last of those closes outside.
        let mut seen = std::collections::BTreeSet::new();
        let closing = open.iter().position(|path| !seen.insert(path));
        closing.map_or(Ok(()), |at| Err(Conflict::CrossingAt([open[at - 1], open[at]], point)))
    }

    fn insert_leaving(&mut self, below: Slot, point: Point) -> Result<(), Conflict> {
        let mut top = below;
        for &span in &self.leaving {
            let side = span.side;
            (self.neighbours)(side, self.active.get(top).map(|span| span.side), point);
            self.active.insert_after(top, self.slot_of(side), span);
            top = self.slot_of(side);
        }
        self.check_above(below)?;
        if top == below { Ok(()) } else { self.check_above(top) }
    }

    /// Checks that the side in `slot` does not cross the next one up.
    #[inline]
    fn check_above(&self, slot: Slot) -> Result<(), Conflict> {
        match (self.active.get(slot), self.active.get(self.active.next(slot))) {
            (Some(lower), Some(upper)) if lower.rises_through(upper) => {
                Err(Conflict::Crossing([lower.side, upper.side]))
            }
            _ => Ok(()),
        }
    }

    #[inline]
    fn slot_of(&self, side: usize) -> Slot {
        self.boundary.corners[side].chain
    }

    #[inline]
    fn holds(&self, slot: Slot, point: Point) -> bool {
        self.active.get(slot).is_some_and(|span| span.holds(point))
    }

    /// The two sides that meet at `corner`.
    #[inline]
    fn spans_at(&self, corner: usize) -> [Span; 2] {
        [self.boundary.corners[corner].previous, corner].map(|side| {
            let Segment { start, end } = self.boundary.side(side);
            let (left, right) = if precedes(start, end) { (start, end) } else { (end, start) };
            Span { left, right, side }
        })
    }
}
