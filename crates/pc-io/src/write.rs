//! Polygons with their properties, in the formats that maps, tables and drawings take.
//!
//! A record is first made into bytes or values, on any thread, and those are then joined in order. Rings are not closed
//! when they come here. A user's text stays text in every format.

pub mod csv;
pub mod dxf;
pub mod geojson;
#[cfg(feature = "geopackage")]
pub mod geopackage;
pub mod wkb;
pub mod wkt;

use std::borrow::Cow;
use std::fmt;

use crate::Value;

/// What a row of a table has in one column.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "each variant is named for what it holds")]
pub enum Entry<'a> {
    Null,
    Property(&'a Value),
    Bool(bool),
    Integer(usize),
    Real(f64),
    Text(Cow<'a, str>),
}

/// A number in the fewest digits that read back as the same double, with an exponent only at the extremes.
#[derive(Clone, Copy, Debug)]
pub struct Exact(pub f64);

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero turns -0 into 0.
        let value = self.0 + 0.0;
        if value == 0.0 || (1e-5..1e16).contains(&value.abs()) {
            write!(f, "{value}")
        } else {
            write!(f, "{value:e}")
        }
    }
}
