//! Chan and Hair's near-linear algorithm for a convex k-gon in a convex n-gon.
//!
//! T. M. Chan and I. M. Hair, *Convex Polygon Containment: Improving Quadratic to Near Linear Time*, SoCG 2024.
//!
//! Four contacts hold a largest copy in place, and a vertex in a corner of the container, an *anchor*, makes two.
//! So there are three [`Case`]s, and each has a method of its own. [`Algorithm::ChanHair`](crate::Algorithm) runs
//! them all; [`best`] runs one; [`Solver::four_contacts`] lists every placement of the last.
//!
//! ```
//! use pc_solver::chan_hair::{self, Case};
//! use pc_solver::{ConvexPolygon, Solver};
//!
//! let square = ConvexPolygon::new([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]])?;
//! let right_triangle = ConvexPolygon::new([[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]])?;
//! let best = |case| chan_hair::best(&Solver::new(), case, &square, &right_triangle);
//!
//! // No square has two vertices in corners. The largest has one in the right angle.
//! assert!(best(Case::TwoContacts)?.copy().is_none());
//! let scale = best(Case::ThreeContacts)?.copy().unwrap().placement().scale();
//! assert!((scale - 12.0 / 7.0).abs() < 1e-12);
//! # Ok::<(), pc_solver::Error>(())
//! ```
//!
//! # Costs
//! O(k⁵ n polylog n) time on every input. The constants are large: the angle search is far faster on all but
//! contrived input, and past about a dozen vertices of the shape this algorithm is of no practical use.

mod anchored;
mod chase;
mod cover;
mod cut;
mod engine;
mod form;
mod four_contact;
mod join;
mod keys;
mod listing;
mod pairing;
mod problem;
mod pruning;
mod regions;
mod separated;
#[cfg(test)]
mod tests;
mod triangle;
mod two_contact;

pub(crate) use engine::{ChanHair, Sighting};

pub use crate::plan::Best;
use crate::{AsContainer, AsShape, Error, Solver};

/// A way in which a copy can be held by its container.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Case {
    /// Two vertices of the shape are in corners of the container (Theorems 13 and 14).
    TwoContacts,
    /// One vertex is in a corner, and two others are on the boundary (Theorems 4 and 6).
    /// A copy that only just has its third contact, beside two in corners, may be passed over.
    ThreeContacts,
    /// Four vertices are on the boundary (Corollary 12).
    FourContacts,
}

/// How the algorithm finds the best pair of an anchor and a region, given a way to decide whether any beats a value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// Solve a random sample of anchors, and keep those that beat it. This is the fastest.
    #[default]
    Sampling,
    /// Chan's randomized optimisation.
    Randomized,
    /// Megiddo's parametric search. It is the slowest, and needs no luck.
    Parametric,
}

/// The largest copy of `shape` in a convex `container` that has the contacts of one case, or more.
///
/// It follows the options of `solver` for turns, mirror, margin, work limit, shortcuts, seed and strategy.
pub fn best(
    solver: &Solver,
    case: Case,
    shape: &impl AsShape,
    container: &impl AsContainer,
) -> Result<Best, Error> {
    solver.with_plan(shape, container, |plan| plan.best_of_case(case))
}
