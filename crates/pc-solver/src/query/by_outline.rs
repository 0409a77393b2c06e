//! A shape with dents or holes in a container that is not convex: the hulls first, and then the boundary search.

use super::part_result::{EngineResult, PartSearch};
use crate::certify::Precision;
use crate::engines::boundary_search::{BoundarySearch, Scales, ShapeTree};
use crate::engines::cell_search::{CellSearch, Gauge};
use crate::engines::contract::{Goal, Incumbent};
use crate::model::{Algorithm, Error, Work};

/// The steps that the search for the hull's copy may take. It only gives the boundary search a start, and one
/// that takes longer saves less than it costs.
const HULL_STEPS: u64 = 25_000;

impl PartSearch<'_> {
    pub(super) fn by_outline(&self, work: &mut Work) -> Result<Option<EngineResult>, Error> {
        let outline = ShapeTree::new(self.local, self.shape.rings)?;
        let mut incumbent = self.incumbent(&self.precision_for(self.to_local, outline.inradius));
        let goal = incumbent.goal();
        let Some(hull_bound) = self.bound_in_hull(goal, work)? else { return Ok(None) };
        let hull_bound = hull_bound.min(4.0 / outline.radius);
        let scales = if goal.enough.is_finite() {
            Scales::Exactly { scale: self.to_local, tolerance: 1.0 - goal.least / self.to_local }
        } else {
            Scales::UpTo(hull_bound)
        };
        let search = BoundarySearch::new(&self.part, &outline, scales)?;
        let precision_at = |scale| self.precision_for(scale, outline.inradius).with_overhang(search.overhang);
        if self.options.algorithm == Algorithm::Auto && hull_bound > incumbent.cutoff() {
            self.place_hull(&mut incumbent, work)?;
        }
        let (mut bound, mut is_ruled_out) = (hull_bound, false);
        match scales {
            _ if incumbent.is_satisfied() || hull_bound < goal.least => {}
            _ if incumbent.best_scale() == 0.0 && self.lacks_room(work)? => return Ok(None),
            Scales::Exactly { .. } => {
                incumbent = Incumbent::new(goal, 0.0);
                is_ruled_out = self.fit_outline(&search, &mut incumbent, work);
            }
            Scales::UpTo(_) => {
                bound = search.search(&self.options.rotation, &mut incumbent, work);
                self.settle_tie(&search, precision_at(incumbent.touching_scale()), &mut incumbent, work);
            }
        }
        let (precision, resolution) =
            (precision_at(incumbent.best_scale()), precision_at(bound).resolution());
        Ok(Some(EngineResult {
            incumbent,
            precision,
            algorithm: Algorithm::BoundarySearch,
            bound,
            is_ruled_out,
            resolution,
        }))
    }

    /// Offers copies of the shape's hull. They are valid, and often as good as any.
    fn place_hull(&self, incumbent: &mut Incumbent, work: &mut Work) -> Result<(), Error> {
        let (gauge, mut own) =
            (Gauge::new(self.local)?, Incumbent::new(incumbent.goal(), incumbent.best_scale()));
        let search = CellSearch::new(&self.part, &gauge)?;
        work.with_allowance(HULL_STEPS, |work| self.run(&search, &mut own, work));
        own.quarter_turns().chain(own.best()).for_each(|pose| incumbent.offer(pose));
        Ok(())
    }

    /// Looks for a copy at the shape's own size, and a clear one if there is any. Returns whether there is none at all.
    fn fit_outline(&self, search: &BoundarySearch, incumbent: &mut Incumbent, work: &mut Work) -> bool {
        let rotation = &self.options.rotation;
        let is_ruled_out = search.search(rotation, incumbent, work) == 0.0;
        if let Some(touching) = incumbent.touching() {
            match incumbent.best().or_else(|| search.search_clear(rotation, 0.0, 0.0, work)) {
                Some(clear) => incumbent.settle(clear),
                None => {
                    search.search_quarter_turns(rotation, incumbent, work);
                    incumbent.offer(touching);
                }
            }
        }
        is_ruled_out
    }

    /// Where the best pose only touches, looks for an exact copy that does so too, or else for the best clear one.
    fn settle_tie(
        &self,
        search: &BoundarySearch,
        precision: Precision,
        incumbent: &mut Incumbent,
        work: &mut Work,
    ) {
        let Some(touching) = incumbent.touching().filter(|pose| pose.scale >= incumbent.best_scale()) else {
            return;
        };
        let (rotation, Goal { gap, .. }) = (&self.options.rotation, incumbent.goal());
        let lags = incumbent.best_scale() < touching.scale * (1.0 - 0.25 * gap);
        let direction = touching.angle.direction();
        if lags || (direction.x * direction.y).abs() < 1e-5 {
            search.search_quarter_turns(rotation, incumbent, work);
        }
        if lags {
            let certifier = self.certifier(precision, gap.min(1e-6));
            let exact = certifier.exact_largest(incumbent, touching.scale * (1.0 - 0.25 * gap), work);
            let found = exact
                .map(|(pose, _)| pose)
                .or_else(|| search.search_clear(rotation, gap, incumbent.best_scale(), work));
            found.into_iter().for_each(|pose| incumbent.offer(pose));
        }
    }
}
