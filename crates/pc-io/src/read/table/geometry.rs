//! A cell that holds a geometry: WKT, hexadecimal WKB, or JSON.

use crate::read::{geojson, wkb, wkt};
use crate::{Location, Record, RecordError};

/// Whether the geometry in `cell` may have an area; `None` if it holds none.
pub(super) fn has_area(cell: &str) -> Option<bool> {
    if wkt::starts_geometry(cell) {
        Some(wkt::starts_surface(cell))
    } else if geojson::is_geometry(cell) {
        Some(cell.contains("olygon\"") || cell.contains("\"rings\""))
    } else {
        wkb::has_area(cell)
    }
}

pub(super) fn read(cell: &str, location: Location) -> Record {
    match cell.as_bytes() {
        [] => Record::new(Some(location), RecordError::not_a_polygon("the row has no geometry")),
        [b'{', ..] => geojson::read_cell(cell, location),
        [b'0' | b'\\', ..] => wkb::read_cell(cell, location),
        _ => wkt::read_cell(cell, location),
    }
}
