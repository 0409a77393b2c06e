//! What a caller can say about an input.

use encoding_rs::Encoding;
use pc_crs::{Crs, Unit};

use crate::text::quoted;
use crate::{DecimalMark, ReadError};

/// What the two numbers of a position are said to be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coordinates {
    /// They are what is declared, or else what the first 1,000 records look like.
    #[default]
    Auto,
    /// They are lengths in the file's own plane, whatever it declares.
    Planar,
    /// They are degrees of longitude, then latitude; or a declared map's coordinates, to be measured on the ground.
    LonLat,
}

/// How to read an [`Input`](crate::Input). By default everything is told from the input itself.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// Whether lines and points count as much as polygons do, and the outlines of a drawing may overlap.
    pub takes_lines: bool,
    /// Whether to pass over the properties that are not named here, which is quicker.
    pub skips_properties: bool,
    /// The property or column that names a record. At least one record must have it.
    pub id: Option<String>,
    /// Other properties that are needed. At least one record must have each.
    pub fields: Vec<String>,
    /// What the coordinates are.
    pub coordinates: Coordinates,
    /// Their system, whatever the input declares.
    pub crs: Option<Crs>,
    /// The unit of every length that names none.
    pub units: Option<Unit>,
    /// The widest gap in a drawing that is closed, as a share of its outline's size. The default is 1e-4.
    pub gap_tolerance: Option<f64>,
    /// The columns that make the rows of a table rectangles: headings, or numbers from 1.
    pub sizes: Option<[String; 2]>,
    /// The columns of x and y that make the rows of a table corners.
    pub points: Option<[String; 2]>,
    /// The column to use in a table that has geometry in several.
    pub wkt_column: Option<String>,
    /// The decimal mark of a table whose numbers, like `1,250`, leave it open.
    pub decimal_mark: Option<DecimalMark>,
    /// The encoding of text that has no byte-order mark, such as `windows-1251`. The default is UTF-8.
    pub encoding: Option<String>,
}

impl ReadOptions {
    /// The options for polygons, such as containers and the shapes that go in them.
    pub fn containers() -> Self {
        Self::default()
    }

    /// The options for a layer of obstacles, whose records may be lines and points.
    pub fn obstacles() -> Self {
        Self { takes_lines: true, skips_properties: true, ..Self::default() }
    }

    pub(crate) fn named_encoding(&self) -> Result<Option<&'static Encoding>, ReadError> {
        let Some(label) = &self.encoding else { return Ok(None) };
        let unknown = || ReadError::Unreadable(format!("{} is not the name of an encoding", quoted(label)));
        Encoding::for_label_no_replacement(label.as_bytes()).map(Some).ok_or_else(unknown)
    }

    /// Whether the user has said that the numbers are places on earth.
    pub(crate) fn says_where(&self) -> bool {
        self.crs.is_some() || self.coordinates == Coordinates::LonLat
    }

    pub(crate) fn needs_properties(&self) -> bool {
        !self.skips_properties || self.id.is_some() || !self.fields.is_empty()
    }
}
