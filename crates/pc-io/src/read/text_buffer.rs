//! A buffer on a stream of text, which grows until it holds a whole record and knows its line and column.

use std::io::Read;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::bytes::{HEAD, Stream};
use crate::limits;
use crate::{Location, Notice, ReadError, RecordError, Remedy};

/// What is in the buffer.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub text: &'a str,
    /// Where the text starts.
    pub location: Location,
    /// Whether nothing follows it.
    pub is_last: bool,
}

impl<'a> View<'a> {
    pub(super) fn whole(text: &'a str) -> Self {
        Self { text, location: Location { line: 1, column: 1 }, is_last: true }
    }

    /// The place of the byte at `offset`. LF, CRLF and CR each end a line.
    pub(super) fn location_at(&self, offset: usize) -> Location {
        let bytes = self.text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', &bytes[..offset])
            .filter(|&i| !bytes[i..].starts_with(b"\r\n"));
        match ends.fold((0, 0), |(count, _), end| (count + 1, end)) {
            (0, _) => Location { column: self.location.column + offset as u64, ..self.location },
            (count, last) => Location { line: self.location.line + count, column: (offset - last) as u64 },
        }
    }

    /// The same without its first `count` bytes.
    pub(super) fn after(&self, count: usize) -> Self {
        Self { text: &self.text[count..], location: self.location_at(count), ..*self }
    }
}

pub(super) struct TextBuffer {
    stream: Stream,
    /// Whether the user has named the encoding. Its decoder marks what is not valid with U+FFFD.
    has_encoding: bool,
    chunk: Box<[u8]>,
    /// The bytes at its start that are not yet text: half a character, a CR that an LF may follow, or what is not valid.
    pending: usize,
    is_invalid: bool,
    is_last: bool,
    text: String,
    start: usize,
    location: Location,
    passed: Arc<AtomicU64>,
}

impl TextBuffer {
    /// Decodes by a byte-order mark, else by `encoding`, else as UTF-8.
    pub(super) fn new(stream: Stream, encoding: Option<&'static Encoding>) -> Self {
        let mut decoder = DecodeReaderBytesBuilder::new();
        Self {
            stream: Box::new(decoder.encoding(encoding).utf8_passthru(true).strip_bom(true).build(stream)),
            has_encoding: encoding.is_some(),
            chunk: vec![0; HEAD].into(),
            pending: 0,
            is_invalid: false,
            is_last: false,
            text: String::new(),
            start: 0,
            location: View::whole("").location,
            passed: Arc::default(),
        }
    }

    /// How many bytes of text it has passed.
    pub(super) fn counter(&self) -> Arc<AtomicU64> {
        Arc::clone(&self.passed)
    }

    pub(super) fn view(&self) -> View<'_> {
        View { text: &self.text[self.start..], location: self.location, is_last: self.is_last }
    }

    /// The start of the text, by which its format is told.
    pub(super) fn head(&mut self) -> Result<View<'_>, ReadError> {
        self.take(|view| (view.is_last || view.text.len() >= HEAD).then_some(((), 0)))?;
        let text = &self.text[..self.text.floor_char_boundary(HEAD)];
        Ok(View { text, is_last: self.is_last && text.len() == self.text.len(), ..self.view() })
    }

    /// Passes the text that `parse` takes, which gives a value and a length, or `None` if it needs more.
    pub(super) fn take<T>(
        &mut self,
        mut parse: impl FnMut(View) -> Option<(T, usize)>,
    ) -> Result<T, ReadError> {
        loop {
            if let Some((value, length)) = parse(self.view()) {
                self.advance(length);
                return Ok(value);
            }
            if self.is_last {
                return Err(ReadError::CutShort(format!("what starts at {} has no end", self.location)));
            }
            self.grow()?;
        }
    }

    pub(super) fn advance(&mut self, length: usize) {
        self.location = self.view().location_at(length);
        self.start += length;
        self.passed.fetch_add(length as u64, Ordering::Relaxed);
    }

    /// Passes the characters that `is_passed` accepts, and gives the one after them.
    pub(super) fn skip(&mut self, is_passed: impl Fn(char) -> bool) -> Result<Option<char>, ReadError> {
        self.take(|view| {
            let rest = view.text.trim_start_matches(&is_passed);
            (view.is_last || !rest.is_empty()).then(|| (rest.chars().next(), view.text.len() - rest.len()))
        })
    }

    /// A long record is parsed again each time, so then the buffer doubles, and the time stays linear.
    fn grow(&mut self) -> Result<(), ReadError> {
        self.text.drain(..std::mem::take(&mut self.start));
        if self.is_invalid {
            let location = Location { column: 1, ..self.view().location_at(self.text.len()) };
            let encoding = if self.has_encoding { "the encoding that was named" } else { "UTF-8" };
            return Err(Notice::new(
                format!("{location} is not valid text in {encoding}"),
                &[Remedy::Encoding],
            )
            .into());
        }
        if self.text.len() > limits::RECORD {
            let error = RecordError::past_limit(limits::RECORD, "bytes in one record").at(self.location);
            return Err(ReadError::Unreadable(error.to_string()));
        }
        let goal = if self.text.len() < HEAD { 0 } else { (2 * self.text.len()).min(limits::RECORD + 1) };
        self.read_some()?;
        while self.text.len() < goal && !self.is_last && !self.is_invalid {
            self.read_some()?;
        }
        Ok(())
    }

    fn read_some(&mut self) -> Result<(), ReadError> {
        let count = self.stream.read(&mut self.chunk[self.pending..])?;
        let bytes = &self.chunk[..self.pending + count];
        let mut valid = str::from_utf8(bytes).unwrap_or_else(|error| {
            self.is_invalid = error.error_len().is_some() || count == 0;
            bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid())
        });
        if let Some(end) = self.has_encoding.then(|| valid.find(char::REPLACEMENT_CHARACTER)).flatten() {
            (valid, self.is_invalid) = (&valid[..end], true);
        }
        self.is_last = count == 0 && !self.is_invalid;
        let valid = valid.strip_suffix('\r').filter(|_| count > 0 && !self.is_invalid).unwrap_or(valid);
        self.text.push_str(valid);
        let rest = valid.len()..bytes.len();
        self.pending = rest.len();
        self.chunk.copy_within(rest, 0);
        Ok(())
    }
}

/// Text from web pages has no-break spaces, and files that were joined have byte-order marks inside.
pub(super) fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r' | '\u{a0}' | '\u{feff}')
}

pub(super) const LINE_ENDS: [char; 2] = ['\n', '\r'];
