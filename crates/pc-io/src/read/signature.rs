//! The kinds of file that are not lines of text, told by how they start.

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    GeoPackage,
    Shapefile,
    Zip,
    Dxf,
    Svg,
    /// A kind that cannot be read: what it is, and what to do with it.
    Other(&'static str, &'static str),
}

pub(super) const BINARY_DXF: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";
pub(super) const SHAPEFILE: &[u8] = b"\0\0\x27\x0a";

pub(super) const CONVERT: &str = "convert it, as with `ogr2ogr out.geojson FILE`";

const SIGNATURES: [(&[u8], Kind); 13] = [
    (b"SQLite format 3", Kind::GeoPackage),
    (SHAPEFILE, Kind::Shapefile),
    (b"PK\x03\x04", Kind::Zip),
    (b"PK\x05\x06", Kind::Zip),
    (BINARY_DXF, Kind::Dxf),
    (b"AC10", Kind::Other("a DWG drawing", "save it as DXF")),
    (b"%PDF-", Kind::Other("a PDF", "save the drawing as DXF or SVG")),
    (b"\xd0\xcf\x11\xe0", Kind::Other("an old or locked Excel workbook", "save it as .xlsx or CSV")),
    (b"\x1f\x8b", Kind::Other("compressed with gzip", "pipe it through `zcat` and give `-`")),
    (b"fgb\x03", Kind::Other("FlatGeobuf", CONVERT)),
    (b"PAR1", Kind::Other("Parquet", CONVERT)),
    (b"<kml", Kind::Other("XML", CONVERT)),
    (b"<?xml", Kind::Other("XML", CONVERT)),
];

/// The kind of a file that starts with `head` and has this `extension` in lower case; `None` for GeoJSON, WKT or a table.
pub(super) fn kind(head: &[u8], extension: &str) -> Option<Kind> {
    let text = String::from_utf8_lossy(head);
    let text = text.trim_start_matches('\u{feff}').trim_start();
    let mut lines = text.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty());
    // A table may start with a name such as `AC1000`, but has no null bytes.
    let is_signed =
        |signature: &[u8]| head.starts_with(signature) && (signature != b"AC10" || head.contains(&0));
    let signed = SIGNATURES.iter().find(|(signature, _)| is_signed(signature)).map(|&(_, kind)| kind);
    match (extension, [lines.next(), lines.next()]) {
        _ if text.starts_with('<')
            && (text.contains("<svg") || extension == "svg")
            && !text.contains("<kml") =>
        {
            Some(Kind::Svg)
        }
        ("kmz", _) => Some(Kind::Other("zipped KML", CONVERT)),
        _ if signed.is_some() || head.is_empty() => signed,
        ("gpkg", _) => Some(Kind::GeoPackage),
        ("shp" | "dbf" | "shx", _) => Some(Kind::Shapefile),
        ("svg", _) => Some(Kind::Svg),
        ("dxf", _) | (_, [Some("0"), Some("SECTION")] | [Some("999"), _]) => Some(Kind::Dxf),
        _ => None,
    }
}
