//! All the rings of a polygon under one numbering, and the way back from it to the caller's.

use crate::predicates::precedes;
use crate::{Bounds, Fault, Frame, Point, PolygonError, Ring, RingId, Segment};

/// The corners of every ring, numbered through. Side i leads from corner i to the next of its ring.
pub(super) struct Boundary<'a> {
    pub(super) corners: Vec<Corner>,
    /// How many chains there are.
    pub(super) chains: usize,
    rings: Vec<Entry<'a>>,
}

#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub(super) point: Point,
    pub(super) previous: usize,
    pub(super) next: usize,
    /// The chain of the side that starts here, counted from 1. A chain is a stretch of a ring that heads
    /// only right or only left, so the sweep line meets it once at most.
    pub(super) chain: usize,
    part: usize,
}

struct Entry<'a> {
    id: RingId,
    ring: &'a Ring,
    first_corner: usize,
}

/// What the sweep can find wrong, in terms of sides.
#[derive(Clone, Copy)]
pub(super) enum Conflict {
    /// Two sides cross at a point inside both.
    Crossing([usize; 2]),
    /// Two paths cross at a corner. Each is named by the side that leaves the point.
    CrossingAt([usize; 2], Point),
    /// Two sides run together from this point, in the direction of the sweep.
    Overlap([usize; 2], Point),
    /// The ring of `side` starts at a point where it may not be, just above the side `below`.
    Misplaced { side: usize, below: Option<usize>, at: Point },
}

impl<'a> Boundary<'a> {
    pub(super) fn new(rings: impl Iterator<Item = (RingId, &'a Ring)>) -> Self {
        let mut count = 0;
        let number = |(id, ring): (RingId, &'a Ring)| {
            let first_corner = count;
            count += ring.corners().len();
            Entry { id, ring, first_corner }
        };
        let rings: Vec<Entry> = rings.map(number).collect();
        let mut boundary = Self { corners: Vec::with_capacity(count), chains: 0, rings: Vec::new() };
        rings.iter().for_each(|entry| boundary.append(entry.ring.corners(), entry.id.part));
        Self { rings, ..boundary }
    }

    fn append(&mut self, points: &[Point], part: usize) {
        let (first, last) = (self.corners.len(), self.corners.len() + points.len() - 1);
        let earlier_chains = self.chains;
        let mut headed_right = precedes(points[points.len() - 1], points[0]);
        for (index, &point) in (first..).zip(points) {
            let previous = if index == first { last } else { index - 1 };
            let next = if index == last { first } else { index + 1 };
            let heads_right = precedes(point, points[next - first]);
            self.chains += usize::from(heads_right != headed_right);
            headed_right = heads_right;
            self.corners.push(Corner { point, previous, next, chain: self.chains, part });
        }
        // The sides before the ring first turns back continue its last chain.
        for corner in self.corners[first..].iter_mut().take_while(|corner| corner.chain == earlier_chains) {
            corner.chain = self.chains;
        }
    }

    #[inline]
    pub(super) fn side(&self, side: usize) -> Segment {
        let start = self.corners[side];
        Segment::new(start.point, self.corners[start.next].point)
    }

    /// The part that lies just above `side`, if any does.
    pub(super) fn part_above(&self, side: usize) -> Option<usize> {
        self.heads_right(side).then_some(self.corners[side].part)
    }

    /// The part that lies just below `side`, if any does.
    pub(super) fn part_below(&self, side: usize) -> Option<usize> {
        (!self.heads_right(side)).then_some(self.corners[side].part)
    }

    pub(super) fn part_of(&self, side: usize) -> usize {
        self.corners[side].part
    }

    fn heads_right(&self, side: usize) -> bool {
        let Segment { start, end } = self.side(side);
        precedes(start, end)
    }

    fn entry(&self, side: usize) -> &Entry<'a> {
        &self.rings[self.rings.partition_point(|entry| entry.first_corner <= side) - 1]
    }

    /// The ring at fault, and the fault in the caller's numbering.
    pub(super) fn explain(&self, conflict: Conflict) -> (RingId, PolygonError) {
        let ((ring, fault), location) = match conflict {
            Conflict::Crossing([a, b]) => {
                let reaches = |other: Segment| {
                    move |edge: Segment| other.side_of(edge.start) != other.side_of(edge.end)
                };
                let edges = [(a, b), (b, a)].map(|(side, other)| self.edge(side, reaches(self.side(other))));
                (crossing(edges), intersection(self.side(a), self.side(b)))
            }
            Conflict::CrossingAt(sides, at) => {
                let leaves =
                    |edge: Segment| edge.end != at && Bounds::of([edge.start, edge.end]).contains(at);
                (crossing(sides.map(|side| self.edge(side, leaves))), at)
            }
            Conflict::Overlap(sides, at) => {
                let goes_on = |edge: Segment| precedes(at, edge.start) != precedes(at, edge.end);
                (overlap(sides.map(|side| self.edge(side, goes_on))), at)
            }
            Conflict::Misplaced { side, below, at } => (self.misplacement(side, below), at),
        };
        (ring, PolygonError::from(fault).at(location))
    }

    /// The ring of `side`, and the first of the caller's edges along it or the side before that `is_meant`.
    fn edge(&self, side: usize, is_meant: impl Fn(Segment) -> bool) -> (RingId, usize) {
        let &Entry { id, ring, first_corner } = self.entry(side);
        // In a ring that was reversed, the edge that leaves a corner is on the side that arrives there.
        let [side, previous] = [side, self.corners[side].previous].map(|side| side - first_corner);
        let mut edges = ring.edges_along(side).chain(ring.edges_along(previous));
        (id, edges.find(|&edge| is_meant(ring.edge(edge))).unwrap_or_else(|| ring.source(side)))
    }

    fn misplacement(&self, side: usize, below: Option<usize>) -> (RingId, Fault) {
        let id = self.entry(side).id;
        let fault = match below.map(|below| self.entry(below).id) {
            Some(around) if id.ring == 0 => Fault::NestedPart(around.part),
            Some(around) if around.part == id.part && around.ring > 0 => Fault::NestedHole(around.ring),
            _ => Fault::StrayHole,
        };
        (id, fault)
    }
}

/// Of two rings, the later is blamed: a hole rather than its outer ring.
fn crossing([a, b]: [(RingId, usize); 2]) -> (RingId, Fault) {
    match (a.max(b), a.min(b)) {
        ((ring, second), (other, first)) if ring == other => (ring, Fault::SelfCrossing(first, second)),
        ((ring, edge), (other, other_edge)) => (ring, Fault::Crossing { edge, other, other_edge }),
    }
}

fn overlap([a, b]: [(RingId, usize); 2]) -> (RingId, Fault) {
    match (a.max(b), a.min(b)) {
        ((ring, second), (other, first)) if ring == other => (ring, Fault::SelfOverlap(first, second)),
        ((ring, edge), (other, other_edge)) => (ring, Fault::Overlap { edge, other, other_edge }),
    }
}

/// Where two segments that cross do so, rounded, and within the bounds of both however flat their angle.
fn intersection(a: Segment, b: Segment) -> Point {
    let unit = Frame::around(Bounds::of([a.start, a.end, b.start, b.end])).unit();
    let [before, after] = [a.start, a.end].map(|end| (b.vector() / unit).cross((end - b.start) / unit).abs());
    let point = a.start + a.vector() * (before / (before + after));
    // Unlike `clamp`, `max` and `min` replace a NaN.
    let within = |point: Point, Bounds { min, max }| {
        Point::new(point.x.max(min.x).min(max.x), point.y.max(min.y).min(max.y))
    };
    [a, b].map(|segment| Bounds::of([segment.start, segment.end])).into_iter().fold(point, within)
}
