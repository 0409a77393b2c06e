//! What a rectangle must be like.

use std::ops::{Bound, RangeBounds};

use super::error::{Error, check_distance};

/// Limits on the rectangle that [`Solver::rectangle`](crate::Solver::rectangle) looks for. By default there are none.
///
/// The width is the short side, and the length the long one. Every range includes its ends, however it is written.
///
/// ```
/// use pc_solver::RectangleLimits;
///
/// let board = RectangleLimits::new().width(4.0..=4.0);
/// let house = RectangleLimits::new().width(6.0..).ratio(..=2.0).area(80.0);
/// assert!(board.validate().is_ok() && house.ratio(0.5..).validate().is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RectangleLimits {
    length: [f64; 2],
    width: [f64; 2],
    ratio: [f64; 2],
    pub(crate) area: Option<f64>,
}

impl Default for RectangleLimits {
    fn default() -> Self {
        Self::new()
    }
}

impl RectangleLimits {
    /// No limits.
    pub const fn new() -> Self {
        Self {
            length: [0.0, f64::INFINITY],
            width: [0.0, f64::INFINITY],
            ratio: [1.0, f64::INFINITY],
            area: None,
        }
    }

    /// Limits the long side.
    #[must_use]
    pub fn length(self, range: impl RangeBounds<f64>) -> Self {
        Self { length: ends(range, 0.0), ..self }
    }

    /// Limits the short side.
    #[must_use]
    pub fn width(self, range: impl RangeBounds<f64>) -> Self {
        Self { width: ends(range, 0.0), ..self }
    }

    /// Limits the length over the width, which is at least 1.
    #[must_use]
    pub fn ratio(self, range: impl RangeBounds<f64>) -> Self {
        Self { ratio: ends(range, 1.0), ..self }
    }

    /// Only asks whether there is room for this much area. The search stops as soon as it knows.
    #[must_use]
    pub fn area(self, area: f64) -> Self {
        Self { area: Some(area), ..self }
    }

    /// The limits that a rectangle meets once it is scaled by `factor`, if it meets these.
    #[must_use]
    pub fn scaled(self, factor: f64) -> Self {
        let [length, width] = [self.length, self.width].map(|range| range.map(|end| end * factor));
        Self { length, width, area: self.area.map(|area| area * factor * factor), ..self }
    }

    /// The least width of a rectangle that meets them, and is no longer than `length`.
    pub fn least_width(&self, length: f64) -> f64 {
        self.width[0].max(self.length[0] / self.ratio[1]).max(self.area.unwrap_or(0.0) / length)
    }

    /// Whether they name an [`area`](Self::area) to reach.
    pub fn has_area(&self) -> bool {
        self.area.is_some()
    }

    /// Refuses a range that is inverted or negative, and a ratio under 1. Limits that contradict each other are not
    /// refused: no rectangle meets them.
    pub fn validate(&self) -> Result<(), Error> {
        for (name, [low, high]) in [("length", self.length), ("width", self.width), ("ratio", self.ratio)] {
            check_distance(name, low)?;
            let (expected, value) = match name {
                "ratio" if low.min(high) < 1.0 => {
                    ("1 or more, as it is the long side over the short one", low.min(high))
                }
                _ if high < low || high.is_nan() => {
                    ("a range whose high end is no less than its low end", high)
                }
                _ if high == 0.0 => ("above 0", high),
                _ => continue,
            };
            return Err(Error::BadOption { name, expected, value });
        }
        match self.area.filter(|area| !(f64::MIN_POSITIVE..f64::INFINITY).contains(area)) {
            Some(value) => Err(Error::BadOption { name: "area", expected: "a finite number above 0", value }),
            None => Ok(()),
        }
    }

    /// The ranges of the length, the width and the ratio.
    pub(crate) fn ranges(&self) -> [[f64; 2]; 3] {
        [self.length, self.width, self.ratio]
    }

    /// A length and a width that all but meet the limits, moved to meet them.
    pub(crate) fn nearest(&self, length: f64, width: f64) -> (f64, f64) {
        let within = |value: f64, [low, high]: [f64; 2]| value.min(high).max(low);
        let width =
            within(width.min(self.length[1] / self.ratio[0]).max(self.length[0] / self.ratio[1]), self.width);
        (within(within(length, self.ratio.map(|ratio| ratio * width)), self.length), width)
    }
}

fn ends(range: impl RangeBounds<f64>, least: f64) -> [f64; 2] {
    [(range.start_bound(), least), (range.end_bound(), f64::INFINITY)].map(|(end, open)| match end {
        Bound::Included(&end) | Bound::Excluded(&end) => end,
        Bound::Unbounded => open,
    })
}
