//! The largest scale at one pose, by bisection on a containment test in doubles.
//!
//! Samples of this must never beat a proved bound. It is slow, simple, and right only to rounding: keep
//! the container near the origin, and allow about 1e-9.

use crate::transform::{moved, placed};
use crate::{Point, Polygon, bounds, edges, polar};

/// Where a shape is put, apart from its scale.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    /// The point about which the shape is turned and scaled, in its own coordinates.
    pub centre: Point,
    /// Where in the container that point goes.
    pub position: Point,
    /// The counter-clockwise turn.
    pub radians: f64,
}

/// The largest scale at which `shape`, at `pose`, stays inside `container` and `margin` from its boundary;
/// 0 if the position itself does not.
///
/// **Requires** a convex counter-clockwise shape with the pose's centre inside it, so that a smaller copy
/// lies within a larger.
pub fn largest_scale(shape: &[Point], pose: Pose, container: &Polygon, margin: f64) -> f64 {
    let about_centre = moved(shape, pose.centre.map(|x| -x));
    let container = container.map(|ring| moved(ring, pose.position.map(|x| -x)));
    if !holds_origin(&container) {
        return 0.0;
    }
    let diagonal = |[low, high]: [Point; 2]| (high[0] - low[0]).hypot(high[1] - low[1]);
    let (mut low, mut high) = (0.0, 2.0 * diagonal(container.bounds()) / diagonal(bounds(shape)));
    for _ in 0..56 {
        let scale = f64::midpoint(low, high);
        let copy = placed(&about_centre, polar(scale, pose.radians), [0.0, 0.0]);
        if container.edges().all(|(a, b)| stays_clear(a, b, &copy, margin)) {
            low = scale;
        } else {
            high = scale;
        }
    }
    low
}

/// The mean of the vertices, which lies inside a convex ring.
pub fn mean(ring: &[Point]) -> Point {
    [0, 1].map(|axis| ring.iter().map(|point| point[axis]).sum::<f64>() / ring.len() as f64)
}

fn holds_origin(container: &Polygon) -> bool {
    let crosses_ray = |&(a, b): &(Point, Point)| {
        (a[1] > 0.0) != (b[1] > 0.0) && a[0] - a[1] * (b[0] - a[0]) / (b[1] - a[1]) > 0.0
    };
    container.edges().filter(crosses_ray).count() % 2 == 1
}

/// Whether the segment from `a` to `b` is outside `copy`, and `margin` away from it.
fn stays_clear(a: Point, b: Point, copy: &[Point], margin: f64) -> bool {
    let is_far = |(c, d)| distance(c, a, b).min(distance(a, c, d)).min(distance(b, c, d)) >= margin;
    !enters(a, b, copy) && (margin == 0.0 || edges(copy).all(is_far))
}

/// Whether any of the segment is left once each edge of `copy` has cut off what is outside it.
fn enters(a: Point, b: Point, copy: &[Point]) -> bool {
    let (mut first, mut last) = (0.0_f64, 1.0_f64);
    for (c, d) in edges(copy) {
        let [at_a, at_b] = [a, b].map(|p| (d[0] - c[0]) * (p[1] - c[1]) - (d[1] - c[1]) * (p[0] - c[0]));
        match (at_a > 0.0, at_b > 0.0) {
            (false, false) => return false,
            (false, true) => first = first.max(at_a / (at_a - at_b)),
            (true, false) => last = last.min(at_a / (at_a - at_b)),
            (true, true) => {}
        }
    }
    first <= last
}

fn distance(point: Point, a: Point, b: Point) -> f64 {
    let ([x, y], [dx, dy]) = ([point[0] - a[0], point[1] - a[1]], [b[0] - a[0], b[1] - a[1]]);
    let along = if a == b { 0.0 } else { ((x * dx + y * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0) };
    (x - along * dx).hypot(y - along * dy)
}
