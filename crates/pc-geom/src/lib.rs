//! Plane geometry for polygon containment.

mod point;

pub use point::Point;
