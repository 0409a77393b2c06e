//! WKB and EWKB, as bytes or in hexadecimal.
//!
//! The grammar is our own, since the `wkb` crate has no curves, and takes one for a geometry of another type.

use pc_crs::Crs;
use pc_geom::Point;
use pc_outline::Path;

use crate::limits::{self, Allowance};
use crate::{Geometry, Location, Record, RecordError};

/// EWKB's flags: for Z, for M, and for a type that an SRID follows.
const HAS_Z: u32 = 0x8000_0000;
const HAS_M: u32 = 0x4000_0000;
const HAS_SRID: u32 = 0x2000_0000;

fn digits(cell: &str) -> &str {
    ["\\x", "0x"].iter().find_map(|prefix| cell.strip_prefix(prefix)).unwrap_or(cell)
}

/// Whether the geometry in `cell` may have an area; `None` if it is not hexadecimal WKB.
pub(super) fn has_area(cell: &str) -> Option<bool> {
    // An empty geometry is shorter than this, but so are ids that start like one.
    let start: [u8; 21] = hex::FromHex::from_hex(digits(cell).get(..42)?).ok()?;
    Parser::new(&start).header().ok().map(|kind| matches!(kind, 3 | 6 | 7 | 10 | 12 | 15..))
}

/// Reads a cell of a table, whose row is at `location`.
pub(super) fn read_cell(cell: &str, location: Location) -> Record {
    let not_hex =
        |error| Record::new(None, RecordError::malformed(format!("it is not WKB in hexadecimal: {error}")));
    Record {
        location: Some(location),
        ..hex::decode(digits(cell)).map_or_else(not_hex, |bytes| read(&bytes))
    }
}

/// The record of one geometry in WKB or EWKB. If that is bad, the record carries the error.
pub fn read(bytes: &[u8]) -> Record {
    let mut parser = Parser::new(bytes);
    let geometry = parser.geometry(0).and_then(|()| match parser.rest {
        [] => Ok(Geometry::new(parser.surfaces, parser.lines)),
        _ => Err(RecordError::malformed("bytes follow the end of the WKB")),
    });
    Record { crs: parser.crs, ..Record::new(None, geometry) }
}

#[derive(Default)]
struct Parser<'a> {
    rest: &'a [u8],
    /// These two are those of the last header.
    is_big_endian: bool,
    dimensions: usize,
    crs: Option<Crs>,
    surfaces: Vec<Vec<Path>>,
    lines: Vec<Path>,
    allowance: Allowance,
}

impl<'a> Parser<'a> {
    fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes, ..Self::default() }
    }

    /// The next number's bytes, least first.
    fn take<const N: usize>(&mut self) -> Result<[u8; N], RecordError> {
        let (&(mut bytes), rest) =
            self.rest.split_first_chunk().ok_or_else(|| RecordError::malformed("the WKB is cut short"))?;
        if self.is_big_endian {
            bytes.reverse();
        }
        self.rest = rest;
        Ok(bytes)
    }

    fn word(&mut self) -> Result<u32, RecordError> {
        self.take().map(u32::from_le_bytes)
    }

    /// The type, without its flags and its thousands, which stand for Z and M.
    fn header(&mut self) -> Result<u32, RecordError> {
        let [order] = self.take()?;
        self.is_big_endian = order == 0;
        let word = self.word()?;
        let code = word & !(HAS_Z | HAS_M | HAS_SRID);
        if order > 1 || code >= 4000 || !(1..=17).contains(&(code % 1000)) {
            return Err(RecordError::malformed("it is not valid WKB"));
        }
        self.dimensions =
            2 + ((word & (HAS_Z | HAS_M)).count_ones()).max((code / 1000).count_ones()) as usize;
        if word & HAS_SRID != 0 {
            self.crs = Crs::from_srid(self.word()?.cast_signed().into());
        }
        Ok(code % 1000)
    }

    /// A count, and so many items. No room is reserved, since the count may be a lie.
    fn list<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<T, RecordError>,
    ) -> Result<Vec<T>, RecordError> {
        (0..self.word()?).map(|_| item(self)).collect()
    }

    fn point(&mut self) -> Result<Point, RecordError> {
        self.allowance.take_vertex()?;
        let point = Point::new(f64::from_le_bytes(self.take()?), f64::from_le_bytes(self.take()?));
        (2..self.dimensions).try_for_each(|_| self.take::<8>().map(drop))?;
        Ok(point)
    }

    fn points(&mut self) -> Result<Vec<Point>, RecordError> {
        self.allowance.take_ring()?;
        self.list(Self::point)
    }

    fn geometry(&mut self, depth: usize) -> Result<(), RecordError> {
        if depth >= limits::DEPTH {
            return Err(RecordError::past_limit(limits::DEPTH, "levels of nesting"));
        }
        self.allowance.take_ring()?;
        match self.header()? {
            1 => {
                // An empty point is written as NaN.
                let point = Some(self.point()?).filter(|point| !(point.x.is_nan() && point.y.is_nan()));
                self.lines.push(Path::through(point));
            }
            kind @ (2 | 8 | 9) => self.curve(kind).map(|line| self.lines.push(line))?,
            3 | 17 => self.list(|this| this.curve(2)).map(|rings| self.surfaces.push(rings))?,
            10 => {
                let rings = self.list(|this| this.header().and_then(|kind| this.curve(kind)))?;
                self.surfaces.push(rings);
            }
            4..=7 | 11 | 12 => _ = self.list(|this| this.geometry(depth + 1))?,
            kind => {
                return Err(RecordError::not_a_polygon(format!(
                    "a surface of WKB type {kind} is not a polygon"
                )));
            }
        }
        Ok(())
    }

    /// A line string, a circular string or a compound curve, after its header.
    fn curve(&mut self, kind: u32) -> Result<Path, RecordError> {
        match kind {
            2 => self.points().map(Path::through),
            8 => Ok(Path::circular_string(&self.points()?)?),
            9 => Ok(Path::compound(self.list(|this| match this.header()? {
                9 => Err(RecordError::malformed("a compound curve holds another")),
                kind => this.curve(kind),
            })?)?),
            _ => Err(RecordError::malformed(format!("expected a curve, found WKB type {kind}"))),
        }
    }
}
