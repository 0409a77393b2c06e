//! A cell's linear programme: the greatest scale that its rows allow, by a dual simplex in four variables.
//!
//! The variables are scaled to the cell: its two moves and the sine of its turn run from -1 to 1, and the scale runs
//! from 0 at the floor to 1 at the ceiling.

use nalgebra::{Matrix4, Vector4};
use pc_geom::Point;

use super::bound::Question;
use super::cell::{Ranges, WHOLE};
use crate::numeric::EPS;
use crate::stats::{Count, Work};

/// The index of the scale among the variables.
const SCALE: usize = 3;

/// Any basis gives a true bound, so a programme that cycles or crawls is just cut off.
const MAX_PIVOTS: usize = 32;

/// A row that is broken by less than this, in units of the cell, is taken as kept.
const VIOLATION: f64 = 1e-11;

/// `moving · d + turning * sin δ + growing * (scale - floor) <= limit`, for a move d and a turn δ.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub(super) moving: Point,
    pub(super) turning: f64,
    pub(super) growing: f64,
    pub(super) limit: f64,
    /// How much lower the limit could be if the range of turns were a single one.
    pub(super) angle_error: f64,
    /// The row has a further term, `sin δ * twist × d`, which is not linear.
    pub(super) twist: Point,
}

/// A row in the scaled variables.
#[derive(Clone, Copy, Debug, Default)]
struct Constraint {
    weights: Vector4<f64>,
    limit: f64,
    angle_error: f64,
    /// The weights of the turn times each move. The simplex ignores them, and only a sum of rows is charged their worst.
    /// Opposite ones cancel there, which lets one cell hold the whole slide of a copy between two dents.
    twist: Point,
}

impl Constraint {
    /// `sign * variable <= 1`.
    fn face(variable: usize, sign: f64) -> Self {
        Self { weights: Vector4::ith(variable, sign), limit: 1.0, ..Self::default() }
    }

    /// The sum of `self` and a multiple of another, which is a valid row if that multiple is not negative.
    fn plus(self, other: &Self, multiple: f64) -> Self {
        let multiple = multiple.max(0.0);
        Self {
            weights: self.weights + other.weights * multiple,
            // The last term covers the rounding of this sum: no weight or useful limit exceeds 1.
            limit: self.limit + (other.limit + 16.0 * EPS) * multiple,
            angle_error: self.angle_error + other.angle_error * multiple,
            twist: self.twist + other.twist * multiple,
        }
    }

    /// The most that the twist can add to the limit.
    fn twist_error(&self) -> f64 {
        self.twist.x.abs() + self.twist.y.abs()
    }

    /// The greatest scale that this row allows anywhere in the cell, or a negative number if it allows none.
    fn greatest_scale(&self) -> f64 {
        let slack = self.limit + self.twist_error() + self.weights.xyz().abs().sum();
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
    /// From -1 to 1 along each axis.
    pub(super) pose: [f64; 3],
    /// How much of the bound is owed to the range of angles alone.
    pub(super) angle_error: f64,
}

/// The rows of one cell. It is reused from cell to cell.
#[derive(Debug, Default)]
pub(super) struct Programme {
    constraints: Vec<Constraint>,
    /// The true size of one unit of each variable.
    units: Vector4<f64>,
    floor: f64,
}

impl Programme {
    pub(super) fn reset(&mut self, Question { view, floor, ceiling, .. }: &Question) {
        self.constraints.clear();
        self.units = Vector4::new(view.half.x, view.half.y, view.swing.sin, ceiling - floor);
        self.floor = *floor;
    }

    /// Adds a row, unless it holds throughout the cell.
    #[inline]
    pub(super) fn push(&mut self, Row { moving, turning, growing, limit, angle_error, twist }: Row) {
        // What fits at any scale fits at the floor, so no row need loosen as the scale grows.
        let weights = Vector4::new(moving.x, moving.y, turning, growing.max(0.0)).component_mul(&self.units);
        let spread = weights.xyz().abs().sum();
        if spread + weights[SCALE] > limit {
            let factor = (spread + weights[SCALE]).recip();
            self.constraints.push(Constraint {
                weights: weights * factor,
                limit: limit * factor,
                angle_error: angle_error * factor,
                twist: Point::new(twist.x * self.units.y, twist.y * self.units.x) * (self.units.z * factor),
            });
        }
    }

    /// Returns `None` if no pose exceeds the floor.
    ///
    /// The simplex's own objective is not trusted: on badly scaled rows it has come out a fifth too low. The bound
    /// is rebuilt from a sum of the rows with multipliers clamped at 0, which is valid whatever they are.
    pub(super) fn solve(&mut self, work: &mut Work) -> Option<Solution> {
        let mut simplex = Simplex::new();
        for _ in 0..MAX_PIVOTS {
            work.charge(Count::Pivots, 10 + self.constraints.len() / 2);
            let Some((entering, violation)) = self.most_broken(&simplex.point) else { break };
            if let Err(contradiction) = simplex.pivot(entering, violation) {
                if contradiction.greatest_scale() < 0.0 {
                    return None;
                }
                break;
            }
            if simplex.point[SCALE] < 0.0 {
                break;
            }
        }
        let multipliers = simplex.inverse.row(SCALE).transpose();
        let summed = simplex.summed(Constraint::default(), multipliers);
        let height = Some(summed.greatest_scale()).filter(|&height| height > 0.0)?;
        self.constraints.push(summed);
        let twists =
            simplex.basis.iter().zip(&multipliers).map(|(row, multiple)| row.twist_error() * multiple);
        let is_between_dents = summed.twist_error() < 0.01 * twists.sum::<f64>();
        let pose = if is_between_dents { self.carried_round(simplex.point) } else { simplex.point };
        Some(Solution {
            bound: (self.floor + height * self.units[SCALE]).next_up(),
            pose: [0, 1, 2].map(|axis| pose[axis].clamp(-1.0, 1.0)),
            angle_error: (summed.angle_error + summed.twist_error()) * self.units[SCALE],
        })
    }

    /// The point with its move turned along with the shape, for which the rows of posts have no twist.
    fn carried_round(&self, point: Vector4<f64>) -> Vector4<f64> {
        let (sine, ratio) = (point.z * self.units.z, self.units.x / self.units.y);
        Vector4::new(point.x - sine * point.y / ratio, point.y + sine * point.x * ratio, point.z, point.w)
    }

    #[inline]
    fn most_broken(&self, point: &Vector4<f64>) -> Option<(Constraint, f64)> {
        let (mut worst, mut violation) = (None, VIOLATION);
        for constraint in &self.constraints {
            let excess = constraint.weights.dot(point) - constraint.limit;
            (worst, violation) =
                if excess > violation { (Some(constraint), excess) } else { (worst, violation) };
        }
        let (axis, farthest) = point.xyz().abs().argmax();
        match worst {
            _ if farthest - 1.0 > violation => {
                Some((Constraint::face(axis, point[axis].signum()), farthest - 1.0))
            }
            _ if point[SCALE] - 1.0 > violation => Some((Constraint::face(SCALE, 1.0), point[SCALE] - 1.0)),
            worst => worst.map(|constraint| (*constraint, violation)),
        }
    }

    /// The part of the cell that each row leaves at the floor, given the others' ranges. `None` if there is none.
    pub(super) fn trim(&self) -> Option<Ranges> {
        let mut ranges = WHOLE;
        // The sum of the basis comes first: it holds what the rows say together.
        for constraint @ Constraint { weights, .. } in self.constraints.iter().rev() {
            let least = |axis: usize| (weights[axis] * ranges[axis][0]).min(weights[axis] * ranges[axis][1]);
            let slack =
                constraint.limit + constraint.twist_error() - least(0) - least(1) - least(2) + 8.0 * EPS;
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

/// Four rows, the point at which they are all tight, and the inverse of their matrix.
struct Simplex {
    basis: [Constraint; 4],
    point: Vector4<f64>,
    /// The row of the scale holds the basis's multipliers, none of which is negative.
    inverse: Matrix4<f64>,
}

impl Simplex {
    fn new() -> Self {
        let basis = [0, 1, 2, SCALE].map(|variable| Constraint::face(variable, 1.0));
        Self { basis, point: Vector4::repeat(1.0), inverse: Matrix4::identity() }
    }

    /// Brings in a row that is broken by `violation`. If no row can leave, gives a sum of rows that should have no solution.
    #[inline]
    fn pivot(&mut self, entering: Constraint, violation: f64) -> Result<(), Constraint> {
        let shares = self.inverse.tr_mul(&entering.weights);
        let least_share = 1e-9 * shares.amax();
        // The least ratio of multiplier to share, and among equals the greatest share.
        let is_better = |a: usize, b: usize| {
            let (ours, theirs) = (self.inverse[(SCALE, a)] * shares[b], self.inverse[(SCALE, b)] * shares[a]);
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

    fn summed(&self, start: Constraint, multipliers: Vector4<f64>) -> Constraint {
        self.basis.iter().zip(&multipliers).fold(start, |sum, (row, &multiple)| sum.plus(row, multiple))
    }
}
