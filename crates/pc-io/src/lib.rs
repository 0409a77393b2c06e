//! Records in and out, for polycontain.
//!
//! | To | Use |
//! |---|---|
//! | Stream records from a GIS file, a table, a drawing or a literal such as `15x8` | [`Input`] |
//! | Read one geometry in memory | [`read_wkb`], [`read_wkt`], [`literal::parse`] |
//! | Settle what a file leaves open: columns, ids, decimal mark, encoding | [`ReadOptions`] |
//! | Learn what an input says of its system and its unit | [`Metadata`] |
//! | Read a length such as `23½"`, or a heading such as `Width (mm)` | [`Length`], [`Notation`], [`Heading`] |
//! | Write polygons with their properties | [`write`](mod@write) |
//!
//! A record is as it was written: no curve is flattened, no unit converted, and no ring checked for crossings. No input
//! makes a reader panic. A bad record keeps its place and carries a [`RecordError`]; only a break that hides the next
//! record is a [`ReadError`].
//!
//! ```
//! use pc_io::{Input, ReadOptions, Record};
//!
//! let sheets = b"Name;Width;Height\r\noak;120,5;60\r\nash;n/a;40\r\n";
//! let options = ReadOptions { id: Some("name".into()), ..ReadOptions::containers() };
//! let records: Vec<Record> = Input::from_bytes("sheets.csv", sheets, &options)?.records()?.collect::<Result<_, _>>()?;
//!
//! assert_eq!((records[0].id.as_str(), records[0].geometry.polygons()?.bounds().max.x), ("oak", 120.5));
//! assert_eq!(records[1].geometry.polygons().unwrap_err().code(), "bad-coordinate");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The formats share helpers and limits, of which a build with only some of them leaves a few unused.
#![cfg_attr(
    not(all(
        feature = "dxf",
        feature = "geopackage",
        feature = "shapefile",
        feature = "svg-input",
        feature = "workbook"
    )),
    allow(unused)
)]

mod appearance;
mod column;
mod error;
mod geometry;
mod input;
mod insunits;
mod limits;
pub mod literal;
mod metadata;
mod notice;
mod options;
#[cfg(feature = "fs")]
mod path;
mod read;
mod record;
mod record_error;
mod source;
mod spool;
#[cfg(feature = "geopackage")]
mod sql;
pub mod text;
pub mod write;

pub use appearance::Appearance;
pub use column::{Column, ColumnKind};
pub use error::ReadError;
pub use geometry::Geometry;
pub use input::{Input, Records};
pub use metadata::{CoordinateHint, EarlierRun, Metadata};
pub use notice::{Notice, Remedy};
pub use options::{Coordinates, ReadOptions};
pub use read::wkb::read as read_wkb;
pub use read::wkt::read as read_wkt;
pub use record::{Property, Record, Value};
pub use record_error::{Location, RecordError};
pub use spool::{Spool, spool};
pub use text::heading::Heading;
pub use text::length::Length;
pub use text::notation::{Cell, Decimals, Notation};
pub use text::number::DecimalMark;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
