//! The abscissae at which an envelope has to be right.
//!
//! No crossing of two arcs is ever computed. An envelope lives on an axis, an ascending list of abscissae,
//! and its breakpoints are *ticks*: indices into that list.

use pc_geom::Point;
use pc_geom::scalar::greater;

use super::ellipse_arcs::SMALLEST_REACH;

/// An ascending list of abscissae.
pub(crate) trait Axis: Sync {
    /// The number of ticks.
    fn ticks(&self) -> u64;

    /// The abscissa of `tick`. It never falls as the tick rises.
    fn x(&self, tick: u64) -> f64;
}

/// The queries' own abscissae, when these are known beforehand.
impl Axis for Vec<f64> {
    #[inline]
    fn ticks(&self) -> u64 {
        self.len() as u64
    }

    #[inline]
    fn x(&self, tick: u64) -> f64 {
        self[tick as usize]
    }
}

/// Evenly spaced abscissae over ±reach, never stored, and so fine that moving a query to the nearest is
/// only another rounding error.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    step: f64,
}

impl Grid {
    const ZERO: i64 = 1 << 52;

    fn new(reach: f64) -> Self {
        Self { step: reach / Self::ZERO as f64 }
    }

    /// Requires `x` to be within reach.
    #[inline]
    fn nearest(&self, x: f64) -> u64 {
        ((x / self.step).round() as i64 + Self::ZERO) as u64
    }
}

impl Axis for Grid {
    #[inline]
    fn ticks(&self) -> u64 {
        2 * Self::ZERO as u64 + 1
    }

    #[inline]
    fn x(&self, tick: u64) -> f64 {
        (tick as i64 - Self::ZERO) as f64 * self.step
    }
}

/// The points that an envelope is built to answer.
#[derive(Clone, Debug)]
pub(crate) struct Domain {
    /// No coordinate of such a point is greater in magnitude.
    pub(crate) reach: f64,
    /// Their abscissae, in ascending order, if they are known. If not, the axis is the grid.
    pub(crate) abscissae: Option<Vec<f64>>,
}

impl Domain {
    /// Every point whose coordinates are within `reach`.
    pub(crate) fn within(reach: f64) -> Self {
        Self { reach: reach.max(SMALLEST_REACH), abscissae: None }
    }

    /// An axis for these points alone.
    pub(crate) fn of_points(points: &[Point]) -> Self {
        let mut abscissae: Vec<f64> = points.iter().map(|point| point.x).collect();
        // The stable sort takes linear time on the few monotone runs of a convex chain.
        abscissae.sort_by(f64::total_cmp);
        Self { abscissae: (!points.is_empty()).then_some(abscissae), ..Self::within(reach_of(points)) }
    }

    pub(crate) fn grid(&self) -> Grid {
        Grid::new(self.reach)
    }

    /// The tick that stands for the point's x, unless the point is not in the domain.
    #[inline]
    pub(crate) fn tick(&self, point: Point) -> Option<u64> {
        if point.x.abs() > self.reach || point.y.abs() > self.reach {
            return None;
        }
        let Some(abscissae) = &self.abscissae else { return Some(self.grid().nearest(point.x)) };
        let tick = abscissae.partition_point(|&x| x < point.x);
        (abscissae.get(tick) == Some(&point.x)).then_some(tick as u64)
    }
}

/// The greatest magnitude of a coordinate.
pub(crate) fn reach_of(points: &[Point]) -> f64 {
    points.iter().map(|point| greater(point.x.abs(), point.y.abs())).fold(0.0, greater)
}
