//! How far a copy keeps from the boundary and the obstacles.

use std::cell::Cell;

use pc_geom::{ConvexPolygon, Point, Segment};

use super::contacts::edges;
use crate::model::{Barrier, ContainerPart};

/// With more vertices than this, a search from each could meet every side of a round container.
const MANY_VERTICES: usize = 64;

/// The distance from the copy's `rings` to the part's own boundary, which must not cross them.
pub(crate) fn clearance(part: &ContainerPart, rings: &[Vec<Point>]) -> f64 {
    (least_spare(part, rings, |side| side.obstacle.is_none()) + part.margin).max(0.0)
}

/// The least by which the copy exceeds a distance that it was asked to keep.
pub(crate) fn spare(part: &ContainerPart, rings: &[Vec<Point>]) -> f64 {
    least_spare(part, rings, |_| true).max(0.0)
}

fn least_spare(part: &ContainerPart, rings: &[Vec<Point>], counts: impl Fn(&Barrier) -> bool) -> f64 {
    if part.convex.is_some()
        && rings[0].len() > MANY_VERTICES
        && let Ok(hull) = ConvexPolygon::hull(&rings[0])
    {
        let gap = |side: Segment| {
            let inward = side.vector().normalize().perp();
            inward.dot(hull.vertices()[hull.extreme_vertex(-inward)] - side.start)
        };
        return part.rings[0].sides().map(gap).fold(f64::INFINITY, f64::min) - part.margin;
    }
    let least = Cell::new(part.rings[0].side(0).distance(rings[0][0]) - part.margin);
    for ours in rings.iter().flat_map(|ring| edges(ring)) {
        // In a convex container, a vertex of the copy is nearest.
        let ours = if part.convex.is_some() { Segment::new(ours.start, ours.start) } else { ours };
        part.search_near(ours, &least, |theirs| {
            if counts(&theirs) {
                let distance = theirs.piece.distance(ours.start).min(ours.distance(theirs.piece.start));
                least.set(least.get().min(distance - theirs.margin));
            }
        });
    }
    least.get()
}
