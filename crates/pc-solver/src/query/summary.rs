//! The loop over the container's parts and the mirror.

use itertools::Itertools;
use pc_geom::Ring;

use super::evidence::{Evidence, Reason};
use super::part_result::{Aim, PartResult};
use super::question::Query;
use crate::engines::contract::Goal;
use crate::model::{Algorithm, ContainerPart, EPS, Error, Work};

/// What the searches of all parts came to. Its scales are the world's.
#[derive(Debug)]
pub(super) struct SearchSummary<'a> {
    /// The search that found the best pose.
    pub(super) leader: Option<PartResult<'a>>,
    pub(super) bound: f64,
    /// The greatest scale of a pose that touches, but might not be certified.
    touching: f64,
    /// The most scale that rounding alone can cost in any part.
    rounding_loss: f64,
    /// The least scale of the goal that set the bound.
    pub(super) least: f64,
    /// Whether every part is proved to fall short of its goal's least scale.
    pub(super) falls_short: bool,
    /// The engine of the most promising part.
    pub(super) algorithm: Algorithm,
    pub(super) work: Work,
}

impl<'a> Query<'a> {
    /// Searches every part that could matter, the most promising first. `plain` is the goal at perfect precision.
    pub(super) fn search(&self, plain: Goal, aim: Aim) -> Result<SearchSummary<'a>, Error> {
        let parts = self
            .space
            .parts()
            .map(|part| (self.rough_bound(&part), part))
            .sorted_by(|a, b| b.0.total_cmp(&a.0));
        let mut summary = SearchSummary {
            leader: None,
            bound: 0.0,
            touching: 0.0,
            rounding_loss: 0.0,
            least: plain.least,
            falls_short: true,
            algorithm: self.engine_for(&parts.as_slice()[0].1),
            work: self.space.options.work(),
        };
        let mut refusal = None;
        for (rank, (rough_bound, part)) in parts.enumerate() {
            // `fit` must not refuse by size what it would accept within a raised tolerance.
            let is_hopeless = rough_bound
                < plain.cutoff(summary.best_scale()).min(summary.best_scale().max(0.5 * plain.least));
            if is_hopeless || summary.is_satisfied() || rank > 0 && !summary.work.may_continue() {
                summary.admit_bound(rough_bound, plain.least);
                continue;
            }
            for shape in self.local_shapes() {
                match self.search_part(part, shape, aim, summary.best_scale(), &mut summary.work) {
                    Ok(Some(result)) => summary.admit(result, rough_bound),
                    Ok(None) => {
                        summary
                            .admit_bound(self.bound_without_room(&part, plain).min(rough_bound), plain.least);
                    }
                    // One sliver among several parts does not spoil the others.
                    Err(error) => {
                        summary.admit_bound(rough_bound, plain.least);
                        refusal = refusal.or(Some(error));
                    }
                }
            }
        }
        refusal.filter(|_| summary.leader.is_none() && !summary.falls_short).map_or(Ok(summary), Err)
    }

    /// Whether the shape is placed as its hull where that can change the answer.
    pub(super) fn is_hulled(&self) -> bool {
        self.space.options.algorithm == Algorithm::CellSearch
            && !self.shape.is_convex
            && self.space.convex_part().is_err()
    }

    pub(super) fn evidence(&self, summary: SearchSummary, tolerance: f64) -> Evidence {
        let algorithm = summary.leader.map_or(summary.algorithm, |leader| leader.outcome.algorithm);
        let (upper_bound, stats) = (summary.bound, summary.work.stats);
        Evidence { upper_bound, tolerance, hulled: self.is_hulled(), algorithm, stats }
    }

    /// Why a search left its question open.
    pub(super) fn reason(&self, summary: &SearchSummary) -> Reason {
        if let Some(reason) = Reason::of_stop(&summary.work) {
            reason
        } else if self.is_hulled() && self.space.parts().any(|part| part.convex.is_none()) {
            Reason::Hull
        } else if summary.touching_scale().is_some() {
            Reason::Tie
        } else {
            Reason::Rounding
        }
    }

    /// The bound for a part in which no room was found. It is 0, unless what rounding may have hidden there is much of
    /// the part's width, or could hold a copy that meets the goal.
    fn bound_without_room(&self, part: &ContainerPart, goal: Goal) -> f64 {
        let room = part.unresolved_room();
        let bound = room * part.frame.unit() / self.shape.least_inradius();
        if part.can_neglect(room) && (goal.least == 0.0 || bound < goal.least) { 0.0 } else { bound }
    }

    /// A bound that takes no search: no copy is longer than the part, or has more area.
    fn rough_bound(&self, part: &ContainerPart) -> f64 {
        let size = self.shape.hull.bounds().size();
        let by_length = (part.bounds().size().length() / size.x.max(size.y)).max(f64::MIN_POSITIVE);
        let error = |ring: &Ring| {
            let size = ring.bounds().size();
            4.0 * EPS * (ring.corners().len() as f64 + 4.0) * (size.x * size.y)
        };
        // The most that rings enclose if `sign` is 1, and the least if it is -1.
        let area = |rings: &[Ring], sign: f64| {
            let holes: f64 = rings[1..].iter().map(|hole| hole.area() - sign * error(hole)).sum();
            rings[0].area() + sign * error(&rings[0]) - holes
        };
        let (most, least) = (area(part.rings, 1.0), area(self.shape.rings, -1.0));
        let are_known = most.is_normal() && least.is_normal() && least > 0.0;
        let by_area = if are_known { most.sqrt() / least.sqrt() } else { f64::INFINITY };
        by_length.min(by_area) * (1.0 + 1e-9)
    }
}

impl<'a> SearchSummary<'a> {
    /// The relative gap that rounding alone can leave below the bound.
    pub(super) fn resolution(&self) -> f64 {
        if self.bound > 0.0 { (self.rounding_loss / self.bound).min(1.0) } else { 0.0 }
    }

    /// The scale of a pose that touches, if it is well above that of the best clear one.
    pub(super) fn touching_scale(&self) -> Option<f64> {
        Some(self.touching).filter(|&touching| touching * (1.0 - self.resolution()) > self.best_scale())
    }

    /// The greatest scale found.
    fn best_scale(&self) -> f64 {
        self.leader.as_ref().map_or(0.0, |leader| leader.to_world(leader.incumbent().best_scale()))
    }

    fn is_satisfied(&self) -> bool {
        self.leader.as_ref().is_some_and(|leader| leader.incumbent().is_satisfied())
    }

    fn admit_bound(&mut self, bound: f64, least: f64) {
        if bound > self.bound {
            (self.bound, self.least) = (bound, least);
        }
        self.falls_short &= bound < least;
    }

    /// Takes in a result. An earlier one keeps the lead in a tie, so an unmirrored copy beats its mirror image.
    fn admit(&mut self, result: PartResult<'a>, rough_bound: f64) {
        let (goal, bound) =
            (result.incumbent().goal(), result.to_world(result.outcome.bound).min(rough_bound));
        let fell_short = self.falls_short;
        self.admit_bound(bound, result.to_world(goal.least));
        self.falls_short |= fell_short && result.outcome.is_ruled_out;
        self.touching = self.touching.max(result.to_world(result.incumbent().touching_scale()));
        self.rounding_loss = self.rounding_loss.max(result.outcome.resolution * bound);
        let beats_leader =
            result.to_world(result.incumbent().best_scale()) > self.best_scale() * (1.0 + goal.tie());
        if result.incumbent().best().is_some() && beats_leader && !self.is_satisfied() {
            self.leader = Some(result);
        }
    }
}
