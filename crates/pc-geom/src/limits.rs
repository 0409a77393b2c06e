//! The range of coordinates that a polygon may have.
//!
//! The predicates are exact for every finite double. These limits are for the rounded arithmetic around them.

/// The greatest magnitude of a coordinate. It leaves room to add and subtract coordinates without overflow.
pub const MAX_COORDINATE: f64 = 1e305;

/// The least length of the longer side of a ring's bounding box. The reciprocal of anything much smaller overflows.
pub const MIN_EXTENT: f64 = 1e-305;
