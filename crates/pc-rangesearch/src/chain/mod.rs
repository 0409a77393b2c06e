//! Half-planes as index ranges of a convex chain.

mod headings;

use std::ops::Range;

use itertools::Itertools;
use pc_geom::{HalfPlane, Point};

use self::headings::{HALF_TURN, Winding};
use crate::error::{Error, Input, check_end, check_points, ensure};

/// Up to this many points, testing each costs less than finding where the chain turns.
const TESTED_ONE_BY_ONE: usize = 8;

/// Consecutive vertices of a convex polygon, or all of them, in either direction.
///
/// A half-plane holds at most two ranges of such points, so a test against a convex polygon becomes a few
/// intervals of indices, which a [`RangeTree`](crate::RangeTree) can handle.
///
/// Points may be collinear or repeat, and may be out of line by 32 ulps of the largest coordinate, so that
/// rounded copies of a convex polygon's vertices pass. A point that near a half-plane's line may count
/// as on either side.
///
/// # Costs
/// Building takes O(n), a [`slice`](Self::slice) O(1), and h half-planes O(h² + h log n).
///
/// # Example
/// ```
/// use pc_rangesearch::{ConvexChain, HalfPlane};
///
/// let parabola = ConvexChain::new((-3..=3).map(|x| [f64::from(x), f64::from(x * x)]))?;
/// let mut ranges = Vec::new();
/// parabola.within(&[HalfPlane::new([0.0, -1.0], -4.0)], &mut ranges)?; // y >= 4
/// assert_eq!(ranges, [0..2, 5..7]);
/// # Ok::<(), pc_rangesearch::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ConvexChain {
    points: Vec<Point>,
    /// The direction of the edge after each point but the last, free of rounding noise. Never falls.
    headings: Vec<f64>,
    winding: Winding,
}

impl ConvexChain {
    /// Checks that `points`, closed by the edge from the last to the first, bound a convex shape.
    ///
    /// # Errors
    /// [`Error::NotConvex`], or a coordinate that is not finite or too large.
    pub fn new(points: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, Error> {
        let points = points.into_iter().map_into().collect_vec();
        check_points(&points)?;
        let winding = Winding::of(&points);
        let headings = headings::of_convex_chain(&points, winding)?;
        Ok(Self { points, headings, winding })
    }

    /// The points, as given.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The part with these indices, renumbered from 0.
    ///
    /// # Errors
    /// If the range is inverted or runs past the last point.
    #[inline]
    pub fn slice(&self, indices: Range<usize>) -> Result<ChainSlice<'_>, Error> {
        Input::Slice.check_range(&indices)?;
        check_end(indices.end, self.points.len())?;
        let headings = self.headings.get(indices.start..indices.end.saturating_sub(1)).unwrap_or_default();
        Ok(ChainSlice { points: &self.points[indices], headings, winding: self.winding })
    }

    /// [`ChainSlice::within`] for the whole chain.
    ///
    /// # Errors
    /// If a half-plane is not finite, or its normal too large.
    pub fn within(&self, half_planes: &[HalfPlane], ranges: &mut Vec<Range<usize>>) -> Result<(), Error> {
        ChainSlice::from(self).within(half_planes, ranges)
    }

    /// Audits the chain: each edge has a direction, and these turn one way, by a full turn at most.
    ///
    /// # Errors
    /// [`Error::Invariant`] with the rule that is broken.
    pub fn check_invariants(&self) -> Result<(), Error> {
        ensure(self.headings.len() == self.points.len().saturating_sub(1), "each edge has a heading")?;
        ensure(self.headings.is_sorted(), "headings never fall")?;
        let turn = self.headings.last().map_or(0.0, |last| last - self.headings[0]);
        ensure(turn < 3.0 * HALF_TURN, "the chain winds once at most")
    }
}

/// A borrowed part of a [`ConvexChain`], with its points numbered from 0.
#[derive(Clone, Copy, Debug)]
pub struct ChainSlice<'a> {
    points: &'a [Point],
    headings: &'a [f64],
    winding: Winding,
}

impl<'a> From<&'a ConvexChain> for ChainSlice<'a> {
    fn from(chain: &'a ConvexChain) -> Self {
        Self { points: &chain.points, headings: &chain.headings, winding: chain.winding }
    }
}

impl<'a> ChainSlice<'a> {
    /// The points of this part.
    #[inline]
    pub fn points(&self) -> &'a [Point] {
        self.points
    }

    /// Sets `ranges` to the indices of the points that lie in every half-plane.
    ///
    /// The ranges ascend, and none is empty or touches the next. There are at most h + 1, unless points lie
    /// within rounding of a line. Nothing is allocated once `ranges` has grown.
    ///
    /// # Errors
    /// If a half-plane is not finite, or its normal too large.
    pub fn within(&self, half_planes: &[HalfPlane], ranges: &mut Vec<Range<usize>>) -> Result<(), Error> {
        ranges.clear();
        for (index, half_plane) in half_planes.iter().enumerate() {
            Input::HalfPlane(index).check_numbers(&<[f64; 2]>::from(half_plane.normal()))?;
            Input::HalfPlane(index).check_finite(half_plane.limit())?;
        }
        if self.points.len() <= TESTED_ONE_BY_ONE {
            for (index, &point) in self.points.iter().enumerate() {
                if half_planes.iter().all(|half_plane| half_plane.contains(point)) {
                    append(ranges, 0, index..index + 1);
                }
            }
            return Ok(());
        }
        ranges.push(0..self.points.len());
        for half_plane in half_planes {
            self.clip(half_plane, ranges);
        }
        Ok(())
    }

    /// Writes what is left of the ranges behind them, then drops the old ones.
    fn clip(&self, half_plane: &HalfPlane, ranges: &mut Vec<Range<usize>>) {
        let old = ranges.len();
        for index in 0..old {
            let Range { mut start, end } = ranges[index];
            while start < end {
                let stop = self.monotone_until(start..end, half_plane.normal());
                append(ranges, old, self.clip_monotone(start..stop, half_plane));
                start = stop;
            }
        }
        ranges.drain(..old);
    }

    /// The end of the longest start of `range` along which `normal · point` only rises or only falls.
    fn monotone_until(&self, range: Range<usize>, normal: Point) -> usize {
        let edges = &self.headings[range.start..range.end - 1];
        let (Some(&first), Some(&last)) = (edges.first(), edges.last()) else { return range.end };
        let turning_point = self.winding.next_perpendicular(first, normal);
        if last <= turning_point {
            return range.end;
        }
        range.start + 1 + edges.partition_point(|&heading| heading <= turning_point)
    }

    fn clip_monotone(&self, range: Range<usize>, half_plane: &HalfPlane) -> Range<usize> {
        let points = &self.points[range.clone()];
        let starts_inside = half_plane.contains(points[0]);
        let change = if half_plane.contains(points[points.len() - 1]) == starts_inside {
            range.end
        } else {
            range.start + points.partition_point(|&point| half_plane.contains(point) == starts_inside)
        };
        if starts_inside { range.start..change } else { change..range.end }
    }
}

/// Adds `range` to the list that starts at `ranges[list_start]`, joining it to the last if they touch.
#[inline]
fn append(ranges: &mut Vec<Range<usize>>, list_start: usize, range: Range<usize>) {
    match ranges[list_start..].last_mut() {
        Some(last) if last.end == range.start => last.end = range.end,
        _ if range.is_empty() => {}
        _ => ranges.push(range),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_audit_notices_headings_out_of_order() {
        let mut chain = ConvexChain::new([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0]]).unwrap();
        assert_eq!(chain.check_invariants(), Ok(()));
        chain.headings.reverse();
        assert!(matches!(chain.check_invariants(), Err(Error::Invariant(_))));
    }
}
