//! Small binary files and drawings with a few bytes damaged. A reader may refuse them, but never panic or hang.

use itertools::Itertools;
use pc_testkit::files::{self, Geometry, Members};
use pc_testkit::{Rng, convex, transform};
use serde::{Deserialize, Serialize};

use crate::case::{Case, Outcome, require, shortened};
use crate::prepared::prepared;

const TOWN: &[u8] = include_bytes!("../../samples/town.gpkg");

const DXF: &str = "0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 ENDSEC \
    0 SECTION 2 BLOCKS 0 BLOCK 2 bolt 10 0 20 0 0 CIRCLE 8 0 10 0 20 0 40 2 0 ENDBLK 0 ENDSEC \
    0 SECTION 2 ENTITIES 0 LWPOLYLINE 8 cut 90 4 70 1 10 0 20 0 10 60 20 0 42 0.4 10 60 20 40 10 0 20 40 \
    0 INSERT 8 cut 2 bolt 10 10 20 10 70 3 71 2 44 12 45 12 50 5 \
    0 SPLINE 8 cut 70 1 71 2 40 0 40 0 40 0 40 1 40 2 40 2 40 2 10 80 20 0 10 99 20 0 10 99 20 30 10 80 20 9 \
    0 HATCH 8 cut 91 1 92 1 93 2 72 1 10 0 20 60 11 20 21 60 72 2 10 10 20 60 40 10 50 0 51 180 73 1 75 0 \
    0 ENDSEC 0 EOF";

const SVG: &str = r##"<svg xmlns="http://www.w3.org/2000/svg" width="90mm" height="60mm" viewBox="0 0 90 60">
<style>g g .a, #b > rect + circle:first-child { stroke: red; transform: scale(1) }</style>
<defs><symbol id="s" viewBox="0 0 9 9"><ellipse cx="4" cy="4" rx="3" ry="2"/></symbol></defs>
<g id="b" transform="rotate(3)"><g><rect class="a" x="2" y="2" width="40" height="30" rx="4"/></g>
<use href="#s" x="9" y="9" width="9" height="9"/><path d="M50 5h30a9 9 0 0 1 0 18C70 40 60 40 50 23z"/></g></svg>"##;

const SHEET: files::Sheet =
    ("Parts", &["Cut list", "", "name|material|width|height", "a|oak|600|40.5", "b|^|7|8"]);

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Sample {
    GeoPackage,
    Shapefile,
    Xlsx,
    Ods,
    Dxf,
    Svg,
}

impl Sample {
    /// The name under which it is read, and its files. Several are zipped.
    fn files(self) -> (&'static str, Members) {
        let single = |bytes: &[u8]| vec![(String::new(), bytes.to_vec())];
        match self {
            Self::GeoPackage => ("a.gpkg#parcels", single(TOWN)),
            Self::Shapefile => {
                let lot = |x: f64| transform::moved(&convex::rectangle(30.0, 20.0), [652e3 + x, 6862e3]);
                let pond = transform::moved(&convex::regular(5), [652_009.0, 6_862_009.0]);
                let shapes =
                    [Geometry::Rings(vec![lot(0.0), pond]), Geometry::Null, Geometry::Rings(vec![lot(40.0)])];
                let columns = [("name", b'C', 8, 0), ("area", b'N', 9, 2), ("sold", b'D', 8, 0)];
                let table = files::dbase(&columns, &["pr\u{e9}|600.00|20260102", "*b||", "c|1e3|"], 0x57);
                let others = [("a.dbf", table), ("a.prj", b"EPSG:2154".into()), ("a.cpg", b"1252".into())];
                (
                    "a.zip",
                    [files::shapefile("a", &shapes), others.map(|(name, bytes)| (name.into(), bytes)).into()]
                        .concat(),
                )
            }
            Self::Xlsx => ("a.xlsx", files::xlsx(&[SHEET, (".old", &["w|h", "9#mm|="])])),
            Self::Ods => ("a.ods", files::ods(&[SHEET])),
            Self::Dxf => ("a.dxf", single(&files::binary_dxf(DXF))),
            Self::Svg => ("a.svg", single(SVG.as_bytes())),
        }
    }
}

/// What damage writes, beside random bytes: the ends of the ranges of counts and doubles, and numbers as text.
const SPLINTERS: [&[u8]; 10] = [
    &[0; 4],
    &[0xff; 4],
    &[0xff, 0xff, 0xff, 0x7f],
    &[0x7f, 0xff, 0xff, 0xff],
    &[0xf0, 0x7f],
    &[0xef, 0x7f],
    b"0",
    b"-1",
    b"4294967295",
    b"1e300",
];

/// Bytes in place of `length` others, in one of the files or else in their archive.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Patch {
    file: Option<usize>,
    start: usize,
    length: usize,
    bytes: Vec<u8>,
}

impl Patch {
    fn apply(&self, content: &mut Vec<u8>) {
        let start = self.start.min(content.len());
        content.splice(start..content.len().min(start + self.length), self.bytes.iter().copied());
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Binary {
    sample: Sample,
    patches: Vec<Patch>,
}

impl Case for Binary {
    const TARGET: &str = "binaries";

    fn random(rng: &mut Rng) -> Self {
        use Sample::{Dxf, GeoPackage, Ods, Shapefile, Svg, Xlsx};
        let sample = rng.pick(&[GeoPackage, Shapefile, Xlsx, Ods, Dxf, Svg]);
        let (_, files) = sample.files();
        let patch = |rng: &mut Rng| {
            let file = Some(rng.below(files.len())).filter(|_| files.len() == 1 || rng.chance(0.85));
            let content = file.map_or_else(|| files::zipped(&files), |file| files[file].1.clone());
            // Most of a database is padding, and most of XML is not numbers.
            let is_wanted = rng.pick(&[|_: &u8| true, |byte: &u8| *byte != 0, u8::is_ascii_digit]);
            let start = (0..99).map(|_| rng.below(content.len())).find_or_last(|&at| is_wanted(&content[at]));
            let bytes = if rng.chance(0.5) { vec![rng.bits() as u8] } else { rng.pick(&SPLINTERS).to_vec() };
            let length = if content.is_ascii() {
                1
            } else {
                rng.pick(&[bytes.len(), bytes.len(), bytes.len(), 1 << 20])
            };
            Patch { file, start: start.unwrap_or(0), length, bytes }
        };
        Self { sample, patches: (0..rng.size(1..=3)).map(|_| patch(rng)).collect() }
    }

    fn check(&self) -> Outcome {
        let count = self.count_of_polygons();
        require(count > 0 || !self.patches.is_empty(), "sample refused", self.sample)
    }

    fn simpler(&self) -> Vec<Self> {
        shortened(&self.patches).map(|patches| Self { patches, ..*self }).collect()
    }
}

impl Binary {
    fn count_of_polygons(&self) -> usize {
        let (name, mut files) = self.sample.files();
        for patch in &self.patches {
            patch.file.into_iter().for_each(|file| patch.apply(&mut files[file].1));
        }
        let mut bytes = if files.len() == 1 { files.remove(0).1 } else { files::zipped(&files) };
        self.patches.iter().filter(|patch| patch.file.is_none()).for_each(|patch| patch.apply(&mut bytes));
        let containers =
            ["auto", "planar"].into_iter().flat_map(|coordinates| prepared(name, &bytes, coordinates));
        containers.flatten().filter(|container| container.error().is_none()).count()
    }
}
