//! Convex shapes and containers of any size.

use pc_solver::{ConvexPolygon, PolygonError};
use pc_testkit::convex::{ellipse, oval, regular};
use pc_testkit::{Ring, Rng, worst_case};

/// A shape and a container, validated.
#[derive(Clone, Debug)]
pub struct Pair {
    /// What goes inside.
    pub shape: ConvexPolygon,
    /// What it goes inside.
    pub container: ConvexPolygon,
}

impl Pair {
    /// Validates both rings.
    pub fn new(shape: Ring, container: Ring) -> Result<Self, PolygonError> {
        Ok(Self { shape: ConvexPolygon::new(shape)?, container: ConvexPolygon::new(container)? })
    }

    /// The kite in a sector of about n vertices, on which it meets quadratically many triples of edges.
    pub fn sector(n: usize) -> Result<Self, PolygonError> {
        let pair = worst_case::sector(n / 2);
        Self::new(pair.shape, pair.container)
    }
}

/// A kind of pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// A lopsided shape in random points of an ellipse. A few angles stand out.
    Smooth,
    /// A regular polygon in another. All angles nearly tie.
    Regular,
    /// A container in which an equilateral triangle has quadratically many 3-contact placements.
    WorstCase,
}

impl Family {
    /// Every family.
    pub const ALL: [Self; 3] = [Self::Smooth, Self::Regular, Self::WorstCase];

    /// Its name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Smooth => "smooth",
            Self::Regular => "regular",
            Self::WorstCase => "worst case",
        }
    }

    /// A shape of k vertices and a container of about n. **Requires** `n >= 6`.
    pub fn pair(self, k: usize, n: usize) -> Result<Pair, PolygonError> {
        match self {
            Self::Smooth => Pair::new(lopsided(k), ellipse(&mut Rng::new(2), n)),
            // With one more than a round number, the two seldom share a symmetry.
            Self::Regular => Pair::new(regular(k), regular(n + 1)),
            Self::WorstCase => {
                let worst = worst_case::quadratic(n / 3);
                Pair::new(if k == 3 { worst.shape } else { lopsided(k) }, worst.container)
            }
        }
    }
}

/// A shape whose vertices are not on a circle, which would make some of the paper's tests coincide.
fn lopsided(k: usize) -> Ring {
    oval(&mut Rng::new(1), k)
}
