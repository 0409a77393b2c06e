//! A shape less a rim of some depth along its boundary.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use itertools::Itertools;
use pc_geom::{Segment, Shape};

use super::overlay::{area, overlay};
use crate::polygons::Ring;

/// An overlay snaps its corners to a grid that is at least this fine, as a share of their coordinates.
const GRID: f64 = 1e-8;

/// A polygon whose points are all `depth` or more inside `shape`: the largest, if the rim cuts it in pieces.
pub fn eroded(shape: &Shape, depth: f64) -> Option<Shape> {
    if shape.is_convex() {
        return Shape::new(shape.hull().inset(depth + shape.hull().inset_error())?.vertices()).ok();
    }
    let depth = depth + GRID * shape.hull().bounds().magnitude().length();
    let strip = |side: Segment| -> Ring {
        let along = side.vector().normalize() * depth;
        let (start, end, left) = (side.start - along, side.end + along, along.perp());
        vec![start - left, end - left, end + left, start + left]
    };
    let rim = shape.rings().iter().flat_map(|ring| ring.sides()).map(strip).collect_vec();
    let rings = shape.rings().iter().map(|ring| ring.corners().to_vec()).collect_vec();
    let pieces = overlay(&rings, &rim, OverlayRule::Difference, FillRule::NonZero);
    let largest = pieces.chunks(1).max_by(|a, b| area(a).total_cmp(&area(b)))?;
    Shape::with_holes(&largest[0][0], &largest[0][1..]).ok()
}

/// Whether `core`, which is inside `shape`, has all its rings and comes within `distance` of each of its corners.
pub fn follows(core: &Shape, shape: &Shape, distance: f64) -> bool {
    let sides = || core.rings().iter().flat_map(|ring| ring.sides());
    let mut corners = shape.rings().iter().flat_map(|ring| ring.corners());
    core.rings().len() == shape.rings().len()
        && corners.all(|&corner| sides().any(|side| side.distance(corner) <= distance))
}
