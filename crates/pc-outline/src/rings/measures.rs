//! Measures of rings and lines that need not be valid, in plain floating point.

use itertools::Itertools;
use pc_geom::Point;

/// Positive if the ring runs counter-clockwise.
pub(crate) fn signed_area(ring: &[Point]) -> f64 {
    ring.iter().map(|&point| point - ring[0]).tuple_windows().map(|(a, b)| a.cross(b)).sum::<f64>() / 2.0
}

pub(crate) fn perimeter(ring: &[Point]) -> f64 {
    ring.iter().circular_tuple_windows().map(|(&a, &b)| (b - a).length()).sum()
}

/// The centroid of a line, as of a wire.
pub(crate) fn centroid(line: &[Point]) -> Point {
    let segments = line.iter().map(|&point| point - line[0]).tuple_windows();
    let add =
        |(sum, total), (a, b): (Point, Point)| (sum + (a + b) * (b - a).length(), total + (b - a).length());
    let (sum, total): (Point, f64) = segments.fold((Point::ORIGIN, 0.0), add);
    line[0] + sum / (2.0 * total.max(f64::MIN_POSITIVE))
}
