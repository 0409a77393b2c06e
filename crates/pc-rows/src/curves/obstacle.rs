//! A curved obstacle as polygons, as finely as one container needs it.
//!
//! A bend in a road may be a thousand times as long as the lot beside it. So what is larger than the container is
//! followed only near it, and there to a share of the container's size.

use pc_geom::Bounds;

use super::flatten::{Pieces, budget, outward_and_inward};
use super::path::Path;
use crate::model::fault::Fault;
use crate::model::polygons::{Part, Ring};
use crate::outlines::clip::clipped_path;
use crate::outlines::measures::signed_area;
use crate::outlines::overlay::{nonzero, positive};

/// Rounding of less than this share of the container's size is within the tolerance of every answer.
const HARMLESS: f64 = 1e-9;

/// An outline with its holes, or one line.
#[derive(Debug)]
pub(crate) struct CurvedObstacle {
    pub paths: Vec<Path>,
    pub is_filled: bool,
    /// As a share of its size or the container's, whichever is less.
    pub tolerance: f64,
}

/// The polygons or the line that stand for a curved obstacle.
pub(crate) struct Flattened {
    /// Parts that hold it, and parts that it holds. A line has no sides, and is the same in both.
    pub sides: [Vec<Part>; 2],
    /// How much nearer or farther than these the curves may be all the same.
    pub deviation: f64,
    /// The tolerance that was reached, or 0 if nothing curved is left.
    pub tolerance: f64,
}

fn longer_side(bounds: Bounds) -> f64 {
    bounds.size().x.max(bounds.size().y)
}

impl CurvedObstacle {
    pub(crate) fn bounds(&self) -> Bounds {
        self.paths.iter().map(Path::bounds).fold(Bounds::EMPTY, Bounds::union)
    }

    /// Whether its [whole](Self::whole) outline is fine enough for this container.
    pub(crate) fn is_small_beside(&self, container: Bounds) -> bool {
        longer_side(self.bounds()) <= longer_side(container)
    }

    pub(crate) fn whole(&self) -> Result<Flattened, Fault> {
        let tolerance = self.tolerance;
        if self.is_filled {
            let sides = outward_and_inward(&self.paths, tolerance, &mut budget())?.map(|flat| flat.parts);
            return Ok(Flattened { sides, deviation: 0.0, tolerance });
        }
        let deviation = self.paths[0].absolute(tolerance)?;
        let chords = vec![vec![Pieces::new(&self.paths[0], deviation, &mut budget())?.chords()]];
        Ok(Flattened { sides: [chords.clone(), chords], deviation, tolerance })
    }

    /// What is within `window` of it, for a `container` that lies there.
    pub(crate) fn near(&self, container: Bounds, window: Bounds) -> Result<Flattened, Fault> {
        let (size, mut budget) = (longer_side(container), budget());
        let (window, distance) = (window.grown(0.01 * longer_side(window)), self.tolerance * size);
        let rounding = self.paths.iter().map(Path::rounding).fold(0.0, f64::max);
        let (mut sides, mut is_curved) = ([Part::new(), Part::new()], false);
        for (index, path) in self.paths.iter().enumerate() {
            let near = path.within(window)?;
            let pieces = Pieces::about(window.centre(), rounding, &near, distance, &mut budget)?;
            is_curved |= !near.is_straight();
            // An outline is to run counter-clockwise, and a hole the other way.
            let runs_right = (signed_area(&path.sketch()?) > 0.0) == (index == 0);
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
