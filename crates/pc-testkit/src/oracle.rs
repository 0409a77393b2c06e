//! Exact answers for a convex container, by listing every vertex of the polytope of placements.
//!
//! With points as complex numbers, a placement takes `p` to `z p + w`. That a vertex of the shape stays
//! inside an edge of the container is one linear inequality in `(z, w)`, so the placements that fit form
//! a polytope in four dimensions. The scale `|z|` is convex, and so is greatest at a vertex.
//!
//! Both polygons must be strictly convex and counter-clockwise. For k and n vertices the cost grows as
//! (k n)⁴: keep k n within about 40 in a test that runs many cases, and within 200 for a single one.

mod basis;
mod contacts;
mod polytope;
mod scale;

pub use contacts::{Contact, Placement};
pub use polytope::Polytope;
pub use scale::Scale;

use crate::Point;
use crate::dyadic::Vector;

/// The largest scale at which `shape` goes inside `container`, at any rotation, unmirrored.
pub fn optimum(shape: &[Point], container: &[Point]) -> Scale {
    Polytope::new(shape, container).optimum()
}

/// The largest scale at the one rotation that takes the x axis to `direction`, a vector of any length.
pub fn optimum_at(shape: &[Point], container: &[Point], direction: Point) -> Scale {
    optimum_between(shape, container, direction, direction)
}

/// The largest scale at the rotations from the direction `from` counter-clockwise to the direction `to`,
/// both included. The wedge may be wider than a half turn; equal directions mean one rotation.
pub fn optimum_between(shape: &[Point], container: &[Point], from: Point, to: Point) -> Scale {
    assert!(from != [0.0; 2] && to != [0.0; 2], "a direction is not zero");
    let (start, end) = (Vector::from(from), Vector::from(to));
    let square_to_start = [-from[1], from[0]];
    if start.cross(&end).sign().then(start.dot(&end).sign()).is_lt() {
        // Only a wedge under a half turn is an intersection of half-planes.
        let first_quarter = optimum_between(shape, container, from, square_to_start);
        return first_quarter.max(optimum_between(shape, container, square_to_start, to));
    }
    let mut normals = vec![square_to_start, [to[1], -to[0]]];
    if start.cross(&end).sign().is_eq() {
        normals.push(from);
    }
    Polytope::restricted(shape, container, &normals).optimum()
}
