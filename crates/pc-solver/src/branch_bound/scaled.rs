//! A linear constraint on four variables, each of which runs from -1 to 1 across a cell.

use nalgebra::Vector4;

use crate::model::EPS;

/// What a sum of constraints allows for its own rounding, for each kind of term that it sums. No weight or useful limit
/// exceeds 1, so that covers a sum of five.
const ROUNDING: f64 = 8.0 * EPS;

/// `weights · x <= limit`, with any terms that are not linear. The default is `0 <= 0`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scaled<T = ()> {
    pub(crate) weights: Vector4<f64>,
    pub(crate) limit: f64,
    pub(crate) terms: T,
}

/// Terms that the simplex ignores, but carries through its sums.
pub(crate) trait Terms: Copy + Default {
    /// Whether there are none, so that summing them rounds nothing.
    const IS_EMPTY: bool = false;

    /// The sum of `self` and a positive multiple of `other`.
    fn plus(self, other: &Self, multiple: f64) -> Self;
}

impl Terms for () {
    const IS_EMPTY: bool = true;

    fn plus(self, (): &Self, _: f64) {}
}

impl<T: Terms> Scaled<T> {
    /// `sign * x[variable] <= 1`.
    #[inline]
    pub(super) fn face(variable: usize, sign: f64) -> Self {
        Self { weights: Vector4::ith(variable, sign), limit: 1.0, terms: T::default() }
    }

    /// The sum of `self` and a positive multiple of `other`, loosened to cover its own rounding.
    #[inline]
    pub(super) fn plus(self, other: &Self, multiple: f64) -> Self {
        let rounding = if T::IS_EMPTY { ROUNDING } else { 2.0 * ROUNDING };
        Self {
            weights: self.weights + other.weights * multiple,
            limit: self.limit + (other.limit + rounding) * multiple,
            terms: self.terms.plus(&other.terms, multiple),
        }
    }
}
