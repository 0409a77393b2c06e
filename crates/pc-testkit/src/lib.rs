//! Inputs and right answers for polycontain's tests and benchmarks.
//!
//! This crate depends on no other of the project, and shares neither method nor arithmetic with the
//! engines, so that agreeing with it means something. It panics on input that it does not expect.
//!
//! | To get | Use |
//! |---|---|
//! | Seeded random numbers | [`Rng`] |
//! | A convex ring of a given kind and size | [`convex`] |
//! | Shapes and containers without end, half of them tied | [`pairs`] |
//! | The pairs with quadratically many contacts | [`worst_case`] |
//! | A container with dents or holes | [`nonconvex`] |
//! | A container that is tight round a known copy | [`planted`] |
//! | Sets of ellipses, and stabbing problems solved by a scan | [`ellipses`] |
//! | A small shapefile, workbook or binary drawing | [`files`] |
//! | One polygon as WKT or GeoJSON | [`triangle`] |
//! | The same ring moved, turned, mirrored or renumbered | [`transform`] |
//! | The exact optimum in a convex container, and its contacts | [`oracle`] |
//! | An exact check that a copy is inside, or keeps a margin | [`exact`] |
//! | The largest scale at one pose in any container | [`sampling`] |
//!
//! ```
//! use pc_testkit::{convex, oracle};
//!
//! let best = oracle::optimum(&convex::rectangle(3.0, 4.0), &convex::rectangle(8.0, 6.0));
//! assert!(best.is_within(2.0, 2.0));
//! ```

pub mod convex;
mod dyadic;
pub mod ellipses;
pub mod exact;
pub mod files;
pub mod nonconvex;
pub mod oracle;
mod pair;
pub mod planted;
mod rng;
pub mod sampling;
pub mod transform;
pub mod triangle;
pub mod worst_case;

use itertools::Itertools;

pub use pair::{Pair, pairs};
pub use rng::Rng;

/// A point or a vector, as `[x, y]`.
pub type Point = [f64; 2];

/// The vertices of a ring in order, the first not repeated.
pub type Ring = Vec<Point>;

/// An outer ring and its holes.
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon {
    /// The outer boundary.
    pub outer: Ring,
    /// The boundaries of the holes.
    pub holes: Vec<Ring>,
}

impl Polygon {
    /// The outer ring, then the holes.
    pub fn rings(&self) -> impl Iterator<Item = &Ring> {
        std::iter::once(&self.outer).chain(&self.holes)
    }

    /// The two ends of every edge of every ring.
    pub fn edges(&self) -> impl Iterator<Item = (Point, Point)> {
        self.rings().flat_map(|ring| edges(ring))
    }

    /// The polygon with `change` applied to each ring.
    pub fn map(&self, change: impl Fn(&[Point]) -> Ring) -> Self {
        Self { outer: change(&self.outer), holes: self.holes.iter().map(|hole| change(hole)).collect() }
    }

    /// The lower left and upper right corners of the bounding box.
    pub fn bounds(&self) -> [Point; 2] {
        bounds(&self.outer)
    }
}

impl From<Ring> for Polygon {
    fn from(outer: Ring) -> Self {
        Self { outer, holes: Vec::new() }
    }
}

fn edges(ring: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    ring.iter().copied().circular_tuple_windows()
}

fn bounds(points: &[Point]) -> [Point; 2] {
    [f64::min, f64::max]
        .map(|pick| points.iter().fold(points[0], |a, b| [pick(a[0], b[0]), pick(a[1], b[1])]))
}

fn polar(radius: f64, radians: f64) -> Point {
    [radius * radians.cos(), radius * radians.sin()]
}
