//! Units of length, and their names in several languages.

use std::fmt;

/// A unit of length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    name: &'static str,
    /// A whole number for most units, so that 24 in is the double nearest to 609.6 mm.
    micrometres: f64,
}

/// Each unit, and its other spellings in lower case. A final `s` or full stop may follow any of them.
const UNITS: [(Unit, &[&str]); 9] = [
    (Unit::MILLIMETRE, &["millimetre", "millimeter", "millimètre", "milímetro", "millimetri", "мм"]),
    (Unit::new("cm", 1e4), &["centimetre", "centimeter", "centimètre", "centímetro", "centimetri", "см"]),
    (Unit::new("dm", 1e5), &["decimetre", "decimeter"]),
    (Unit::METRE, &["metre", "meter", "mtr", "mètre", "metro", "metri", "м"]),
    (Unit::new("km", 1e9), &["kilometre", "kilometer"]),
    (
        Unit::INCH,
        &["inch", "inches", "zoll", "pouce", "pulgada", "polegada", "pollici", "\"", "''", "″", "”"],
    ),
    (Unit::FOOT, &["foot", "feet", "pied", "'", "′", "’"]),
    (Unit::new("yd", 914_400.0), &["yard"]),
    (
        Unit::new("us-ft", 1.2e9 / 3937.0),
        &["us ft", "us_ft", "usft", "ft us", "ftus", "us survey foot", "us survey feet"],
    ),
];

impl Unit {
    /// `mm`
    pub const MILLIMETRE: Self = Self::new("mm", 1e3);
    /// `m`
    pub const METRE: Self = Self::new("m", 1e6);
    /// `in`
    pub const INCH: Self = Self::new("in", 25_400.0);
    /// `ft`, the international foot.
    pub const FOOT: Self = Self::new("ft", 304_800.0);

    const fn new(name: &'static str, micrometres: f64) -> Self {
        Self { name, micrometres }
    }

    /// The unit that `text` spells, in any letter case.
    pub fn named(text: &str) -> Option<Self> {
        let text = text.trim().trim_end_matches('.').to_lowercase();
        let singular = text.strip_suffix('s').filter(|word| word.len() > 1);
        let spells = |spelling: &str| text == spelling || singular == Some(spelling);
        let found =
            UNITS.iter().find(|(unit, others)| spells(unit.name) || others.iter().copied().any(spells));
        found.map(|&(unit, _)| unit)
    }

    /// The unit of this size. One that has no name here, such as a surveyor's link, is called `map-unit`.
    pub fn of_metres(metres: f64) -> Self {
        let known =
            UNITS.iter().map(|&(unit, _)| unit).find(|unit| (unit.metres() / metres - 1.0).abs() < 1e-9);
        known.unwrap_or(Self::new("map-unit", metres * 1e6))
    }

    /// Its short name, such as `mm`.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// Its name where that follows the word "in".
    pub fn in_prose(self) -> &'static str {
        if self == Self::INCH { "inches" } else { self.name }
    }

    /// Its length in metres.
    pub fn metres(self) -> f64 {
        self.micrometres / 1e6
    }

    /// Converts `value` from this unit to `other`.
    pub fn convert(self, value: f64, other: Self) -> f64 {
        if self == other { value } else { value * self.micrometres / other.micrometres }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
