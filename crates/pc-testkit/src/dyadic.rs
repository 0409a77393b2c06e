//! Exact sums and products of doubles.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Float, ToPrimitive, Zero};

use crate::Point;

/// The rational `mantissa * 2^exponent`. Having no denominator to reduce makes it many times quicker
/// than a general fraction.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dyadic {
    mantissa: BigInt,
    exponent: i64,
}

impl Dyadic {
    /// How the number compares with zero.
    pub(crate) fn sign(&self) -> Ordering {
        self.mantissa.cmp(&BigInt::ZERO)
    }

    /// The least `e` with `|self| < 2^e`, or `None` for zero.
    pub(crate) fn magnitude(&self) -> Option<i64> {
        (!self.mantissa.is_zero()).then(|| self.mantissa.bits() as i64 + self.exponent)
    }

    /// The number times `2^power`.
    pub(crate) fn shifted(&self, power: i64) -> Self {
        Self { mantissa: self.mantissa.clone(), exponent: self.exponent + power }
    }

    /// The quotient, not reduced.
    pub(crate) fn over(&self, divisor: &Self) -> BigRational {
        let (numerator, denominator, _) = self.aligned(divisor);
        BigRational::new_raw(numerator, denominator)
    }

    /// The nearest double.
    pub(crate) fn to_f64(&self) -> f64 {
        nearest(&self.over(&1.0.into()))
    }

    /// Both mantissas at a common exponent, and that exponent.
    fn aligned(&self, other: &Self) -> (BigInt, BigInt, i64) {
        let exponent = self.exponent.min(other.exponent);
        let widen = |x: &Self| &x.mantissa << (x.exponent - exponent);
        (widen(self), widen(other), exponent)
    }
}

/// The double nearest to `value`.
pub(crate) fn nearest(value: &BigRational) -> f64 {
    value.to_f64().expect("the denominator is not zero")
}

impl From<f64> for Dyadic {
    fn from(value: f64) -> Self {
        assert!(value.is_finite(), "{value} has no exact value");
        if value == 0.0 {
            return Self::default();
        }
        let (bits, exponent, sign) = value.integer_decode();
        let zeros = bits.trailing_zeros();
        let mantissa = BigInt::from((bits >> zeros) as i64 * i64::from(sign));
        Self { mantissa, exponent: i64::from(exponent) + i64::from(zeros) }
    }
}

impl Add for Dyadic {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (fine, coarse) = if self.exponent <= other.exponent { (self, other) } else { (other, self) };
        let mantissa = fine.mantissa + (coarse.mantissa << (coarse.exponent - fine.exponent));
        Self { mantissa, exponent: fine.exponent }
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

impl Sum for Dyadic {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.reduce(Add::add).unwrap_or_default()
    }
}

/// An exact point, vector or complex number.
#[derive(Clone, Debug, Default)]
pub(crate) struct Vector {
    pub(crate) x: Dyadic,
    pub(crate) y: Dyadic,
}

impl Vector {
    /// The vector that leads from `from` to `to`.
    pub(crate) fn between(from: Point, to: Point) -> Self {
        &Self::from(to) - &Self::from(from)
    }

    pub(crate) fn dot(&self, other: &Self) -> Dyadic {
        &self.x * &other.x + &self.y * &other.y
    }

    pub(crate) fn cross(&self, other: &Self) -> Dyadic {
        &self.x * &other.y - &self.y * &other.x
    }

    /// The product as complex numbers.
    pub(crate) fn times(&self, other: &Self) -> Self {
        Self { x: &self.x * &other.x - &self.y * &other.y, y: &self.x * &other.y + &self.y * &other.x }
    }

    pub(crate) fn scaled(&self, factor: &Dyadic) -> Self {
        Self { x: &self.x * factor, y: &self.y * factor }
    }

    /// The vector times `2^power`.
    pub(crate) fn shifted(&self, power: i64) -> Self {
        Self { x: self.x.shifted(power), y: self.y.shifted(power) }
    }

    /// The nearest doubles to the vector divided by `divisor`.
    pub(crate) fn over(&self, divisor: &Dyadic) -> Point {
        [&self.x, &self.y].map(|coordinate| nearest(&coordinate.over(divisor)))
    }
}

impl From<Point> for Vector {
    fn from([x, y]: Point) -> Self {
        Self { x: x.into(), y: y.into() }
    }
}

impl Add for Vector {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for &Vector {
    type Output = Vector;

    fn sub(self, other: Self) -> Vector {
        Vector { x: self.x.clone() - other.x.clone(), y: self.y.clone() - other.y.clone() }
    }
}
