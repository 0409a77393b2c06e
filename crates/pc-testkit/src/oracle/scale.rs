//! A scale known exactly through its square.

use std::cmp::Ordering;
use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::dyadic::{Dyadic, nearest};

/// The square root of a rational. It compares exactly with others, and with doubles.
#[derive(Clone)]
pub struct Scale {
    numerator: Dyadic,
    denominator: Dyadic,
}

impl Scale {
    /// The root of `numerator / denominator`, of which the first is not negative and the second positive.
    pub(super) fn root_of(numerator: Dyadic, denominator: Dyadic) -> Self {
        Self { numerator, denominator }
    }

    /// The square of the scale.
    pub fn squared(&self) -> BigRational {
        self.numerator.over(&self.denominator).reduced()
    }

    /// Whether `low <= self <= high`, exactly. False if either is NaN.
    pub fn is_within(&self, low: f64, high: f64) -> bool {
        *self >= low && *self <= high
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        let (numerator, denominator) = self.numerator.over(&self.denominator).into_raw();
        let extra_bits = 64 + denominator.bits();
        let widened = numerator << (2 * extra_bits);
        let root = (&widened / &denominator).sqrt();
        // A last bit that says "and a little more" keeps the one rounding from seeing a false tie.
        let is_short = &root * &root * denominator != widened;
        nearest(&BigRational::new_raw(2 * root + u8::from(is_short), BigInt::from(2) << extra_bits))
    }
}

impl Ord for Scale {
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.numerator * &other.denominator - &other.numerator * &self.denominator).sign()
    }
}

impl PartialOrd for Scale {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Eq for Scale {}

impl PartialEq for Scale {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl PartialOrd<f64> for Scale {
    fn partial_cmp(&self, other: &f64) -> Option<Ordering> {
        if !other.is_finite() || *other < 0.0 {
            return 0.0.partial_cmp(other);
        }
        let other = Dyadic::from(*other);
        Some(self.cmp(&Self::root_of(&other * &other, 1.0.into())))
    }
}

impl PartialEq<f64> for Scale {
    fn eq(&self, other: &f64) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl fmt::Debug for Scale {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_f64().fmt(formatter)
    }
}
