//! Rotations of the plane.

use std::fmt;

use crate::Point;

/// A rotation, counter-clockwise with y up.
///
/// Quarter turns are exact, where a sine and cosine of radians would turn (1, 0) into (6e-17, 1).
/// An angle made from degrees gives the same degrees back, modulo 360.
///
/// ```
/// use pc_geom::{Angle, Point};
///
/// assert_eq!(Angle::from_degrees(450.0).rotate(Point::new(3.0, 4.0)), Point::new(-4.0, 3.0));
/// assert_eq!(Angle::from_degrees(-330.0).degrees(), 30.0);
/// ```
#[derive(Clone, Copy)]
pub struct Angle {
    direction: Point,
    /// Its degrees, unless it was made from a vector: searches make many, and read the degrees of few.
    degrees: Option<f64>,
}

impl Angle {
    /// No turn.
    pub const ZERO: Self = Self::quarter_turns(0);

    /// A whole number of quarter turns.
    pub const fn quarter_turns(count: i32) -> Self {
        let (x, y, degrees) = match count.rem_euclid(4) {
            0 => (1.0, 0.0, 0.0),
            1 => (0.0, 1.0, 90.0),
            2 => (-1.0, 0.0, 180.0),
            _ => (0.0, -1.0, -90.0),
        };
        Self { direction: Point::new(x, y), degrees: Some(degrees) }
    }

    /// The turn by so many degrees. If they are not finite, everything that the angle gives is NaN.
    pub fn from_degrees(degrees: f64) -> Self {
        // The remainder and each of these subtractions is exact.
        let degrees = match degrees % 360.0 {
            rest if rest > 180.0 => rest - 360.0,
            rest if rest <= -180.0 => rest + 360.0,
            rest => rest + 0.0,
        };
        let quarters = (degrees / 90.0).round();
        let (sin, cos) = (degrees - 90.0 * quarters).to_radians().sin_cos();
        let direction = Self::quarter_turns(quarters as i32).rotate(Point::new(cos, sin));
        Self { direction, degrees: Some(degrees) }
    }

    /// The turn by so many radians.
    pub fn from_radians(radians: f64) -> Self {
        let (sin, cos) = radians.sin_cos();
        Self { direction: Point::new(cos, sin), degrees: None }
    }

    /// The turn that takes the x axis to the direction of `vector`. That of the zero vector is NaN.
    #[inline]
    pub fn of(vector: Point) -> Self {
        Self { direction: vector.normalize(), degrees: None }
    }

    /// The degrees, in (-180, 180].
    pub fn degrees(self) -> f64 {
        self.degrees.unwrap_or_else(|| match self.direction.y.atan2(self.direction.x).to_degrees() {
            degrees if degrees <= -180.0 => 180.0,
            degrees => degrees + 0.0,
        })
    }

    /// The radians, in (-π, π].
    pub fn radians(self) -> f64 {
        self.degrees().to_radians()
    }

    /// The cosine and the sine: where the turn takes the point (1, 0).
    #[inline]
    pub const fn direction(self) -> Point {
        self.direction
    }

    /// Whether this is 0, 90, 180 or -90 degrees, and so turns points without rounding.
    #[inline]
    pub fn is_quarter_turn(self) -> bool {
        self.direction.x == 0.0 || self.direction.y == 0.0
    }

    /// `point`, turned about the origin.
    #[inline]
    pub fn rotate(self, point: Point) -> Point {
        let Point { x: cos, y: sin } = self.direction;
        Point::new(cos * point.x - sin * point.y, sin * point.x + cos * point.y)
    }
}

impl Default for Angle {
    fn default() -> Self {
        Self::ZERO
    }
}

impl PartialEq for Angle {
    fn eq(&self, other: &Self) -> bool {
        self.direction == other.direction
    }
}

impl fmt::Debug for Angle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}°", self.degrees())
    }
}
