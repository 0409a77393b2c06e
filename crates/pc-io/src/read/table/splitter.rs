//! Splits text into rows of cells: by `csv-core` as RFC 4180 says, and then as people who type tables mean it.

use csv_core::{ReadRecordResult, ReaderBuilder};
use itertools::Itertools;
use pc_outline::MAX_VERTICES;

use super::cells::Cells;
use crate::limits;
use crate::read::text_buffer::{LINE_ENDS, View};
use crate::read::wkt;
use crate::{Location, ReadError, RecordError};

/// The delimiter that stands for any run of spaces and tabs.
pub(super) const BLANKS: u8 = b' ';

pub(super) struct Splitter {
    delimiter: u8,
    parser: csv_core::Reader,
    /// The cells of a row end to end, and where each ends.
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Splitter {
    pub(super) fn new(delimiter: u8) -> Self {
        let parser = ReaderBuilder::new().delimiter(delimiter).build();
        Self { delimiter, parser, bytes: vec![0; 1024], ends: vec![0; 64] }
    }

    /// The row that starts `view`, and its length; `None` if that takes more text. The text must not start with a
    /// line end.
    pub(super) fn split(&mut self, view: View) -> Option<(Result<Cells, ReadError>, usize)> {
        let (texts, length) = if self.delimiter == BLANKS {
            let length = view.text.find(LINE_ENDS).or(view.is_last.then_some(view.text.len()))?;
            let words = view.text[..length].split_ascii_whitespace().take(limits::COLUMNS + 1);
            (Ok(words.map(|word| word.trim_matches('"').to_owned()).collect_vec()), length)
        } else {
            self.delimited(view)?
        };
        let cells = texts.and_then(|texts| match texts.len() {
            ..=limits::COLUMNS => Ok(Cells::new(view.location, texts)),
            _ => Err(too_many_cells(view.location)),
        });
        Some((cells, length))
    }

    fn delimited(&mut self, view: View) -> Option<(Result<Vec<String>, ReadError>, usize)> {
        let open_quote = || {
            let error =
                ReadError::Unreadable(format!("a quote in the row at {} is not closed", view.location));
            Some((Err(error), 0))
        };
        self.parser.reset();
        let (mut input, mut is_closing) = (view.text.as_bytes(), false);
        let (mut length, mut written, mut count) = (0, 0, 0);
        loop {
            let (result, taken, bytes, ends) =
                self.parser.read_record(input, &mut self.bytes[written..], &mut self.ends[count..]);
            (input, length, written, count) =
                (&input[taken..], length + taken, written + bytes, count + ends);
            match result {
                ReadRecordResult::Record | ReadRecordResult::End => break,
                // WKT without quotes is split at every vertex, so this is not yet the limit on columns.
                ReadRecordResult::OutputEndsFull if count > MAX_VERTICES => {
                    return Some((Err(too_many_cells(view.location)), 0));
                }
                ReadRecordResult::OutputEndsFull => self.ends.resize(2 * count, 0),
                ReadRecordResult::OutputFull => self.bytes.resize(2 * self.bytes.len(), 0),
                ReadRecordResult::InputEmpty => {}
            }
            // A line end closes the last row of a text, unless that is still in quotes.
            match (input, view.is_last, is_closing) {
                ([], false, _) => return None,
                ([], true, true) => return open_quote(),
                ([], true, false) => (input, is_closing) = (b"\n", true),
                _ => {}
            }
        }
        let text =
            str::from_utf8(&self.bytes[..written]).expect("only ASCII marks were taken out of valid text");
        let length = length.min(view.text.len());
        let pieces =
            [0].iter().chain(&self.ends[..count]).tuple_windows().map(|(&start, &end)| &text[start..end]);
        let (raw, delimiter) = (view.text[..length].trim_end_matches(LINE_ENDS), char::from(self.delimiter));
        let is_on_lines = memchr::memchr2(b'\n', b'\r', raw.as_bytes()).is_some();
        if is_on_lines && pieces.clone().any(|piece| has_swallowed_rows(piece, raw, delimiter, count)) {
            return open_quote();
        }
        Some((Ok(rejoined(pieces, raw, delimiter)), length))
    }
}

fn too_many_cells(location: Location) -> ReadError {
    ReadError::Unreadable(RecordError::past_limit(limits::COLUMNS, "cells in a row").at(location).to_string())
}

/// Whether a `cell` of several lines was closed by a quote that belongs to a later row. Either that quote stands in
/// the middle of a cell, or each line of the `raw` row has as many cells as the whole.
fn has_swallowed_rows(cell: &str, raw: &str, delimiter: char, count: usize) -> bool {
    let mut lines = raw.split(LINE_ENDS).filter(|line| !line.is_empty());
    let quoted = || format!("\"{}\"", cell.trim_end_matches(' ').replace('"', "\"\""));
    let is_well_closed =
        || raw.contains(&quoted()) || raw.contains(&format!("\"{}\"", cell.replace('"', "\"\"")));
    let could_be_rows = cell.contains(delimiter) && count >= 3 && !wkt::starts_geometry(cell);
    cell.contains(LINE_ENDS)
        && (!is_well_closed() || (could_be_rows && lines.all(|line| line.split(delimiter).count() == count)))
}

/// Joins the pieces of cells that the standard splits: one in quotes after a space, and WKT without quotes.
fn rejoined<'a>(
    mut pieces: impl Iterator<Item = &'a str> + Clone,
    raw: &str,
    delimiter: char,
) -> Vec<String> {
    let depth = |text: &str| {
        memchr::memchr2_iter(b'(', b')', text.as_bytes())
            .map(|i| if text.as_bytes()[i] == b'(' { 1 } else { -1 })
            .sum::<i64>()
    };
    let mut cells = Vec::new();
    while let Some(piece) = pieces.next().filter(|_| cells.len() <= limits::COLUMNS) {
        let trimmed = piece.trim_matches([' ', '\t']);
        let mut cell = trimmed.to_owned();
        let is_closed = |cell: &str| cell.trim_end().ends_with('"');
        if piece.starts_with([' ', '\t']) && cell.starts_with('"') {
            let missing = if is_closed(&cell[1..]) {
                Some(0)
            } else {
                pieces.clone().position(is_closed).map(|last| last + 1)
            };
            if let Some(missing) = missing {
                let whole =
                    std::iter::once(piece).chain(pieces.by_ref().take(missing)).join(&delimiter.to_string());
                cell = whole.trim()[1..whole.trim().len() - 1].replace("\"\"", "\"");
            }
        } else if wkt::starts_geometry(trimmed) && !ends_in_quotes(raw, trimmed) {
            let mut open = depth(&cell);
            while open > 0 || (delimiter == ';' && !cell.contains(';') && wkt::starts_srid(&cell)) {
                let Some(piece) = pieces.next() else { break };
                cell.extend([delimiter].into_iter().chain(piece.chars()));
                open += depth(piece);
            }
        } else if trimmed.len() < piece.len() && raw.contains(&format!("\"{piece}\"")) {
            cell = piece.to_owned();
        }
        cells.push(cell);
    }
    cells
}

/// Whether the end of `cell` is followed by a quote in the `raw` row.
fn ends_in_quotes(raw: &str, cell: &str) -> bool {
    let end = &cell[cell.floor_char_boundary(cell.len().saturating_sub(16))..];
    memchr::memchr_iter(b'"', raw.as_bytes()).any(|quote| raw[..quote].ends_with(end))
}
