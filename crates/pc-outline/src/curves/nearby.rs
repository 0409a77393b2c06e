//! Curves as polygons, as finely as something beside them needs.
//!
//! A bend in a road may be a thousand times as long as the lot beside it. So it is followed only near the lot, and there
//! to a share of the lot's size.

use pc_geom::Bounds;

use super::flatten::{Pieces, budget, outward_and_inward};
use super::path::Path;
use crate::error::Error;
use crate::polygons::{Part, Ring};
use crate::rings::clip::clipped_path;
use crate::rings::measures::signed_area;
use crate::rings::overlay::{nonzero, positive};

/// Rounding of less than this share of the focus's size is not counted as a deviation.
const HARMLESS: f64 = 1e-9;

/// A curved outline with its holes, or one curved line.
#[derive(Debug)]
pub struct Curves {
    /// The closed outline and then its holes, or the line.
    pub paths: Vec<Path>,
    /// Whether it is an outline.
    pub is_filled: bool,
    /// How closely it is followed, as a share of its own size or of the focus's.
    pub tolerance: f64,
}

/// The polygons or the line that stand for some [`Curves`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Flattened {
    /// Parts that hold the curves, and parts that they hold. A line has no sides, and is the same in both.
    pub sides: [Vec<Part>; 2],
    /// How much nearer or farther than these the curves may be all the same.
    pub deviation: f64,
    /// The tolerance that was reached, or 0 if nothing curved is left.
    pub tolerance: f64,
}

fn longer_side(bounds: Bounds) -> f64 {
    bounds.size().x.max(bounds.size().y)
}

impl Curves {
    /// A box that holds them.
    pub fn bounds(&self) -> Bounds {
        self.paths.iter().map(Path::bounds).fold(Bounds::EMPTY, Bounds::union)
    }

    /// Whether to flatten them [whole](Self::whole) is fine enough for something with the bounds `focus`.
    pub fn is_small_beside(&self, focus: Bounds) -> bool {
        longer_side(self.bounds()) <= longer_side(focus)
    }

    /// Flattens all of them.
    ///
    /// # Errors
    /// If that takes more than a million pieces.
    pub fn whole(&self) -> Result<Flattened, Error> {
        let tolerance = self.tolerance;
        if self.is_filled {
            let sides = outward_and_inward(&self.paths, tolerance, &mut budget())?.map(|flat| flat.parts);
            return Ok(Flattened { sides, deviation: 0.0, tolerance });
        }
        let deviation = self.paths[0].absolute(tolerance)?;
        let chords = vec![vec![Pieces::new(&self.paths[0], deviation, &mut budget())?.chords()]];
        Ok(Flattened { sides: [chords.clone(), chords], deviation, tolerance })
    }

    /// Flattens what lies in `window`, for something with the bounds `focus`.
    ///
    /// # Errors
    /// As for [`Self::whole`].
    pub fn near(&self, focus: Bounds, window: Bounds) -> Result<Flattened, Error> {
        let (size, mut budget) = (longer_side(focus), budget());
        let (window, distance) = (window.grown(0.01 * longer_side(window)), self.tolerance * size);
        let rounding = self.paths.iter().map(Path::rounding).fold(0.0, f64::max);
        let (mut sides, mut is_curved) = ([Part::new(), Part::new()], false);
        for (index, path) in self.paths.iter().enumerate() {
            let near = path.within(window)?;
            let pieces = Pieces::about(window.centre(), rounding, &near, distance, &mut budget)?;
            is_curved |= !near.is_straight();
            // An outline is to run counter-clockwise, and a hole the other way.
            let runs_right = (signed_area(&path.coarse()?) > 0.0) == (index == 0);
            for (rings, side) in sides.iter_mut().zip(if runs_right { [-1.0, 1.0] } else { [1.0, -1.0] }) {
                let mut ring: Ring = if self.is_filled { pieces.ring_beside(side) } else { pieces.chords() };
                if self.is_filled && !runs_right {
                    ring.reverse();
                }
                rings.push(if self.is_filled { clipped_path(ring, true, window) } else { ring });
            }
        }
        let blur = if rounding > HARMLESS * size { 2.0 * rounding } else { 0.0 };
        let [outward, inward] = sides;
        let (sides, deviation) = match (self.is_filled, is_curved) {
            (true, _) => ([nonzero(&outward), positive(&inward)], blur),
            (false, true) => ([vec![outward], vec![inward]], distance + blur),
            (false, false) => ([vec![outward], vec![inward]], 0.0),
        };
        let tolerance = if is_curved || deviation > 0.0 { self.tolerance + blur / size } else { 0.0 };
        Ok(Flattened { sides, deviation, tolerance })
    }
}
