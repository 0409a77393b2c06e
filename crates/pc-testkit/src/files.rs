//! Small files in the binary formats, written from their specifications with no library that the readers use.

use std::io::{Cursor, Write};

use crate::{Point, Ring, bounds};

/// The name and the content of each file in a folder or an archive.
pub type Members = Vec<(String, Vec<u8>)>;

/// A zip archive of the `members`.
pub fn zipped(members: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The geometry of a feature in a shapefile.
#[derive(Clone, Debug)]
pub enum Geometry {
    /// It has none.
    Null,
    /// One point.
    Point(Point),
    /// Open paths.
    Lines(Vec<Ring>),
    /// Rings, in any order.
    Rings(Vec<Ring>),
}

impl Geometry {
    fn code(&self) -> i32 {
        match self {
            Self::Null => 0,
            Self::Point(_) => 1,
            Self::Lines(_) => 3,
            Self::Rings(_) => 5,
        }
    }

    fn content(&self) -> Vec<u8> {
        let mut bytes = self.code().to_le_bytes().to_vec();
        let runs: Vec<Ring> = match self {
            Self::Null => return bytes,
            Self::Point(point) => return [bytes, doubles(&[*point])].concat(),
            Self::Lines(paths) => paths.clone(),
            Self::Rings(rings) => rings.iter().map(|ring| [ring, &ring[..1]].concat()).collect(),
        };
        let points = runs.concat();
        let starts = (0..runs.len()).map(|run| runs[..run].concat().len());
        bytes.extend(doubles(&bounds(&points)));
        bytes.extend(
            [runs.len(), points.len()].into_iter().chain(starts).flat_map(|n| (n as i32).to_le_bytes()),
        );
        [bytes, doubles(&points)].concat()
    }
}

fn doubles(points: &[Point]) -> Vec<u8> {
    points.as_flattened().iter().flat_map(|value| value.to_le_bytes()).collect()
}

/// The `.shp` and the `.shx` of a shapefile.
pub fn shapefile(stem: &str, geometries: &[Geometry]) -> Members {
    let words = |bytes: usize| (bytes as i32 / 2).to_be_bytes();
    let (mut shapes, mut index) = (Vec::new(), Vec::new());
    for (geometry, number) in geometries.iter().zip(1_i32..) {
        let content = geometry.content();
        index.extend([words(100 + shapes.len()), words(content.len())].concat());
        shapes.extend([&number.to_be_bytes()[..], &words(content.len()), &content].concat());
    }
    let code = geometries.iter().map(Geometry::code).max().unwrap_or(0);
    let file = |extension: &str, body: Vec<u8>| {
        let (magic, version) = (9994_i32.to_be_bytes(), 1000_i32.to_le_bytes());
        let header =
            [&magic[..], &[0; 20], &words(100 + body.len()), &version, &code.to_le_bytes(), &[0; 64]];
        (format!("{stem}.{extension}"), [header.concat(), body].concat())
    };
    vec![file("shp", shapes), file("shx", index)]
}

/// A `.dbf`. A column has a name, a type such as `C` or `N`, a width and a number of decimals. A row starts with `*` if
/// it is deleted, and has its cells between `|`. Each character stands for the byte of the same number.
pub fn dbase(columns: &[(&str, u8, u8, u8)], rows: &[&str], code_page_mark: u8) -> Vec<u8> {
    let row_length = 1 + columns.iter().map(|column| u16::from(column.2)).sum::<u16>();
    let mut bytes = [[3, 127, 1, 1], (rows.len() as u32).to_le_bytes()].concat();
    bytes.extend([33 + 32 * columns.len() as u16, row_length].map(u16::to_le_bytes).concat());
    bytes.extend([&[0; 17][..], &[code_page_mark, 0, 0]].concat());
    for &(name, kind, width, decimals) in columns {
        bytes.extend(
            [format!("{name:\0<11}").as_bytes(), &[kind, 0, 0, 0, 0, width, decimals], &[0; 14]].concat(),
        );
    }
    bytes.push(b'\r');
    for row in rows {
        bytes.push(if row.starts_with('*') { b'*' } else { b' ' });
        for (cell, column) in row.trim_start_matches('*').split('|').zip(columns) {
            bytes.extend(format!("{cell:0$}", usize::from(column.2)).chars().map(|c| c as u8));
        }
    }
    bytes
}

/// The name of a sheet, and its rows with `|` between the cells. A name that starts with `.` is that of a hidden sheet.
///
/// A cell is a number, a number that is formatted in millimetres as `600#mm`, a formula with no value as `=`, `^` if it
/// is merged with the one above, or else text.
pub type Sheet<'a> = (&'a str, &'a [&'a str]);

fn members<const N: usize>(texts: [(&str, String); N]) -> Members {
    texts.map(|(name, text)| (name.to_owned(), text.into_bytes())).into()
}

/// The members of an Excel workbook.
pub fn xlsx(sheets: &[Sheet]) -> Members {
    const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut listed, mut links, mut contents) = (String::new(), String::new(), Vec::new());
    for (&(name, rows), number) in sheets.iter().zip(1..) {
        let state = if name.starts_with('.') { "hidden" } else { "visible" };
        listed += &format!(r#"<sheet name="{name}" sheetId="{number}" state="{state}" r:id="r{number}"/>"#);
        links += &format!(
            r#"<Relationship Id="r{number}" Type="{OFFICE}/worksheet" Target="worksheets/{number}.xml"/>"#
        );
        contents.push((format!("xl/worksheets/{number}.xml"), worksheet(rows).into_bytes()));
    }
    let root = format!(r#"<Relationship Id="r" Type="{OFFICE}/officeDocument" Target="xl/workbook.xml"/>"#);
    let formats = r#"<numFmts><numFmt numFmtId="164" formatCode="0&quot; mm&quot;"/></numFmts>"#;
    let styles = r#"<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs>"#;
    let common = members([
        ("_rels/.rels", format!("<Relationships>{root}</Relationships>")),
        ("xl/workbook.xml", format!(r#"<workbook xmlns:r="{OFFICE}"><sheets>{listed}</sheets></workbook>"#)),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>")),
        ("xl/styles.xml", format!("<styleSheet>{formats}{styles}</styleSheet>")),
    ]);
    [common, contents].concat()
}

fn worksheet(rows: &[&str]) -> String {
    let (mut data, mut merges) = (String::new(), String::new());
    for (row, line) in rows.iter().zip(1..) {
        data += &format!(r#"<row r="{line}">"#);
        for (cell, column) in row.split('|').zip('A'..).filter(|(cell, _)| !cell.is_empty()) {
            let (number, style) = cell.strip_suffix("#mm").map_or((cell, 0), |number| (number, 1));
            let start = format!(r#"<c r="{column}{line}" s="{style}""#);
            match cell {
                "^" => merges += &format!(r#"<mergeCell ref="{column}{}:{column}{line}"/>"#, line - 1),
                "=" => data += &format!("{start}><f>1+1</f></c>"),
                _ if number.parse::<f64>().is_ok() => data += &format!("{start}><v>{number}</v></c>"),
                _ => data += &format!(r#"{start} t="inlineStr"><is><t>{cell}</t></is></c>"#),
            }
        }
        data += "</row>";
    }
    format!("<worksheet><sheetData>{data}</sheetData><mergeCells>{merges}</mergeCells></worksheet>")
}

/// The members of a LibreOffice workbook. It has only numbers, merged cells and text.
pub fn ods(sheets: &[Sheet]) -> Members {
    let mut tables = String::new();
    for (name, rows) in sheets {
        tables += &format!(r#"<table:table table:name="{name}">"#);
        for (index, row) in rows.iter().enumerate() {
            tables += "<table:table-row>";
            for (column, cell) in row.split('|').enumerate() {
                let is_merged =
                    rows.get(index + 1).and_then(|below| below.split('|').nth(column)) == Some("^");
                let start =
                    format!(r#"<table:table-cell table:number-rows-spanned="{}""#, 1 + u8::from(is_merged));
                let value = match cell.parse::<f64>() {
                    Ok(_) => format!(r#"office:value-type="float" office:value="{cell}""#),
                    Err(_) => r#"office:value-type="string""#.to_owned(),
                };
                tables += &match cell {
                    "" => "<table:table-cell/>".to_owned(),
                    "^" => "<table:covered-table-cell/>".to_owned(),
                    _ => format!("{start} {value}><text:p>{cell}</text:p></table:table-cell>"),
                };
            }
            tables += "</table:table-row>";
        }
        tables += "</table:table>";
    }
    members([
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet".to_owned()),
        ("META-INF/manifest.xml", "<manifest:manifest></manifest:manifest>".to_owned()),
        (
            "content.xml",
            format!(
                "<office:document-content><office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body></office:document-content>"
            ),
        ),
    ])
}

/// A binary DXF, from codes and values with spaces between, as in `0 SECTION 2 ENTITIES`.
pub fn binary_dxf(groups: &str) -> Vec<u8> {
    let mut bytes = b"AutoCAD Binary DXF\r\n\x1a\0".to_vec();
    let mut words = groups.split_whitespace();
    while let Some((code, value)) = words.next().map(|code| code.parse::<u16>().unwrap()).zip(words.next()) {
        bytes.extend(code.to_le_bytes());
        match code {
            10..60 => bytes.extend(value.parse::<f64>().unwrap().to_le_bytes()),
            60..80 => bytes.extend(value.parse::<i16>().unwrap().to_le_bytes()),
            90..100 => bytes.extend(value.parse::<i32>().unwrap().to_le_bytes()),
            _ => bytes.extend(value.bytes().chain([0])),
        }
    }
    bytes
}
