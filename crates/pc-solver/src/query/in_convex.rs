//! A convex container: the angle search, Chan and Hair's algorithm, or one after the other.

use super::part_result::{EngineResult, PartSearch};
use crate::certify::Precision;
use crate::engines::chan_hair::ChanHair;
use crate::engines::contract::{Engine, Incumbent};
use crate::engines::convex::AngleSearch;
use crate::model::{Algorithm, Error, PolarPolygon, Work};

impl PartSearch<'_> {
    pub(super) fn in_convex(&self, work: &mut Work) -> Result<Option<EngineResult>, Error> {
        let Some(container) = &self.part.polar_polygon()? else { return Ok(None) };
        let precision = Precision::in_convex(&self.part, container, self.local);
        let (mut incumbent, paper) =
            (self.incumbent(&precision), ChanHair::new(container, self.local, self.options));
        let (bound, algorithm) = match (self.options.algorithm, paper.expected_steps()) {
            (Algorithm::ChanHair, _) => {
                (paper.search(self.options.rotation.intervals(), &mut incumbent, work), Algorithm::ChanHair)
            }
            // To hand over is worth it only if the other engine could then finish.
            (Algorithm::Auto, steps) if steps < work.remaining() / 2 => {
                self.hand_over_after(steps, container, &mut incumbent, work)
            }
            _ => (
                self.run(&AngleSearch { container, shape: self.local }, &mut incumbent, work),
                Algorithm::AngleSearch,
            ),
        };
        Ok(Some(EngineResult {
            incumbent,
            precision,
            algorithm,
            bound,
            is_ruled_out: false,
            resolution: precision.resolution(),
        }))
    }

    /// Runs the angle search for so many steps and then, if it has not finished, Chan and Hair's algorithm.
    /// Returns the bound, and the engine that had the last word.
    fn hand_over_after(
        &self,
        steps: u64,
        container: &PolarPolygon,
        incumbent: &mut Incumbent,
        work: &mut Work,
    ) -> (f64, Algorithm) {
        let search = AngleSearch { container, shape: self.local };
        let (bound, ran_out) = work.with_allowance(steps, |work| self.run(&search, incumbent, work));
        if !ran_out || work.is_cancelled() {
            work.ran_out |= ran_out;
            return (bound, Algorithm::AngleSearch);
        }
        let paper = ChanHair::new(container, self.local, self.options);
        (bound.min(paper.search(self.options.rotation.intervals(), incumbent, work)), Algorithm::ChanHair)
    }
}

#[cfg(test)]
mod tests {
    use pc_geom::ConvexPolygon;
    use pc_testkit::Rng;
    use pc_testkit::convex::{oval, regular};

    use super::*;
    use crate::Solver;
    use crate::engines::contract::Goal;
    use crate::model::LocalShape;
    use crate::query::Query;

    /// The best scale, the bound, the engine and the number of probes, when the angle search may take `steps`.
    fn solve(k: usize, steps: u64) -> (f64, f64, Algorithm, u64) {
        let [shape, container] =
            [oval(&mut Rng::new(1), k), regular(2_001)].map(|ring| ConvexPolygon::new(ring).unwrap());
        let ask = |query: &Query| {
            let (part, local, goal) =
                (query.space.part(0), &LocalShape::new(&shape, false), Goal::largest(5e-13));
            let (options, aim) = (query.space.options, &|_: &Precision| goal);
            let search =
                PartSearch { options, shape: query.shape, part, local, aim, known: 0.0, to_local: 1.0 };
            let (mut incumbent, mut work) = (Incumbent::new(goal, 0.0), Work::unlimited());
            let (bound, algorithm) =
                search.hand_over_after(steps, &part.polar_polygon()?.unwrap(), &mut incumbent, &mut work);
            Ok((incumbent.best_scale(), bound, algorithm, work.stats.count("probes")))
        };
        Solver::new().with_query(&shape, &container, ask).unwrap()
    }

    /// No input is known to take the angle search as long as its allowance, so this one is given far less.
    #[test]
    fn an_angle_search_that_drags_on_is_finished_by_the_other_engine() {
        for k in [3, 5] {
            let (scale, bound, algorithm, probes) = solve(k, u64::MAX);
            assert!(algorithm == Algorithm::AngleSearch && probes > 2_000, "{algorithm}, {probes}");
            let (late_scale, late_bound, algorithm, probes) = solve(k, 1_000);
            assert!(algorithm == Algorithm::ChanHair && probes < 100, "{algorithm}, {probes}");
            assert!(scale <= late_bound && late_scale <= bound && late_bound <= late_scale * (1.0 + 1e-12));
        }
    }
}
