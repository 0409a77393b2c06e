//! Line segments, and distances from them.

use super::dyadic::{Dyadic, ExactVector};
use crate::{Orientation, Point, orientation};

/// The closed segment between two points, directed from the first to the second. They may coincide.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    /// Where it starts.
    pub start: Point,
    /// Where it ends.
    pub end: Point,
}

impl Segment {
    /// The segment from `start` to `end`.
    #[inline]
    pub const fn new(start: Point, end: Point) -> Self {
        Self { start, end }
    }

    /// The vector from the start to the end, rounded.
    #[inline]
    pub fn vector(self) -> Point {
        self.end - self.start
    }

    /// The side of the segment's line on which `point` lies, exactly: counter-clockwise is to the left.
    #[inline]
    pub fn side_of(self, point: Point) -> Orientation {
        orientation(self.start, self.end, point)
    }

    /// The distance from `point` to the nearest point of the segment, rounded.
    #[inline]
    pub fn distance(self, point: Point) -> f64 {
        let (along, offset) = (self.vector(), point - self.start);
        let length = along.length();
        // A unit vector keeps every product at the magnitude of the coordinates.
        let direction = along / length;
        match direction.dot(offset) {
            foot if foot >= length => (point - self.end).length(),
            foot if foot > 0.0 => direction.cross(offset).abs(),
            _ => offset.length(),
        }
    }

    /// Whether every point of the segment is at least `distance` from `point`.
    ///
    /// **Exact** for all finite arguments.
    ///
    /// ```
    /// use pc_geom::{Point, Segment};
    ///
    /// let slope = Segment::new(Point::new(0.0, 0.0), Point::new(8.0, 6.0));
    /// assert!(slope.keeps_away(Point::new(1.0, 7.0), 5.0));
    /// assert!(!slope.keeps_away(Point::new(1.0, 7.0), 5.0_f64.next_up()));
    /// ```
    #[inline]
    pub fn keeps_away(self, point: Point, distance: f64) -> bool {
        let rounded = self.distance(point);
        let offset = point - self.start;
        let error_bound =
            8.0 * f64::EPSILON * (offset.x.abs() + offset.y.abs() + rounded) + f64::MIN_POSITIVE;
        if (rounded - distance).abs() > error_bound {
            rounded > distance
        } else {
            self.keeps_away_exactly(point, distance)
        }
    }

    #[cold]
    fn keeps_away_exactly(self, point: Point, distance: f64) -> bool {
        let least = Dyadic::from(distance.max(0.0)).squared();
        let along = ExactVector::between(self.start, self.end);
        let [from_start, from_end] = [self.start, self.end].map(|end| ExactVector::between(end, point));
        let surplus = if along.dot(&from_start).sign().is_le() {
            from_start.dot(&from_start) - least
        } else if along.dot(&from_end).sign().is_ge() {
            from_end.dot(&from_end) - least
        } else {
            along.cross(&from_start).squared() - &least * &along.dot(&along)
        };
        surplus.sign().is_ge()
    }

    /// How far above `point` the segment's line passes. The segment must not be vertical.
    ///
    /// **Rounded** by two ulps of the result, however far away the ends are.
    ///
    /// ```
    /// use pc_geom::{Point, Segment};
    ///
    /// // Interpolation in doubles is a thousandth off here.
    /// let road = Segment::new(Point::new(-3e13, -1e13), Point::new(6e13, 2e13));
    /// assert!((road.height_over(Point::new(1.0, 0.0)) - 1.0 / 3.0).abs() < 1e-15);
    /// ```
    pub fn height_over(self, point: Point) -> f64 {
        let [along, to_start] =
            [(self.start, self.end), (point, self.start)].map(|(a, b)| ExactVector::between(a, b));
        along.cross(&to_start).over(&(Dyadic::from(self.end.x) - Dyadic::from(self.start.x)))
    }

    /// Whether the segment crosses the ray that leaves `point` to the right, exactly.
    ///
    /// An end at the ray's height counts as below it, so a point off the boundary is inside a polygon
    /// just if an odd number of the edges cross its ray.
    #[inline]
    pub fn crosses_ray_from(self, point: Point) -> bool {
        match (self.start.y > point.y, self.end.y > point.y) {
            (false, true) => self.side_of(point) == Orientation::CounterClockwise,
            (true, false) => self.side_of(point) == Orientation::Clockwise,
            _ => false,
        }
    }
}
