//! The part of a path or a polygon that lies in a box.

use itertools::Itertools;
use pc_geom::{Bounds, Point};

use super::overlay::{positive, wound};
use crate::polygons::{Part, Ring};

/// The path with each stretch outside `window` replaced by one along its border (Sutherland and Hodgman, 1974).
///
/// **Takes** O(n) time.
pub fn clipped_path(mut path: Ring, is_closed: bool, Bounds { min, max }: Bounds) -> Ring {
    let (east, north) = (Point::new(1.0, 0.0), Point::new(0.0, 1.0));
    for (corner, inward) in [(min, east), (min, north), (max, -east), (max, -north)] {
        let depth = |point: Point| (point - corner).dot(inward);
        let end = if is_closed { path.first() } else { path.last() };
        let kept = path.iter().chain(end).tuple_windows().flat_map(|(&a, &b)| {
            let crossing = || a + (b - a) * (depth(a) / (depth(a) - depth(b)));
            [(depth(a) >= 0.0).then_some(a), ((depth(a) >= 0.0) != (depth(b) >= 0.0)).then(crossing)]
        });
        path = kept.flatten().collect();
    }
    path
}

/// The pieces of a valid part that lie in `window`.
pub fn clipped_part(part: Part, window: Bounds) -> Vec<Part> {
    if part[0].iter().all(|&point| window.contains(point)) {
        return vec![part];
    }
    let rings = wound(part).into_iter().map(|ring| clipped_path(ring, true, window)).collect_vec();
    // The stretches along the border run over each other, and an overlay takes them out.
    positive(&rings)
}
