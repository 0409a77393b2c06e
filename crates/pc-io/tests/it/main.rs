//! The readers and writers, through the public API.

mod coordinates;
mod curves;
mod damage;
mod geojson;
mod literals;
mod repairs;
#[cfg(feature = "shapefile")]
mod shapefiles;
mod streams;
mod tables;
mod units;
mod wkt;
#[cfg(feature = "workbook")]
mod workbooks;
mod writers;

use pc_geom::Point;
use pc_io::{Coordinates, Figure, Format, Geometry, Input, ReadError, ReadOptions, Renderer};
use pc_rows::{Operand, Remedy, Row, RowSolver, Task};
use pc_solver::Solver;

fn planar() -> ReadOptions {
    ReadOptions::containers().coordinates(Coordinates::Planar)
}

fn figures(input: &Input) -> Result<Vec<Figure>, ReadError> {
    input.records()?.map(|record| record.map(Figure::new)).collect()
}

fn read_with(name: &str, bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Vec<Figure>, ReadError> {
    figures(&Input::from_bytes(name, bytes.as_ref(), options)?)
}

fn read(name: &str, bytes: impl AsRef<[u8]>) -> Vec<Figure> {
    read_with(name, bytes, &planar()).unwrap()
}

/// What would settle the doubt for which the whole input is refused.
fn remedies(name: &str, bytes: impl AsRef<[u8]>) -> &'static [Remedy] {
    match read_with(name, bytes, &ReadOptions::containers()) {
        Err(ReadError::Ambiguous(notice)) => notice.remedies,
        other => panic!("{:?}", other.map(|figures| figures.iter().map(sketch).collect::<Vec<_>>())),
    }
}

/// The row of the largest copy of `shape` in the first of the `containers`.
fn largest(shape: &str, rotation: &str, containers: &str, options: &ReadOptions) -> Row {
    let first = |input: Input| input.records().unwrap().next().unwrap().unwrap();
    let shape = Operand::new(first(Input::open(shape, &planar()).unwrap()));
    let container = Operand::new(first(Input::from_bytes("", containers.as_bytes(), options).unwrap()));
    let solver = RowSolver::new(Task::Largest, Solver::new().rotation(rotation.parse().unwrap()));
    solver.solve(&shape, &container).rows.remove(0)
}

/// Why the whole input is refused.
fn refusal(name: &str, bytes: impl AsRef<[u8]>) -> String {
    read_with(name, bytes, &planar()).unwrap_err().to_string()
}

fn outer(figure: &Figure) -> Vec<Point> {
    figure.parts().unwrap().next().unwrap().0.to_vec()
}

/// The rings in short, as in `0 0,4 0,0 3` with `/` before a hole and `|` between parts; or the error code.
fn sketch(figure: &Figure) -> String {
    let ring = |ring: &[Point]| ring.iter().map(|p| format!("{} {}", p.x, p.y)).collect::<Vec<_>>().join(",");
    match figure.parts() {
        Ok(parts) => parts
            .map(|(outer, holes)| std::iter::once(outer).chain(holes).map(ring).collect::<Vec<_>>().join("/"))
            .collect::<Vec<_>>()
            .join("|"),
        Err(fault) => fault.code().to_owned(),
    }
}

fn sketches(name: &str, bytes: impl AsRef<[u8]>) -> Vec<String> {
    read(name, bytes).iter().map(sketch).collect()
}

fn ids(figures: &[Figure]) -> Vec<&str> {
    figures.iter().map(|figure| figure.record().id.as_str()).collect()
}

fn message(figure: &Figure) -> String {
    format!("it at {}: {}", figure.record().place.unwrap(), figure.parts().err().unwrap())
}

/// The largest copy of `shape` in each of the `containers`.
fn written(shape: &str, solver: Solver, containers: &Input, format: Format, geometry: Geometry) -> String {
    let (shapes, solver) = (Input::open(shape, &planar()).unwrap(), RowSolver::new(Task::Largest, solver));
    let renderer =
        Renderer::new(solver.schema(), format, Some(&shapes), containers).unwrap().geometry(geometry);
    let (shape, mut bytes) = (Operand::new(shapes.records().unwrap().next().unwrap().unwrap()), Vec::new());
    let mut writer = renderer.writer(&mut bytes);
    for container in containers.records().unwrap().map(|record| Operand::new(record.unwrap())) {
        let rows = solver.solve(&shape, &container).rows;
        writer.write(&renderer.render(Some(container.figure()), &rows)).unwrap();
    }
    writer.finish().unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The sketch of the triangle that most tests use, which is also the inside of its WKT.
const TRIANGLE: &str = "0 0,4 0,0 3";
const WKT: &str = "POLYGON ((0 0, 4 0, 0 3, 0 0))";
const GEOMETRY: &str = r#"{"type":"Polygon","coordinates":[[[0,0],[4,0],[0,3],[0,0]]]}"#;

fn feature(members: &str) -> String {
    format!(r#"{{"type":"Feature",{members}"geometry":{GEOMETRY}}}"#)
}

fn collection(features: &[String]) -> String {
    format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{}\n]}}", features.join(",\n"))
}
