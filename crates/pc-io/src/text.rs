//! Users' text on its way in and out.

pub(crate) mod heading;
pub(crate) mod length;
pub(crate) mod notation;
pub(crate) mod number;

use std::borrow::Cow;

/// The text with its control characters spelt out, so that it stays on one line and cannot steer a terminal.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}') {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// At most `length` characters of the text, with a mark if more were left out.
pub fn shortened(text: &str, length: usize) -> Cow<'_, str> {
    match text.char_indices().nth(length) {
        Some((end, _)) => Cow::Owned(format!("{}…", &text[..end])),
        None => Cow::Borrowed(text),
    }
}

/// The start of some input, fit to stand in a message.
pub fn quoted(bytes: impl AsRef<[u8]>) -> String {
    format!("`{}`", printable(&shortened(&String::from_utf8_lossy(bytes.as_ref()), 40)))
}

/// What follows `prefix`, in any letter case, at the start of `text`.
pub fn after_prefix<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// `name`, or else the first of `name_2`, `name_3` and so on that is not taken.
pub fn unused_name(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut candidate = name.to_owned();
    let mut number = 1;
    while is_taken(&candidate) {
        number += 1;
        candidate = format!("{name}_{number}");
    }
    candidate
}
