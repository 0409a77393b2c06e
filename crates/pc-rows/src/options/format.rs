//! The formats of results.

use std::path::Path;

/// A format for results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Text for people: a few lines for one answer, a table and a summary for many.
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
    /// The same features, one a line.
    GeoJsonLines,
    /// One layer in the containers' CRS, with the columns of CSV and their types.
    #[cfg(feature = "geopackage")]
    GeoPackage,
    /// A drawing at full size, with the containers and the copies on layers of their own.
    Dxf,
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
            "geojsonl" | "geojsons" | "geojsonseq" => Self::GeoJsonLines,
            #[cfg(feature = "geopackage")]
            "gpkg" => Self::GeoPackage,
            "dxf" => Self::Dxf,
            "wkt" => Self::Wkt,
            "svg" => Self::Svg,
            _ => return None,
        })
    }

    /// If the extension of `path` is that of a well-known format which cannot be written, those to use in its place.
    pub fn instead_of(path: &Path) -> Option<&'static str> {
        Some(match path.extension()?.to_ascii_lowercase().to_str()? {
            _ if Self::of_path(path).is_some() => return None,
            "shp" | "shx" | "dbf" | "zip" | "gz" | "kml" | "kmz" | "gml" | "xml" | "gpx" | "fgb" | "gdb"
            | "parquet" | "geoparquet" | "topojson" | "sqlite" | "db" | "tab" | "mif" | "wkb" => {
                ".gpkg or .geojson, which ogr2ogr converts"
            }
            "gpkg" => ".geojson, or a build with the Cargo feature `geopackage`",
            "xlsx" | "xlsm" | "xls" | "ods" | "tsv" => ".csv",
            "png" | "jpg" | "jpeg" | "gif" | "bmp" | "webp" | "tif" | "tiff" | "pdf" | "eps" | "ps"
            | "ai" | "svgz" | "html" => ".svg",
            "dwg" | "dgn" | "step" | "stp" | "stl" | "nc" | "gcode" => ".dxf",
            _ => return None,
        })
    }

    /// Whether it is not text.
    pub fn is_binary(self) -> bool {
        match self {
            #[cfg(feature = "geopackage")]
            Self::GeoPackage => true,
            _ => false,
        }
    }

    /// Whether it carries the containers' properties, so that they must be kept when reading.
    pub(crate) fn has_properties(self) -> bool {
        !matches!(self, Self::Text | Self::JsonLines | Self::Json | Self::Wkt | Self::Svg | Self::Dxf)
    }
}
