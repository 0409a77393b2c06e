//! Does this shape go inside that one if it may turn, where, and how large can it be?
//!
//! Every answer is a copy that exact tests have shown to be inside, and a bound that no copy exceeds.
//!
//! ```
//! use pc_solver::{ConvexPolygon, Solver};
//!
//! let shape = ConvexPolygon::hull([[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [0.0, 1.0]])?;
//! let container = ConvexPolygon::new([[0.0, 0.0], [9.0, 1.0], [7.0, 6.0], [1.0, 4.0]])?;
//!
//! let best = Solver::new().largest(&shape, &container)?;
//! assert!(best.is_optimal());
//! assert!(3.41967597617 < best.scale() && best.upper_bound() < 3.41967597619);
//! # Ok::<(), pc_solver::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Make a convex shape or container | [`ConvexPolygon::new`], [`ConvexPolygon::hull`] |
//! | Make a container with dents, holes or several parts | [`Region`] |
//! | Make a shape with dents or holes | [`Shape`] |
//! | Keep a distance from buildings, streets or trees | [`Container`], [`Obstacle`] |
//! | Find the largest copy | [`Solver::largest`] |
//! | Ask whether the shape fits at its own size | [`Solver::fit`] |
//! | Find the largest rectangle of any proportions | [`Solver::rectangle`], [`RectangleLimits`] |
//! | Limit the turns, allow a mirror image, keep a margin | [`Solver::rotation`], [`Solver::mirror`], [`Solver::margin`] |
//! | Try many shapes in one container | [`Solver::prepare`] |
//! | Plot the largest scale against the angle | [`Solver::profile`] |
//! | Study the paper's contact cases | [`chan_hair`], [`Solver::four_contacts`] |
//!
//! No input panics. The features `nalgebra-0_35`, `geo-types-0_7` and `serde` add conversions to the geometric types.
//! The default feature `parallel` lets Chan and Hair's algorithm use rayon's threads.

// Each layer uses only those that follow it in this list: api, query, certify, engines, branch_bound, model.
mod api;
mod branch_bound;
mod certify;
mod engines;
mod model;
mod query;

pub use api::{Prepared, Solver, chan_hair};
pub use certify::{Contact, Feature, PlacedCopy};
pub use model::{
    Algorithm, AsContainer, AsShape, Container, Error, Obstacle, RectangleLimits, Rotation, RotationError,
    Stats, UnknownAlgorithm, long_axis,
};
pub use pc_geom::{Angle, ConvexPolygon, Placement, Point, PolygonError, Region, Shape};
pub use query::{
    ContactCopy, Doubt, Fit, FourContacts, Largest, LargestRectangle, Misfit, ProfilePoint, Reason, Verdict,
};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
