//! Families of rings that are strictly convex and counter-clockwise, with exactly the vertices asked for.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::exact::{hull, is_strictly_convex, orientation};
use crate::transform::{moved, rescaled, stretched, turned};
use crate::{Point, Ring, Rng, polar};

/// A level rectangle with its lower left corner at the origin.
pub fn rectangle(width: f64, height: f64) -> Ring {
    vec![[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]]
}

/// The regular polygon in the unit circle, with its first edge at the bottom, as nearly as doubles allow.
pub fn regular(n: usize) -> Ring {
    (0..n).map(|i| polar(1.0, (2.0 * i as f64 - 1.0) * PI / n as f64 - FRAC_PI_2)).collect()
}

/// Random points on an ellipse about the origin, with semi-axes 1 and between 0.4 and 0.9.
/// Usable to a million vertices.
pub fn ellipse(rng: &mut Rng, n: usize) -> Ring {
    let circle: Ring = spread_angles(rng, n).into_iter().map(|angle| polar(1.0, angle)).collect();
    turned(&stretched(&circle, [1.0, rng.uniform(0.4, 0.9)]), rng.angle())
}

/// Random points on a smooth curve with no symmetry, about 1 from the origin. Usable to a million vertices.
pub fn oval(rng: &mut Rng, n: usize) -> Ring {
    // The curve is given by its support function h, and is convex as h + h'' is at least 0.23.
    let point = |t: f64| {
        let support = 1.0 + 0.15 * (2.0 * t).cos() + 0.04 * (3.0 * t + 1.0).cos();
        let slope = -0.3 * (2.0 * t).sin() - 0.12 * (3.0 * t + 1.0).sin();
        [support * t.cos() - slope * t.sin(), support * t.sin() + slope * t.cos()]
    };
    spread_angles(rng, n).into_iter().map(point).collect()
}

/// A ring with small integer coordinates, rich in equal lengths and equal directions.
pub fn grid(rng: &mut Rng, n: usize) -> Ring {
    let mut radius = rng.uniform(1.5, 4.0);
    loop {
        let points: Ring = (0..3 * n).map(|_| polar(radius, rng.angle()).map(|x| x.round() + 0.0)).collect();
        let corners = hull(&points);
        if corners.len() >= n {
            return rng.subset(&corners, n);
        }
        radius *= 1.2;
    }
}

/// A ring on the integers whose opposite edges are equal and parallel. For odd `n`, one corner is cut off.
pub fn parallel(rng: &mut Rng, n: usize) -> Ring {
    let sides = distinct_directions(rng, n.div_ceil(2));
    let steps = sides.iter().copied().chain(sides.iter().map(|&[x, y]| [-x, -y]));
    let walk = steps.scan([0.0, 0.0], |at: &mut Point, [x, y]| {
        *at = [at[0] + x, at[1] + y];
        Some(*at)
    });
    walk.take(n).collect()
}

/// A ring about `aspect` times as long as it is wide, at a random slant.
pub fn sliver(rng: &mut Rng, n: usize, aspect: f64) -> Ring {
    until_convex(|| {
        let circle: Ring = spread_angles(rng, n).into_iter().map(|angle| polar(1.0, angle)).collect();
        turned(&stretched(&circle, [1.0, 1.0 / aspect]), rng.angle())
    })
}

/// A ring some 20 across and `distance` from the origin, like a plot of land in map coordinates.
pub fn far(rng: &mut Rng, n: usize, distance: f64) -> Ring {
    until_convex(|| moved(&rescaled(&ellipse(rng, n), 10.0), polar(distance, rng.angle())))
}

/// Increasing angles round one turn, with random gaps. No gap is under about a twentieth of the mean,
/// or rounding would flatten some corners of a large ring.
pub(crate) fn spread_angles(rng: &mut Rng, n: usize) -> Vec<f64> {
    let mut total = 0.0;
    let mut advance = |_| {
        total += 0.05 - (1.0 - rng.unit()).ln();
        total
    };
    let sums: Vec<f64> = (0..n).map(&mut advance).collect();
    let start = rng.angle();
    sums.iter().map(|sum| start + TAU * sum / total).collect()
}

/// Short integer vectors in the upper half-plane, no two parallel, in counter-clockwise order.
fn distinct_directions(rng: &mut Rng, count: usize) -> Vec<Point> {
    let reach = count.isqrt() as i32 + 2;
    let upper_half = (-reach..=reach).flat_map(|x| (0..=reach).map(move |y| [x, y]));
    let mut vectors: Vec<Point> =
        upper_half.filter(|&[x, y]| y > 0 || x > 0).map(|v| v.map(f64::from)).collect();
    rng.shuffle(&mut vectors);
    vectors.sort_by(|&a, &b| orientation([0.0, 0.0], b, a));
    vectors.dedup_by(|a, b| orientation([0.0, 0.0], *a, *b).is_eq());
    rng.subset(&vectors, count)
}

fn until_convex(draw: impl FnMut() -> Ring) -> Ring {
    let mut attempts = std::iter::repeat_with(draw).take(100);
    attempts.find(|ring| is_strictly_convex(ring)).expect("doubles cannot resolve so many vertices here")
}
