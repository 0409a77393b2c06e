//! What a cell such as `1,250` means where it stands.

use pc_crs::Unit;

use super::number::{DecimalMark, Reading};
use super::quoted;
use crate::{Length, RecordError, Remedy};

/// What is known of the decimal mark of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimals {
    /// The user has said so, or the table's other numbers show it.
    Known(DecimalMark),
    /// This mark goes with the format. That makes it a decimal mark, but not the other one a separator.
    Usual(DecimalMark),
    /// The table uses both.
    Mixed,
}

/// What a cell leaves unsaid, since its table says it. The default is that of JSON and of a command line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Notation {
    /// How its numbers are written.
    pub decimals: Decimals,
    /// The unit of a bare number.
    pub unit: Option<Unit>,
}

impl Default for Notation {
    fn default() -> Self {
        Self { decimals: Decimals::Usual(DecimalMark::Point), unit: None }
    }
}

impl Notation {
    /// The length or the bare number in `text`; `None` if it is neither.
    ///
    /// # Errors
    /// If its decimal mark is in doubt.
    pub fn read(self, text: &str) -> Result<Option<Length>, RecordError> {
        let Some((reading, unit)) = Length::read(text) else { return Ok(None) };
        let value = match (reading, self.decimals) {
            (Reading::Certain(value, _), _) => value,
            (Reading::Doubtful { mark, as_decimal, .. }, Decimals::Known(own) | Decimals::Usual(own))
                if own == mark =>
            {
                as_decimal
            }
            (Reading::Doubtful { as_thousands, .. }, Decimals::Known(_)) => as_thousands,
            _ => {
                let message = format!("{} could have a decimal mark or a thousands separator", quoted(text));
                return Err(RecordError::malformed(message).with_remedy(Remedy::DecimalMark));
            }
        };
        Ok(Some(Length { value, unit }.or(self.unit)))
    }
}

/// Reads a length as it is typed on a command line, where `1.250` is 1.25 and `1,250` is refused.
impl std::str::FromStr for Length {
    type Err = RecordError;

    fn from_str(text: &str) -> Result<Self, RecordError> {
        let complaint =
            || RecordError::malformed(format!("{} is not a length such as 0.5, 30mm or 5ft", quoted(text)));
        Notation::default().read(text).ok().flatten().ok_or_else(complaint)
    }
}

/// A property that is not blank, with what is needed to read it.
#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    /// The property's name.
    pub heading: &'a str,
    /// Its value, trimmed.
    pub text: &'a str,
    /// How its numbers are written.
    pub notation: Notation,
}

impl Cell<'_> {
    /// The length or the bare number in it; `None` if it is neither.
    ///
    /// # Errors
    /// If its decimal mark is in doubt.
    pub fn length(self) -> Result<Option<Length>, RecordError> {
        self.notation
            .read(self.text)
            .map_err(|doubt| doubt.with_context(format_args!("its {}", quoted(self.heading))))
    }
}
