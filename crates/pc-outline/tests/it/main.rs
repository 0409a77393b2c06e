//! Outlines, through the public API.

mod drawings;
mod flattening;
mod rings;

use pc_geom::Point;
use pc_outline::Ring;

/// A ring from its coordinates, as in `0 0, 4 0, 0 3`.
fn ring(text: &str) -> Ring {
    let point = |pair: &str| {
        pair.trim().split_once(' ').map(|(x, y)| Point::new(x.parse().unwrap(), y.parse().unwrap()))
    };
    text.split(',').map(|pair| point(pair).unwrap()).collect()
}

fn square(corner: f64, side: f64) -> Ring {
    [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]
        .map(|[x, y]| Point::new(corner + side * x, corner + side * y))
        .into()
}
