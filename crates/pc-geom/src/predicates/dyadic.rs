//! Arithmetic on doubles with no rounding at all: the slow last resort of every predicate.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_traits::float::FloatCore;

use crate::Point;

/// The number `mantissa * 2^exponent`.
#[derive(Clone, Debug)]
pub(crate) struct Dyadic {
    mantissa: BigInt,
    exponent: i32,
}

impl Dyadic {
    /// How the number compares with zero.
    pub(crate) fn sign(&self) -> Ordering {
        self.mantissa.cmp(&BigInt::ZERO)
    }

    pub(crate) fn squared(&self) -> Self {
        self * self
    }

    /// The quotient, to within two ulps. It is the same if both are negated.
    pub(crate) fn over(&self, divisor: &Self) -> f64 {
        let rounded = |number: &Self| {
            let dropped = number.mantissa.bits().saturating_sub(64);
            let size = (number.mantissa.magnitude() >> dropped).iter_u64_digits().next().unwrap_or(0) as f64;
            (if number.sign().is_lt() { -size } else { size }, number.exponent + dropped as i32)
        };
        let ((above, high), (below, low)) = (rounded(self), rounded(divisor));
        // In two steps, since the whole power may be out of range where the quotient is not.
        let power = high - low;
        above / below * 2_f64.powi(power / 2) * 2_f64.powi(power - power / 2)
    }

    /// The number as a multiple of `2^exponent`, which must divide it.
    fn in_units_of(self, exponent: i32) -> BigInt {
        self.mantissa << (self.exponent - exponent)
    }
}

impl From<f64> for Dyadic {
    fn from(value: f64) -> Self {
        let (mantissa, exponent, sign) = value.integer_decode();
        // Zero decodes with the least exponent, which would make every sum a thousand bits long.
        let exponent = if mantissa == 0 { 0 } else { exponent.into() };
        Self { mantissa: BigInt::from(mantissa) * sign, exponent }
    }
}

impl Add for Dyadic {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.min(other.exponent);
        Self { mantissa: self.in_units_of(exponent) + other.in_units_of(exponent), exponent }
    }
}

impl Neg for Dyadic {
    type Output = Self;

    fn neg(self) -> Self {
        Self { mantissa: -self.mantissa, exponent: self.exponent }
    }
}

impl Sub for Dyadic {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for &Dyadic {
    type Output = Dyadic;

    fn mul(self, other: Self) -> Dyadic {
        Dyadic { mantissa: &self.mantissa * &other.mantissa, exponent: self.exponent + other.exponent }
    }
}

/// The difference of two points, unrounded.
#[derive(Clone, Debug)]
pub(crate) struct ExactVector {
    x: Dyadic,
    y: Dyadic,
}

impl ExactVector {
    pub(crate) fn between(from: Point, to: Point) -> Self {
        let difference = |to: f64, from: f64| Dyadic::from(to) - Dyadic::from(from);
        Self { x: difference(to.x, from.x), y: difference(to.y, from.y) }
    }

    pub(crate) fn dot(&self, other: &Self) -> Dyadic {
        &self.x * &other.x + &self.y * &other.y
    }

    pub(crate) fn cross(&self, other: &Self) -> Dyadic {
        &self.x * &other.y - &self.y * &other.x
    }
}
