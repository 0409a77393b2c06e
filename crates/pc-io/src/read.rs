//! The readers, and how to tell which one an input needs.
//!
//! They are written on one [`Cursor`] rather than on a crate for each format, because they must do what
//! those do not: read a record of any size without holding its text, say where a fault is, and go on after it.

mod cursor;
mod geojson;
mod json;
pub(crate) mod number;
mod table;
pub(crate) mod wkt;

use std::path::Path;

pub(crate) use cursor::Cursor;

use crate::crs::Crs;
use crate::{ReadError, ReadOptions, Record};

pub(crate) trait Reader: Send {
    /// The next record, good or bad. An error means that no further one can be found.
    fn record(&mut self) -> Result<Option<Record>, ReadError>;

    fn cursor(&mut self) -> &mut Cursor;

    /// A CRS that is declared after the records that it governs. Finding it ends the pass.
    fn late_crs(&mut self) -> Option<Crs> {
        None
    }

    /// As [`Self::record`], but a failed read is not mistaken for the end of the text.
    fn checked_record(&mut self) -> Result<Option<Record>, ReadError> {
        self.cursor().start_record();
        let record = self.record();
        self.cursor().take_failure().map_or(record, |failure| Err(failure.into()))
    }
}

pub(crate) enum Syntax {
    GeoJson,
    Wkt,
    Table(table::Layout),
}

impl Syntax {
    /// By the extension of `path`, else by `head`, the start of the text.
    pub(crate) fn detect(
        path: Option<&Path>,
        head: &[u8],
        options: &ReadOptions,
        notices: &mut Vec<String>,
    ) -> Result<Self, ReadError> {
        if head.trim_ascii().is_empty() && head.len() < crate::source::HEAD {
            return Err(ReadError::Empty);
        }
        if head.iter().take(16).any(|&byte| byte == 0) {
            return Err(ReadError::Unreadable(format!("it is not text in UTF-8 or UTF-16; {FORMATS}")));
        }
        let extension = path.and_then(Path::extension).unwrap_or_default().to_ascii_lowercase();
        let mut table = || table::Layout::detect(head, options, notices).map(Self::Table);
        match extension.to_str().unwrap_or_default() {
            "geojson" | "json" | "geojsonl" | "geojsons" | "geojsonseq" | "jsonl" | "ndjson" => {
                Ok(Self::GeoJson)
            }
            "wkt" | "ewkt" => Ok(Self::Wkt),
            "csv" | "tsv" => table(),
            _ if geojson::starts_text(head) => Ok(Self::GeoJson),
            _ if wkt::starts_text(head) => Ok(Self::Wkt),
            _ => table(),
        }
    }

    pub(crate) fn reader(&self, cursor: Cursor, options: &ReadOptions) -> Box<dyn Reader> {
        match self {
            Self::GeoJson => Box::new(geojson::Features::new(cursor, options.needs_properties())),
            Self::Wkt => Box::new(wkt::Geometries::new(cursor)),
            Self::Table(layout) => layout.reader(cursor, options.needs_properties()),
        }
    }
}

const FORMATS: &str =
    "expected GeoJSON, WKT, a table with a WKT column or with `width` and `height` columns, or `x y` points";

/// Names the files that people are likely to try, and says what to do with them.
pub(crate) fn refuse_other_formats(head: &[u8]) -> Result<(), ReadError> {
    const CONVERT: &str = "convert it, as with `ogr2ogr out.geojson FILE`";
    const SIGNATURES: [(&[u8], &str, &str); 8] = [
        (b"PK\x03\x04", "a zip archive or a workbook", "unpack it, or save the sheet as CSV"),
        (b"\xd0\xcf\x11\xe0", "an Excel workbook", "save the sheet as CSV"),
        (b"\x1f\x8b", "compressed with gzip", "pipe it through `zcat` and give `-`"),
        (b"\0\0\x27\x0a", "a shapefile", CONVERT),
        (b"SQLite format 3", "a GeoPackage or another database", CONVERT),
        (b"fgb\x03", "FlatGeobuf", CONVERT),
        (b"PAR1", "Parquet", CONVERT),
        (b"<?xml", "XML", CONVERT),
    ];
    match SIGNATURES.iter().find(|(signature, ..)| head.starts_with(signature)) {
        Some((_, kind, advice)) => Err(ReadError::Unreadable(format!("it is {kind}; {advice}"))),
        None => Ok(()),
    }
}
