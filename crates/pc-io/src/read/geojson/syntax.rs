//! The call of `serde_json`, and what is done with a text that it refuses.

use serde::de::{DeserializeSeed, IgnoredAny};

use crate::RecordError;
use crate::limits;
use crate::read::text_buffer::View;

/// Starts each text of a sequence in RFC 7464.
pub(super) const RECORD_SEPARATOR: char = '\x1e';

pub(super) enum Stop {
    /// The text ran out, so more of it might mend the value.
    AtEnd,
    RecordError(RecordError),
}

/// The value that starts `view`, and its length.
pub(super) fn parse_start<'a, S: DeserializeSeed<'a>>(
    view: View<'a>,
    seed: S,
) -> Result<(S::Value, usize), Stop> {
    let mut parser = serde_json::Deserializer::from_str(view.text);
    let error = match seed.deserialize(&mut parser) {
        Ok(value) => return Ok((value, parser.into_iter::<IgnoredAny>().byte_offset())),
        Err(error) if error.is_eof() => return Err(Stop::AtEnd),
        Err(error) => error,
    };
    let above: usize =
        view.text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let offset = above + error.column();
    let words = error.to_string();
    let error = match words.rsplit_once(" at line ").map_or(&*words, |(words, _)| words) {
        // A number that is cut off is reported as a bad one.
        "invalid number" | "number out of range" if offset >= view.text.len() => return Err(Stop::AtEnd),
        "number out of range" => RecordError::not_finite(),
        "recursion limit exceeded" => RecordError::past_limit(limits::DEPTH, "levels of nesting"),
        words => RecordError::malformed(words),
    };
    Err(Stop::RecordError(error.at(view.location_at(offset.clamp(1, view.text.len()) - 1))))
}

/// The characters of `text` with their offsets, and whether each is in a string. A string ends with its line at the
/// latest, so that one lost quote does not turn all the others round.
fn characters(text: &str) -> impl Iterator<Item = (usize, char, bool)> {
    text.char_indices().scan((false, false), |(is_in_string, is_escaped), (offset, c)| {
        *is_in_string ^= c == '"' && !*is_escaped;
        *is_in_string &= !matches!(c, '\n' | '\r' | RECORD_SEPARATOR);
        *is_escaped = *is_in_string && c == '\\' && !*is_escaped;
        Some((offset, c, *is_in_string))
    })
}

/// Valid JSON without its white space.
pub(super) fn compact(text: &str) -> String {
    characters(text)
        .filter(|&(_, c, is_in_string)| is_in_string || !c.is_whitespace())
        .map(|(_, c, _)| c)
        .collect()
}

/// The most brackets that are open at once in `text`.
pub(super) fn depth(text: &str) -> usize {
    let marks = characters(text).filter(|&(.., is_in_string)| !is_in_string).map(|(_, c, _)| c);
    let step = |open: &mut usize, c| {
        *open =
            (*open + usize::from(matches!(c, '{' | '['))).saturating_sub(usize::from(matches!(c, '}' | ']')));
        Some(*open)
    };
    marks.scan(0, step).max().unwrap_or(0)
}

/// The length of the bad object that starts `text`. Only braces count, so a lost square bracket spoils no more than
/// its own feature. In a sequence, it also ends where a line or a separator starts the next text.
pub(super) fn object_end(text: &str, is_in_sequence: bool) -> Option<usize> {
    let mut depth = 0_usize;
    for (offset, c, _) in characters(text).filter(|&(.., is_in_string)| !is_in_string) {
        match c {
            RECORD_SEPARATOR if is_in_sequence => return Some(offset),
            '{' if is_in_sequence && text[..offset].ends_with(['\n', '\r']) => return Some(offset),
            '{' => depth += 1,
            '}' if depth <= 1 => return Some(offset + 1),
            '}' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// The text with what common writers add to JSON put right: `NaN` and `Infinity` become null, and tabs and lone
/// backslashes in strings are escaped.
pub(super) fn standardised(text: &str) -> String {
    let (mut standard, mut done) = (String::with_capacity(text.len()), 0);
    for (offset, c, is_in_string) in characters(text) {
        let rest = &text[offset..];
        let word = || ["NaN", "Infinity", "-Infinity"].into_iter().find(|word| rest.starts_with(word));
        let is_escape = || rest[1..].starts_with(['"', '\\', '/', 'b', 'f', 'n', 'r', 't', 'u']);
        let (length, replacement) = match (c, is_in_string) {
            _ if offset < done => continue,
            ('\t', true) => (1, "\\t"),
            ('\\', true) if is_escape() => (2, &rest[..2]),
            ('\\', true) => (1, "\\\\"),
            ('N' | 'I' | '-', false) if let Some(word) = word() => (word.len(), "null"),
            _ => (c.len_utf8(), &rest[..c.len_utf8()]),
        };
        standard += replacement;
        done = offset + length;
    }
    standard
}
