//! Files in which one record is damaged. A reader may refuse them or flag a row, but never lose one in silence.

use itertools::Itertools;
use pc_solver::Point;
use pc_testkit::Rng;
use serde::{Deserialize, Serialize};

use crate::case::{Case, Outcome, require, shortened};
use crate::prepared::prepared;

/// How a format lays out its records. In a record, `@` stands for a number that no other one has.
struct Layout {
    name: &'static str,
    head: &'static str,
    record: &'static str,
    separator: &'static str,
    tail: &'static str,
}

const FEATURE: &str = r#"{"type":"Feature","id":"f@","properties":{"a":[1,{"b":"\u00e9"}]},"geometry":{"type":"Polygon","coordinates":[[[0,0],[@,0],[0,3.5],[0,0]]]}}"#;

const fn lines(name: &'static str, head: &'static str, record: &'static str) -> Layout {
    Layout { name, head, record, separator: "\n", tail: "\n" }
}

const LAYOUTS: [Layout; 13] = [
    Layout {
        name: "a.geojson",
        head: r#"{"type":"FeatureCollection","features":["#,
        record: FEATURE,
        separator: ",\n",
        tail: "]}",
    },
    lines("a.geojsonl", "", FEATURE),
    lines("a.wkt", "", "POLYGON ((0 0, @ 0, 0 30, 0 0), (1 1, 1 2, 2 1, 1 1))"),
    lines("a.wkt", "", "SRID=2154;GEOMETRYCOLLECTION (MULTIPOLYGON Z (((0 0 1, @ 0 1,\n0 3 1, 0 0 1))))"),
    lines("a.csv", "name,wkt\n", "plot,\"POLYGON ((0 0, @ 0, 0 3, 0 0))\""),
    lines("a.tsv", "wkt\tname\n", "POLYGON ((0 0, @ 0, 0 3, 0 0))\tplot"),
    lines("a.csv", "name,width,height\n", "shelf,@,2.5"),
    Layout { separator: "\r\n", ..lines("a.csv", "Parts\r\nName;Width;Height\r\n", "\"a; b\";@;2,5") },
    lines("a.csv", "name,Length (in),Width,unit\n", "\"shelf\",@,1' 11-5/8\",in"),
    lines("a.csv", "lot,x,y\n", "L@,0,0\nL@,@,0\nL@,0,3"),
    lines("a.tsv", "name\tgeojson\n", "plot\t{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[@,0],[0,3]]]}"),
    Layout {
        name: "a.json",
        head: r#"{"spatialReference":{"wkid":3395},"features":["#,
        record: r#"{"attributes":{"a":@},"geometry":{"rings":[[[0,0],[0,30],[@,0]],[[1,1],[2,1],[1,2]]]}}"#,
        separator: ",",
        tail: "]}",
    },
    lines("a.txt", "x y\n", "@ 0.5"),
];

/// What damage puts in, beside random bytes and copies of the record's own.
const SPLINTERS: [&str; 30] = [
    "",
    "{",
    "}",
    "[",
    "]",
    "(",
    ")",
    ",",
    ";",
    ":",
    "\"",
    "'",
    "\\",
    "\n",
    "\r",
    "\t",
    " ",
    "\0",
    "#",
    "-",
    ".",
    "e",
    "1e999",
    "NaN",
    "null",
    "EMPTY",
    "\\ud800",
    "\u{1e}",
    "\u{ef}\u{bb}\u{bf}",
    "SRID=4326;",
];

/// A file in three parts. Each character stands for the byte of the same number, so that any bytes can be kept as JSON.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Document {
    name: String,
    before: String,
    damaged: String,
    after: String,
    /// For each sound record, an x coordinate that only it has.
    marks: Vec<f64>,
}

impl Case for Document {
    const TARGET: &str = "readers";

    fn random(rng: &mut Rng) -> Self {
        let Layout { name, head, record, separator, tail } = LAYOUTS[rng.below(LAYOUTS.len())];
        let mut marks = (0..rng.size(4..=6)).map(|index| 1001.0 + index as f64).collect_vec();
        let records = marks.iter().map(|mark| record.replace('@', &mark.to_string())).collect_vec();
        let victim = rng.below(records.len());
        marks.remove(victim);
        let earlier: String = records[..victim].iter().map(|record| format!("{record}{separator}")).collect();
        let later: String =
            records[victim + 1..].iter().map(|record| format!("{separator}{record}")).collect();
        Self {
            // Without a name, the format is told by the content.
            name: if rng.chance(0.7) { name } else { "" }.to_owned(),
            before: format!("{head}{earlier}"),
            damaged: damaged(&records[victim], rng),
            after: later + tail,
            marks,
        }
    }

    fn check(&self) -> Outcome {
        let text = [&self.before, &self.damaged, &self.after].into_iter().flat_map(|part| part.chars());
        let bytes = text.map(|character| character as u8).collect_vec();
        // Left to guess the coordinates, a run may project them, and only has to survive.
        prepared(&self.name, &bytes, "auto");
        let Some(containers) = prepared(&self.name, &bytes, "planar") else { return Ok(()) };
        let indices = containers.iter().map(|container| container.record().index).collect_vec();
        require(indices.iter().copied().eq(0..containers.len()), "records out of order", indices)?;
        let polygons =
            containers.iter().map(|container| container.record().geometry.polygons()).collect_vec();
        let points: Vec<Point> = polygons.iter().flatten().flat_map(|polygons| polygons.points()).collect();
        require(points.iter().all(|point| point.is_finite()), "coordinate not finite", &points)?;
        let is_flagged = polygons.iter().any(Result::is_err);
        let lost =
            self.marks.iter().filter(|&&mark| points.iter().all(|point| point.x != mark)).collect_vec();
        require(is_flagged || lost.is_empty(), "silent loss", lost)
    }

    fn simpler(&self) -> Vec<Self> {
        let characters = self.damaged.chars().collect_vec();
        shortened(&characters)
            .map(|rest| Self { damaged: rest.into_iter().collect(), ..self.clone() })
            .collect()
    }
}

fn damaged(record: &str, rng: &mut Rng) -> String {
    let mut text = record.chars().collect_vec();
    for _ in 0..rng.size(1..=4) {
        let [cut, copied] = [(); 2].map(|()| {
            let (start, length) = (rng.size(0..=text.len()), rng.below(5).pow(3));
            start..text.len().min(start + rng.size(0..=length))
        });
        let splinter = match rng.below(8) {
            0 => vec![char::from(rng.bits() as u8)],
            1 => text[copied].repeat(if rng.chance(0.1) { 500 } else { 2 }),
            _ => SPLINTERS[rng.below(SPLINTERS.len())].chars().collect(),
        };
        text.splice(cut, splinter);
    }
    text.into_iter().collect()
}
