//! A cell's linear programme: the greatest scale that its constraints allow, by a dual simplex in four variables.
//!
//! The variables are scaled to the cell: its two translations and the sine of its rotation run from -1 to 1, and the
//! scale runs from 0 at the cutoff to 1 at the ceiling.

use nalgebra::Vector4;
use pc_geom::Point;

use super::cell::{Ranges, WHOLE};
use super::context::BoundContext;
use crate::branch_bound::{Scaled, Simplex, Terms};
use crate::model::{EPS, Work};

/// The index of the scale among the variables.
const SCALE: usize = 3;

/// `translation · d + rotation * sin δ + growth * (scale - cutoff) <= limit`, for a translation d and a rotation δ.
#[derive(Clone, Copy, Debug)]
pub(super) struct Inequality {
    pub(super) translation: Point,
    pub(super) rotation: f64,
    pub(super) growth: f64,
    pub(super) limit: f64,
    /// How much lower the limit could be if the range of rotations were a single one.
    pub(super) angle_error: f64,
    /// The constraint has a further term, `sin δ * bilinear × d`, which is not linear.
    pub(super) bilinear: Point,
}

/// What a constraint has beside its linear part, in the scaled variables.
#[derive(Clone, Copy, Debug, Default)]
struct Nonlinear {
    angle_error: f64,
    /// The weights of the rotation times each translation. The simplex ignores them, and only a sum of constraints is
    /// charged their worst. Opposite ones cancel there, which lets one cell hold the whole slide of a copy between two
    /// reflex vertices.
    bilinear: Point,
}

impl Terms for Nonlinear {
    fn plus(self, other: &Self, multiple: f64) -> Self {
        Self {
            angle_error: self.angle_error + other.angle_error * multiple,
            bilinear: self.bilinear + other.bilinear * multiple,
        }
    }
}

impl Scaled<Nonlinear> {
    /// The most that the bilinear term can add to the limit.
    fn bilinear_error(&self) -> f64 {
        self.terms.bilinear.x.abs() + self.terms.bilinear.y.abs()
    }

    /// The greatest scale that this constraint allows anywhere in the cell, or a negative number if it allows none.
    fn greatest_scale(&self) -> f64 {
        let slack = self.limit + self.bilinear_error() + self.weights.xyz().abs().sum();
        match self.weights[SCALE] {
            weight if weight > 0.0 => (slack / weight).min(1.0),
            _ if slack < 0.0 => -1.0,
            _ => 1.0,
        }
    }
}

/// The outcome of a programme that leaves its cell open.
#[derive(Debug)]
pub(super) struct Solution {
    pub(super) bound: f64,
    /// The best pose, from -1 to 1 along each axis.
    pub(super) pose: [f64; 3],
    /// How much of the bound is owed to the range of angles alone.
    pub(super) angle_error: f64,
}

/// The constraints of one cell. It is reused from cell to cell.
#[derive(Debug, Default)]
pub(super) struct Programme {
    constraints: Vec<Scaled<Nonlinear>>,
    /// The true size of one unit of each variable.
    units: Vector4<f64>,
    cutoff: f64,
}

impl Programme {
    pub(super) fn reset(&mut self, BoundContext { frame, cutoff, ceiling, .. }: &BoundContext) {
        self.constraints.clear();
        self.units = Vector4::new(frame.half.x, frame.half.y, frame.spread.sin, ceiling - cutoff);
        self.cutoff = *cutoff;
    }

    /// Adds a constraint, unless it holds throughout the cell.
    #[inline]
    pub(super) fn push(
        &mut self,
        Inequality { translation, rotation, growth, limit, angle_error, bilinear }: Inequality,
    ) {
        // What fits at any scale fits at the cutoff, so no constraint need loosen as the scale grows.
        let weights =
            Vector4::new(translation.x, translation.y, rotation, growth.max(0.0)).component_mul(&self.units);
        let reach = weights.xyz().abs().sum();
        if reach + weights[SCALE] > limit {
            let factor = (reach + weights[SCALE]).recip();
            let bilinear =
                Point::new(bilinear.x * self.units.y, bilinear.y * self.units.x) * (self.units.z * factor);
            let terms = Nonlinear { angle_error: angle_error * factor, bilinear };
            self.constraints.push(Scaled { weights: weights * factor, limit: limit * factor, terms });
        }
    }

    /// Returns `None` if no pose exceeds the cutoff.
    pub(super) fn solve(&mut self, work: &mut Work) -> Option<Solution> {
        let mut simplex = Simplex::maximising(SCALE, 1.0);
        if simplex.solve(&self.constraints, 0.0, work).is_err_and(|sum| sum.greatest_scale() < 0.0) {
            return None;
        }
        let (summed, multipliers) = (simplex.proof(), simplex.multipliers());
        let height = Some(summed.greatest_scale()).filter(|&height| height > 0.0)?;
        self.constraints.push(summed);
        let bilinears = simplex
            .basis
            .iter()
            .zip(&multipliers)
            .map(|(constraint, multiple)| constraint.bilinear_error() * multiple);
        let is_between_corners = summed.bilinear_error() < 0.01 * bilinears.sum::<f64>();
        let pose = if is_between_corners { self.rotated_with_shape(simplex.point) } else { simplex.point };
        Some(Solution {
            bound: (self.cutoff + height * self.units[SCALE]).next_up(),
            pose: [0, 1, 2].map(|axis| pose[axis].clamp(-1.0, 1.0)),
            angle_error: (summed.terms.angle_error + summed.bilinear_error()) * self.units[SCALE],
        })
    }

    /// The point with its translation rotated along with the shape, for which the constraints of corners have no
    /// bilinear term.
    fn rotated_with_shape(&self, point: Vector4<f64>) -> Vector4<f64> {
        let (sine, ratio) = (point.z * self.units.z, self.units.x / self.units.y);
        Vector4::new(point.x - sine * point.y / ratio, point.y + sine * point.x * ratio, point.z, point.w)
    }

    /// The part of the cell that each constraint leaves at the cutoff, given the others' ranges. `None` if there is
    /// none.
    pub(super) fn trim(&self) -> Option<Ranges> {
        let mut ranges = WHOLE;
        // The sum of the basis comes first: it holds what the constraints say together.
        for constraint @ Scaled { weights, .. } in self.constraints.iter().rev() {
            let least = |axis: usize| (weights[axis] * ranges[axis][0]).min(weights[axis] * ranges[axis][1]);
            let slack =
                constraint.limit + constraint.bilinear_error() - least(0) - least(1) - least(2) + 8.0 * EPS;
            if slack < 0.0 {
                return None;
            }
            for (weight, [low, high]) in weights.iter().zip(&mut ranges) {
                if weight * (*high - *low) > slack {
                    *high = *low + slack / weight;
                } else if weight * (*low - *high) > slack {
                    *low = *high + slack / weight;
                }
            }
        }
        Some(ranges)
    }
}
