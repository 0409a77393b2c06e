//! The exact test that a convex set lies in a container and keeps every margin.

use std::cell::Cell;

use pc_geom::{Bounds, ConvexPolygon, Location, Point};

use crate::model::ContainerPart;

/// Whether the hull of `boxes` lies in the closed part, off its obstacles, and keeps every margin.
pub(super) fn holds_hull(part: &ContainerPart, boxes: &[Bounds]) -> bool {
    let hull = || ConvexPolygon::hull(boxes.iter().flat_map(|bounds| bounds.corners())).ok();
    match part.convex {
        Some(polygon) => {
            boxes.iter().all(|&bounds| polygon.covers(bounds))
                && (part.margin == 0.0 || hull().is_some_and(|hull| keeps_margins(part, &hull)))
        }
        None => hull().is_some_and(|hull| {
            let inner_points = [hull.centroid(), boxes[0].centre()];
            let inner = inner_points.into_iter().find(|&point| hull.locate(point) == Location::Inside);
            !is_entered(part, &hull)
                && inner.is_some_and(|point| blockers(part, point).is_empty())
                && (!part.may_lack_room() || keeps_margins(part, &hull))
        }),
    }
}

/// Whether a box of the part's tree may meet `bounds`, for all its rounding.
pub(super) fn may_meet(part: &ContainerPart, bounds: Bounds, other: Bounds) -> bool {
    let (below, above) = (bounds.min - other.max, other.min - bounds.max);
    below.x.max(below.y).max(above.x).max(above.y) <= 4.0 * part.rounding()
}

/// Whether any side meets the inside of `copy`.
fn is_entered(part: &ContainerPart, copy: &ConvexPolygon) -> bool {
    let is_entered = Cell::new(false);
    part.search_sides(
        |other, _| !is_entered.get() && may_meet(part, copy.bounds(), other),
        |side| is_entered.set(is_entered.get() || copy.is_entered_by(side.segment)),
    );
    is_entered.get()
}

/// The obstacles that hold `point`, and `None` for the part itself if it does not. For one that has the point on its
/// boundary, the answer means nothing.
pub(super) fn blockers(part: &ContainerPart, point: Point) -> Vec<Option<usize>> {
    let ray = Bounds { min: point, max: Point::new(f64::INFINITY, point.y) };
    // Each side that the ray crosses changes the answer for its owner, once for all its pieces.
    let (mut blockers, mut last) = (vec![None], None);
    part.search_sides(
        |other, _| may_meet(part, ray, other),
        |side| {
            let name = (side.obstacle, side.ring, side.side);
            if last.replace(name) != Some(name) && side.segment.crosses_ray_from(point) {
                match blockers.iter().rposition(|&blocker| blocker == side.obstacle) {
                    Some(position) => drop(blockers.remove(position)),
                    None => blockers.push(side.obstacle),
                }
            }
        },
    );
    blockers
}

/// Whether a copy that no side enters keeps its margin from each.
///
/// Two segments that do not cross are nearest at an end of one, and every end is the start of some side.
fn keeps_margins(part: &ContainerPart, copy: &ConvexPolygon) -> bool {
    copy.ring().sides().all(|ours| {
        let mut is_clear = true;
        part.search_near(ours, &Cell::new(0.0), |theirs| {
            is_clear = is_clear
                && (theirs.margin == 0.0
                    || theirs.segment.keeps_away(ours.start, theirs.margin)
                        && ours.keeps_away(theirs.segment.start, theirs.margin));
        });
        is_clear
    })
}
