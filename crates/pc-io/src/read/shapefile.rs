//! Shapefiles, loose or in a zip: shapes from the `.shp`, found by the `.shx`, with the rows of the `.dbf`.

mod charset;
mod dbf;

use std::io::{self, BufReader, Cursor, Read, Seek};
use std::path::Path;

use charset::Charset;
use dbf::Table;
use itertools::Itertools;
use pc_crs::Crs;
use pc_geom::Point;
use pc_outline::{Polygons, nest_rings};
use shapefile::{ReadableShape, Shape};

use super::archive::Archive;
use super::bytes::{self, Bytes, Seekable, Stream};
use super::{layer, signature};
use crate::column::Column;
use crate::limits;
use crate::source::{Pass, Source};
use crate::text::quoted;
use crate::{Geometry, Notice, ReadError, ReadOptions, Record, RecordError, Remedy};

/// Bytes at the start of a `.shp` and a `.shx`.
const HEADER: u64 = 100;

/// Opens the shapefile to which `path` belongs. The letter case of the others' names need not match.
#[cfg(feature = "fs")]
pub(super) fn open(path: &Path, options: &ReadOptions) -> Result<Box<dyn Source>, ReadError> {
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let find = |extension: &str| {
        let exact = path.with_extension(extension);
        let matches = |entry: &std::fs::DirEntry| {
            exact.file_name().is_some_and(|name| name.eq_ignore_ascii_case(entry.file_name()))
        };
        let loose = || Some(folder.read_dir().ok()?.flatten().find(matches)?.path());
        Ok(if exact.is_file() { Some(exact.clone()) } else { loose() }
            .map(|path| Bytes::path(&path))
            .transpose()?)
    };
    Shapefile::open(&path.file_stem().unwrap_or_default().to_string_lossy(), find, options)
}

/// Opens the shapefile in `archive`, or the `wanted` one of several.
pub(super) fn unzip(
    mut archive: Archive,
    wanted: Option<&str>,
    options: &ReadOptions,
) -> Result<Box<dyn Source>, ReadError> {
    let members = archive.names();
    // A Mac adds a hidden twin of each file.
    let is_shp = |name: &&String| stem_of(name).is_some() && !base_name(name).starts_with("._");
    let stems = members.iter().filter(is_shp).filter_map(|name| stem_of(name)).collect_vec();
    if stems.is_empty() {
        return Err(ReadError::Unreadable("it is a zip archive with no shapefile in it; unpack it".into()));
    }
    let short = stems.iter().map(|stem| base_name(stem)).collect_vec();
    let names = if short.iter().all_unique() { &short } else { &stems };
    let has_areas = |index: usize| {
        let member = members.iter().filter(is_shp).nth(index).and_then(|name| archive.head(name).ok());
        options.takes_lines || member.is_none_or(|head| head.get(32).is_none_or(|kind| kind % 10 == 5))
    };
    let wanted = wanted.map(|name| stem_of(name).unwrap_or(name));
    let stem = stems[layer::choose("shapefile", wanted, names, has_areas)?];
    let find = |extension: &str| {
        let member = members.iter().find(|name| name.eq_ignore_ascii_case(&format!("{stem}.{extension}")));
        member.map(|name| archive.unpack(name)).transpose()
    };
    Shapefile::open(stem, find, options)
}

/// The name of a `.shp` without that extension, which may be in any letter case.
fn stem_of(name: &str) -> Option<&str> {
    name.rsplit_once('.').filter(|(_, extension)| extension.eq_ignore_ascii_case("shp")).map(|(stem, _)| stem)
}

fn base_name(member: &str) -> &str {
    member.rsplit(['/', '\\']).next().unwrap_or_default()
}

struct Shapefile {
    shapes: Bytes,
    index: Bytes,
    table: Option<Bytes>,
    count: usize,
    crs: Option<Crs>,
    charset: Charset,
    options: ReadOptions,
    notices: Vec<Notice>,
}

impl Shapefile {
    /// `find` gives the file with the name `stem` and an extension, if there is one.
    fn open(
        stem: &str,
        mut find: impl FnMut(&str) -> Result<Option<Bytes>, ReadError>,
        options: &ReadOptions,
    ) -> Result<Box<dyn Source>, ReadError> {
        let missing = |extension| format!("{} is missing", quoted(format!("{stem}.{extension}")));
        let mut required = |extension| {
            let bytes = find(extension)?.ok_or_else(|| ReadError::Unreadable(missing(extension)))?;
            check_header(&bytes, extension).map(|length| (bytes, length))
        };
        let ((shapes, _), (index, length)) = (required("shp")?, required("shx")?);
        let mut text = |extension| {
            let head =
                find(extension)?.map(|bytes| bytes::head(bytes.open()?)).transpose()?.unwrap_or_default();
            let text = String::from_utf8_lossy(&head).trim_start_matches('\u{feff}').trim().to_owned();
            Ok::<_, ReadError>(Some(text).filter(|text| !text.is_empty()))
        };
        let crs = text("prj")?.as_deref().map(Crs::named);
        let charset = Charset::new(options.named_encoding()?, text("cpg")?);
        let table = find("dbf")?;
        let mut notices = Vec::new();
        if table.is_none() {
            notices.push(Notice::new(format!("{}, so the records have no properties", missing("dbf")), &[]));
        }
        if crs.is_none() && !options.says_where() && options.coordinates == crate::Coordinates::Auto {
            notices
                .push(Notice::new(format!("{}, so its system is not known", missing("prj")), &[Remedy::Crs]));
        }
        let count = ((length - HEADER) / 8) as usize;
        Ok(Box::new(Self { shapes, index, table, count, crs, charset, options: options.clone(), notices }))
    }
}

/// The length that the header of a `.shp` or `.shx` gives, which the file must have.
fn check_header(bytes: &Bytes, extension: &str) -> Result<u64, ReadError> {
    let (mut file, mut header) = (bytes.seekable()?, [0; HEADER as usize]);
    file.read_exact(&mut header).map_err(|error| cut_short(error, &format!(".{extension}")))?;
    let length = in_bytes([header[24], header[25], header[26], header[27]]);
    match file.seek(io::SeekFrom::End(0))? {
        _ if !header.starts_with(signature::SHAPEFILE) || length < HEADER => {
            Err(ReadError::Unreadable(format!("its .{extension} does not start as that of a shapefile does")))
        }
        actual if actual < length => {
            Err(ReadError::CutShort(format!("its .{extension} has {actual} of {length} bytes")))
        }
        _ => Ok(length),
    }
}

/// Lengths and offsets are counted in 16-bit words.
fn in_bytes(words: [u8; 4]) -> u64 {
    2 * u64::from(u32::from_be_bytes(words))
}

fn cut_short(error: io::Error, file: &str) -> ReadError {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => ReadError::CutShort(format!("its {file} ends too soon")),
        _ => error.into(),
    }
}

impl Source for Shapefile {
    fn pass(&self) -> Result<Pass, ReadError> {
        let open_table =
            |bytes: &Bytes| Table::new(bytes.open()?, self.charset.clone(), self.options.needs_properties());
        let table = self.table.as_ref().map(open_table).transpose()?;
        if let Some(rows) = table.as_ref().map(|table| table.row_count).filter(|&rows| rows != self.count) {
            return Err(ReadError::Unreadable(format!("its .dbf has {rows} rows for {} shapes", self.count)));
        }
        let mut index = BufReader::new(self.index.open()?);
        index.read_exact(&mut [0; HEADER as usize])?;
        let shapes = BufReader::new(self.shapes.seekable()?);
        let (mut reader, count, crs) =
            (Reader { shapes, position: 0, index, table }, self.count, self.crs.clone());
        Ok(Box::new((1..=count).filter_map(move |number| {
            let progress = Some(number as f64 / count as f64);
            Some(reader.record().transpose()?.map(|record| Record { progress, crs: crs.clone(), ..record }))
        })))
    }

    /// A wide column of numbers may hold ids that no numeric type does, and then only its values can tell.
    fn columns(&self) -> Option<Vec<Column>> {
        let table = Table::new(self.table.as_ref()?.open().ok()?, self.charset.clone(), true).ok()?;
        (!table.has_wide_integers).then(|| table.columns.into_iter().map(|(column, _)| column).collect())
    }

    fn notices(&self) -> Vec<Notice> {
        self.notices.clone()
    }
}

struct Reader {
    shapes: BufReader<Box<dyn Seekable>>,
    position: u64,
    index: BufReader<Stream>,
    table: Option<Table>,
}

impl Reader {
    /// The next record, unless it is deleted.
    fn record(&mut self) -> Result<Option<Record>, ReadError> {
        let mut entry = [[0; 4]; 2];
        self.index.read_exact(entry.as_flattened_mut())?;
        let Some(properties) = self.table.as_mut().map_or(Ok(Some(Vec::new())), Table::next_row)? else {
            return Ok(None);
        };
        // The record's own number and length come first.
        let (start, length, mut content) = (in_bytes(entry[0]) + 8, in_bytes(entry[1]), Vec::new());
        let record = if length > limits::RECORD as u64 {
            Err(RecordError::past_limit(limits::RECORD, "bytes"))
        } else {
            self.shapes.seek_relative(start.cast_signed() - self.position.cast_signed())?;
            self.position = start + (&mut self.shapes).take(length).read_to_end(&mut content)? as u64;
            shape(&content)
        };
        Ok(Some(Record { properties, ..Record::new(None, record) }))
    }
}

fn shape(content: &[u8]) -> Result<Geometry, RecordError> {
    let damaged = |error| RecordError::malformed(format!("its shape is damaged: {error}"));
    let shape = Shape::read_from(&mut Cursor::new(content), content.len() as i32).map_err(damaged)?;
    // Each type comes with and without Z and M, and their points share no trait.
    macro_rules! xy {
        ($runs:expr) => {
            $runs.map(|run| run.iter().map(|p| Point::new(p.x, p.y)).collect_vec()).collect_vec()
        };
    }
    let (rings, lines) = match shape {
        Shape::Polygon(polygon) => (xy!(polygon.rings().iter().map(|ring| ring.points())), vec![]),
        Shape::PolygonM(polygon) => (xy!(polygon.rings().iter().map(|ring| ring.points())), vec![]),
        Shape::PolygonZ(polygon) => (xy!(polygon.rings().iter().map(|ring| ring.points())), vec![]),
        Shape::Polyline(line) => (vec![], xy!(line.parts().iter())),
        Shape::PolylineM(line) => (vec![], xy!(line.parts().iter())),
        Shape::PolylineZ(line) => (vec![], xy!(line.parts().iter())),
        Shape::Multipoint(points) => (vec![], xy!(points.points().chunks(1))),
        Shape::MultipointM(points) => (vec![], xy!(points.points().chunks(1))),
        Shape::MultipointZ(points) => (vec![], xy!(points.points().chunks(1))),
        Shape::Point(point) => (vec![], xy!([point].chunks(1))),
        Shape::PointM(point) => (vec![], xy!([point].chunks(1))),
        Shape::PointZ(point) => (vec![], xy!([point].chunks(1))),
        Shape::NullShape => (vec![], vec![]),
        Shape::Multipatch(_) => {
            return Err(RecordError::unsupported("a multipatch is a solid, not a polygon"));
        }
    };
    if rings.is_empty() {
        return Ok(Geometry::new(Vec::new(), lines.into_iter().map(pc_outline::Path::through).collect()));
    }
    if !rings.iter().flatten().all(|point| point.is_finite()) {
        return Err(RecordError::not_finite());
    }
    Ok(nest_rings(rings).and_then(Polygons::new).into())
}
