//! Lemma 2: while one vertex of a triangle keeps to its arc, the other two move monotonically along theirs.

use num_complex::Complex;
use pc_geom::Arc;

use super::crossing::ExtendedArc;
use super::keys::SeparatedArcs;
use crate::engines::chan_hair::problem::times;
use crate::engines::chan_hair::subproblem::Subproblem;
use crate::model::Count;

/// What one move of the staircase costs.
const SEARCH_STEPS: usize = 5;

/// The rounding of a copy of about this scale or less is a large part of its angle. Every piece that stands for such
/// copies would overlap every other in the join, and the list counts them as points anyway.
const SPECK: f64 = 1e-8;

/// A row of no more sides than this is not worth halving.
const FEW_SIDES: usize = 4;

/// The two roles beside the lone one, which put it at `factors[0] * x + factors[1] * y`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pairing {
    lone: Arc,
    arcs: [Arc; 2],
    pub(crate) factors: [Complex<f64>; 2],
    /// For each, whether moving along its arc takes the lone vertex towards the inside of its own.
    pub(crate) leads_inward: [bool; 2],
    /// Their distance in the shape.
    base_length: f64,
    /// By how much an error in their places can be multiplied.
    pub(crate) amplification: f64,
}

impl Pairing {
    pub(crate) fn of(separated: &SeparatedArcs) -> Self {
        let weights = separated.triangle.weights;
        let factors = separated.pair().map(|role| -weights[role] / weights[separated.lone]);
        Self {
            lone: separated.arcs[separated.lone],
            arcs: separated.pair().map(|role| separated.arcs[role]),
            factors,
            base_length: weights[separated.lone].norm_sqr().sqrt(),
            leads_inward: separated.pair().map(|role| !separated.is_left_of_lone(role)),
            amplification: 1.0 + factors[0].norm_sqr().sqrt() + factors[1].norm_sqr().sqrt(),
        }
    }

    /// Whether both move counter-clockwise together: the paper's increasing pairing.
    pub(crate) fn is_increasing(&self) -> bool {
        self.leads_inward[0] != self.leads_inward[1]
    }

    /// Calls `visit` with each pair of sides on which the two can lie while the lone vertex is within `tolerance` of
    /// its arc. They form a staircase, so there are O(n) of them and this **takes** O(n log n) time.
    ///
    /// The paper cuts the sides into pieces that match one to one. Whole sides do as well: a pair too many is harmless.
    pub(crate) fn for_each(
        &self,
        sub: &mut Subproblem,
        tolerance: f64,
        mut visit: impl FnMut(&mut Subproblem, [usize; 2]),
    ) {
        sub.work.add(Count::Pairings, 1);
        let perimeter = &sub.problem.perimeter;
        let band = tolerance * self.amplification / sub.problem.inradius;
        let [outer, inner] =
            [1.0 + band, 1.0 - band].map(|growth| ExtendedArc { perimeter, arc: self.lone, growth });
        // Number each arc's vertices so that a greater number puts the lone vertex farther inside.
        let vertex = |role: usize, number| {
            let Arc { start, end } = self.arcs[role];
            if self.leads_inward[role] { start + number } else { end - number }
        };
        let share = |role: usize, number| times(self.factors[role], perimeter.vertex(vertex(role, number)));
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
            sub.work.add(Count::Steps, SEARCH_STEPS * (2 + was - low - high));
            if high == 0 || sub.is_over() {
                return;
            }
            if low < high {
                let [from, to] = [low, high].map(|number| vertex(1, number));
                let side = vertex(0, first).min(vertex(0, first + 1));
                self.visit_row(sub, side, Arc::new(from.min(to)..from.max(to)), &mut visit);
            }
        }
    }

    /// Visits one side with each of `others`. Those that are too near it for a copy of interest are passed over by
    /// halves. Without shortcuts that is only where the copy would be a mere speck.
    #[inline]
    fn visit_row(
        &self,
        sub: &mut Subproblem,
        side: usize,
        others: Arc,
        visit: &mut impl FnMut(&mut Subproblem, [usize; 2]),
    ) {
        let perimeter = &sub.problem.perimeter;
        let least = if sub.problem.shortcuts { sub.threshold } else { sub.threshold.min(SPECK) };
        let (ours, reach) = (perimeter.side(side), least * self.base_length);
        let is_too_near = || {
            let reach = reach - ours.length - perimeter.sag(others);
            let chords = [others.start, others.end].map(|vertex| perimeter.vertex(vertex) - ours.start);
            reach > 0.0 && chords.iter().all(|&chord| chord.length_squared() < reach * reach)
        };
        if reach > ours.length && is_too_near() {
            return;
        }
        if others.len() > FEW_SIDES {
            return others.halves().into_iter().for_each(|half| self.visit_row(sub, side, half, visit));
        }
        for other in others.sides() {
            sub.work.charge(Count::PairedSides, SEARCH_STEPS);
            visit(sub, [side, other]);
        }
    }
}
