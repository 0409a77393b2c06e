//! Boxes whose sides are parallel to the axes.

use crate::Point;

/// A closed box whose sides are parallel to the axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The lower left corner.
    pub min: Point,
    /// The upper right corner.
    pub max: Point,
}

impl Bounds {
    /// The box that holds nothing, and changes no union.
    pub const EMPTY: Self = Self {
        min: Point::new(f64::INFINITY, f64::INFINITY),
        max: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY),
    };

    /// The least box that holds all `points`. It ignores coordinates that are NaN.
    #[inline]
    pub fn of(points: impl IntoIterator<Item = Point>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.union(Self { min: point, max: point }))
    }

    /// The least box that holds both.
    #[inline]
    pub fn union(self, other: Self) -> Self {
        // One instruction each, where `f64::min` and `f64::max` take several.
        let lesser = |a: f64, b: f64| if b < a { b } else { a };
        let greater = |a: f64, b: f64| if b > a { b } else { a };
        Self {
            min: Point::new(lesser(self.min.x, other.min.x), lesser(self.min.y, other.min.y)),
            max: Point::new(greater(self.max.x, other.max.x), greater(self.max.y, other.max.y)),
        }
    }

    /// The box with each side moved outward by `distance`.
    #[inline]
    #[must_use]
    pub fn grown(self, distance: f64) -> Self {
        let pad = Point::new(distance, distance);
        Self { min: self.min - pad, max: self.max + pad }
    }

    /// The width and the height, rounded.
    #[inline]
    pub fn size(self) -> Point {
        self.max - self.min
    }

    /// The middle, rounded.
    #[inline]
    pub fn centre(self) -> Point {
        (self.min + self.max) * 0.5
    }

    /// The greatest magnitude of an x coordinate in the box, and of a y coordinate.
    #[inline]
    pub fn magnitude(self) -> Point {
        Point::new(self.max.x.max(-self.min.x), self.max.y.max(-self.min.y))
    }

    /// The corners, counter-clockwise from the lower left.
    #[inline]
    pub fn corners(self) -> [Point; 4] {
        [self.min, Point::new(self.max.x, self.min.y), self.max, Point::new(self.min.x, self.max.y)]
    }

    /// Whether `point` is inside or on the boundary.
    #[inline]
    pub fn contains(self, point: Point) -> bool {
        (self.min.x..=self.max.x).contains(&point.x) && (self.min.y..=self.max.y).contains(&point.y)
    }

    /// The shortest vector from the box to `point`, with both signs dropped. It is zero for a point inside.
    #[inline]
    pub fn gap_to(self, point: Point) -> Point {
        let gap = |low: f64, high: f64, value: f64| (low - value).max(value - high).max(0.0);
        Point::new(gap(self.min.x, self.max.x, point.x), gap(self.min.y, self.max.y, point.y))
    }
}
