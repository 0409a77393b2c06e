//! The shape's hull in any container, by the cell search.

use super::part_result::{EngineResult, PartSearch};
use crate::engines::cell_search::{CellSearch, Gauge};
use crate::engines::contract::{Goal, Incumbent};
use crate::engines::convex::AngleSearch;
use crate::model::{Algorithm, Error, Work};

impl PartSearch<'_> {
    pub(super) fn by_hull(&self, work: &mut Work) -> Result<Option<EngineResult>, Error> {
        let gauge = Gauge::new(self.local)?;
        let precision_at = |scale| self.precision_for(scale, gauge.inradius());
        let mut incumbent = self.incumbent(&precision_at(self.to_local));
        let mut bound = self.run(&CellSearch::new(&self.part, &gauge)?, &mut incumbent, work);
        if !self.shape.is_convex && self.part.convex.is_none() {
            // The shape itself might do better than its hull, so that bound is not the shape's.
            if incumbent.best().is_none() && self.lacks_room(work)? {
                return Ok(None);
            }
            let Some(in_hull) = self.bound_in_hull(incumbent.goal(), work)? else { return Ok(None) };
            bound = in_hull;
        }
        let (precision, resolution) =
            (precision_at(incumbent.best_scale()), precision_at(bound).resolution());
        Ok(Some(EngineResult {
            incumbent,
            precision,
            algorithm: Algorithm::CellSearch,
            bound,
            is_ruled_out: false,
            resolution,
        }))
    }

    /// A bound from the container's hull, in which a shape does no better than its own hull. `None` means no room.
    pub(super) fn bound_in_hull(&self, goal: Goal, work: &mut Work) -> Result<Option<f64>, Error> {
        let search = |hull| {
            self.run(
                &AngleSearch { container: &hull, shape: self.local },
                &mut Incumbent::new(goal, 0.0),
                work,
            )
        };
        Ok(self.part.polar_polygon()?.map(search))
    }

    /// Whether margins and obstacles are proved to leave no room for any copy.
    pub(super) fn lacks_room(&self, work: &mut Work) -> Result<bool, Error> {
        Ok(self.part.may_lack_room() && CellSearch::lacks_room(&self.part, 1.0, work)?)
    }
}
