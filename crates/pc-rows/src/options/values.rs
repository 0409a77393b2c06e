//! The values that options take.

use std::fmt::Display;
use std::ops::RangeBounds;
use std::str::FromStr;

use pc_crs::Unit;
use pc_io::text::quoted;
use pc_io::{Coordinates, DecimalMark};
use pc_solver::Algorithm;
use pc_solver::chan_hair::{Case, Strategy};

use super::Format;

/// What is wrong with the value of an option.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct InvalidOption(pub(super) String);

impl InvalidOption {
    pub(super) fn expected(what: &str) -> Self {
        Self(format!("expected {what}"))
    }
}

type Choices<T> = &'static [(&'static str, T)];

pub(super) const ALGORITHMS: Choices<Algorithm> = &[
    ("auto", Algorithm::Auto),
    ("angle-search", Algorithm::AngleSearch),
    ("chan-hair", Algorithm::ChanHair),
    ("cell-search", Algorithm::CellSearch),
    ("boundary-search", Algorithm::BoundarySearch),
    ("rectangle-search", Algorithm::RectangleSearch),
];
pub(super) const STRATEGIES: Choices<Strategy> = &[
    ("sampling", Strategy::Sampling),
    ("randomized", Strategy::Randomized),
    ("parametric", Strategy::Parametric),
];
pub(super) const CASES: Choices<Case> =
    &[("2", Case::TwoContacts), ("3", Case::ThreeContacts), ("4", Case::FourContacts)];
pub(super) const COORDINATES: Choices<Coordinates> =
    &[("auto", Coordinates::Auto), ("planar", Coordinates::Planar), ("lonlat", Coordinates::LonLat)];
pub(super) const DECIMAL_MARKS: Choices<DecimalMark> =
    &[("point", DecimalMark::Point), ("comma", DecimalMark::Comma)];
pub(super) const GEOMETRIES: Choices<bool> = &[("copy", false), ("container", true)];
pub(super) const FORMATS: Choices<Format> = &[
    ("text", Format::Text),
    ("jsonl", Format::JsonLines),
    ("json", Format::Json),
    ("csv", Format::Csv),
    ("geojson", Format::GeoJson),
    ("geojsonl", Format::GeoJsonLines),
    #[cfg(feature = "geopackage")]
    ("gpkg", Format::GeoPackage),
    ("wkt", Format::Wkt),
    ("dxf", Format::Dxf),
    ("svg", Format::Svg),
];

pub(super) fn names<T>(choices: Choices<T>) -> Vec<&'static str> {
    choices.iter().map(|&(name, _)| name).collect()
}

/// The choice that `text` names, in any letter case.
pub(super) fn one_of<T: Copy>(choices: Choices<T>, text: &str) -> Result<T, InvalidOption> {
    let choice = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
    choice.map(|&(_, value)| value).ok_or_else(|| {
        let (last, others) = (choices[choices.len() - 1].0, names(&choices[..choices.len() - 1]).join(", "));
        InvalidOption(format!("{} is not one of {others} or {last}", quoted(text)))
    })
}

pub(super) fn parsed<T: FromStr<Err: Display>>(text: &str) -> Result<T, InvalidOption> {
    text.parse().map_err(|error: T::Err| InvalidOption(error.to_string()))
}

pub(super) fn within<T: FromStr + PartialOrd>(
    text: &str,
    range: impl RangeBounds<T>,
    what: &str,
) -> Result<T, InvalidOption> {
    text.parse().ok().filter(|value| range.contains(value)).ok_or_else(|| InvalidOption::expected(what))
}

pub(super) fn unit(text: &str) -> Result<Unit, InvalidOption> {
    Unit::named(text).ok_or(InvalidOption::expected("mm, cm, m, km, in, ft, yd or us-ft"))
}

pub(super) fn tolerance(text: &str) -> Result<f64, InvalidOption> {
    within(text, 0.0..f64::INFINITY, "a number such as 0.5, not negative and with no unit").map(f64::abs)
}

/// A number of steps. `none` is the greatest, which no search reaches.
pub(super) fn work_limit(text: &str) -> Result<u64, InvalidOption> {
    if text.eq_ignore_ascii_case("none") {
        return Ok(u64::MAX);
    }
    let with_exponent = || text.parse().ok().filter(|steps: &f64| *steps >= 0.0 && steps.fract() == 0.0);
    let steps = text.parse().ok().or_else(|| with_exponent().map(|steps| steps as u64));
    steps.ok_or(InvalidOption::expected("a whole number such as 5000 or 1e9, or `none`"))
}

pub(super) fn two_columns(text: &str) -> Result<[String; 2], InvalidOption> {
    let pair = text.split_once(',').map(|(a, b)| [a, b].map(|name| name.trim().to_owned()));
    pair.filter(|[a, b]| !a.is_empty() && !b.is_empty() && a != b && !b.contains(','))
        .ok_or(InvalidOption::expected("two different headings or column numbers, as in length,width or 2,3"))
}
