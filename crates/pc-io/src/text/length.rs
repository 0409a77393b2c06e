//! Lengths as people write them: `720 mm`, `23½"`, `1' 11-5/8"`.

use std::fmt;

use pc_crs::Unit;

use super::number::{self, Reading};

/// A number, and the unit that it names.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Length {
    /// The number, which may be negative, infinite or NaN.
    pub value: f64,
    /// The unit, if it names one.
    pub unit: Option<Unit>,
}

impl Length {
    /// What `text` can mean as a number or a fraction, with a unit or in feet and inches. A `~` before it, by
    /// which a cut list marks a size as rounded, is passed over.
    pub(crate) fn read(text: &str) -> Option<(Reading, Option<Unit>)> {
        let text = text.strip_prefix('~').map_or(text, str::trim_start);
        if let Some(reading) = number::read(text) {
            return Some((reading, None));
        }
        let (amount, unit) = split_unit(text.trim())?;
        let in_inches = || Some((feet_and_inches(amount)?, Some(Unit::INCH)));
        let plain = number::read(amount).or_else(|| mixed_number(amount)).map(|reading| (reading, unit));
        plain.or_else(|| unit.is_none_or(|unit| unit == Unit::INCH).then(in_inches)?)
    }

    /// The same length, in `unit` if it names none.
    #[must_use]
    pub fn or(self, unit: Option<Unit>) -> Self {
        Self { unit: self.unit.or(unit), ..self }
    }

    /// Its value in `unit`. If either has none, they are taken to have the same.
    pub fn value_in(self, unit: Option<Unit>) -> f64 {
        self.unit.zip(unit).map_or(self.value, |(own, unit)| own.convert(self.value, unit))
    }

    /// Two lengths that belong together, in the first unit that they name. So `20x30ft` is in feet throughout.
    pub fn pair([first, second]: [Self; 2]) -> ([f64; 2], Option<Unit>) {
        let unit = first.unit.or(second.unit);
        ([first.value, second.value_in(unit)], unit)
    }
}

impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.value, self.unit.map_or("", Unit::name))
    }
}

/// The text up to its last digit, and the unit after that. `None` if something else follows.
fn split_unit(text: &str) -> Option<(&str, Option<Unit>)> {
    let amount = text.trim_end_matches(|c: char| !c.is_numeric());
    match &text[amount.len()..] {
        "" => Some((amount, None)),
        suffix => Some((amount, Some(Unit::named(suffix)?))),
    }
}

/// `1' 11-5/8` or `5 ft 6`, in inches.
fn feet_and_inches(text: &str) -> Option<Reading> {
    let (feet, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit())?);
    let (mark, inches) = rest.split_at(rest.find(char::is_numeric)?);
    if Unit::named(mark.trim_end_matches([' ', '-']))? != Unit::FOOT {
        return None;
    }
    let (Reading::Certain(inches, _) | Reading::Doubtful { as_decimal: inches, .. }) =
        number::read(inches).or_else(|| mixed_number(inches))?;
    let feet = f64::from(feet.parse::<u32>().ok()?);
    (inches < 12.0).then_some(Reading::Certain(12.0 * feet + inches, None))
}

/// `3/4`, `23 1/2`, `23-1/2` or `23½`.
fn mixed_number(text: &str) -> Option<Reading> {
    const SIGNS: [(char, &str); 9] = [
        ('½', "1/2"),
        ('⅓', "1/3"),
        ('⅔', "2/3"),
        ('¼', "1/4"),
        ('¾', "3/4"),
        ('⅛', "1/8"),
        ('⅜', "3/8"),
        ('⅝', "5/8"),
        ('⅞', "7/8"),
    ];
    let sign = SIGNS.iter().find_map(|&(sign, fraction)| Some((text.strip_suffix(sign)?, fraction)));
    let (whole, fraction) = sign.or_else(|| text.rsplit_once([' ', '\u{a0}', '-'])).unwrap_or(("", text));
    // A leading zero is a sign of a date, into which spreadsheets turn fractions.
    let count = |digits: &str| digits.parse::<u32>().ok().filter(|_| !digits.starts_with('0')).map(f64::from);
    let (above, below) = fraction.split_once(['/', '⁄'])?;
    let fraction = count(above)? / count(below)?;
    let whole = match whole.trim_end_matches([' ', '\u{a0}', '-']) {
        "" if !text.starts_with('-') => 0,
        whole => whole.parse::<u32>().ok().filter(|_| fraction < 1.0)?,
    };
    Some(Reading::Certain(f64::from(whole) + fraction, None))
}
