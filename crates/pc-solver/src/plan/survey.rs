//! The loop over the container's parts and the mirror.

use itertools::Itertools;
use pc_geom::Ring;

use super::Plan;
use super::attempt::{Aim, Attempt};
use crate::engine::Goal;
use crate::numeric::EPS;
use crate::site::Site;
use crate::stats::Work;
use crate::{Algorithm, Error};

/// What all the attempts came to. Its scales are the world's.
#[derive(Debug)]
pub(super) struct Survey<'a> {
    /// The attempt that found the best pose.
    pub(super) leader: Option<Attempt<'a>>,
    pub(super) bound: f64,
    /// The most scale that rounding alone can cost in any part.
    blur: f64,
    /// The least scale of the goal that set the bound.
    pub(super) least: f64,
    /// Whether every part is proved to fall short of its goal's least scale.
    pub(super) falls_short: bool,
    /// The engine of the most promising part.
    pub(super) algorithm: Algorithm,
    pub(super) work: Work,
}

impl<'a> Plan<'a> {
    /// Searches every part that could matter, the most promising first. `plain` is the goal at perfect precision.
    pub(super) fn survey(&self, plain: Goal, aim: Aim) -> Result<Survey<'a>, Error> {
        let sites = (0..self.container.part_count()).map(|part| self.site(part));
        let sites = sites.map(|site| (self.rough_bound(&site), site)).sorted_by(|a, b| b.0.total_cmp(&a.0));
        let mut survey = Survey {
            leader: None,
            bound: 0.0,
            blur: 0.0,
            least: plain.least,
            falls_short: true,
            algorithm: self.engine_for(&sites.as_slice()[0].1),
            work: Work::new(self.solver.work_limit),
        };
        let mut refusal = None;
        for (rank, (rough_bound, site)) in sites.enumerate() {
            // `fit` must not refuse by size what it would accept within a raised tolerance.
            let is_hopeless =
                rough_bound < plain.cutoff(survey.top()).min(survey.top().max(0.5 * plain.least));
            if is_hopeless || survey.is_satisfied() || rank > 0 && !survey.work.may_continue() {
                survey.admit_bound(rough_bound, plain.least);
                continue;
            }
            for piece in self.pieces() {
                match self.attempt(site, piece, aim, survey.top(), &mut survey.work) {
                    Ok(Some(attempt)) => survey.admit(attempt, rough_bound),
                    Ok(None) => {}
                    // One sliver among several parts does not spoil the others.
                    Err(error) => {
                        survey.admit_bound(rough_bound, plain.least);
                        refusal = refusal.or(Some(error));
                    }
                }
            }
        }
        refusal.filter(|_| survey.leader.is_none() && !survey.falls_short).map_or(Ok(survey), Err)
    }

    /// The engine that starts on a site.
    fn engine_for(&self, site: &Site) -> Algorithm {
        match self.solver.algorithm {
            _ if self.solver.uses_cells(site) => Algorithm::CellSearch,
            Algorithm::Auto => Algorithm::AngleSearch,
            named => named,
        }
    }

    /// A bound that takes no search: no copy is longer than the site, or has more area.
    fn rough_bound(&self, site: &Site) -> f64 {
        let size = self.shape.hull.bounds().size();
        let by_length = (site.bounds().size().length() / size.x.max(size.y)).max(f64::MIN_POSITIVE);
        let error = |ring: &Ring| {
            let size = ring.bounds().size();
            4.0 * EPS * (ring.corners().len() as f64 + 4.0) * (size.x * size.y)
        };
        let holes: f64 = site.rings[1..].iter().map(|hole| hole.area() - error(hole)).sum();
        let most = site.rings[0].area() + error(&site.rings[0]) - holes;
        let least = self.shape.outline.area() - error(self.shape.outline);
        let are_known = most.is_normal() && least.is_normal() && least > 0.0;
        let by_area = if are_known { most.sqrt() / least.sqrt() } else { f64::INFINITY };
        by_length.min(by_area) * (1.0 + 1e-9)
    }
}

impl<'a> Survey<'a> {
    /// The relative gap that rounding alone can leave below the bound.
    pub(super) fn resolution(&self) -> f64 {
        if self.bound > 0.0 { (self.blur / self.bound).min(1.0) } else { 0.0 }
    }

    /// The greatest scale found.
    fn top(&self) -> f64 {
        self.leader.as_ref().map_or(0.0, |leader| leader.to_world(leader.record.top()))
    }

    fn is_satisfied(&self) -> bool {
        self.leader.as_ref().is_some_and(|leader| leader.record.is_satisfied())
    }

    fn admit_bound(&mut self, bound: f64, least: f64) {
        if bound > self.bound {
            (self.bound, self.least) = (bound, least);
        }
        self.falls_short &= bound < least;
    }

    /// Takes in an attempt. An earlier one keeps the lead in a tie, so an unmirrored copy beats its mirror image.
    fn admit(&mut self, attempt: Attempt<'a>, rough_bound: f64) {
        let (goal, bound) = (attempt.record.goal(), attempt.bound.min(rough_bound));
        self.admit_bound(bound, attempt.to_world(goal.least));
        self.blur = self.blur.max(attempt.resolution * bound);
        let beats_leader = attempt.to_world(attempt.record.top()) > self.top() * (1.0 + goal.tie());
        if attempt.record.best().is_some() && beats_leader && !self.is_satisfied() {
            self.leader = Some(attempt);
        }
    }
}
