//! A dual simplex in four variables, each of which runs from -1 to 1 across a cell.
//!
//! Its own objective is not to be trusted: on badly scaled constraints it has come out a fifth too low. What it gives
//! is a *sum* of constraints with multipliers clamped at 0, which is a valid constraint whatever rounding did.

use nalgebra::{Matrix4, Vector4};

use super::scaled::{Scaled, Terms};
use crate::model::{Count, Work};

/// Any basis gives a true bound, so a programme that cycles or crawls is just cut off.
const MAX_PIVOTS: usize = 32;

/// A constraint that is violated by less than this, in units of the cell, is taken as kept.
const VIOLATION: f64 = 1e-11;

/// Four constraints, the point at which they are all tight, and the inverse of their matrix.
#[derive(Debug)]
pub(crate) struct Simplex<T> {
    /// The variable to maximise, and the sign that it is taken with.
    objective: usize,
    sign: f64,
    pub(crate) basis: [Scaled<T>; 4],
    pub(crate) point: Vector4<f64>,
    /// The objective's row holds the basis's multipliers times the sign. No multiplier is negative.
    inverse: Matrix4<f64>,
}

impl<T: Terms> Simplex<T> {
    /// Starts at a corner of the cell where the objective is greatest.
    #[inline]
    pub(crate) fn maximising(objective: usize, sign: f64) -> Self {
        let mut point = Vector4::repeat(1.0);
        point[objective] = sign;
        let basis = [0, 1, 2, 3].map(|variable| Scaled::face(variable, point[variable]));
        Self { objective, sign, basis, point, inverse: Matrix4::from_diagonal(&point) }
    }

    /// Pivots to the optimum, or until the objective is below `least`.
    ///
    /// **Fails** with a sum of constraints that no point should satisfy, which the caller must check.
    #[inline]
    pub(crate) fn solve(
        &mut self,
        constraints: &[Scaled<T>],
        least: f64,
        work: &mut Work,
    ) -> Result<(), Scaled<T>> {
        for _ in 0..MAX_PIVOTS {
            work.charge(Count::Pivots, 10 + constraints.len() / 2);
            let Some((entering, violation)) = self.most_violated(constraints) else { break };
            self.pivot(entering, violation)?;
            if self.sign * self.point[self.objective] < least {
                break;
            }
        }
        Ok(())
    }

    /// The multiplier of each constraint of the basis.
    #[inline]
    pub(crate) fn multipliers(&self) -> Vector4<f64> {
        self.inverse.row(self.objective).transpose() * self.sign
    }

    /// The sum of the basis that bounds the objective. Its other weights vanish, but for rounding.
    #[inline]
    pub(crate) fn proof(&self) -> Scaled<T> {
        self.summed(Scaled::default(), self.multipliers())
    }

    #[inline]
    fn most_violated(&self, constraints: &[Scaled<T>]) -> Option<(Scaled<T>, f64)> {
        let (mut worst, mut violation) = (None, VIOLATION);
        for constraint in constraints {
            let excess = constraint.weights.dot(&self.point) - constraint.limit;
            (worst, violation) =
                if excess > violation { (Some(constraint), excess) } else { (worst, violation) };
        }
        let mut reach = self.point.abs();
        reach[self.objective] = 0.0;
        let ((axis, farthest), objective) = (reach.argmax(), self.sign * self.point[self.objective]);
        match worst {
            _ if farthest - 1.0 > violation => {
                Some((Scaled::face(axis, self.point[axis].signum()), farthest - 1.0))
            }
            _ if objective - 1.0 > violation => {
                Some((Scaled::face(self.objective, self.sign), objective - 1.0))
            }
            worst => worst.map(|constraint| (*constraint, violation)),
        }
    }

    #[inline]
    fn pivot(&mut self, entering: Scaled<T>, violation: f64) -> Result<(), Scaled<T>> {
        let (shares, multipliers) = (self.inverse.tr_mul(&entering.weights), self.multipliers());
        let least_share = 1e-9 * shares.amax();
        // The least ratio of multiplier to share leaves, and among equals the greatest share.
        let is_better = |a: usize, b: usize| {
            let (ours, theirs) = (multipliers[a] * shares[b], multipliers[b] * shares[a]);
            ours < theirs || ours == theirs && shares[a] > shares[b]
        };
        let candidates = (0..4).filter(|&row| shares[row] > least_share);
        let Some(leaving) = candidates.reduce(|best, row| if is_better(row, best) { row } else { best })
        else {
            return Err(self.summed(entering, -shares));
        };
        let edge = self.inverse.column(leaving) / shares[leaving];
        self.point -= edge * violation;
        self.inverse -= edge * shares.transpose();
        self.inverse.set_column(leaving, &edge);
        self.basis[leaving] = entering;
        Ok(())
    }

    #[inline]
    fn summed(&self, start: Scaled<T>, multipliers: Vector4<f64>) -> Scaled<T> {
        self.basis
            .iter()
            .zip(&multipliers)
            .fold(start, |sum, (row, &multiple)| sum.plus(row, multiple.max(0.0)))
    }
}
