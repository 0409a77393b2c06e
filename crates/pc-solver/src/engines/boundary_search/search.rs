//! The searches that make up an answer: the main one, and those that settle a tie.

use super::branching::BoundaryBranching;
use super::problem::{BoundarySearch, Scales};
use crate::branch_bound::Queue;
use crate::engines::contract::{Goal, Incumbent, Pose};
use crate::model::{Rotation, Work, lcm};

/// Beyond what the main search took, the search for a clear copy may take so many steps. Along a curve of touching
/// poses it would need cells as small as the square root of the overhang, and the answer is a tie either way.
const TIE_STEPS: u64 = 100_000_000;

impl BoundarySearch<'_> {
    /// Offers poses at the allowed rotations until the goal is met or the work runs out, and returns a bound on the
    /// scale. Where the scale is fixed, that is 0 if there is no copy of that scale, and says nothing of others.
    pub(crate) fn search(&self, rotation: &Rotation, incumbent: &mut Incumbent, work: &mut Work) -> f64 {
        let (Scales::UpTo(most) | Scales::Exactly { scale: most, .. }) = self.scales;
        // Each polygon may use a quarter of what a bound allows.
        let tolerance = 0.125 * self.overhang;
        let intervals = rotation
            .sector(lcm(self.outline.tree.symmetry(tolerance / most).0, self.tree.symmetry(tolerance).0));
        BoundaryBranching::new(self, &intervals, incumbent, work).branch_and_bound(Queue::default())
    }

    /// Offers the poses at allowed quarter turns that tie with the best that touches. An exact copy may stand there.
    pub(crate) fn search_quarter_turns(
        &self,
        rotation: &Rotation,
        incumbent: &mut Incumbent,
        work: &mut Work,
    ) {
        let (gap, top) =
            (incumbent.goal().gap.min(1e-6), incumbent.touching_scale().max(incumbent.best_scale()));
        let goal = Goal { least: top * (1.0 - gap), ..Goal::largest(1e-10) };
        let allowed = [0.0, 90.0, -90.0, 180.0].into_iter().filter(|&degrees| rotation.allows(degrees));
        for single in allowed.filter_map(|degrees| Rotation::angles([degrees]).ok()) {
            let found = self.search_aside(&single, Incumbent::new(goal, 0.0), work.steps(), work);
            found.touching().into_iter().for_each(|pose| incumbent.offer_touching(pose));
            found.best().into_iter().for_each(|pose| incumbent.offer(pose));
        }
    }

    /// The best clear pose above the scale `known`. It raises the margins so far that whatever touches them is clear.
    pub(crate) fn search_clear(
        &self,
        rotation: &Rotation,
        gap: f64,
        known: f64,
        work: &mut Work,
    ) -> Option<Pose> {
        let wider = Self { extra_margin: 1.5 * self.overhang, ..*self };
        let incumbent = Incumbent::new(Goal::largest(0.25 * gap), known);
        wider.search_aside(rotation, incumbent, 4 * work.steps() + TIE_STEPS, work).touching()
    }

    /// Runs a search that may stop after so many steps, since no bound rests on it.
    fn search_aside(
        &self,
        rotation: &Rotation,
        mut incumbent: Incumbent,
        steps: u64,
        work: &mut Work,
    ) -> Incumbent {
        let (_, ran_out) =
            work.with_allowance(steps + 10_000, |work| self.search(rotation, &mut incumbent, work));
        work.ran_out |= ran_out && work.remaining() == 0;
        incumbent
    }
}
