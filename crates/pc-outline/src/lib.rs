//! Valid polygons from curves, loose strokes and broken rings.
//!
//! | To | Use |
//! |---|---|
//! | Hold rings as they were written | [`Polygons`] |
//! | Draw lines, arcs, ellipses and splines | [`Path`] |
//! | Get polygons inside curved outlines, and polygons outside them | [`Surfaces`] |
//! | Flatten only the stretch of a long curve that is near something | [`Curves`] |
//! | Join loose strokes into outlines with holes | [`Drawing`] |
//! | Tell outlines from holes among rings in no order | [`nest_rings`] |
//! | Check rings, and mend those that are invalid | [`validate`], [`repair`] |
//! | Merge, clip or shrink polygons | [`union`], [`intersection`], [`clipped_part`], [`eroded`] |

// Each module uses only those above it.
mod error;
mod polygons;

mod rings {
    pub(crate) mod clip;
    pub(crate) mod erosion;
    pub(crate) mod measures;
    pub(crate) mod nesting;
    pub(crate) mod overlay;
    pub(crate) mod repair;
}

mod curves {
    mod bezier;
    pub(crate) mod direction;
    pub(crate) mod flatten;
    pub(crate) mod nearby;
    pub(crate) mod path;
    mod spline;
    mod subdivide;
    pub(crate) mod surfaces;
}

mod drawing {
    mod cycles;
    pub(crate) mod outlines;
    pub(crate) mod polygonize;
    mod repeats;
    pub(crate) mod stroke;
}

pub use curves::direction::least_rectangle_direction;
pub use curves::nearby::{Curves, Flattened};
pub use curves::path::Path;
pub use curves::surfaces::{Approximation, Surfaces};
pub use drawing::outlines::{Drawing, Outline};
pub use drawing::polygonize::SnapTolerance;
pub use drawing::stroke::{Fill, Stroke};
pub use error::Error;
pub use polygons::{MAX_RINGS, MAX_VERTICES, Part, Polygons, Ring};
pub use rings::clip::{clipped_part, clipped_path};
pub use rings::erosion::{eroded, follows};
pub use rings::nesting::nest_rings;
pub use rings::overlay::{intersection, union, validate, wound};
pub use rings::repair::{enclosed, repair};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
