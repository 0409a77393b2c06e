//! Which decimal mark a table has.

use crate::text::number::{DecimalMark, Reading};
use crate::{Decimals, Length, Location, Notation, Notice, Remedy};

/// Refuses the table if one of its first `numbers` is left in doubt.
pub(super) fn detect<'a>(
    numbers: impl Iterator<Item = (Location, &'a str)> + Clone,
    delimiter: u8,
    given: Option<DecimalMark>,
) -> Result<Decimals, Notice> {
    let is_shown = |mark| {
        let shows = |text| matches!(Length::read(text), Some((Reading::Certain(_, m), _)) if m == Some(mark));
        numbers.clone().any(|(_, text)| shows(text))
    };
    let decimals = match (given, is_shown(DecimalMark::Point), is_shown(DecimalMark::Comma)) {
        (Some(mark), ..) => Decimals::Known(mark),
        (None, true, true) => Decimals::Mixed,
        (None, true, false) => Decimals::Known(DecimalMark::Point),
        (None, false, true) => Decimals::Known(DecimalMark::Comma),
        (None, false, false) if delimiter == b';' => Decimals::Usual(DecimalMark::Comma),
        (None, false, false) => Decimals::Usual(DecimalMark::Point),
    };
    for (location, text) in numbers {
        Notation { decimals, unit: None }
            .read(text)
            .map_err(|doubt| Notice::new(format!("{location}: {doubt}"), &[Remedy::DecimalMark]))?;
    }
    Ok(decimals)
}
