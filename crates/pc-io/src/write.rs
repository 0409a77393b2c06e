//! The writers. Rows are rendered on any thread, and then joined in order by one [`Writer`].

mod csv;
mod geojson;
mod json;
mod number;
mod plot;
mod row;
mod svg;
mod text;
mod wkt;

use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

use row::{Field, Row};
use tempfile::SpooledTempFile;

use crate::crs::{Crs, System};
use crate::{Answer, Figure, Input, Question, ReadError, Tally};

/// A format for results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For people: a few lines for one answer, a table and a summary for many.
    #[default]
    Text,
    /// One JSON object a line.
    JsonLines,
    /// The same objects in one array.
    Json,
    /// The container's properties, the results under the prefix `pc_`, and WKT.
    Csv,
    /// A feature collection in the containers' CRS, with the same properties as CSV.
    GeoJson,
    /// One geometry a line.
    Wkt,
    /// A panel a row; for a profile, a plot.
    Svg,
}

impl Format {
    /// The format that the extension of `path` stands for, in any letter case.
    pub fn of_path(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_ascii_lowercase().to_str()? {
            "txt" | "text" => Self::Text,
            "jsonl" | "ndjson" => Self::JsonLines,
            "json" => Self::Json,
            "csv" => Self::Csv,
            "geojson" => Self::GeoJson,
            "wkt" => Self::Wkt,
            "svg" => Self::Svg,
            _ => return None,
        })
    }

    /// Whether it carries the containers' properties, so that they must be kept when reading.
    pub fn has_properties(self) -> bool {
        matches!(self, Self::Csv | Self::GeoJson)
    }
}

/// The geometry that GeoJSON, CSV and WKT carry.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Geometry {
    /// The placed shape.
    #[default]
    Copy,
    /// The container, to colour a map by result.
    Container,
}

/// What to write, and how.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct WriteOptions {
    question: Question,
    format: Format,
    geometry: Geometry,
    has_stats: bool,
}

impl WriteOptions {
    /// The answers to `question` in `format`, with the copy as their geometry and no `stats`.
    pub fn new(question: Question, format: Format) -> Self {
        Self { question, format, geometry: Geometry::Copy, has_stats: false }
    }

    /// Chooses the geometry that GeoJSON, CSV and WKT carry.
    pub fn geometry(self, geometry: Geometry) -> Self {
        Self { geometry, ..self }
    }

    /// Whether rows have the field `stats`.
    pub fn stats(self, has_stats: bool) -> Self {
        Self { has_stats, ..self }
    }
}

/// Turns answers into bytes. It can be shared between threads.
///
/// ```
/// use pc_io::{Answer, Figure, Format, Geometry, Input, Question, ReadOptions, Renderer, WriteOptions};
///
/// let shapes = Input::open("9x9", &ReadOptions::shapes())?;
/// let containers = Input::open("5x3", &ReadOptions::containers())?;
/// let options = WriteOptions::new(Question::Fit, Format::Wkt).geometry(Geometry::Container);
/// let renderer = Renderer::new(options, &shapes, &containers)?;
///
/// let shape = Figure::new(shapes.records()?.next().unwrap()?);
/// let container = Figure::new(containers.records()?.next().unwrap()?);
/// let mut answer = Answer::default();
/// answer.fits = Some(false);
///
/// let mut bytes = Vec::new();
/// let mut writer = renderer.writer(&mut bytes);
/// writer.write(&renderer.render(&shape, Some(&container), &[answer]))?;
/// assert_eq!(writer.finish()?.to_string(), "1 row: 1 does not fit");
/// assert_eq!(bytes, b"POLYGON ((0 0, 5 0, 5 3, 0 3, 0 0))\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Renderer {
    options: WriteOptions,
    fields: Vec<Field>,
    system: System,
    crs: Option<String>,
    columns: csv::Columns,
    text: text::Layout,
}

impl Renderer {
    /// A renderer for the results of these inputs. For CSV it reads the containers once, to find its columns.
    ///
    /// # Errors
    /// If that pass fails.
    pub fn new(options: WriteOptions, shapes: &Input, containers: &Input) -> Result<Self, ReadError> {
        Ok(Self {
            options,
            fields: Field::all(options.question, options.has_stats),
            system: containers.system(),
            crs: containers.crs().and_then(Crs::to_json),
            columns: match options.format {
                Format::Csv => csv::Columns::of(containers)?,
                _ => csv::Columns::default(),
            },
            text: text::Layout::new(&options, shapes, containers),
        })
    }

    /// The rows of one shape in one container: one row, or a list for a profile and for four contacts.
    pub fn render(&self, shape: &Figure, container: Option<&Figure>, answers: &[Answer]) -> Rendered {
        let mut rendered = Rendered { bytes: Vec::with_capacity(1024), ..Rendered::default() };
        let rows = answers.iter().map(|answer| Row::new(shape, container, answer, self.system));
        answers.iter().for_each(|answer| rendered.tally.note(self.options.question, answer));
        if (self.options.format, self.options.question) == (Format::Svg, Question::Profile) {
            let rows: Vec<Row> = rows.collect();
            rendered.add(|out| plot::write(out, &rows, self.text.title(shape, container)));
        } else {
            rows.for_each(|row| rendered.add(|out| self.write_row(out, &row)));
        }
        rendered
    }

    fn write_row(&self, out: &mut Vec<u8>, row: &Row) -> io::Result<()> {
        let WriteOptions { question, format, geometry, .. } = self.options;
        match format {
            Format::Text => self.text.write(out, row),
            Format::JsonLines | Format::Json => json::write(out, row, &self.fields),
            Format::Csv => self.columns.write(out, row, &self.fields, geometry),
            Format::GeoJson => geojson::write(out, row, &self.fields, geometry),
            Format::Wkt => wkt::write(out, &row.geometry(geometry)),
            Format::Svg => svg::write(out, row, question, self.text.title(row.shape, row.container)),
        }
    }

    /// Starts a document. Nothing is written to `out` before the first row, or the end.
    pub fn writer<W: Write>(&self, out: W) -> Writer<'_, W> {
        let panels = BufWriter::new(SpooledTempFile::new(PANELS_IN_MEMORY));
        Writer { renderer: self, out, panels, count: 0, tally: Tally::default() }
    }

    fn write_opening(&self, out: &mut impl Write) -> io::Result<()> {
        match self.options.format {
            Format::Text => self.text.write_heading(out),
            Format::Json => out.write_all(b"[\n"),
            Format::Csv => self.columns.write_heading(out, &self.fields),
            Format::GeoJson => geojson::write_opening(out, self.crs.as_deref()),
            Format::JsonLines | Format::Wkt | Format::Svg => Ok(()),
        }
    }
}

/// Bytes of SVG beyond which panels wait in a temporary file.
const PANELS_IN_MEMORY: usize = 4 << 20;

/// Rows that are ready for a [`Writer`].
#[derive(Clone, Debug, Default)]
pub struct Rendered {
    bytes: Vec<u8>,
    /// Where each row ends.
    ends: Vec<usize>,
    tally: Tally,
}

impl Rendered {
    fn add(&mut self, write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) {
        write(&mut self.bytes).expect("writing to a vector cannot fail");
        self.ends.push(self.bytes.len());
    }

    /// The bytes that it occupies.
    pub fn weight(&self) -> usize {
        size_of::<Self>() + self.bytes.capacity()
    }
}

/// Joins rendered rows into one document, which is not whole until [`Self::finish`].
#[derive(Debug)]
pub struct Writer<'a, W> {
    renderer: &'a Renderer,
    out: W,
    /// An SVG starts with its size, so its panels wait here until their number is known.
    panels: BufWriter<SpooledTempFile>,
    count: usize,
    tally: Tally,
}

impl<W: Write> Writer<'_, W> {
    /// Adds rows.
    ///
    /// # Errors
    /// If a write fails.
    pub fn write(&mut self, rendered: &Rendered) -> io::Result<()> {
        let mut start = 0;
        for &end in &rendered.ends {
            self.write_row(&rendered.bytes[start..end])?;
            self.count += 1;
            start = end;
        }
        self.tally += rendered.tally;
        Ok(())
    }

    fn write_row(&mut self, row: &[u8]) -> io::Result<()> {
        if self.count == 0 {
            self.renderer.write_opening(&mut self.out)?;
        }
        let (before, after): (&[u8], &[u8]) = match self.renderer.options.format {
            Format::Svg => return svg::write_placed(&mut self.panels, self.count, row),
            Format::Json | Format::GeoJson => (if self.count == 0 { b"" } else { b",\n" }, b""),
            Format::Text | Format::JsonLines | Format::Csv | Format::Wkt => (b"", b"\n"),
        };
        [before, row, after].iter().try_for_each(|bytes| self.out.write_all(bytes))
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
    pub fn finish(mut self) -> io::Result<Tally> {
        if self.count == 0 {
            self.renderer.write_opening(&mut self.out)?;
        }
        match self.renderer.options.format {
            Format::Text => self.renderer.text.write_summary(&mut self.out, self.tally)?,
            Format::Json => self.out.write_all(b"\n]\n")?,
            Format::GeoJson => self.out.write_all(b"\n]}\n")?,
            Format::Svg => {
                self.panels.rewind()?;
                svg::write_document(&mut self.out, self.count, self.panels.get_mut())?;
            }
            Format::JsonLines | Format::Csv | Format::Wkt => {}
        }
        self.out.flush().map(|()| self.tally)
    }
}
