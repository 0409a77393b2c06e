//! The readers, and how to tell which one an input needs.

#[cfg(any(feature = "shapefile", feature = "workbook"))]
mod archive;
mod bytes;
#[cfg(any(feature = "dxf", feature = "svg-input"))]
mod drawing;
#[cfg(feature = "dxf")]
mod dxf;
mod geojson;
#[cfg(feature = "geopackage")]
mod geopackage;
mod layer;
#[cfg(feature = "shapefile")]
mod shapefile;
mod signature;
#[cfg(feature = "svg-input")]
mod svg;
mod table;
mod text_buffer;
pub(crate) mod wkb;
pub(crate) mod wkt;
#[cfg(feature = "workbook")]
mod workbook;

use std::path::Path;
use std::sync::atomic::Ordering;

pub(crate) use bytes::Bytes;
use encoding_rs::Encoding;
use pc_crs::Crs;
use signature::Kind;
use table::{FORMATS, Layout};
use text_buffer::{TextBuffer, View};

use crate::source::{Pass, Source};
use crate::{CoordinateHint, Notice, ReadError, ReadOptions, Record, Remedy};

/// The source that `bytes` hold, told by how they start and by the extension of `path`. `layer` is the name
/// after a `#`.
pub(crate) fn open(
    bytes: Bytes,
    path: Option<&Path>,
    layer: Option<&str>,
    options: &ReadOptions,
) -> Result<Box<dyn Source>, ReadError> {
    let raw_head = bytes::head(bytes.open()?)?;
    let extension = path.and_then(Path::extension).unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let kind = signature::kind(&raw_head, &extension);
    if let (None | Some(Kind::Shapefile), Some(layer)) = (kind, layer) {
        // Such a file is one layer, which GDAL names after it.
        let stem = path.and_then(Path::file_stem).unwrap_or_default().to_string_lossy();
        layer::choose("layer", Some(layer), &[&stem], |_| true)?;
    }
    if let Some(kind) = kind {
        return open_structured(kind, &bytes, layer, options);
    }
    let encoding = options.named_encoding()?.filter(|_| Encoding::for_bom(&raw_head).is_none());
    let syntax = Syntax::detect(&extension, TextBuffer::new(bytes.open()?, encoding).head()?, options)?;
    Ok(Box::new(Text { bytes, encoding, syntax, keeps_properties: options.needs_properties() }))
}

fn open_structured(
    kind: Kind,
    bytes: &Bytes,
    layer: Option<&str>,
    options: &ReadOptions,
) -> Result<Box<dyn Source>, ReadError> {
    let refuse = |what: &str, advice: &str| Err(ReadError::Unreadable(format!("it is {what}; {advice}")));
    match (kind, bytes) {
        #[cfg(feature = "geopackage")]
        (Kind::GeoPackage, _) => geopackage::open(bytes, layer, options),
        #[cfg(all(feature = "shapefile", feature = "fs"))]
        (Kind::Shapefile, Bytes::File { path, .. }) => shapefile::open(path, options),
        #[cfg(feature = "shapefile")]
        (Kind::Shapefile, _) => {
            refuse("a shapefile without its other files", "give its path, or a zip of them all")
        }
        #[cfg(feature = "workbook")]
        (Kind::Zip, _) if workbook::is_workbook(&archive::Archive::open(bytes)?) => {
            workbook::open(bytes, layer, options)
        }
        #[cfg(feature = "shapefile")]
        (Kind::Zip, _) => shapefile::unzip(archive::Archive::open(bytes)?, layer, options),
        #[cfg(feature = "dxf")]
        (Kind::Dxf, _) => drawing::open(bytes, layer, options, dxf::draw),
        #[cfg(feature = "svg-input")]
        (Kind::Svg, _) => drawing::open(bytes, layer, options, svg::draw),
        (Kind::Other(what, advice), _) => refuse(what, advice),
        #[allow(unreachable_patterns, reason = "with every feature, each kind has its reader")]
        _ => {
            refuse(&format!("of the kind {kind:?}, whose Cargo feature this build lacks"), signature::CONVERT)
        }
    }
}

/// The source of an argument that is WKT.
pub(crate) fn inline(word: &str) -> Option<Box<dyn Source>> {
    let bytes = Bytes::Held(word.as_bytes().into());
    let text = Text { bytes, encoding: None, syntax: Syntax::Wkt, keeps_properties: false };
    wkt::starts_geometry(word.trim_ascii()).then(|| Box::new(text) as _)
}

struct Text {
    bytes: Bytes,
    encoding: Option<&'static Encoding>,
    syntax: Syntax,
    keeps_properties: bool,
}

impl Text {
    fn buffer(&self) -> Result<TextBuffer, ReadError> {
        Ok(TextBuffer::new(self.bytes.open()?, self.encoding))
    }
}

impl Source for Text {
    fn pass(&self) -> Result<Pass, ReadError> {
        let mut buffer = self.buffer()?;
        let (passed, length) = (buffer.counter(), self.bytes.length());
        let records: Pass = match &self.syntax {
            Syntax::GeoJson(_) => {
                let mut features = geojson::Features::new(buffer, self.keeps_properties);
                Box::new(std::iter::from_fn(move || features.record().transpose()))
            }
            Syntax::Wkt => Box::new(std::iter::from_fn(move || wkt::record(&mut buffer).transpose())),
            Syntax::Table(layout) => table::records_of_text(layout, buffer, self.keeps_properties)?,
        };
        let progress =
            move || length.map(|length| (passed.load(Ordering::Relaxed) as f64 / length as f64).min(1.0));
        Ok(Box::new(records.map(move |record| Ok(Record { progress: progress(), ..record? }))))
    }

    fn crs(&self) -> Result<Option<Crs>, ReadError> {
        let Syntax::GeoJson(_) = self.syntax else { return Ok(None) };
        let features = || self.buffer().map(|buffer| geojson::Features::new(buffer, false));
        Ok(if features()?.may_have_late_crs().unwrap_or(true) { features()?.late_crs() } else { None })
    }

    fn hint(&self) -> CoordinateHint {
        match &self.syntax {
            Syntax::GeoJson(hint) => *hint,
            Syntax::Wkt => CoordinateHint::None,
            Syntax::Table(layout) => layout.hint,
        }
    }

    fn notices(&self) -> Vec<Notice> {
        let Syntax::Table(layout) = &self.syntax else { return Vec::new() };
        layout.notice.iter().cloned().collect()
    }
}

enum Syntax {
    GeoJson(CoordinateHint),
    Wkt,
    Table(Box<Layout>),
}

impl Syntax {
    fn detect(extension: &str, head: View, options: &ReadOptions) -> Result<Self, ReadError> {
        if head.text.trim_ascii().is_empty() && head.is_last {
            return Err(ReadError::Empty);
        }
        if head.text.bytes().take(16).any(|byte| byte == 0) {
            let cause = format!("it is not text, or is UTF-16 with no byte-order mark; {FORMATS}");
            return Err(Notice::new(cause, &[Remedy::Encoding]).into());
        }
        let geojson = || Ok(Self::GeoJson(geojson::hint(head.text)));
        let table = |is_sheet| Ok(Self::Table(Box::new(Layout::of_text(head, is_sheet, options)?)));
        match extension {
            "geojson" | "json" | "geojsonl" | "geojsons" | "geojsonseq" | "jsonl" | "ndjson" => geojson(),
            "wkt" | "ewkt" => Ok(Self::Wkt),
            "csv" | "tsv" => table(true),
            _ if geojson::starts_text(head.text) => geojson(),
            _ if wkt::starts_text(head.text) => Ok(Self::Wkt),
            _ => table(false),
        }
    }
}
