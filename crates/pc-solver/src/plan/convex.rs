//! The choice between the two engines for a convex container.

use super::Plan;
use crate::Algorithm;
use crate::angle_search::AngleSearch;
use crate::chan_hair::ChanHair;
use crate::engine::{Engine, Record};
use crate::piece::Piece;
use crate::room::Room;
use crate::stats::Work;

impl Plan<'_> {
    /// Returns the bound, and the engine that had the last word.
    pub(super) fn search_room(
        &self,
        room: &Room,
        piece: &Piece,
        record: &mut Record,
        work: &mut Work,
    ) -> (f64, Algorithm) {
        let paper = ChanHair::new(room, self.solver);
        match (self.solver.algorithm, paper.expected_steps(piece)) {
            (Algorithm::ChanHair, _) => {
                (paper.search(piece, self.solver.rotation.wedges(), record, work), Algorithm::ChanHair)
            }
            // To hand over is worth it only if the other engine could then finish.
            (Algorithm::Auto, steps) if steps < work.remaining() / 2 => {
                self.hand_over_after(steps, room, piece, record, work)
            }
            _ => (self.run(&AngleSearch(room), piece, record, work), Algorithm::AngleSearch),
        }
    }

    /// Runs the angle search for so many steps and then, if it has not finished, Chan and Hair's algorithm.
    fn hand_over_after(
        &self,
        steps: u64,
        room: &Room,
        piece: &Piece,
        record: &mut Record,
        work: &mut Work,
    ) -> (f64, Algorithm) {
        let mut allowance = Work::new(steps);
        let bound = self.run(&AngleSearch(room), piece, record, &mut allowance);
        work.stats += &allowance.stats;
        if !allowance.ran_out {
            return (bound, Algorithm::AngleSearch);
        }
        let paper = ChanHair::new(room, self.solver);
        (bound.min(paper.search(piece, self.solver.rotation.wedges(), record, work)), Algorithm::ChanHair)
    }
}

#[cfg(test)]
mod tests {
    use pc_geom::ConvexPolygon;
    use pc_testkit::Rng;
    use pc_testkit::convex::{oval, regular};

    use super::*;
    use crate::Solver;
    use crate::engine::Goal;

    /// The best scale, the bound, the engine and the number of probes, when the angle search may take `steps`.
    fn solve(k: usize, steps: u64) -> (f64, f64, Algorithm, u64) {
        let [shape, container] =
            [oval(&mut Rng::new(1), k), regular(2_001)].map(|ring| ConvexPolygon::new(ring).unwrap());
        let ask = |plan: &Plan| {
            let (site, piece) = (plan.site(0), Piece::new(&shape, false));
            let (mut record, mut work) = (Record::new(Goal::largest(5e-13), 0.0), Work::new(u64::MAX));
            let (bound, algorithm) =
                plan.hand_over_after(steps, &site.room()?.unwrap(), &piece, &mut record, &mut work);
            Ok((record.top(), bound, algorithm, work.stats.count("probes")))
        };
        Solver::new().with_plan(&shape, &container, ask).unwrap()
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
