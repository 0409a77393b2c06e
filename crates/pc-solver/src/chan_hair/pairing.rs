//! Lemma 2: while one vertex of a triangle keeps to its run, the other two move monotonically along theirs.

use nalgebra::Complex;
use pc_geom::Arc;

use super::chase::Hunt;
use super::cut::Run;
use super::keys::Separated;
use super::problem::times;
use crate::stats::Count;

/// What a pair of sides costs to find.
const PAIR_STEPS: usize = 10;

/// The two roles beside the lone one, which put it at `factors[0] * x + factors[1] * y`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pairing {
    lone: Arc,
    arcs: [Arc; 2],
    pub(super) factors: [Complex<f64>; 2],
    /// For each, whether moving along its run takes the lone vertex towards the inside of its own.
    pub(super) leads_inward: [bool; 2],
    /// By how much an error in their places can be multiplied.
    pub(super) gain: f64,
}

impl Pairing {
    pub(super) fn of(runs: &Separated) -> Self {
        let weights = runs.triangle.weights;
        let factors = runs.pair().map(|role| -weights[role] / weights[runs.lone]);
        Self {
            lone: runs.arcs[runs.lone],
            arcs: runs.pair().map(|role| runs.arcs[role]),
            factors,
            leads_inward: runs.pair().map(|role| !runs.is_left_of_lone(role)),
            gain: 1.0 + factors[0].norm_sqr().sqrt() + factors[1].norm_sqr().sqrt(),
        }
    }

    /// Whether both move counter-clockwise together: the paper's increasing pairing.
    pub(super) fn is_increasing(&self) -> bool {
        self.leads_inward[0] != self.leads_inward[1]
    }

    /// Calls `visit` with each pair of sides on which the two can lie while the lone vertex is within `tolerance` of
    /// its run. They form a staircase, so there are O(n) of them and this **takes** O(n log n) time.
    ///
    /// The paper cuts the sides into pieces that match one to one. Whole sides do as well: a pair too many is harmless.
    pub(super) fn for_each(
        &self,
        hunt: &mut Hunt,
        tolerance: f64,
        mut visit: impl FnMut(&mut Hunt, [usize; 2]),
    ) {
        hunt.work.add(Count::Pairings, 1);
        let perimeter = &hunt.problem.perimeter;
        let band = tolerance * self.gain / hunt.problem.inradius;
        let [outer, inner] = [1.0 + band, 1.0 - band].map(|growth| Run { perimeter, arc: self.lone, growth });
        // Number each run's vertices so that a greater number puts the lone vertex farther inside.
        let vertex = |role: usize, number| {
            if self.leads_inward[role] {
                self.arcs[role].start + number
            } else {
                self.arcs[role].end - number
            }
        };
        let share = |role: usize, number| times(self.factors[role], perimeter.vertex(vertex(role, number)));
        let side = |role: usize, number| vertex(role, number).min(vertex(role, number + 1));
        let (mut low, mut high) = (self.arcs[1].len(), self.arcs[1].len());
        for first in 0..self.arcs[0].len() {
            // A pair's best corner must be inside, and its worst must not.
            let (worst, best, was) = (share(0, first), share(0, first + 1), low + high);
            while low > 0 && outer.holds(best + share(1, low)) {
                low -= 1;
            }
            while high > 0 && band < 1.0 && inner.holds(worst + share(1, high - 1)) {
                high -= 1;
            }
            hunt.work.add(Count::PairedSides, high.saturating_sub(low));
            hunt.work.add(Count::Steps, PAIR_STEPS * (2 + was - low - high + high.saturating_sub(low)) / 2);
            if high == 0 || hunt.is_over() {
                return;
            }
            (low..high).for_each(|second| visit(hunt, [side(0, first), side(1, second)]));
        }
    }
}
