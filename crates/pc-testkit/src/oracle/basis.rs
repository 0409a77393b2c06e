//! The vertices of a bounded polytope in four dimensions, by trying every four of its inequalities.
//!
//! Points are homogeneous: five numbers `h` stand for `h[..4] / h[4]`, and a row `r` demands `r · h >= 0`.
//! The point where four rows are tight is their vector of cofactors.

use std::array::from_fn;
use std::ops::{Add, Mul, Sub};

use itertools::Itertools;

use crate::dyadic::Dyadic;

pub(super) type Row = [Dyadic; 5];

/// A vertex of the polytope.
#[derive(Clone, Debug)]
pub(super) struct Vertex {
    /// Homogeneous coordinates, the last of them positive.
    pub(super) point: Row,
    /// For each row, whether it holds with equality.
    pub(super) tight: Vec<bool>,
}

/// Every vertex, once. **Requires** that no entry of a row is much above 1 in magnitude.
pub(super) fn vertices(rows: &[Row]) -> Vec<Vertex> {
    let rounded: Vec<[Estimate; 5]> = rows.iter().map(|row| row.each_ref().map(Estimate::of)).collect();
    let mut screen = Screen { rows: rounded.clone() };
    let mut found: Vec<Vertex> = Vec::new();
    for (a, b) in (0..rows.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
        let pair = minors_of_two(&rounded[a], &rounded[b]);
        for c in b + 1..rows.len() {
            let triple = minors_of_three(&pair, &rounded[c]);
            for (d, last) in rounded.iter().enumerate().skip(c + 1) {
                let basis = [a, b, c, d];
                let is_known = |vertex: &Vertex| basis.iter().all(|&row| vertex.tight[row]);
                if !screen.rules_out(&cofactors(&triple, last)) && !found.iter().any(is_known) {
                    found.extend(confirm(rows, basis));
                }
            }
        }
    }
    found
}

/// The vertex at which the rows of `basis` are tight, if they fix a point and it breaks no other row.
fn confirm(rows: &[Row], basis: [usize; 4]) -> Option<Vertex> {
    let [a, b, c, d] = basis.map(|row| &rows[row]);
    let mut point = cofactors(&minors_of_three(&minors_of_two(a, b), c), d);
    match point[4].sign() {
        std::cmp::Ordering::Equal => return None,
        std::cmp::Ordering::Less => point = point.map(|coordinate| -coordinate),
        std::cmp::Ordering::Greater => {}
    }
    let signs = rows.iter().map(|row| dot(row, &point).sign());
    let tight = signs.map(|sign| sign.is_ge().then_some(sign.is_eq())).collect::<Option<_>>()?;
    Some(Vertex { point, tight })
}

/// Rejects in doubles the bases that are surely not vertices.
struct Screen {
    rows: Vec<[Estimate; 5]>,
}

impl Screen {
    /// Whether two rows surely take opposite signs at `point`, so that neither it nor its negative is inside.
    fn rules_out(&mut self, point: &[Estimate; 5]) -> bool {
        let mut sign = point[4].sure_sign();
        for index in 0..self.rows.len() {
            let found = dot(&self.rows[index], point).sure_sign();
            if found * sign < 0 {
                // The next basis differs by one row, and the same inequality is likely to cut it off.
                self.rows.swap(index, index / 4);
                return true;
            }
            if sign == 0 {
                sign = found;
            }
        }
        false
    }
}

/// A polynomial evaluated in doubles, and the sum of the magnitudes of its terms.
#[derive(Clone, Copy)]
struct Estimate {
    value: f64,
    weight: f64,
}

impl Estimate {
    fn of(exact: &Dyadic) -> Self {
        let value = exact.to_f64();
        Self { value, weight: value.abs() }
    }

    /// The exact sign, or 0 if that is in doubt.
    fn sure_sign(self) -> i8 {
        // A term of a 5x5 determinant is rounded at most 19 times, by half an epsilon each: five entries,
        // four products and ten sums. The floor covers underflow.
        let error = 16.0 * f64::EPSILON * self.weight + 1e-290;
        i8::from(self.value > error) - i8::from(self.value < -error)
    }
}

impl Add for Estimate {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { value: self.value + other.value, weight: self.weight + other.weight }
    }
}

impl Sub for Estimate {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { value: self.value - other.value, weight: self.weight + other.weight }
    }
}

/// What a determinant needs of its entries, whether exact or estimated.
trait Entry: Add<Output = Self> + Sub<Output = Self> + Sized {
    fn times(&self, other: &Self) -> Self;
}

impl Entry for Estimate {
    fn times(&self, other: &Self) -> Self {
        Self { value: self.value * other.value, weight: self.weight * other.weight }
    }
}

impl Entry for Dyadic {
    fn times(&self, other: &Self) -> Self {
        self.mul(other)
    }
}

fn dot<T: Entry>(a: &[T; 5], b: &[T; 5]) -> T {
    (1..5).fold(a[0].times(&b[0]), |sum, column| sum + a[column].times(&b[column]))
}

/// The 2x2 minors of two rows, by columns.
fn minors_of_two<T: Entry>(a: &[T; 5], b: &[T; 5]) -> [[T; 5]; 5] {
    from_fn(|i| from_fn(|j| a[i].times(&b[j]) - a[j].times(&b[i])))
}

/// The 3x3 minors of three rows, for columns 012, 013, 014, 023, 024, 034, 123, 124, 134 and 234.
fn minors_of_three<T: Entry>(pair: &[[T; 5]; 5], row: &[T; 5]) -> [T; 10] {
    let minor = |[i, j, k]: [usize; 3]| {
        row[i].times(&pair[j][k]) - row[j].times(&pair[i][k]) + row[k].times(&pair[i][j])
    };
    (0..5).array_combinations().map(minor).collect_array().expect("five choose three is ten")
}

/// The vector at right angles to four rows.
fn cofactors<T: Entry>(triple: &[T; 10], row: &[T; 5]) -> [T; 5] {
    let [m012, m013, m014, m023, m024, m034, m123, m124, m134, m234] = triple;
    let [r0, r1, r2, r3, r4] = row;
    [
        r1.times(m234) - r2.times(m134) + r3.times(m124) - r4.times(m123),
        r2.times(m034) - r0.times(m234) + r4.times(m023) - r3.times(m024),
        r0.times(m134) - r1.times(m034) + r3.times(m014) - r4.times(m013),
        r1.times(m024) - r0.times(m124) + r4.times(m012) - r2.times(m014),
        r0.times(m123) - r1.times(m023) + r2.times(m013) - r3.times(m012),
    ]
}
