//! Polygons in and results out, for the `polycontain` command.
//!
//! | To | Use |
//! |---|---|
//! | Stream polygons from GeoJSON, WKT, CSV, a list of points or a literal such as `15x8` | [`Input`] |
//! | Settle what a file leaves open: coordinates, ids, decimal mark, encoding | [`ReadOptions`] |
//! | Get a record's rings in a plane, in metres if it is in lon/lat | [`Figure`] |
//! | Turn an [`Answer`] into text, JSON, CSV, GeoJSON, WKT or SVG, on any thread | [`Renderer`] |
//! | Join those into one document, and count them | [`Writer`] |
//!
//! The crate solves nothing, and does not check rings for crossings. No input makes it panic. A bad record
//! keeps its place and carries a [`Fault`]; only a break that hides the next record is a [`ReadError`].
//!
//! ```
//! use pc_io::{Figure, Input, ReadOptions};
//!
//! let sheets = b"Name;Width;Height\r\noak;120,5;60\r\nash;n/a;40\r\n";
//! let input = Input::from_bytes("sheets.csv", sheets, &ReadOptions::containers().id(Some("name")))?;
//! let figures: Vec<Figure> = input.records()?.map(|record| record.map(Figure::new)).collect::<Result<_, _>>()?;
//!
//! let (outer, _holes) = figures[0].parts()?.next().unwrap();
//! assert_eq!((figures[0].record().id(), outer[2].x), ("oak", 120.5));
//! assert_eq!(figures[1].parts().err().unwrap().code(), "bad-coordinate");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answer;
mod crs;
mod error;
mod figure;
mod input;
mod limits;
mod literal;
mod options;
mod plane;
mod polygons;
mod read;
mod record;
mod source;
mod survey;
mod tally;
mod text;
mod write;

pub use answer::{Answer, Contact, Element, Question, Stats};
pub use error::{Fault, ReadError};
pub use figure::Figure;
pub use input::{Input, Records};
pub use options::{Coordinates, DecimalMark, ReadOptions};
pub use record::Record;
pub use tally::Tally;
pub use write::{Format, Geometry, Rendered, Renderer, WriteOptions, Writer};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
