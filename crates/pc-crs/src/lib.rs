//! Coordinate reference systems, for code that measures lengths.
//!
//! | To | Use |
//! |---|---|
//! | Keep a system as a file declares it, and write it back | [`Crs`] |
//! | Learn what its coordinates are, and go to lon/lat and back | [`System`], [`Unit`] |
//! | Tell whether a map can be measured on | [`Projection::keeps_lengths`] |
//! | Move paths from one system to another | [`Reprojection`] |
//! | Do plane geometry on the ground | [`LocalProjection`] |
//! | Handle what crosses the antimeridian | [`unwrap`], [`cut_at_antimeridian`] |

mod antimeridian;
mod azimuthal;
mod crs;
#[cfg_attr(not(feature = "epsg"), path = "without_epsg.rs")]
mod epsg;
mod error;
mod local_projection;
mod projection;
mod reprojection;
mod system;
mod unit;

pub use antimeridian::{cut_at_antimeridian, nearest_turn, unwrap};
pub use azimuthal::OVERSHOOT;
pub use crs::Crs;
pub use epsg::is_disputed;
pub use error::Error;
pub use local_projection::{LocalPlane, LocalProjection};
pub use projection::Projection;
pub use reprojection::{Reprojection, WORST_ACCURACY};
pub use system::System;
pub use unit::Unit;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
