//! The rectangle of least area round a convex polygon.

use pc_geom::{Angle, ConvexPolygon, Frame, Point};

/// Areas within this share of the least count as least. Every acute or right triangle has several, and coordinates in
/// centimetres part them by up to this much in a plot of land.
const SAME_AREA: f64 = 1e-3;

/// Lengths that differ by less than this share count as equal.
const SAME_LENGTH: f64 = 1e-9;

/// The direction of the long side of the rectangle of least area round `hull`, above -90 degrees and up to 90.
///
/// Of those whose area is least, the one of least perimeter counts, so that the choice turns with the polygon. If that
/// leaves several, as a square does, the direction is the one nearest to 0.
///
/// Some side of the rectangle lies along a side of the polygon (Freeman and Shapira, 1975). **Takes** O(n log n) time.
pub fn long_axis(hull: &ConvexPolygon) -> Angle {
    let unit = Frame::around(hull.bounds()).unit();
    let farthest = |direction| hull.vertices()[hull.extreme_vertex(direction)];
    let width = |direction: Point| direction.dot(farthest(direction) - farthest(-direction)) / unit;
    let mut rectangles = Vec::new();
    for along in hull.ring().sides().map(|side| side.vector().normalize()) {
        let (length, breadth) = (width(along), width(along.perp()));
        rectangles.extend([(along, length, breadth), (along.perp(), breadth, length)]);
    }
    rectangles.retain(|&(_, long, short)| long >= short * (1.0 - SAME_LENGTH));
    let mut keep_least = |measure: fn(f64, f64) -> f64, share: f64| {
        let least =
            rectangles.iter().map(|&(_, long, short)| measure(long, short)).fold(f64::INFINITY, f64::min);
        rectangles.retain(|&(_, long, short)| measure(long, short) <= least * (1.0 + share));
    };
    keep_least(|long, short| long * short, SAME_AREA);
    keep_least(|long, short| long + short, SAME_LENGTH);
    let rightward =
        rectangles.iter().map(|&(axis, ..)| if (axis.x, axis.y) > (0.0, 0.0) { axis } else { -axis });
    let nearest =
        rightward.reduce(|best, axis| if (axis.x, axis.y) > (best.x, best.y) { axis } else { best });
    Angle::of(nearest.unwrap_or(Point::new(1.0, 0.0)))
}
