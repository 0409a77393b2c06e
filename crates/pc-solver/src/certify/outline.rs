//! The exact test that a polygon with dents and holes lies in a container and keeps every margin.
//!
//! If the two boundaries nowhere pass through each other, each ring is wholly on one side of the other polygon. So one
//! vertex of the copy must be free, and one corner of every ring of the container must be outside the copy. The second
//! test catches a hole that the copy covers.

use std::cell::Cell;

use itertools::Itertools;
use pc_geom::{Bounds, Orientation, Point, Segment, orientation};

use super::enclosure::{blockers, may_meet};
use crate::model::{Barrier, ContainerPart};

/// Whether every polygon whose vertices are within `error` of `rings` lies in the part and keeps every margin.
///
/// The rings have the polygon on their left, and no repeated corner. If `error` is 0, the boundaries may touch.
pub(super) fn holds_outline(part: &ContainerPart, rings: &[Vec<Point>], error: f64) -> bool {
    let corners = || rings.iter().flat_map(|ring| ring.iter().copied().circular_tuple_windows());
    let sides = || corners().map(|(_, start, end)| Segment::new(start, end));
    let (first, extra) = (rings[0][0], Cell::new(error));
    let (mut is_clear, mut touching_first) = (true, Vec::new());
    for (before, start, end) in corners() {
        let ours = Corner { before, side: Segment::new(start, end) };
        part.search_near(ours.side, &extra, |theirs| {
            is_clear = is_clear && stays_off(part, ours, &theirs, error);
            touching_first
                .extend((start == first && passes_through(theirs.segment, first)).then_some(theirs.obstacle));
        });
    }
    let covers = |point| {
        sides().filter(|side| side.crosses_ray_from(point)).count() % 2 == 1
            && !sides().any(|side| passes_through(side, point))
    };
    let bounds = Bounds::of(rings[0].iter().copied());
    part.search_sides(
        |other, _| may_meet(part, bounds, other),
        |theirs| is_clear = is_clear && !(theirs.side == 0 && covers(theirs.segment.start)),
    );
    // Where the first vertex touches something, the sectors there have shown on which side the copy is.
    is_clear && blockers(part, first).iter().all(|blocker| touching_first.contains(blocker))
}

/// A side of a ring, with the corner that comes before it.
#[derive(Clone, Copy)]
struct Corner {
    before: Point,
    side: Segment,
}

impl Corner {
    /// The directions from `point` to the next corner and to the last, if it is the side's start or within the side.
    fn rays_from(self, point: Point) -> Option<[Point; 2]> {
        let behind = if point == self.side.start { self.before } else { self.side.start };
        (point != self.side.end && passes_through(self.side, point)).then_some([self.side.end, behind])
    }
}

/// Whether a side of the copy keeps its distance from a barrier or, if that is 0, at most touches it from the free
/// side.
fn stays_off(part: &ContainerPart, ours: Corner, theirs: &Barrier, error: f64) -> bool {
    let (a, b) = (ours.side, theirs.segment);
    let straddles = |line: Segment, other: Segment| {
        let (start, end) = (line.side_of(other.start), line.side_of(other.end));
        start != end && start != Orientation::Collinear && end != Orientation::Collinear
    };
    if straddles(a, b) && straddles(b, a) {
        return false;
    }
    if theirs.margin > 0.0 || error > 0.0 {
        let distance = if error > 0.0 { (theirs.margin + error).next_up() } else { theirs.margin };
        // The other two ends are the starts of other sides.
        return b.keeps_away(a.start, distance) && a.keeps_away(b.start, distance);
    }
    // A point may lie on the outline, and one that is inside it is found as a covered ring.
    b.start == b.end
        || [a.start, b.start].into_iter().all(|point| {
            let Some(copy) = ours.rays_from(point).filter(|_| passes_through(b, point)) else { return true };
            let corner = Corner { before: part.corner_before(theirs), side: b };
            corner.rays_from(point).is_none_or(|[ahead, behind]| {
                // The copy is to the left of its ring, and what is blocked is to the right of theirs.
                if part.is_line(theirs) {
                    // A line blocks only itself. Its ray `behind` is `ahead` on the way back.
                    let is_along_side = !sector_holds(point, [copy[0], ahead], copy[0]);
                    return is_along_side || !sector_holds(point, copy, ahead);
                }
                !sector_holds(point, copy, behind) && !sector_holds(point, [behind, ahead], copy[0])
            })
        })
}

fn passes_through(segment: Segment, point: Point) -> bool {
    Bounds::of([segment.start, segment.end]).contains(point)
        && segment.side_of(point) == Orientation::Collinear
}

/// Whether the direction from `apex` to `point` is in the sector that runs counter-clockwise from the direction of
/// `from`, which counts, to that of `to`, which does not. Two open sectors overlap just if one holds the other's start.
fn sector_holds(apex: Point, [from, to]: [Point; 2], point: Point) -> bool {
    // 0 for the first half turn from `from`, and 1 for the second.
    let half = |other: Point| match orientation(apex, from, other) {
        Orientation::CounterClockwise => 0,
        Orientation::Clockwise => 1,
        Orientation::Collinear => u8::from(Bounds::of([from, other]).contains(apex)),
    };
    half(point) < half(to)
        || half(point) == half(to) && orientation(apex, point, to) == Orientation::CounterClockwise
}
