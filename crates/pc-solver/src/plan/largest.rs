//! The largest copy.

use super::Plan;
use crate::cell_search::CellSearch;
use crate::engine::Goal;
use crate::stats::Work;
use crate::{Algorithm, Error, Largest};

const CONVEX_TOLERANCE: f64 = 1e-12;
const CELL_TOLERANCE: f64 = 1e-6;

/// Room that is narrower than the coordinates can resolve counts as none. Where it is this many times as wide and still
/// holds no copy, the fault is the shape's.
const AMPLE_ROOM: f64 = 1024.0;

impl Plan<'_> {
    pub(crate) fn largest(&self) -> Result<Largest, Error> {
        let is_convex =
            self.container.as_convex().is_some() && self.solver.algorithm != Algorithm::CellSearch;
        let asked =
            self.solver.tolerance.unwrap_or(if is_convex { CONVEX_TOLERANCE } else { CELL_TOLERANCE });
        // A quarter goes to ties and symmetry, and a quarter is left for the certifier to shrink by.
        let goal = Goal::largest(asked.min(1.0) / 2.0);
        let mut survey = self.survey(goal, &|_| goal)?;

        let (mut found, mut tolerance) = (None, asked);
        if let Some(leader) = &survey.leader {
            let placed = self.certifier(leader).largest(&leader.record, &mut survey.work)?;
            if let Some(placed) = placed {
                tolerance = asked.max(0.75 * asked + survey.resolution());
                found = Some(leader.found(placed));
            }
        }
        if found.is_none() && !survey.work.ran_out {
            self.require_no_room(&mut survey.work)?;
            survey.bound = if survey.work.ran_out { survey.bound } else { 0.0 };
        }
        let scale = found.as_ref().map_or(0.0, |found| found.placement.scale());
        let is_optimal = match found {
            Some(_) => survey.bound.is_finite() && survey.bound - scale <= tolerance * survey.bound,
            None => survey.bound == 0.0,
        };
        let reason = (!is_optimal).then(|| self.reason(&survey));
        Ok(Largest { found, reason, evidence: self.evidence(survey, tolerance) })
    }

    /// Explains a finished search that placed no copy. Only a margin that leaves no room makes that an answer.
    fn require_no_room(&self, work: &mut Work) -> Result<(), Error> {
        for site in (0..self.container.part_count()).map(|part| self.site(part)) {
            if self.solver.uses_cells(&site)
                && !CellSearch::lacks_room(&site, AMPLE_ROOM, work)?
                && !work.ran_out
            {
                return Err(Error::ShapeTooThin);
            }
        }
        if self.solver.margin == 0.0 { Err(Error::ContainerTooThin) } else { Ok(()) }
    }
}
