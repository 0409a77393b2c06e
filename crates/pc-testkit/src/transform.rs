//! The same ring in another place, size or order.

use crate::{Point, Ring, polar};

/// The ring moved by `offset`.
pub fn moved(ring: &[Point], offset: Point) -> Ring {
    placed(ring, [1.0, 0.0], offset)
}

/// The ring turned counter-clockwise about the origin.
pub fn turned(ring: &[Point], radians: f64) -> Ring {
    placed(ring, polar(1.0, radians), [0.0, 0.0])
}

/// The ring turned by a number of right angles, exactly.
pub fn quarter_turned(ring: &[Point], quarters: usize) -> Ring {
    placed(ring, [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]][quarters % 4], [0.0, 0.0])
}

/// The ring scaled about the origin.
pub fn rescaled(ring: &[Point], factor: f64) -> Ring {
    stretched(ring, [factor, factor])
}

/// The ring scaled about the origin by one factor along each axis.
pub fn stretched(ring: &[Point], factors: Point) -> Ring {
    ring.iter().map(|&[x, y]| [x * factors[0], y * factors[1]]).collect()
}

/// Each vertex `p` taken to `z p + w`, as complex numbers.
pub fn placed(ring: &[Point], z: Point, w: Point) -> Ring {
    ring.iter().map(|&[x, y]| [z[0] * x - z[1] * y + w[0], z[0] * y + z[1] * x + w[1]]).collect()
}

/// The ring with x negated, and reversed so that it keeps its winding.
pub fn mirrored(ring: &[Point]) -> Ring {
    reversed(&stretched(ring, [-1.0, 1.0]))
}

/// The same ring, starting at vertex `first` (modulo its length).
pub fn renumbered(ring: &[Point], first: usize) -> Ring {
    let (before, after) = ring.split_at(first % ring.len());
    [after, before].concat()
}

/// The same vertices in the opposite order.
pub fn reversed(ring: &[Point]) -> Ring {
    ring.iter().rev().copied().collect()
}
