//! GeoJSON and Esri's JSON: a geometry, a feature, a collection, or a sequence or array of them.
//!
//! `serde_json` parses one feature at a time. Only the commas and brackets between features are passed here, which
//! is what lets a collection stream, and a bad feature be one error row.

mod coordinates;
mod object;
mod syntax;

use std::marker::PhantomData;

use coordinates::NestSeed;
use object::{Object, ObjectSeed};
use pc_crs::Crs;
use pc_outline::Polygons;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::value::RawValue;
use syntax::{RECORD_SEPARATOR, Stop, object_end, parse_start, standardised};

use super::text_buffer::{LINE_ENDS, TextBuffer, View, is_space};
use crate::limits::Allowance;
use crate::text::quoted;
use crate::{CoordinateHint, Location, ReadError, Record, RecordError};

/// Whether the text starts as JSON does, and not as a title such as `[parts]` might.
pub(super) fn starts_text(head: &str) -> bool {
    match head.trim_ascii_start().as_bytes() {
        [b'{' | 0x1e, ..] => true,
        [b'[', rest @ ..] => matches!(rest.trim_ascii_start(), [] | [b'{' | b'[' | b']', ..]),
        _ => false,
    }
}

/// Whether a cell of a table is a geometry or a feature.
pub(super) fn is_geometry(cell: &str) -> bool {
    cell.starts_with('{') && ["\"coordinates\"", "\"rings\""].iter().any(|member| cell.contains(member))
}

/// Only GeoJSON proper says that its coordinates are lon/lat.
pub(super) fn hint(head: &str) -> CoordinateHint {
    let is_other =
        starts_bare_array(head) || (head.contains("\"rings\"") && !head.contains("\"coordinates\""));
    if is_other { CoordinateHint::None } else { CoordinateHint::GeoJson }
}

fn starts_bare_array(text: &str) -> bool {
    text.trim_start().strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('['))
}

/// Reads the one geometry in a cell of a table, whose row is at `location`.
pub(super) fn read_cell(cell: &str, location: Location) -> Record {
    let error = match read_object(View::whole(cell), Context::InList, false) {
        Some((Some(record), length)) if length == cell.len() => {
            return Record { location: Some(location), ..record };
        }
        Some(_) => "the cell goes on after its geometry",
        None => "the cell's JSON has no end",
    };
    Record::new(Some(location), RecordError::malformed(error))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    /// Among the texts of a sequence, or alone.
    Top,
    InList,
}

/// The record of the object that starts `view`, or none if that is a collection; and its length.
fn read_object(view: View, context: Context, keeps_properties: bool) -> Option<(Option<Record>, usize)> {
    fn parse(view: View, context: Context, keeps_properties: bool) -> (Option<Record>, Result<usize, Stop>) {
        let mut object = Object::new(context == Context::Top);
        let parsed = parse_start(view, ObjectSeed(&mut object, &mut Allowance::default()));
        let is_record = !object.is_collection && !matches!(parsed, Err(Stop::AtEnd));
        (
            is_record.then(|| object.into_record(view.location, keeps_properties)),
            parsed.map(|(_, length)| length),
        )
    }
    match parse(view, context, keeps_properties) {
        (record, Ok(length)) => return Some((record, length)),
        (None, Err(Stop::RecordError(_))) => return Some((None, 0)),
        (_, Err(Stop::AtEnd)) if !view.is_last => return None,
        _ => {}
    }
    // The object is bad. It gets a second chance, and an error row if that fails too.
    let length = object_end(view.text, context == Context::Top)?;
    let text = standardised(&view.text[..length]);
    let (record, error) = match parse(View { text: &text, is_last: true, ..view }, context, keeps_properties)
    {
        (Some(record), Ok(_)) => return Some((Some(record), length)),
        (None, Err(Stop::RecordError(_))) => return Some((None, 0)),
        (record, Err(Stop::RecordError(error))) => (record, error),
        (record, _) => (record, RecordError::malformed("the record ends in the middle")),
    };
    let feature_id = record.map_or(crate::Value::Null, |record| record.feature_id);
    Some((Some(Record { feature_id, ..Record::new(Some(view.location), error) }), length))
}

pub(super) struct Features {
    buffer: TextBuffer,
    keeps_properties: bool,
    /// The array of features that the buffer is in.
    list: Option<List>,
    /// What the last collection has declared so far.
    crs: Option<Crs>,
    /// Whether a text has been started, so that this may be a sequence.
    has_text: bool,
}

#[derive(Clone, Copy)]
struct List {
    is_in_collection: bool,
    is_at_first: bool,
}

impl Features {
    pub(super) fn new(buffer: TextBuffer, keeps_properties: bool) -> Self {
        Self { buffer, keeps_properties, list: None, crs: None, has_text: false }
    }

    pub(super) fn record(&mut self) -> Result<Option<Record>, ReadError> {
        loop {
            if self.has_feature()? {
                return self.feature().map(Some);
            }
            let Some(first) = self.buffer.skip(|c| is_space(c) || c == RECORD_SEPARATOR)? else {
                return Ok(None);
            };
            if let Some(record) = self.text(first)? {
                return Ok(Some(record));
            }
        }
    }

    /// Whether a name for a CRS occurs after the first feature of a collection. That is far quicker to find than where.
    pub(super) fn may_have_late_crs(mut self) -> Result<bool, ReadError> {
        const NAMES: [&str; 4] = ["\"crs\"", "\"CRS\"", "\"Crs\"", "Reference\""];
        self.record()?;
        if !self.list.is_some_and(|list| list.is_in_collection) {
            return Ok(false);
        }
        loop {
            let verdict = self.buffer.take(|view| {
                let is_found = NAMES
                    .iter()
                    .any(|name| memchr::memmem::find(view.text.as_bytes(), name.as_bytes()).is_some());
                // A name may be cut by the end of the buffer.
                let passed = view.text.floor_char_boundary(view.text.len().saturating_sub(16));
                let verdict = (is_found || view.is_last).then_some(is_found);
                (verdict.is_some() || passed > 0).then_some((verdict, passed))
            })?;
            if let Some(is_found) = verdict {
                return Ok(is_found);
            }
        }
    }

    /// A CRS that the first collection declares after its features.
    pub(super) fn late_crs(mut self) -> Option<Crs> {
        // A break in the text ends the search. The pass that reads the features will report it.
        self.record().ok()?;
        while self.list.is_some_and(|list| list.is_in_collection) && self.has_feature().ok()? {
            if self.value::<IgnoredAny>().is_err() {
                self.feature().ok()?;
            }
        }
        self.crs
    }

    /// Reads a text of the sequence whole, or up to its first feature.
    fn text(&mut self, first: char) -> Result<Option<Record>, ReadError> {
        let (location, has_text) = (self.buffer.view().location, std::mem::replace(&mut self.has_text, true));
        self.crs = None;
        if first == '{' {
            let record = self.buffer.take(|view| read_object(view, Context::Top, self.keeps_properties))?;
            if record.is_none() {
                self.expect('{')?;
                if !self.has_features_member(true)? {
                    return Err(invalid(RecordError::malformed("`features` is not an array").at(location)));
                }
            }
            return Ok(record);
        }
        if first != '[' {
            let error = self.expected("`{` or `[`");
            self.buffer.skip(|c| !LINE_ENDS.contains(&c) && c != RECORD_SEPARATOR)?;
            return if has_text { Ok(Some(Record::new(Some(location), error))) } else { Err(invalid(error)) };
        }
        let second = |view: View| view.text[1..].trim_start().chars().next().map(|second| (second, 0));
        if self.buffer.take(second)? != '[' {
            self.expect('[')?;
            self.list = Some(List { is_in_collection: false, is_at_first: true });
            return Ok(None);
        }
        let nest =
            self.buffer.take(|view| whole(view, parse_start(view, NestSeed(&mut Allowance::default()))))?;
        Ok(Some(Record::new(
            Some(location),
            nest.map_err(invalid)?.into_any_parts().and_then(|parts| Ok(Polygons::new(parts)?)),
        )))
    }

    /// Reads the members of a collection up to an array of features, and says whether there is one.
    fn has_features_member(&mut self, mut is_at_first: bool) -> Result<bool, ReadError> {
        while self.has_item('}', std::mem::take(&mut is_at_first))? {
            let name: String = self.value()?;
            self.expect(':')?;
            let is_named = |known: &str| name.eq_ignore_ascii_case(known);
            if is_named("features") && self.buffer.skip(is_space)? == Some('[') {
                self.expect('[')?;
                self.list = Some(List { is_in_collection: true, is_at_first: true });
                return Ok(true);
            }
            let value: Box<RawValue> = self.value().or_else(|error| self.lenient_member().ok_or(error))?;
            if name == "crs" || (self.crs.is_none() && (is_named("crs") || is_named("spatialReference"))) {
                self.crs = Crs::from_json(value.get());
            } else if name == "type" && !value.get().eq_ignore_ascii_case("\"FeatureCollection\"") {
                return Err(invalid(RecordError::malformed(
                    "what has `features` must have the type FeatureCollection",
                )));
            }
        }
        Ok(false)
    }

    /// Passes a flat array that is not strict JSON, as the `bbox` of empty geometries is with its `NaN`s.
    fn lenient_member(&mut self) -> Option<Box<RawValue>> {
        let text = self.buffer.view().text;
        let length = text.find(']')? + 1;
        let value = RawValue::from_string(standardised(&text[..length])).ok()?;
        self.buffer.advance(length);
        Some(value)
    }

    /// Whether another feature follows in the list. If none does, reads the rest of its collection.
    fn has_feature(&mut self) -> Result<bool, ReadError> {
        while let Some(list) = self.list.take() {
            if self.has_item(']', list.is_at_first)? {
                self.list = Some(List { is_at_first: false, ..list });
                return Ok(true);
            }
            if list.is_in_collection {
                self.has_features_member(false)?;
            }
        }
        Ok(false)
    }

    fn feature(&mut self) -> Result<Record, ReadError> {
        let (first, location) = (self.buffer.skip(is_space)?, self.buffer.view().location);
        let record = match first {
            Some('{') => {
                self.buffer.take(|view| read_object(view, Context::InList, self.keeps_properties))?
            }
            _ => self.value::<IgnoredAny>().map(|_| None)?,
        };
        let stray = || Record::new(Some(location), RecordError::not_a_polygon("it is not a GeoJSON object"));
        let mut record = record.unwrap_or_else(stray);
        // A feature that has lost a brace ends in the wrong place, and may have taken all the others with it.
        if let Err(error) = &record.geometry.surfaces
            && error.code() == "malformed"
            && !matches!(self.buffer.skip(is_space)?, Some(',' | ']'))
        {
            return Err(invalid(error.clone()));
        }
        record.crs = record.crs.or_else(|| self.crs.clone());
        Ok(record)
    }

    /// Passes the comma before the next item and says true, or passes the `closer`.
    fn has_item(&mut self, closer: char, is_at_first: bool) -> Result<bool, ReadError> {
        if self.buffer.skip(is_space)? == Some(closer) {
            return self.expect(closer).map(|()| false);
        }
        if is_at_first { Ok(true) } else { self.expect(',').map(|()| true) }
    }

    fn expect(&mut self, mark: char) -> Result<(), ReadError> {
        match self.buffer.skip(is_space)? {
            Some(next) if next == mark => self.buffer.advance(1),
            Some(_) => return Err(invalid(self.expected(&format!("`{mark}`")))),
            None => {
                return Err(ReadError::CutShort(format!(
                    "expected `{mark}` at {}",
                    self.buffer.view().location
                )));
            }
        }
        Ok(())
    }

    fn expected(&self, wanted: &str) -> RecordError {
        let View { text, location, .. } = self.buffer.view();
        let found = quoted(text.split(LINE_ENDS).next().unwrap_or_default());
        RecordError::malformed(format!("expected {wanted}, found {found}")).at(location)
    }

    fn value<T: DeserializeOwned>(&mut self) -> Result<T, ReadError> {
        self.buffer.take(|view| whole(view, parse_start(view, PhantomData)))?.map_err(invalid)
    }
}

/// A value for [`TextBuffer::take`]. One that reaches the end of the buffer may be a number that goes on.
fn whole<T>(view: View, parsed: Result<(T, usize), Stop>) -> Option<(Result<T, RecordError>, usize)> {
    match parsed {
        Ok((value, length)) => (view.is_last || length < view.text.len()).then_some((Ok(value), length)),
        Err(Stop::RecordError(error)) => Some((Err(error), 0)),
        Err(Stop::AtEnd) => None,
    }
}

fn invalid(error: RecordError) -> ReadError {
    ReadError::Unreadable(format!("it is not valid GeoJSON: {error}"))
}
