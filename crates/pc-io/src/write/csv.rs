//! Lines of CSV.

use std::borrow::Cow;
use std::io::{self, Write};

use csv::{QuoteStyle, Terminator, WriterBuilder};
use itertools::Itertools;

use super::Entry;

/// Writes one line. Text that a spreadsheet would run as a formula gets an apostrophe in front.
///
/// # Errors
/// If a write fails.
pub fn write_line<'a>(out: impl Write, entries: impl IntoIterator<Item = Entry<'a>>) -> io::Result<()> {
    let texts = entries.into_iter().map(|entry| match entry {
        Entry::Null => "".into(),
        Entry::Property(value) => inert(value.as_text().unwrap_or_default().into()),
        Entry::Bool(flag) => if flag { "true" } else { "false" }.into(),
        Entry::Integer(integer) => integer.to_string().into(),
        Entry::Real(real) => serde_json::Value::from(real).to_string().into(),
        Entry::Text(text) => inert(text),
    });
    let cells = texts.collect_vec();
    // Some spreadsheets split at semicolons and tabs too, and readers trim what has no quotes.
    let is_fragile = cells.iter().any(|cell| cell.contains([';', '\t']) || cell.trim() != cell);
    let style = if is_fragile { QuoteStyle::NonNumeric } else { QuoteStyle::Necessary };
    let mut builder = WriterBuilder::new();
    let mut writer =
        builder.quote_style(style).terminator(Terminator::Any(b'\n')).buffer_capacity(1024).from_writer(out);
    writer.write_record(cells.iter().map(|cell| cell.as_bytes()))?;
    writer.flush()
}

/// The text, with an apostrophe in front if it would be a formula.
fn inert(text: Cow<str>) -> Cow<str> {
    if is_formula(&text) { format!("'{text}").into() } else { text }
}

/// Whether a spreadsheet might run the text. A negative number is only a number.
fn is_formula(text: &str) -> bool {
    let is_negative_number = text.starts_with('-') && text.parse().is_ok_and(f64::is_finite);
    text.starts_with(['\t', '\r'])
        || (text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
            && !is_negative_number)
}
