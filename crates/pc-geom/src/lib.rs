//! Plane geometry for polygon containment.

mod ellipse;
mod half_plane;
mod point;

pub use ellipse::Ellipse;
pub use half_plane::HalfPlane;
pub use point::Point;
