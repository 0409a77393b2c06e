//! The classical method: build the whole polytope of placements, and take its best vertex.
//!
//! A copy takes p to `z p + w`, as complex numbers. Each of its k vertices must be inside each of n edges,
//! which makes k n half-spaces in four dimensions. Qhull's `qhalf` intersects them.

use std::io::Write;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use itertools::{Itertools, iproduct};
use pc_benches::families::Pair;
use pc_geom::Point;

pub(crate) fn is_installed() -> bool {
    Command::new("qhalf").arg("-V").output().is_ok()
}

/// The half-spaces as `qhalf` reads them. The origin is inside: it is a copy of no size at the centroid.
pub(crate) fn half_spaces(Pair { shape, container }: &Pair) -> String {
    let centre = container.centroid();
    let edges = container.vertices().iter().circular_tuple_windows();
    let line = |((&from, &to), &p): ((&Point, &Point), &Point)| {
        let normal = Point::new(to.y - from.y, from.x - to.x) / (to - from).length();
        [normal.dot(p), p.cross(normal), normal.x, normal.y, normal.dot(centre - from)].iter().join(" ")
    };
    let lines = iproduct!(edges, shape.vertices()).map(line).collect_vec();
    format!("5\n{}\n{}\n", lines.len(), lines.join("\n"))
}

/// The scale at each vertex of the polytope.
pub(crate) fn scales(half_spaces: &str, options: &[&str]) -> Result<Vec<f64>> {
    let mut command = Command::new("qhalf");
    command.args(["H0", "Fp"]).args(options);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    child.stdin.take().context("qhalf has no input")?.write_all(half_spaces.as_bytes())?;
    let output = child.wait_with_output()?;
    ensure!(output.status.success(), "qhalf failed: {}", String::from_utf8_lossy(&output.stderr));
    let scale = |line: &str| {
        let (x, y) = line.split_whitespace().next_tuple().context("qhalf gave a short line")?;
        Ok(f64::hypot(x.parse()?, y.parse()?))
    };
    str::from_utf8(&output.stdout)?.lines().skip(2).map(scale).collect()
}
