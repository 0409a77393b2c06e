//! Plane geometry for polygon containment.

pub mod limits;

mod angle;
mod bounds;
mod convex;
mod dyadic;
mod ellipse;
mod error;
mod frame;
mod half_plane;
mod hull;
mod interop;
mod placement;
mod point;
mod predicates;
mod region;
mod ring;
mod segment;
mod shape;

pub use angle::Angle;
pub use bounds::Bounds;
pub use convex::{ConvexPolygon, Location};
pub use ellipse::Ellipse;
pub use error::{Fault, PolygonError, RingId};
pub use frame::Frame;
pub use half_plane::HalfPlane;
pub use placement::Placement;
pub use point::Point;
pub use predicates::{Orientation, orientation};
pub use region::{Part, Region};
pub use ring::Ring;
pub use segment::Segment;
pub use shape::Shape;
