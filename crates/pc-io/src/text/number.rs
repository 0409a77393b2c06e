//! Numbers as people and spreadsheets write them: `12,5`, `1,234.5`, `1 234,5`.

/// The mark between the whole part of a number and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// Spaces and apostrophes that can only separate thousands.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// What a spelling can mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Reading {
    /// The value, and the decimal mark that the spelling shows its writer to use.
    Certain(f64, Option<DecimalMark>),
    /// Like `1,250`.
    Doubtful {
        /// The mark that it has.
        mark: DecimalMark,
        /// Its value if that is the decimal mark.
        as_decimal: f64,
        /// Its value if that separates thousands.
        as_thousands: f64,
    },
}

/// What `text` means; `None` if it is no number under either decimal mark. NaN and infinity are numbers here.
pub(crate) fn read(text: &str) -> Option<Reading> {
    let text = text.trim();
    // Most numbers are plain, and have other than three decimals.
    if let Ok(value) = text.parse()
        && text.rfind('.').is_none_or(|point| point + 4 != text.len())
    {
        return Some(Reading::Certain(value, text.contains('.').then_some(DecimalMark::Point)));
    }
    let (sign, size) = match text.strip_prefix(['-', '−']) {
        Some(size) => (-1.0, size),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    };
    if size.starts_with(['+', '-']) {
        return None;
    }
    let value = |decimal, other| read_with(size, decimal, other).map(|size| sign * size);
    Some(match (value('.', ','), value(',', '.')) {
        (Some(as_decimal), Some(as_thousands)) if size.contains('.') => {
            Reading::Doubtful { mark: DecimalMark::Point, as_decimal, as_thousands }
        }
        (Some(as_thousands), Some(as_decimal)) if size.contains(',') => {
            Reading::Doubtful { mark: DecimalMark::Comma, as_decimal, as_thousands }
        }
        (Some(value), Some(_)) => Reading::Certain(value, None),
        (Some(value), None) => Reading::Certain(value, Some(DecimalMark::Point)),
        (None, Some(value)) => Reading::Certain(value, Some(DecimalMark::Comma)),
        (None, None) => return None,
    })
}

fn read_with(text: &str, decimal: char, other: char) -> Option<f64> {
    let is_separator = |c: char| c == other || SPACERS.contains(&c);
    let (whole, fraction) = text.split_once(decimal).unwrap_or((text, ""));
    if !whole.contains(is_separator) {
        return match decimal {
            '.' => text.parse().ok(),
            _ if text.ends_with(decimal) => None,
            _ => text.replacen(decimal, ".", 1).parse().ok(),
        };
    }
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = whole.split(is_separator);
    let first = groups.next()?;
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3 && is_digits(group));
    is_grouped.then(|| format!("{}.{fraction}", whole.replace(is_separator, "")).parse().ok())?
}
