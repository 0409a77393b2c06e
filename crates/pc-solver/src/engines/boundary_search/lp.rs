//! A cell's linear programme, in the two translations, τ and σ, each scaled to run from -1 to 1.

use nalgebra::Vector4;
use pc_geom::Point;

use super::cell::{Linearised, Ranges};
use crate::branch_bound::{Scaled, Simplex};
use crate::model::Work;

/// The index of σ among the variables.
const SIGMA: usize = 3;

/// If some feasible point is this near to an end of a range, to trim that end is not worth a programme.
const NEAR_END: f64 = 0.95;

/// `translation · d + tau * τ + sigma * σ <= limit + allowance`, in lengths.
///
/// The allowance covers what is not linear. A candidate keeps it on the safe side, and a bound on the other.
#[derive(Clone, Copy, Debug)]
pub(super) struct Inequality {
    pub(super) translation: Point,
    pub(super) tau: f64,
    pub(super) sigma: f64,
    pub(super) limit: f64,
    pub(super) allowance: f64,
}

impl Scaled {
    /// The most by which any point of the cell keeps it. If that is negative, none does.
    fn greatest_slack(&self) -> f64 {
        self.limit + self.weights.abs().sum()
    }
}

/// The constraints of one cell. It is reused from cell to cell.
#[derive(Debug)]
pub(super) struct Programme {
    constraints: Vec<Scaled>,
    /// For each constraint, its allowance, and what a length of 1 is in its units.
    allowances: Vec<(f64, f64)>,
    clearance: f64,
    overhang: f64,
}

impl Programme {
    pub(super) fn new(clearance: f64, overhang: f64) -> Self {
        Self { constraints: Vec::new(), allowances: Vec::new(), clearance, overhang }
    }

    pub(super) fn clear(&mut self) {
        self.constraints.clear();
        self.allowances.clear();
    }

    /// Adds a constraint, unless it holds throughout the cell with room to spare. Returns whether it did.
    #[inline]
    pub(super) fn push(
        &mut self,
        cell: &Linearised,
        Inequality { translation, tau, sigma, limit, allowance }: Inequality,
    ) -> bool {
        let weights = Vector4::new(
            translation.dot(cell.half[0]),
            translation.dot(cell.half[1]),
            tau * cell.tau,
            sigma * cell.sigma,
        );
        let reach = weights.abs().sum() + self.clearance;
        let may_bind = reach + allowance + self.overhang > limit;
        if may_bind {
            let unit = reach.recip();
            self.constraints.push(Scaled {
                weights: weights * unit,
                limit: (limit + allowance + 0.5 * self.overhang) * unit,
                terms: (),
            });
            self.allowances.push((allowance, unit));
        }
        may_bind
    }

    /// A bound on `sign` times a variable, and about the point that reaches it. `None` if there is no feasible point.
    fn maximise(&self, variable: usize, sign: f64, work: &mut Work) -> Option<(f64, Vector4<f64>)> {
        let mut simplex = Simplex::maximising(variable, sign);
        if simplex.solve(&self.constraints, -1.0, work).is_err_and(|sum| sum.greatest_slack() < 0.0) {
            return None;
        }
        let mut proof = simplex.proof();
        proof.weights[variable] -= sign;
        let bound = proof.greatest_slack();
        (bound >= -1.0 || bound.is_nan())
            .then(|| (bound.min(1.0), simplex.point.map(|value| value.clamp(-1.0, 1.0))))
    }

    /// The range of each variable that the constraints leave, and a point of greatest σ. `None` if they leave nothing.
    pub(super) fn ranges(&self, work: &mut Work) -> Option<(Ranges, [f64; 4])> {
        let (top, optimum) = self.maximise(SIGMA, 1.0, work)?;
        let mut ranges = [[-1.0, 1.0], [-1.0, 1.0], [-1.0, 1.0], [-1.0, top]];
        let mut seen = [optimum; 2];
        seen[1][SIGMA] = 1.0;
        for variable in 0..4 {
            for (end, sign) in [(0, -1.0), (1, 1.0)] {
                if sign * seen[end][variable] < NEAR_END {
                    let (bound, point) = self.maximise(variable, sign, work)?;
                    ranges[variable][end] = sign * bound;
                    seen = [seen[0].inf(&point), seen[1].sup(&point)];
                }
            }
        }
        Some((ranges, optimum.into()))
    }

    /// The point of greatest σ that is clear by every constraint. It uses them up.
    pub(super) fn largest_clear(&mut self, work: &mut Work) -> Option<[f64; 4]> {
        for (constraint, (allowance, unit)) in self.constraints.iter_mut().zip(&self.allowances) {
            constraint.limit -= (2.0 * allowance + 0.5 * self.overhang + 2.0 * self.clearance) * unit;
        }
        self.maximise(SIGMA, 1.0, work).map(|(_, point)| point.into())
    }

    /// Where the scale is fixed: a bound on the clearance up to `most`, and about the point that has it. `None` if
    /// every point overhangs by more than `most`. It uses the constraints up, for the clearance takes the place of σ.
    pub(super) fn clearest(&mut self, most: f64, work: &mut Work) -> Option<(f64, [f64; 4])> {
        for (constraint, (_, unit)) in self.constraints.iter_mut().zip(&self.allowances) {
            constraint.limit += constraint.weights[SIGMA].abs();
            constraint.weights[SIGMA] = unit * most;
        }
        self.maximise(SIGMA, 1.0, work).map(|(share, point)| (share * most, [point.x, point.y, point.z, 1.0]))
    }
}
