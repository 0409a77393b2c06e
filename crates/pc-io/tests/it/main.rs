//! The readers, through the public API.

#[cfg(all(feature = "dxf", feature = "svg-input"))]
mod drawings;
mod geojson;
mod lengths;
mod literals;
#[cfg(feature = "shapefile")]
mod shapefiles;
mod streams;
mod tables;
mod wkt;
#[cfg(feature = "workbook")]
mod workbooks;

use itertools::Itertools;
use pc_geom::Point;
use pc_io::{Coordinates, Input, ReadError, ReadOptions, Record, Remedy};
use pc_testkit::triangle::{GEOMETRY, WKT, collection, feature};

fn planar() -> ReadOptions {
    ReadOptions { coordinates: Coordinates::Planar, ..ReadOptions::containers() }
}

fn with_id(field: &str) -> ReadOptions {
    ReadOptions { id: Some(field.into()), ..planar() }
}

fn records(input: &Input) -> Result<Vec<Record>, ReadError> {
    input.records()?.collect()
}

fn read_with(name: &str, bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Vec<Record>, ReadError> {
    records(&Input::from_bytes(name, bytes.as_ref(), options)?)
}

fn read(name: &str, bytes: impl AsRef<[u8]>) -> Vec<Record> {
    read_with(name, bytes, &planar()).unwrap()
}

/// What would settle the doubt for which the whole input is refused.
fn remedies(name: &str, bytes: impl AsRef<[u8]>) -> &'static [Remedy] {
    match read_with(name, bytes, &ReadOptions::containers()) {
        Err(ReadError::Ambiguous(notice)) => notice.remedies,
        other => panic!("{:?}", other.map(|records| records.iter().map(sketch).collect::<Vec<_>>())),
    }
}

/// Why the whole input is refused.
fn refusal(name: &str, bytes: impl AsRef<[u8]>) -> String {
    read_with(name, bytes, &planar()).unwrap_err().to_string()
}

fn outer(record: &Record) -> Vec<Point> {
    record.geometry.polygons().unwrap().rings().next().unwrap().to_vec()
}

/// The rings in short, as in `0 0,4 0,0 3` with `/` before a hole and `|` between parts; or the error code.
fn sketch(record: &Record) -> String {
    let ring = |ring: &Vec<Point>| ring.iter().map(|p| format!("{} {}", p.x, p.y)).join(",");
    match record.geometry.polygons() {
        Ok(polygons) => polygons.to_parts().iter().map(|part| part.iter().map(ring).join("/")).join("|"),
        Err(error) => error.code().to_owned(),
    }
}

fn sketches(name: &str, bytes: impl AsRef<[u8]>) -> Vec<String> {
    read(name, bytes).iter().map(sketch).collect()
}

fn ids(records: &[Record]) -> Vec<&str> {
    records.iter().map(|record| record.id.as_str()).collect()
}

fn message(record: &Record) -> String {
    format!("it at {}: {}", record.location.unwrap(), record.geometry.polygons().unwrap_err())
}

/// The sketch of the triangle that most tests use, which is also the inside of its WKT.
const TRIANGLE: &str = "0 0,4 0,0 3";
