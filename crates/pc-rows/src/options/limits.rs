//! What a rectangle must be like, as people write it: `4..9`, `12ft..`, `80m²`.

use std::ops::Bound;
use std::str::FromStr;

use pc_crs::Unit;
use pc_io::Length;
use pc_io::text::{after_prefix, quoted};
use pc_solver::RectangleLimits;

use super::InvalidOption;

/// A closed range of lengths: `4..9`, `4..`, `..9`, or `4` for exactly that. By default it has no ends.
///
/// An end with no unit has that of the other, so `4..9ft` is in feet throughout.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Interval {
    low: Option<Length>,
    high: Option<Length>,
}

impl Interval {
    /// The units that its ends name.
    fn units(self) -> impl Iterator<Item = Unit> {
        [self.low, self.high].into_iter().flatten().filter_map(|end| end.unit)
    }

    fn bounds(self, value: impl Fn(Length) -> f64) -> (Bound<f64>, Bound<f64>) {
        let bound = |end: Option<Length>| end.map_or(Bound::Unbounded, |end| Bound::Included(value(end)));
        (bound(self.low), bound(self.high))
    }
}

impl FromStr for Interval {
    type Err = InvalidOption;

    fn from_str(text: &str) -> Result<Self, InvalidOption> {
        let (low, high) = text.split_once("..").unwrap_or((text, text));
        let end = |text: &str| (!text.trim().is_empty()).then(|| text.parse::<Length>()).transpose();
        // `0...5` could end at 5 or at a half.
        match (end(low), end(high), text.contains("...")) {
            (Ok(low), Ok(high), false) if low.or(high).is_some() => {
                let unit = Self { low, high }.units().next();
                Ok(Self { low: low.map(|end| end.or(unit)), high: high.map(|end| end.or(unit)) })
            }
            _ => Err(InvalidOption(format!("{} is not a range such as 4..9, 4.., ..9 or 4", quoted(text)))),
        }
    }
}

/// A number of square units: `80`, `80m2`, `80 m²`, `900 sq ft` or `0.5ha`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Area {
    value: f64,
    /// The side of each square.
    unit: Option<Unit>,
}

impl FromStr for Area {
    type Err = InvalidOption;

    fn from_str(text: &str) -> Result<Self, InvalidOption> {
        let square_of = |name: &str| {
            let side = ["^2", "2", "²"].into_iter().find_map(|power| name.strip_suffix(power));
            let side = side.or_else(|| after_prefix(name, "sq").map(|side| side.trim_start_matches('.')));
            match name.to_lowercase().as_str() {
                "" => Some((1.0, None)),
                "ha" => Some((1e4, Some(Unit::METRE))),
                "acre" | "acres" => Some((43_560.0, Some(Unit::FOOT))),
                _ => Some((1.0, Some(Unit::named(side?)?))),
            }
        };
        let starts_unit = |c: char| c.is_alphabetic() && !matches!(c, 'e' | 'E');
        let (amount, name) = text.split_at(text.find(starts_unit).unwrap_or(text.len()));
        match (amount.parse(), square_of(name.trim())) {
            (Ok(Length { value, unit: None }), Some((count, unit))) => {
                Ok(Self { value: value * count, unit })
            }
            _ => Err(InvalidOption(format!("{} is not an area such as 80, 80m2 or 900sqft", quoted(text)))),
        }
    }
}

/// The limits on a rectangle, each in its own unit. By default there are none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Limits {
    /// The long side.
    pub length: Interval,
    /// The short side.
    pub width: Interval,
    /// The length over the width.
    pub ratio: Interval,
    /// An area for which room is to be found or ruled out, in place of the greatest.
    pub area: Option<Area>,
}

impl Limits {
    /// The units that they name.
    pub(crate) fn units(self) -> impl Iterator<Item = Unit> {
        self.length.units().chain(self.width.units()).chain(self.area.and_then(|area| area.unit))
    }

    /// The same limits in `unit`, which is the containers'. Those that name none are in `bare_unit`, if there is one.
    ///
    /// # Errors
    /// If a range is inverted or negative, or the ratio is under 1 or has a unit.
    pub(crate) fn resolve(
        self,
        bare_unit: Option<Unit>,
        unit: Option<Unit>,
    ) -> Result<RectangleLimits, InvalidOption> {
        if let Some(unit) = self.ratio.units().next() {
            let unit = unit.in_prose();
            return Err(InvalidOption(format!("the ratio is a plain number, and cannot be in {unit}")));
        }
        let convert = |length: Length| length.or(bare_unit).value_in(unit);
        // The solver would refuse these too, but in numbers that the user has not written.
        for (name, Interval { low, high }) in [("length", self.length), ("width", self.width)] {
            let complaint = match (low, high) {
                (Some(end), _) | (_, Some(end)) if end.value < 0.0 => format!("0 or more, not {end}"),
                (Some(low), Some(high)) if convert(high) < convert(low) => {
                    format!("a range whose high end is no less than its low end, not {low}..{high}")
                }
                _ => continue,
            };
            return Err(InvalidOption(format!("the {name} must be {complaint}")));
        }
        let mut limits = RectangleLimits::new()
            .length(self.length.bounds(convert))
            .width(self.width.bounds(convert))
            .ratio(self.ratio.bounds(|ratio| ratio.value));
        if let Some(Area { value, unit }) = self.area {
            limits = limits.area(convert(Length { value: convert(Length { value, unit }), unit }));
        }
        limits.validate().map(|()| limits).map_err(|error| InvalidOption(error.to_string()))
    }
}
