//! Pairs on which listing every contact takes quadratic time.

use std::f64::consts::{FRAC_PI_3, PI};

use crate::exact::hull;
use crate::{Pair, Ring, polar};

/// An equilateral triangle, and a container of `3 m + 2` vertices in which it has `m (2 m - 1)` placements
/// with its first vertex on one of `m` corners and the others on two arcs.
///
/// The corners round off a tip so small that the triangle can swing about any of them along both arcs.
/// **Requires** `m >= 2`. Beyond an `m` of about 100,000, rounding costs the container some vertices.
pub fn quadratic(m: usize) -> Pair {
    let step = PI / (4 * m) as f64;
    let arc = |start: f64| (0..=m).map(move |j| polar(1.0, start + j as f64 * step));
    let tip = (0..m).map(|j| polar(step * step / 64.0, 31.0 * PI / 24.0 - 0.5 + j as f64 / (m - 1) as f64));
    let points: Ring = arc(0.0).chain(arc(FRAC_PI_3 + step / 2.0)).chain(tip).collect();
    let shape = vec![[0.0, 0.0], [1.0, 0.0], polar(1.0, FRAC_PI_3)];
    Pair { name: format!("quadratic: m = {m}"), shape, container: hull(&points), tied: false }
}

/// A kite, and a circular sector with `m` edges on its arc and `m` on its tiny rounded tip
/// (`2 m + 2` vertices). Turning about the tip, the kite meets quadratically many triples of edges.
///
/// **Requires** `m >= 6`.
pub fn sector(m: usize) -> Pair {
    let step = 2.0 / m as f64;
    let arc = (0..=m).map(|j| polar(1.0, j as f64 * step));
    let tip = (0..=m).map(|j| polar(step * step / 10.0, PI + 0.75 + j as f64 * step / 4.0));
    // The kite's outer vertices are out of phase with the arc's, so no two pass a corner together.
    let spoke = |near: f64, phase: f64| polar(1.0, step * ((near / step).floor() + phase));
    let shape = vec![[0.0, 0.0], [1.0, 0.0], spoke(0.4, 0.37), spoke(0.9, 0.61)];
    let points: Ring = arc.chain(tip).collect();
    Pair { name: format!("sector: m = {m}"), shape, container: hull(&points), tied: false }
}
