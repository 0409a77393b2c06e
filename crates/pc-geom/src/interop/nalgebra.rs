//! Conversions with nalgebra 0.35.

use nalgebra::{Affine2, Matrix3, Point2, Vector2};

use crate::{Placement, Point};

impl From<Point2<f64>> for Point {
    fn from(point: Point2<f64>) -> Self {
        Self::new(point.x, point.y)
    }
}

impl From<Vector2<f64>> for Point {
    fn from(vector: Vector2<f64>) -> Self {
        Self::new(vector.x, vector.y)
    }
}

impl From<Point> for Point2<f64> {
    fn from(point: Point) -> Self {
        Self::new(point.x, point.y)
    }
}

impl From<Point> for Vector2<f64> {
    fn from(point: Point) -> Self {
        Self::new(point.x, point.y)
    }
}

/// A `Similarity2` could hold neither a mirror nor an exact quarter turn.
/// The result has an inverse unless the scale is 0.
impl From<Placement> for Affine2<f64> {
    fn from(placement: Placement) -> Self {
        let Point { x: cos, y: sin } = placement.angle().direction() * placement.scale();
        let flip = if placement.is_mirrored() { -1.0 } else { 1.0 };
        let Point { x, y } = placement.translation();
        Self::from_matrix_unchecked(Matrix3::new(flip * cos, -sin, x, flip * sin, cos, y, 0.0, 0.0, 1.0))
    }
}
