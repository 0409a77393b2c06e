//! The shape as the engines see it.

use pc_geom::{Bounds, ConvexPolygon, Frame, Point};

/// A shape's hull, mirrored if need be, measured from one of its vertices in units of about its own size.
///
/// A vertex serves as the origin, not the centroid, because a sliver may have no area in doubles.
#[derive(Clone, Debug)]
pub(crate) struct LocalShape {
    /// The vertices, counter-clockwise.
    pub(crate) vertices: Vec<Point>,
    /// The greatest magnitude of a vertex's x, and of its y.
    pub(crate) extent: Point,
    pub(crate) mirrored: bool,
    /// The length in the world of one unit: a power of two.
    pub(crate) unit: f64,
    /// The vertex from which the others are measured, mirrored but not scaled.
    pub(crate) origin: Point,
}

impl LocalShape {
    pub(crate) fn new(hull: &ConvexPolygon, mirrored: bool) -> Self {
        let unit = Frame::around(hull.bounds()).unit();
        let mut shape =
            Self { vertices: Vec::new(), extent: Point::ORIGIN, mirrored, unit, origin: Point::ORIGIN };
        shape.origin = shape.flipped(hull.vertices()[0]);
        shape.vertices = hull.vertices().iter().map(|&vertex| shape.to_local(vertex)).collect();
        if mirrored {
            shape.vertices.reverse();
        }
        shape.extent = Bounds::of(shape.vertices.iter().copied()).magnitude();
        shape
    }

    /// A point of the caller's shape, mirrored if this one is.
    #[inline]
    pub(crate) fn flipped(&self, point: Point) -> Point {
        if self.mirrored { Point::new(-point.x, point.y) } else { point }
    }

    /// A point of the caller's shape, in local coordinates.
    #[inline]
    pub(crate) fn to_local(&self, point: Point) -> Point {
        (self.flipped(point) - self.origin) * self.unit.recip()
    }

    /// The mean of the vertices.
    pub(crate) fn centre(&self) -> Point {
        self.vertices.iter().fold(Point::ORIGIN, |sum, &vertex| sum + vertex) / self.vertices.len() as f64
    }
}
