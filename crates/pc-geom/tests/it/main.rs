//! The public API against closed forms and exact oracles.

mod angles;
mod arcs;
mod bad_input;
mod convex;
#[cfg(feature = "geo-types-0_7")]
mod geo_types;
mod inset;
#[cfg(feature = "nalgebra-0_35")]
mod nalgebra;
mod predicates;
mod rings;
#[cfg(feature = "serde")]
mod serde;
mod validation;
mod validity_oracle;

use pc_geom::Point;
use pc_testkit::{Ring, Rng, convex as family, transform};

/// The points as the test kit takes them.
fn plain(points: &[Point]) -> Ring {
    points.iter().map(|&point| point.into()).collect()
}

/// The points of a text such as `0,0 4,0 0,3`.
fn ring(text: &str) -> Ring {
    let point = |pair: &str| pair.split_once(',').map(|(x, y)| [x, y].map(|value| value.parse().unwrap()));
    text.split_whitespace().map(|pair| point(pair).unwrap()).collect()
}

/// Strictly convex counter-clockwise rings of every family, starting at any vertex.
fn convex_rings(seed: u64) -> impl Iterator<Item = Ring> {
    let mut rng = Rng::new(seed);
    pc_testkit::pairs(seed, 3..=6, 3..=24).map(move |pair| {
        let ring = if rng.chance(0.05) { family::rectangle(3.0, 2.0) } else { pair.container };
        transform::renumbered(&ring, rng.below(ring.len()))
    })
}

/// `point`, with each coordinate left alone or moved by one ulp.
fn nudged(rng: &mut Rng, point: [f64; 2]) -> [f64; 2] {
    point.map(|value| [value.next_down(), value, value, value.next_up()][rng.below(4)])
}
