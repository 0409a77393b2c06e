//! WKT and EWKT: one geometry, or many, each on any number of lines.
//!
//! The grammar is our own, since the `wkt` crate cannot read what the manual promises. It refuses `SRID=`,
//! `TRIANGLE`, curves, and Z values that are untagged or NaN; it ignores what follows a geometry, such as a hole after a
//! misplaced bracket; and it says neither where an error is nor where the next record starts.

use std::mem::take;

use pc_crs::Crs;
use pc_geom::Point;
use pc_outline::{Path, Ring};

use super::text_buffer::{LINE_ENDS, TextBuffer, View, is_space};
use crate::limits::{self, Allowance};
use crate::text::{after_prefix, quoted};
use crate::{Geometry, Location, ReadError, Record, RecordError};

/// What decides that a record has ended lies within so many bytes after it.
const LOOKAHEAD: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Polygon,
    CurvePolygon,
    MultiPolygon,
    MultiSurface,
    Collection,
    /// It has an area, so a collection cannot just pass over it.
    Solid,
    Points,
    Line,
    Arcs,
    Compound,
    Lines,
}

impl Kind {
    fn has_area(self) -> bool {
        !matches!(self, Self::Points | Self::Line | Self::Arcs | Self::Compound | Self::Lines)
    }
}

const CURVES: &[Kind] = &[Kind::Line, Kind::Arcs, Kind::Compound];

const KEYWORDS: [(&str, Kind); 16] = [
    ("POLYGON", Kind::Polygon),
    ("MULTIPOLYGON", Kind::MultiPolygon),
    ("GEOMETRYCOLLECTION", Kind::Collection),
    ("TRIANGLE", Kind::Polygon),
    ("POINT", Kind::Points),
    ("MULTIPOINT", Kind::Points),
    ("LINESTRING", Kind::Line),
    ("LINEARRING", Kind::Line),
    ("MULTILINESTRING", Kind::Lines),
    ("CIRCULARSTRING", Kind::Arcs),
    ("COMPOUNDCURVE", Kind::Compound),
    ("MULTICURVE", Kind::Lines),
    ("CURVEPOLYGON", Kind::CurvePolygon),
    ("MULTISURFACE", Kind::MultiSurface),
    ("POLYHEDRALSURFACE", Kind::Solid),
    ("TIN", Kind::Solid),
];

/// The keyword at the start of `text`, its kind, and what follows it and its `Z` or `M`.
fn keyword(text: &str) -> Option<(&'static str, Kind, &str)> {
    // Every cell of a table comes here, and few start with three letters.
    text.as_bytes().get(..3).filter(|start| start.iter().all(u8::is_ascii_alphabetic))?;
    KEYWORDS.iter().find_map(|&(name, kind)| {
        let rest = after_prefix(text, name)?;
        let tag = rest.trim_ascii_start();
        let rest = ["ZM", "Z", "M"].iter().find_map(|letters| after_prefix(tag, letters)).unwrap_or(rest);
        (!rest.starts_with(|c: char| c.is_ascii_alphanumeric())).then_some((name, kind, rest))
    })
}

pub(super) fn starts_srid(text: &str) -> bool {
    after_prefix(text, "SRID=").is_some()
}

/// Whether `text` starts with `SRID=`, or with a keyword and a body, unlike a name such as `Triangle (spare)`.
pub(super) fn starts_geometry(text: &str) -> bool {
    let is_empty = |text| after_prefix(text, "EMPTY").is_some();
    let starts_body = |body| match str::strip_prefix(body, '(').map(str::trim_ascii_start) {
        Some(inside) if inside.is_empty() || inside.starts_with(['(', ')']) => true,
        Some(inside) => starts_position(inside) || is_empty(inside) || keyword(inside).is_some(),
        None => is_empty(body),
    };
    starts_srid(text) || keyword(text).is_some_and(|(_, _, rest)| starts_body(rest.trim_ascii_start()))
}

/// Whether `text` starts with two numbers.
fn starts_position(text: &str) -> bool {
    split_number(text)
        .is_some_and(|(_, rest)| rest.starts_with(' ') && split_number(rest.trim_ascii_start()).is_some())
}

/// The number that starts `text`, unless it is only the start of a word, and what follows. It may be NaN or infinite.
#[inline(always)]
fn split_number(text: &str) -> Option<(f64, &str)> {
    let (value, length) = fast_float2::parse_partial(text).ok()?;
    Some((value, &text[length..]))
        .filter(|(_, rest)| !rest.bytes().next().is_some_and(|byte| is_in_word(byte.into())))
}

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '+' | '-' | '.' | '_')
}

/// Whether `text` starts a geometry of a kind that may have an area.
pub(super) fn starts_surface(text: &str) -> bool {
    let text =
        text.split_once(';').filter(|_| starts_srid(text)).map_or(text, |(_, body)| body.trim_ascii_start());
    starts_geometry(text) && keyword(text).is_some_and(|(_, kind, _)| kind.has_area())
}

/// Whether `head` is WKT alone, and not the first cell of a table.
pub(super) fn starts_text(head: &str) -> bool {
    let mut parser = Parser::new(View::whole(head));
    parser.skip_comments();
    if !starts_geometry(parser.rest) {
        return false;
    }
    let is_whole = parser.tagged_geometry(&mut None).is_ok();
    let after = parser.rest.split(LINE_ENDS).next().unwrap_or_default().trim_start_matches(' ');
    let is_cell = |cell: &str| !cell.is_empty() && !cell.starts_with('(') && !starts_geometry(cell);
    !(is_whole && after.strip_prefix([',', ';', '\t', '|']).is_some_and(|cell| is_cell(cell.trim_ascii())))
}

/// Reads the one geometry in a cell of a table, whose row is at `location`.
pub(super) fn read_cell(cell: &str, location: Location) -> Record {
    Parser { is_in_cell: true, ..Parser::new(View::whole(cell)) }.only_record(Some(location))
}

/// The record of one geometry in WKT or EWKT, or `None` if `text` does not start as one does.
pub fn read(text: &str) -> Option<Record> {
    starts_geometry(text.trim_ascii()).then(|| Parser::new(View::whole(text)).only_record(None))
}

/// The next record of a text, good or bad.
pub(super) fn record(buffer: &mut TextBuffer) -> Result<Option<Record>, ReadError> {
    while let Some(first) = buffer.skip(is_space)? {
        if first != '#' {
            return buffer.take(|view| Parser::new(view).record())?.map(Some);
        }
        buffer.skip(|c| !LINE_ENDS.contains(&c))?;
    }
    Ok(None)
}

struct Parser<'a> {
    view: View<'a>,
    rest: &'a str,
    is_in_cell: bool,
    allowance: Allowance,
    surfaces: Vec<Vec<Path>>,
    lines: Vec<Path>,
    /// The first thing wrong with the geometry that does not stop it from being parsed.
    error: Option<RecordError>,
}

impl<'a> Parser<'a> {
    fn new(view: View<'a>) -> Self {
        Self {
            view,
            rest: view.text,
            is_in_cell: false,
            allowance: Allowance::default(),
            surfaces: Vec::new(),
            lines: Vec::new(),
            error: None,
        }
    }

    /// The record that starts the view and its length, or `None` if more text could change it.
    fn record(mut self) -> Option<(Result<Record, ReadError>, usize)> {
        let (location, mut crs) = (self.view.location, None);
        let geometry = match self.tagged_geometry(&mut crs) {
            Err(error) if self.peek().is_none() => Err(ReadError::CutShort(error.to_string())),
            parsed => {
                Ok(parsed.and_then(|geometry| self.end_record().map(|()| geometry)).unwrap_or_else(|error| {
                    self.recover();
                    Err(error)
                }))
            }
        };
        let record = || geometry.map(|geometry| Record { crs, ..Record::new(Some(location), geometry) });
        (self.view.is_last || self.rest.len() >= LOOKAHEAD).then(|| (record(), self.offset()))
    }

    /// The record of a view that holds one geometry and nothing else.
    fn only_record(mut self, location: Option<Location>) -> Record {
        let mut crs = None;
        let geometry = match (self.tagged_geometry(&mut crs), self.peek()) {
            (Ok(geometry), None) => geometry,
            (Ok(_), Some(_)) => Err(self.expected("the end of the geometry")),
            (Err(error), _) => Err(error),
        };
        Record { crs, ..Record::new(location, geometry) }
    }

    fn offset(&self) -> usize {
        self.view.text.len() - self.rest.len()
    }

    /// Passes white space, and gives the byte after it.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        self.rest = self.rest.trim_ascii_start();
        if self.rest.as_bytes().first().is_some_and(|byte| !byte.is_ascii()) {
            self.rest = self.rest.trim_start_matches(is_space);
        }
        self.rest.bytes().next()
    }

    #[inline]
    fn eat(&mut self, mark: u8) -> bool {
        let is_next = self.peek() == Some(mark);
        self.rest = &self.rest[usize::from(is_next)..];
        is_next
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.peek();
        let rest = after_prefix(self.rest, word).filter(|rest| !rest.starts_with(is_in_word));
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn skip_line(&mut self) {
        self.rest = self.rest.trim_start_matches(|c| !LINE_ENDS.contains(&c));
    }

    fn skip_comments(&mut self) {
        while self.peek() == Some(b'#') {
            self.skip_line();
        }
    }

    fn expect(&mut self, mark: u8, name: &str) -> Result<(), RecordError> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(name)) }
    }

    /// The error of finding what is next in place of `wanted`.
    #[cold]
    fn expected(&mut self, wanted: &str) -> RecordError {
        let found = match (self.peek(), self.rest.find(|c| !is_in_word(c))) {
            (None, _) => "the end of the text".to_owned(),
            (_, Some(0)) => quoted(&self.rest[..self.rest.ceil_char_boundary(1)]),
            (_, end) => quoted(&self.rest[..end.unwrap_or(self.rest.len())]),
        };
        self.placed(RecordError::malformed(format!("expected {wanted}, found {found}")))
    }

    fn placed(&self, error: RecordError) -> RecordError {
        let of_cell = if self.is_in_cell { " of the cell" } else { "" };
        error.at(format_args!("{}{of_cell}", self.view.location_at(self.offset())))
    }

    /// The outer error is one of syntax, after which the parser is in the middle of the geometry.
    fn tagged_geometry(
        &mut self,
        crs: &mut Option<Crs>,
    ) -> Result<Result<Geometry, RecordError>, RecordError> {
        if self.eat_word("SRID") {
            self.expect(b'=', "`=`")?;
            let srid = self.number().filter(|srid| srid.fract() == 0.0);
            *crs = Crs::from_srid(srid.ok_or_else(|| self.expected("a whole number"))? as i64);
            self.expect(b';', "`;`")?;
        }
        self.geometry(0)?;
        Ok(self
            .error
            .take()
            .map_or_else(|| Ok(Geometry::new(take(&mut self.surfaces), take(&mut self.lines))), Err))
    }

    /// Passes the next keyword if it is of one of these `kinds`.
    fn eat_keyword(&mut self, kinds: &[Kind]) -> Option<Kind> {
        self.peek();
        let (_, kind, rest) = keyword(self.rest).filter(|(_, kind, _)| kinds.contains(kind))?;
        self.rest = rest;
        Some(kind)
    }

    fn geometry(&mut self, depth: usize) -> Result<(), RecordError> {
        if depth >= limits::DEPTH {
            return Err(self.placed(RecordError::past_limit(limits::DEPTH, "levels of nesting")));
        }
        self.peek();
        let Some((name, kind, rest)) = keyword(self.rest) else {
            return Err(self.expected("a geometry such as POLYGON"));
        };
        self.rest = rest;
        match kind {
            Kind::Polygon | Kind::CurvePolygon => self.surface(kind),
            Kind::MultiPolygon => self.list(|this| this.surface(Kind::Polygon)),
            Kind::MultiSurface => self.list(|this| {
                let kind = this.eat_keyword(&[Kind::Polygon, Kind::CurvePolygon]);
                this.surface(kind.unwrap_or(Kind::Polygon))
            }),
            Kind::Collection => self.list(|this| this.geometry(depth + 1)),
            Kind::Solid => {
                let advice = "convert it, as with `ogr2ogr -nlt MULTIPOLYGON`";
                self.error.get_or_insert(RecordError::not_a_polygon(format!(
                    "a {name} is not a polygon; {advice}"
                )));
                self.list(|this| this.surface(Kind::Polygon))
            }
            Kind::Points => self.list(Self::point),
            Kind::Line | Kind::Arcs | Kind::Compound => self.curve(kind).map(|line| self.lines.push(line)),
            Kind::Lines => self.list(|this| this.tagged_curve(CURVES).map(|line| this.lines.push(line))),
        }
    }

    /// Reads `EMPTY`, or items in brackets.
    fn list(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<(), RecordError>,
    ) -> Result<(), RecordError> {
        if !self.eat(b'(') {
            return if self.eat_word("EMPTY") { Ok(()) } else { Err(self.expected("`(` or EMPTY")) };
        }
        loop {
            item(self)?;
            if !self.eat(b',') {
                return self.expect(b')', "`,` or `)`");
            }
        }
    }

    fn surface(&mut self, kind: Kind) -> Result<(), RecordError> {
        self.allowance.take_ring()?;
        let (mut rings, kinds) = (Vec::new(), if kind == Kind::CurvePolygon { CURVES } else { &[] });
        self.list(|this| this.tagged_curve(kinds).map(|ring| rings.push(ring)))?;
        self.surfaces.push(rings);
        Ok(())
    }

    /// A curve of one of these `kinds` with its keyword, or a line with none.
    fn tagged_curve(&mut self, kinds: &[Kind]) -> Result<Path, RecordError> {
        let kind = if self.peek() == Some(b'(') { None } else { self.eat_keyword(kinds) };
        self.curve(kind.unwrap_or(Kind::Line))
    }

    fn curve(&mut self, kind: Kind) -> Result<Path, RecordError> {
        let path = match kind {
            Kind::Arcs => Path::circular_string(&self.positions()?),
            Kind::Compound => {
                let mut curves = Vec::new();
                self.list(|this| {
                    this.tagged_curve(&[Kind::Line, Kind::Arcs]).map(|curve| curves.push(curve))
                })?;
                Path::compound(curves)
            }
            _ => Ok(Path::through(self.positions()?)),
        };
        Ok(path.unwrap_or_else(|error| {
            self.error = self.error.take().or(Some(self.placed(error.into())));
            Path::default()
        }))
    }

    /// One of several may have brackets of its own.
    fn point(&mut self) -> Result<(), RecordError> {
        self.allowance.take_ring()?;
        let is_bare = self.peek().is_some_and(|byte| !matches!(byte, b'(' | b'E' | b'e'));
        let points = if is_bare { vec![self.position(&mut None)?] } else { self.positions()? };
        self.lines.extend(points.into_iter().map(|point| Path::through([point])));
        Ok(())
    }

    fn positions(&mut self) -> Result<Ring, RecordError> {
        self.allowance.take_ring()?;
        let (mut ring, mut dimensions) = (Ring::with_capacity(16), None);
        self.list(|this| {
            this.allowance.take_vertex()?;
            this.position(&mut dimensions).map(|point| ring.push(point))
        })?;
        Ok(ring)
    }

    /// A position with more numbers than its neighbours is refused: it is two that have lost their comma.
    fn position(&mut self, dimensions: &mut Option<usize>) -> Result<Point, RecordError> {
        let x = self.number().ok_or_else(|| self.expected("a number"))?;
        let y = self.number().ok_or_else(|| self.expected("a second number"))?;
        let mut count = 2;
        while count < 4 && !matches!(self.peek(), Some(b',' | b')')) && self.number().is_some() {
            count += 1;
        }
        let first = *dimensions.get_or_insert(count);
        if first != count && self.error.is_none() {
            let message = format!("a position has {count} numbers, and the first of its ring has {first}");
            self.error = Some(self.placed(RecordError::malformed(message)));
        }
        let point = Point::new(x, y);
        if !point.is_finite() && self.error.is_none() {
            self.error = Some(self.placed(RecordError::not_finite()));
        }
        Ok(point)
    }

    #[inline]
    fn number(&mut self) -> Option<f64> {
        self.peek();
        let (value, rest) = split_number(self.rest)?;
        self.rest = rest;
        Some(value)
    }

    fn has_left_line_of(&self, offset: usize) -> bool {
        self.view.text[offset..self.offset()].contains(LINE_ENDS)
    }

    /// Refuses what cannot start a record, such as a hole after a misplaced bracket.
    fn end_record(&mut self) -> Result<(), RecordError> {
        let end = self.offset();
        _ = self.eat(b';') || self.eat(b',');
        self.skip_comments();
        match self.peek() {
            Some(byte) if continues(byte) || !(self.has_left_line_of(end) || starts_geometry(self.rest)) => {
                Err(self.expected("the end of the geometry"))
            }
            _ => Ok(()),
        }
    }

    /// Passes what is left of a bad record.
    fn recover(&mut self) {
        if self.has_left_line_of(0) && starts_geometry(self.rest) {
            return;
        }
        self.skip_line();
        while self.peek().is_some_and(continues) || starts_position(self.rest) {
            self.skip_line();
        }
    }
}

fn continues(byte: u8) -> bool {
    matches!(byte, b'(' | b')' | b',')
}
