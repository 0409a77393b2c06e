//! The largest similar triangle in a convex polygon, in O(n²) time with no logarithm and no search.
//!
//! Some vertex of the largest copy is in a corner. Put that corner at the origin: the next vertex x and the
//! last, `c x`, must both be inside, so x lies in the container and in the container divided by c. One merge
//! of the two boundaries, by direction from the origin, visits every corner of their intersection.

use pc_geom::Point;

/// What the merges have met.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Survey {
    /// Of the largest copy. It is right up to rounding, and is not certified.
    pub scale: f64,
    /// Vertices that the merges passed.
    pub steps: u64,
    /// Copies with one vertex in a corner and the other two on the boundary.
    pub three_contacts: u64,
}

/// Tries every vertex of `triangle` in every corner of `container`. Both are counter-clockwise.
pub(crate) fn survey(triangle: &[Point], container: &[Point]) -> Survey {
    let (mut survey, n) = (Survey::default(), container.len());
    for anchor in 0..3 {
        let [base, other] = [1, 2].map(|step| triangle[(anchor + step) % 3] - triangle[anchor]);
        let inverse = Point::new(other.dot(base), other.cross(base)) / other.dot(other);
        let divide = |p: Point| inverse * p.x + Point::new(-inverse.y, inverse.x) * p.y;
        let two_laps = container.repeat(2);
        let mut fans = [Vec::new(), Vec::new()];
        for corner in 0..n {
            let [own, divided] = &mut fans;
            own.splice(.., two_laps[corner + 1..corner + n].iter().map(|&p| p - container[corner]));
            divided.splice(.., own.iter().map(|&p| divide(p)));
            let farthest = merge(own, divided, &mut survey);
            survey.scale = survey.scale.max((farthest / base.dot(base)).sqrt());
        }
    }
    survey
}

/// The greatest squared distance from the origin in two fans about it, of which the second starts first.
fn merge(mut first: &[Point], mut second: &[Point], survey: &mut Survey) -> f64 {
    let mut from = first[0];
    second = &second[second.partition_point(|&p| from.cross(p) <= 0.0).max(1) - 1..];
    let (mut farthest, mut first_was_nearer) = (0.0_f64, false);
    if let &[start, end, ..] = second {
        first_was_nearer = depth(from, [start, end]) >= 0.0;
        let nearer = if first_was_nearer { from } else { on_ray(from, [start, end]) };
        farthest = nearer.dot(nearer);
    }
    while let (&[a0, a1, ..], &[b0, b1, ..]) = (first, second) {
        let is_firsts_turn = a1.cross(b1) >= 0.0;
        let (to, wall) = if is_firsts_turn { (a1, [b0, b1]) } else { (b1, [a0, a1]) };
        let is_inside = depth(to, wall) >= 0.0;
        if is_inside {
            farthest = farthest.max(to.dot(to));
        }
        if (is_inside == is_firsts_turn) != first_was_nearer {
            let point = crossing([from, to].map(|ray| on_ray(ray, [a0, a1])), [b0, b1]);
            (farthest, first_was_nearer) = (farthest.max(point.dot(point)), !first_was_nearer);
            survey.three_contacts += 1;
        }
        (first, second) = if is_firsts_turn { (&first[1..], second) } else { (first, &second[1..]) };
        from = to;
        survey.steps += 1;
    }
    // The second fan has ended, and the intersection with it.
    let last = match first {
        &[start, end, ..] if first_was_nearer => on_ray(from, [start, end]),
        _ => Point::ORIGIN,
    };
    farthest.max(last.dot(last))
}

fn depth(point: Point, [start, end]: [Point; 2]) -> f64 {
    (end - start).cross(point - start)
}

/// Where the ray from the origin meets an edge.
fn on_ray(ray: Point, [start, end]: [Point; 2]) -> Point {
    zero_between([start, end], [start, end].map(|point| ray.cross(point)))
}

fn crossing(stretch: [Point; 2], wall: [Point; 2]) -> Point {
    zero_between(stretch, stretch.map(|point| depth(point, wall)))
}

/// Where a linear function with these values at the ends is zero. It stays on the segment even in a tie.
fn zero_between([start, end]: [Point; 2], [at_start, at_end]: [f64; 2]) -> Point {
    let share = if at_start == at_end { 0.0 } else { at_start / (at_start - at_end) };
    start + (end - start) * share.clamp(0.0, 1.0)
}
