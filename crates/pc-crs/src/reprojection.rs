//! The way from the coordinates of one system to those of another.

use std::fmt;

use itertools::Itertools;
use pc_geom::{Bounds, Point};
use pc_outline::{MAX_VERTICES, Path, Ring};

use crate::crs::Crs;
use crate::epsg::Shifts;
use crate::error::Error;
use crate::system::System;

/// A shift between datums that may be more metres off than this is not used, since setbacks are of that size.
pub const WORST_ACCURACY: f64 = 5.0;

/// An edge of so many metres that is straight on one map is within a millimetre or two of straight on another.
const LONGEST_EDGE: f64 = 200.0;

/// Two definitions of one system put a place within so many metres of itself. Such a place is not moved.
const SAME_PLACE: f64 = 0.005;

/// Takes paths off one map, from its datum to another, and onto the other map.
pub struct Reprojection {
    from: System,
    shifts: Shifts,
    to: System,
}

impl Reprojection {
    /// The way between two systems; `None` if either is not known, or no shift between their datums is
    /// [good enough](WORST_ACCURACY).
    pub fn between(from: &Crs, to: &Crs) -> Option<Self> {
        Some(Self { from: System::of(from)?, shifts: Shifts::between(from, to)?, to: System::of(to)? })
    }

    /// The image of a path, with more points where an edge would bend, and how many metres the shift of its datum may
    /// be off. One shift moves all of the path, so that it keeps its form.
    ///
    /// # Errors
    /// If a point has no place in the other system, or no shift is good enough there.
    pub fn path(&self, points: &[Point], is_closed: bool) -> Result<(Ring, f64), Error> {
        let Some(&first) = points.first() else { return Ok((Ring::new(), 0.0)) };
        let lonlat = |point| self.from.to_lonlat(point).ok_or(Error::OffMap(point));
        let middle = lonlat(Bounds::of(points.iter().copied()).centre())?;
        let (shift, accuracy) = self.shifts.best_at(middle).ok_or(Error::NoShift(first))?;

        let metres = self.from.metres().unwrap_or(1.0);
        let image = |point: Point| -> Result<Point, Error> {
            let image = shift(lonlat(point)?).map(|lonlat| self.to.position(lonlat));
            let image = image.filter(|image| image.is_finite()).ok_or(Error::OffMap(point))?;
            Ok(if (image - point).length() * metres < SAME_PLACE { point } else { image })
        };
        let end = if is_closed { points.first() } else { points.last() };
        let mut path = Ring::with_capacity(points.len());
        for (&a, &b) in points.iter().chain(end).tuple_windows() {
            let steps = ((b - a).length() * metres / LONGEST_EDGE).ceil().max(1.0);
            if path.len() as f64 + steps > MAX_VERTICES as f64 {
                return Err(
                    pc_outline::Error::TooLarge(MAX_VERTICES, "vertices when it is reprojected").into()
                );
            }
            for step in 0..steps as u32 {
                path.push(image(a + (b - a) * (f64::from(step) / steps))?);
            }
        }
        Ok((path, accuracy))
    }

    /// The same for a path with curves, which stay curves.
    ///
    /// # Errors
    /// As for [`Self::path`].
    pub fn curve(&self, path: &Path) -> Result<(Path, f64), Error> {
        let path = path.divided(0.99 * LONGEST_EDGE / self.from.metres().unwrap_or(1.0))?;
        let (points, accuracy) = self.path(&path.points().collect_vec(), false)?;
        Ok((path.moved_to(points), accuracy))
    }
}

impl fmt::Debug for Reprojection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reprojection").field("from", &self.from).field("to", &self.to).finish_non_exhaustive()
    }
}
