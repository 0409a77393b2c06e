//! The turns that a shape may take.

use std::borrow::Cow;
use std::ops::RangeInclusive;
use std::str::FromStr;

use itertools::Itertools;
use pc_geom::{Angle, ConvexPolygon, Point, Region};

use super::angle_interval::AngleInterval;
use super::bounding_rectangle::long_axis;

/// A set of allowed turns, counter-clockwise. It is never empty.
///
/// As text it is `any`, `none`, or a list of degrees and closed ranges of degrees, such as `-5..5,90`.
///
/// ```
/// use pc_solver::Rotation;
///
/// let along_the_grain: Rotation = "-5..5,175..185".parse()?;
/// assert_eq!(along_the_grain, Rotation::ranges([-5.0..=5.0, 175.0..=185.0])?);
/// assert!(along_the_grain.allows(-178.0) && !along_the_grain.allows(90.0));
/// # Ok::<(), pc_solver::RotationError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Rotation {
    /// The intervals, in rising order from -180 to 180 degrees. They overlap only at their ends.
    intervals: Cow<'static, [AngleInterval]>,
}

/// What is wrong with a set of turns.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum RotationError {
    /// The set holds no turn.
    #[error("no angle is allowed; `none` allows just 0 degrees")]
    Empty,
    /// This item of the text is neither a number nor a range.
    #[error("{0:?} is not a number of degrees or a range such as -30..30; `any` and `none` stand alone")]
    Malformed(String),
    /// An angle is NaN or infinite.
    #[error("{0} is not a finite number of degrees")]
    NotFinite(f64),
    /// A range runs from high to low.
    #[error("the range {0}..{1} must have its low end first; to pass through 0, write one like -10..10")]
    Reversed(f64, f64),
}

impl Rotation {
    /// Every turn.
    pub const ANY: Self = Self { intervals: Cow::Borrowed(&AngleInterval::QUADRANTS) };

    /// No turn: the shape is only moved and scaled.
    pub const NONE: Self = Self { intervals: Cow::Borrowed(&[AngleInterval::single(Angle::ZERO)]) };

    /// Just these turns, in degrees.
    pub fn angles(degrees: impl IntoIterator<Item = f64>) -> Result<Self, RotationError> {
        Self::ranges(degrees.into_iter().map(|angle| angle..=angle))
    }

    /// The turns in these ranges of degrees, modulo 360.
    pub fn ranges(ranges: impl IntoIterator<Item = RangeInclusive<f64>>) -> Result<Self, RotationError> {
        let mut spans: Vec<(f64, f64)> =
            ranges.into_iter().map(within_one_turn).flatten_ok().try_collect()?;
        spans.sort_by(|a, b| a.0.total_cmp(&b.0));
        let merged =
            spans.into_iter().coalesce(|a, b| if b.0 <= a.1 { Ok((a.0, a.1.max(b.1))) } else { Err((a, b)) });
        let intervals: Vec<AngleInterval> =
            merged.flat_map(|(low, high)| AngleInterval::covering(low, high)).collect();
        if intervals.is_empty() {
            Err(RotationError::Empty)
        } else {
            Ok(Self { intervals: intervals.into() })
        }
    }

    /// Whether the turn by so many degrees is in the set.
    pub fn allows(&self, degrees: f64) -> bool {
        let degrees = Angle::from_degrees(degrees).degrees();
        let later = self.intervals.partition_point(|interval| interval.degrees().start() <= &degrees);
        let wraps = degrees == 180.0 && *self.intervals[0].degrees().start() == -180.0;
        wraps || later > 0 && self.intervals[later - 1].degrees().contains(&degrees)
    }

    /// The same rotations, counted from the long side of the least rectangle round `region` and not from the x axis.
    ///
    /// Of rectangles within 0.1% of the least area, that of least perimeter counts. If that leaves a choice, as a square
    /// does, the side nearest to the x axis counts.
    ///
    /// ```
    /// use pc_solver::{Region, Rotation};
    ///
    /// let strip = Region::without_holes([[0.0, 0.0], [9.0, 9.0], [8.0, 10.0], [-1.0, 1.0]])?;
    /// assert_eq!(Rotation::angles([0.0, 90.0])?.aligned_with(&strip), Rotation::angles([45.0, 135.0])?);
    /// # Ok::<(), pc_solver::Error>(())
    /// ```
    #[must_use]
    pub fn aligned_with(&self, region: &Region) -> Self {
        let hull = ConvexPolygon::hull(region.parts().iter().flat_map(|part| part.outer().corners()));
        self.shifted(hull.map_or(0.0, |hull| long_axis(&hull).degrees()))
    }

    /// The set with so many degrees added to each rotation.
    #[must_use]
    pub fn shifted(&self, degrees: f64) -> Self {
        let ranges = self.intervals.iter().map(|interval| interval.degrees().into_inner());
        let shifted = || Self::ranges(ranges.map(|(low, high)| low + degrees..=high + degrees)).ok();
        (degrees != 0.0 && !self.is_any()).then(shifted).flatten().unwrap_or_else(|| self.clone())
    }

    /// The lesser allowed rotation to `direction` or to its opposite, one of which must be allowed but for rounding.
    pub(crate) fn allowed_along(&self, direction: Point) -> Angle {
        let forward = if (direction.x, direction.y) > (0.0, 0.0) { direction } else { -direction };
        let allowed = |direction: Point| {
            let mut ends = self.intervals.iter().flat_map(|interval| [interval.start, interval.end]);
            let named = ends.find(|end| (end.direction() - direction).length() < 1e-14);
            named.or(Some(Angle::of(direction)).filter(|angle| self.is_any() || self.allows(angle.degrees())))
        };
        allowed(forward).or_else(|| allowed(-forward)).unwrap_or(Angle::of(forward))
    }

    /// The least rotations of the set that stand for all the others, if the problem repeats `order` times in a turn.
    pub(crate) fn sector(&self, order: usize) -> Cow<'_, [AngleInterval]> {
        if order == 2 && self.is_any() {
            return Cow::Borrowed(&self.intervals[1..3]);
        }
        let period = 360.0 / order as f64;
        let spans = self.intervals.iter().map(|interval| interval.degrees().into_inner());
        let spans = spans.coalesce(|a, b| if b.0 <= a.1 { Ok((a.0, b.1)) } else { Err((a, b)) });
        let starts = spans
            .filter(|(low, high)| high - low > period)
            .map(|(low, high)| (-0.5 * period).min(high - period).max(low));
        match starts.min_by(|a, b| (a + 0.5 * period).abs().total_cmp(&(b + 0.5 * period).abs())) {
            Some(start) => AngleInterval::covering(start, start + period).collect(),
            None => Cow::Borrowed(&self.intervals),
        }
    }

    /// The same directions of a line, from -90 to 90 degrees.
    pub(crate) fn modulo_half_turn(&self) -> Self {
        let folded = self.intervals.iter().map(|interval| match interval.degrees().into_inner() {
            (low, high) if high > 90.0 => low - 180.0..=high - 180.0,
            (low, high) if high <= -90.0 => low + 180.0..=high + 180.0,
            (low, high) => low..=high,
        });
        Self::ranges(folded).unwrap_or_else(|_| self.clone())
    }

    pub(crate) fn intervals(&self) -> &[AngleInterval] {
        &self.intervals
    }

    pub(crate) fn is_any(&self) -> bool {
        *self.intervals == AngleInterval::QUADRANTS
    }
}

/// The one or two spans between -180 and 180 degrees that make up `range`.
fn within_one_turn(range: RangeInclusive<f64>) -> Result<Vec<(f64, f64)>, RotationError> {
    let (low, high) = range.into_inner();
    if let Some(&end) = [low, high].iter().find(|end| !end.is_finite()) {
        return Err(RotationError::NotFinite(end));
    }
    let [start, end] = [low, high].map(|degrees| Angle::from_degrees(degrees).degrees());
    match high - low {
        ..0.0 => Err(RotationError::Reversed(low, high)),
        360.0.. => Ok(vec![(-180.0, 180.0)]),
        _ if start <= end => Ok(vec![(start, end)]),
        _ if start == 180.0 => Ok(vec![(-180.0, end)]),
        _ => Ok(vec![(start, 180.0), (-180.0, end)]),
    }
}

impl Default for Rotation {
    fn default() -> Self {
        Self::ANY
    }
}

impl FromStr for Rotation {
    type Err = RotationError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.trim().to_ascii_lowercase().as_str() {
            "any" => Ok(Self::ANY),
            "none" => Ok(Self::NONE),
            "" => Err(RotationError::Empty),
            _ => Self::ranges(text.split(',').map(parse_range).collect::<Result<Vec<_>, _>>()?),
        }
    }
}

fn parse_range(item: &str) -> Result<RangeInclusive<f64>, RotationError> {
    let (low, high) = item.split_once("..").unwrap_or((item, item));
    // `0...5` could end at 5 or at a half.
    match (low.trim().parse(), high.trim().parse(), item.contains("...")) {
        (Ok(low), Ok(high), false) => Ok(low..=high),
        _ => Err(RotationError::Malformed(item.to_owned())),
    }
}
