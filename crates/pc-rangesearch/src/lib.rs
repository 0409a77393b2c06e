//! Range stabbing with ellipses: among many ellipses, find one that a point is **outside**.
//!
//! An [`Ellipse`] is a function, `value(p) = |M p + b|`. At a given *radius*, a point is outside it, or
//! *stabs* it, if the value there is above the radius. Circles and strips are ellipses too. Every yes comes with
//! a witness, a [`Hit`], that was checked on your own numbers.
//!
//! | To | Use |
//! |---|---|
//! | Test points against the intersection of many ellipses | [`Envelope`] |
//! | Do so for only an interval of the ellipses | [`Envelope::outside_among`] |
//! | List every ellipse that a point is outside | [`Envelope::all_outside`], [`Stabber::stab_all`] |
//! | Draw that intersection | [`Envelope::arcs`] |
//! | Let each ellipse count only at some positions, such as times | [`Regions`], [`Stabber`] |
//! | Ask about many points that are known together, or at many radii | [`Batch`] |
//! | Stab regions "convex polygon minus ellipse" with a convex polygon's vertices | [`Regions::push_within`] |
//! | Turn half-planes into index ranges of such vertices | [`ConvexChain`] |
//! | Put a structure of your own behind a condition on ranges | [`RangeTree`] |
//! | Count operations, or switch off the shortcuts | [`Counts`], [`Shortcuts`] |
//! | Find the pair of greatest value | the crate `pc-search`, which drives [`Batch`] and [`Simulation`] |
//!
//! ```
//! use pc_rangesearch::{Ellipse, Envelope, Point, Radius, Reach};
//!
//! // Which mast is more than 5 km away? With unit circles, the value is the distance.
//! let masts = [[0.0, 0.0], [6.0, 0.0], [3.0, 4.0]].map(|mast| Ellipse::circle(mast, 1.0));
//! let covered = Envelope::new(&masts, Radius(5.0), Reach(100.0))?;
//!
//! assert_eq!(covered.outside(Point::new(3.0, 1.0))?, None);
//! assert_eq!(covered.outside(Point::new(0.5, 0.0))?.map(|hit| (hit.key, hit.value)), Some((1, 5.5)));
//! # Ok::<(), pc_rangesearch::Error>(())
//! ```
//!
//! # Costs
//! There are m ellipses or ranges, and n positions or points. Bounds are for the worst case, but leave out
//! ties and a factor that grows like the inverse of Ackermann's function: [`Envelope`] explains both.
//!
//! | | Build | Memory | Query | Query with keys |
//! |---|---|---|---|---|
//! | [`Envelope`] | m log m | m log m | log m | log² m |
//! | [`Stabber`] | m log m log n | m log m log n | log m log n | log² m log n |
//! | [`Batch`], at each radius | m log m log² n | m log(mn) + n | log m log n | log² m log n |
//! | [`ConvexChain`], h half-planes | n | n | h² + h log n | |
//!
//! With the default feature `parallel`, large envelopes and batches use rayon's threads.
//! Answers and counts do not depend on how many there are.
//!
//! # Input
//! Numbers must be finite, and coordinates and coefficients within [`MAX_MAGNITUDE`]. Anything else, a chain
//! that is not convex or an inverted interval is an [`Error`] that says where.
//!
//! # Source
//! These are the structures of Lemmas 3 and 5 in T. M. Chan and I. M. Hair, *Convex Polygon Containment:
//! Improving Quadratic to Near Linear Time*, SoCG 2024, <https://doi.org/10.4230/LIPIcs.SoCG.2024.34>.
//! polycontain's implementation of that paper runs on a [`Batch`], which is a [`RangeTree`] of [`Envelope`]s.

mod batch;
mod chain;
mod counts;
mod envelope;
mod error;
mod range_tree;
mod regions;
mod stabber;

pub use batch::simulation::Simulation;
pub use batch::{Batch, Pair, Shortcuts};
pub use chain::{ChainSlice, ConvexChain};
pub use counts::Counts;
pub use envelope::{BoundaryArc, Envelope, Half, Hit, Radius, Reach};
pub use error::{Error, Input, MAX_MAGNITUDE};
pub use pc_geom::{Ellipse, HalfPlane, Point};
pub use range_tree::RangeTree;
pub use regions::Regions;
pub use stabber::Stabber;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
