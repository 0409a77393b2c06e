//! Rendered rows, joined in order.

use std::fmt;
use std::io::{self, Write};

use pc_io::write::geojson::Collection;
use pc_io::write::{Entry, csv};

use super::cut::CutDrawing;
use super::svg::{Map, Sheet};
use super::{Piece, Rendered, Renderer, Summary, Target};

/// Joins rendered rows into one document, which is not whole until [`Self::finish`].
pub struct Writer<'a, W> {
    renderer: &'a Renderer,
    out: W,
    document: Option<Document<'a>>,
    summary: Summary,
}

/// A document whose opening has been written.
enum Document<'a> {
    /// Each row is a line.
    Lines {
        terminator: &'static str,
    },
    /// The rows are the items of an array in JSON.
    Array {
        is_empty: bool,
        closing: &'static str,
    },
    #[cfg(feature = "geopackage")]
    Database(pc_io::write::geopackage::Database),
    Drawing(CutDrawing<'a>),
    Sheet(Sheet),
    Map(Box<Map>),
}

impl Renderer {
    /// Starts a document. Nothing is written to `out` before the first row, or the end.
    pub fn writer<W: Write>(&self, out: W) -> Writer<'_, W> {
        Writer { renderer: self, out, document: None, summary: Summary::default() }
    }

    /// Writes what comes before the rows.
    fn open(&self, out: &mut impl Write) -> io::Result<Document<'_>> {
        let (lines, array) =
            (Document::Lines { terminator: "\n" }, |closing| Document::Array { is_empty: true, closing });
        Ok(match &self.target {
            Target::Text => self.text.write_heading(out).map(|()| lines)?,
            Target::Json { is_sequence: false } => out.write_all(b"[\n").map(|()| array("\n]\n"))?,
            Target::GeoJson { collection, is_sequence: false } => {
                out.write_all(collection.opening().as_bytes()).map(|()| array(Collection::CLOSING))?
            }
            Target::Json { .. } | Target::GeoJson { .. } | Target::Wkt => lines,
            Target::Csv(columns) => {
                let names = columns
                    .headings(self.schema)
                    .into_iter()
                    .map(|column| column.name)
                    .chain(["pc_wkt".into()]);
                csv::write_line(out, names.map(|name| Entry::Text(name.into())))?;
                Document::Lines { terminator: "" }
            }
            #[cfg(feature = "geopackage")]
            Target::GeoPackage(_, layer) => {
                Document::Database(pc_io::write::geopackage::Database::new(layer)?)
            }
            Target::Dxf(layout) => Document::Drawing(CutDrawing::new(out, layout)?),
            Target::Sheet { .. } => Document::Sheet(Sheet::new()),
            Target::Map(frame) => Document::Map(Box::new(Map::new(*frame))),
        })
    }
}

impl<W: Write> Writer<'_, W> {
    /// Adds rows that its own renderer has rendered.
    ///
    /// # Errors
    /// If a write fails.
    pub fn write(&mut self, rendered: Rendered) -> io::Result<()> {
        self.summary += rendered.summary;
        rendered.pieces.iter().try_for_each(|piece| self.add(piece))?;
        rendered
            .rest
            .iter()
            .flat_map(|solved| solved.rest())
            .try_for_each(|own| self.write(self.renderer.render(own)))
    }

    fn add(&mut self, piece: &Piece) -> io::Result<()> {
        let out = &mut self.out;
        let document = match &mut self.document {
            Some(document) => document,
            none => none.insert(self.renderer.open(out)?),
        };
        match (document, piece) {
            (Document::Lines { terminator }, Piece::Text(row)) => {
                out.write_all(row).and_then(|()| write!(out, "{terminator}"))
            }
            (Document::Array { is_empty, .. }, Piece::Text(row)) => out
                .write_all(if std::mem::take(is_empty) { b"" } else { b",\n" })
                .and_then(|()| out.write_all(row)),
            #[cfg(feature = "geopackage")]
            (Document::Database(database), Piece::Feature(feature)) => database.add(feature),
            (Document::Drawing(drawing), Piece::Cut(cut)) => drawing.add(out, cut),
            (Document::Sheet(sheet), Piece::Panel(panel)) => sheet.add(panel),
            (Document::Map(map), Piece::MapItem(item)) => map.add(item),
            _ => {
                Err(io::Error::new(io::ErrorKind::InvalidInput, "the rows were rendered for another format"))
            }
        }
    }

    /// Passes on the rows so far.
    ///
    /// # Errors
    /// If a write fails.
    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    /// Ends the document and flushes it.
    ///
    /// # Errors
    /// If a write fails.
    pub fn finish(self) -> io::Result<Summary> {
        let Self { renderer, mut out, document, summary } = self;
        match document.map_or_else(|| renderer.open(&mut out), Ok)? {
            Document::Lines { .. } if matches!(renderer.target, Target::Text) => {
                renderer.text.write_summary(&mut out, summary)
            }
            Document::Lines { .. } => Ok(()),
            Document::Array { closing, .. } => out.write_all(closing.as_bytes()),
            #[cfg(feature = "geopackage")]
            Document::Database(database) => database.finish(&mut out),
            Document::Drawing(drawing) => drawing.finish(&mut out),
            Document::Sheet(sheet) => sheet.finish(&mut out),
            Document::Map(map) => map.finish(&mut out),
        }?;
        out.flush().map(|()| summary)
    }
}

impl<W> fmt::Debug for Writer<'_, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").field("summary", &self.summary).finish_non_exhaustive()
    }
}
