//! The largest copy.

use super::Plan;
use crate::engine::Goal;
use crate::{Algorithm, Error, Largest};

const CONVEX_TOLERANCE: f64 = 1e-12;
const CELL_TOLERANCE: f64 = 1e-6;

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
                tolerance = asked.max(0.75 * asked + leader.precision.resolution());
                found = Some(leader.found(placed));
            }
        }
        if found.is_none() && !survey.work.ran_out {
            if self.solver.margin == 0.0 {
                return Err(Error::ContainerTooThin);
            }
            // Room that is narrower than the coordinates can resolve counts as none, whatever the shape.
            survey.bound = 0.0;
        }
        let scale = found.as_ref().map_or(0.0, |found| found.placement.scale());
        let is_optimal = survey.bound.is_finite() && survey.bound - scale <= tolerance * survey.bound;
        let reason = (!is_optimal).then(|| self.reason(&survey));
        Ok(Largest { found, reason, evidence: self.evidence(survey, tolerance) })
    }
}
