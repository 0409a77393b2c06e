//! Whether the shape fits at its own size.

use super::Plan;
use crate::engine::Goal;
use crate::outcome::{Doubt, Fit, Misfit};
use crate::{Error, Verdict, touching};

/// How near to 1 a scale counts as 1, unless the coordinates cannot resolve that.
const FIT_TOLERANCE: f64 = 1e-9;

fn goal_within(tolerance: f64) -> Goal {
    // The gap ends a search whose optimum is right at the threshold.
    Goal { least: 1.0 - tolerance, enough: 1.0 + tolerance, gap: tolerance * 1e-3 }
}

impl Plan<'_> {
    pub(crate) fn fit(&self) -> Result<Verdict, Error> {
        let plain = goal_within(FIT_TOLERANCE);
        let mut survey =
            self.survey(plain, &|precision| goal_within(FIT_TOLERANCE.max(precision.sure_room())))?;
        let fitting = survey.leader.as_ref().filter(|leader| leader.reaches_least());
        let least = fitting.map_or(survey.least, |leader| leader.to_world(leader.record.goal().least));
        let tolerance = if least < plain.least { 1.0 - least } else { FIT_TOLERANCE };
        if survey.falls_short {
            return Ok(Verdict::DoesNotFit(Misfit { evidence: self.evidence(survey, tolerance) }));
        }
        let Some((leader, best)) = fitting.and_then(|leader| Some((leader, leader.record.best()?))) else {
            let reason = self.reason(&survey);
            return Ok(Verdict::Undecided(Doubt { reason, evidence: self.evidence(survey, tolerance) }));
        };
        let (placed, is_inside) = self.certifier(leader).own_size(&leader.record, &best, &mut survey.work)?;
        let tight = !(leader.record.is_satisfied() && is_inside);
        let clearance = touching::clearance(&leader.site, &placed.polygon);
        let found = leader.found(placed);
        Ok(Verdict::Fits(Fit { found, tight, clearance, evidence: self.evidence(survey, tolerance) }))
    }
}
