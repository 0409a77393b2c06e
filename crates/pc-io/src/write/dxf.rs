//! A DXF drawing of AutoCAD 2000, with closed polylines and text.
//!
//! Coordinates keep every digit, which the `dxf` crate would round to twelve decimals.

use std::fmt::Display;
use std::io::{self, Write};

use itertools::Itertools;
use pc_crs::{Crs, Unit};
use pc_geom::Point;

use crate::insunits;
use crate::text::{printable, shortened};

/// The handles of the blocks that every drawing has. Other objects are numbered from `FIRST_HANDLE`.
const SPACES: [(&str, &str); 2] = [("*Model_Space", "1"), ("*Paper_Space", "2")];
const FIRST_HANDLE: u32 = 0x10;

/// A drawing that is being written. Each method fails only if a write does.
#[derive(Debug)]
pub struct Writer {
    next_handle: u32,
}

impl Writer {
    /// Writes what comes before the entities. Each of the `layers` is a name of the caller's own, and a colour's index.
    pub fn new(
        out: &mut dyn Write,
        unit: Option<Unit>,
        crs: Option<&Crs>,
        layers: &[(&str, u8)],
    ) -> io::Result<Self> {
        let mut drawing = Self { next_handle: FIRST_HANDLE };
        // WKT is too long for one comment.
        let name = crs.map(Crs::name).unwrap_or_default();
        for piece in name.lines().flat_map(|line| line.split_inclusive("],")) {
            group(out, 999, format_args!("CRS {}", printable(piece.trim())))?;
        }
        let is_metric = unit.is_none_or(|unit| unit.name().ends_with('m'));
        groups(
            out,
            "0 SECTION|2 HEADER|9 $ACADVER|1 AC1015|9 $DWGCODEPAGE|3 ANSI_1252|9 $HANDSEED|5 FFFFFFFF",
        )?;
        groups(
            out,
            &format!("9 $INSUNITS|70 {}|9 $MEASUREMENT|70 {}", insunits::code(unit), u8::from(is_metric)),
        )?;
        groups(out, "0 ENDSEC|0 SECTION|2 CLASSES|0 ENDSEC|0 SECTION|2 TABLES")?;
        drawing.write_tables(out, layers)?;
        groups(out, "0 ENDSEC|0 SECTION|2 BLOCKS")?;
        for (name, owner) in SPACES {
            drawing.entity(out, "BLOCK", owner, "0")?;
            groups(out, &format!("100 AcDbBlockBegin|2 {name}|70 0|10 0|20 0|30 0|3 {name}|1 "))?;
            drawing.entity(out, "ENDBLK", owner, "0")?;
            group(out, 100, "AcDbBlockEnd")?;
        }
        groups(out, "0 ENDSEC|0 SECTION|2 ENTITIES").map(|()| drawing)
    }

    /// AutoCAD opens no drawing that lacks one of these tables, or one of their standard entries.
    fn write_tables(&mut self, out: &mut dyn Write, layers: &[(&str, u8)]) -> io::Result<()> {
        let layers = [("0", 7)].iter().chain(layers);
        let layers = layers
            .map(|(name, colour)| format!("2 {name}|70 0|62 {colour}|6 Continuous|390 5"))
            .collect_vec();
        let line_types =
            ["ByBlock", "ByLayer", "Continuous"].map(|name| format!("2 {name}|70 0|3 |72 65|73 0|40 0"));
        let tables: [(&str, &str, &[String]); 9] = [
            ("VPORT", "", &[]),
            ("LTYPE", "Linetype", &line_types),
            ("LAYER", "Layer", &layers),
            ("STYLE", "TextStyle", &["2 Standard|70 0|40 0|41 1|50 0|71 0|42 2.5|3 txt|4 ".into()]),
            ("VIEW", "", &[]),
            ("UCS", "", &[]),
            ("APPID", "RegApp", &["2 ACAD|70 0".into()]),
            ("DIMSTYLE", "", &[]),
            ("BLOCK_RECORD", "Block", &SPACES.map(|(name, _)| format!("2 {name}"))),
        ];
        for (kind, class, entries) in tables {
            let table = self.handle();
            groups(
                out,
                &format!("0 TABLE|2 {kind}|5 {table}|330 0|100 AcDbSymbolTable|70 {}", entries.len()),
            )?;
            if kind == "DIMSTYLE" {
                group(out, 100, "AcDbDimStyleTable")?;
            }
            for (index, entry) in entries.iter().enumerate() {
                let handle = if kind == "BLOCK_RECORD" { SPACES[index].1.into() } else { self.handle() };
                let head = format!(
                    "0 {kind}|5 {handle}|330 {table}|100 AcDbSymbolTableRecord|100 AcDb{class}TableRecord"
                );
                groups(out, &format!("{head}|{entry}"))?;
            }
            group(out, 0, "ENDTAB")?;
        }
        Ok(())
    }

    fn handle(&mut self) -> String {
        self.next_handle += 1;
        format!("{:X}", self.next_handle)
    }

    fn entity(&mut self, out: &mut dyn Write, kind: &str, owner: &str, layer: &str) -> io::Result<()> {
        groups(out, &format!("0 {kind}|5 {}|330 {owner}|100 AcDbEntity|8 {layer}", self.handle()))
    }

    /// Adds a closed polyline.
    pub fn ring(
        &mut self,
        out: &mut dyn Write,
        layer: &str,
        mut ring: impl ExactSizeIterator<Item = Point>,
    ) -> io::Result<()> {
        self.entity(out, "LWPOLYLINE", SPACES[0].1, layer)?;
        groups(out, &format!("100 AcDbPolyline|90 {}|70 1", ring.len()))?;
        ring.try_for_each(|vertex| point(out, 10, vertex))
    }

    /// Adds the start of `text`, with letters of this `height` about `centre`.
    pub fn label(
        &mut self,
        out: &mut dyn Write,
        layer: &str,
        centre: Point,
        height: f64,
        text: &str,
    ) -> io::Result<()> {
        self.entity(out, "TEXT", SPACES[0].1, layer)?;
        group(out, 100, "AcDbText")?;
        point(out, 10, centre)?;
        groups(out, &format!("40 {height}|72 1"))?;
        group(out, 1, escaped(text))?;
        point(out, 11, centre)?;
        groups(out, "100 AcDbText|73 2")
    }

    /// Writes what comes after the entities.
    pub fn finish(self, out: &mut dyn Write) -> io::Result<()> {
        groups(out, "0 ENDSEC|0 SECTION|2 OBJECTS")?;
        groups(
            out,
            "0 DICTIONARY|5 3|330 0|100 AcDbDictionary|3 ACAD_GROUP|350 4|3 ACAD_PLOTSTYLENAME|350 6",
        )?;
        groups(out, "0 DICTIONARY|5 4|330 3|100 AcDbDictionary")?;
        groups(
            out,
            "0 ACDBDICTIONARYWDFLT|5 6|330 3|100 AcDbDictionary|3 Normal|350 5|100 AcDbDictionaryWithDefault|340 5",
        )?;
        groups(out, "0 ACDBPLACEHOLDER|5 5|330 6|0 ENDSEC|0 EOF")
    }
}

fn group(out: &mut dyn Write, code: impl Display, value: impl Display) -> io::Result<()> {
    writeln!(out, "{code:>3}\n{value}")
}

fn point(out: &mut dyn Write, code: u16, point: Point) -> io::Result<()> {
    group(out, code, point.x).and_then(|()| group(out, code + 10, point.y))
}

/// Writes groups of our own that are spelt as `CODE VALUE|CODE VALUE`. No text of the user's may pass through here.
fn groups(out: &mut dyn Write, list: &str) -> io::Result<()> {
    list.split('|')
        .filter_map(|pair| pair.split_once(' '))
        .try_for_each(|(code, value)| group(out, code, value))
}

/// The text in ASCII, with no line break and none of DXF's codes for formatting.
fn escaped(text: &str) -> String {
    let text = printable(&shortened(text, 35));
    let spelt = |unit: u16| match u8::try_from(unit) {
        Ok(byte) if byte.is_ascii() && !b"\\^%".contains(&byte) => char::from(byte).into(),
        _ => format!("\\U+{unit:04X}"),
    };
    text.encode_utf16().map(spelt).join("")
}
