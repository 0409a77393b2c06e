//! Outlines that need not be convex.

use crate::{ConvexPolygon, Orientation, Point, PolygonError, Ring};

/// A polygon of one ring, which need not be convex, together with its convex hull.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    hull: ConvexPolygon,
    /// Absent if the shape is convex, and so is its own hull.
    dented: Option<Ring>,
}

impl Shape {
    /// The shape inside `outline`.
    pub fn new(outline: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, PolygonError> {
        let ring = Ring::new(outline, Orientation::CounterClockwise)?;
        if ring.dent().is_none() {
            return Ok(ConvexPolygon::of_convex(ring).into());
        }
        Ok(Self { hull: ConvexPolygon::hull(ring.corners())?, dented: Some(ring) })
    }

    /// The boundary.
    pub fn outline(&self) -> &Ring {
        self.dented.as_ref().unwrap_or(self.hull.ring())
    }

    /// The convex hull.
    pub fn hull(&self) -> &ConvexPolygon {
        &self.hull
    }

    /// Whether the shape fills its hull.
    pub fn is_convex(&self) -> bool {
        self.dented.is_none()
    }

    /// The area inside the outline, rounded.
    pub fn area(&self) -> f64 {
        self.outline().area()
    }
}

impl From<ConvexPolygon> for Shape {
    fn from(polygon: ConvexPolygon) -> Self {
        Self { hull: polygon, dented: None }
    }
}
