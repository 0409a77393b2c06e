//! Plane geometry that is exact where it decides: predicates, validated polygons, angles and placements.
//!
//! | To | Use |
//! |---|---|
//! | Tell which way three points turn | [`orientation`] |
//! | Take a convex hull | [`ConvexPolygon::hull`], [`hull_corners`] |
//! | Check that a ring is convex | [`ConvexPolygon::new`] |
//! | Check a polygon of one part, and get its hull | [`Shape::new`], [`Shape::with_holes`] |
//! | Validate a polygon with holes or several parts | [`Region::new`], [`Region::from_parts`] |
//! | Learn what is wrong with a polygon, and where | [`PolygonError`], [`Fault`], [`limits`] |
//! | Locate a point or a box in a convex polygon | [`ConvexPolygon::locate`], [`ConvexPolygon::covers`] |
//! | Find the vertex farthest in a direction | [`ConvexPolygon::extreme_vertex`] |
//! | Move every side of a convex polygon inward | [`ConvexPolygon::inset`] |
//! | Measure a distance, or prove a clearance | [`Segment::distance`], [`Segment::keeps_away`] |
//! | Turn, scale, mirror and move points | [`Angle`], [`Placement`] |
//! | Go from a polygon's corners back to the points given | [`Ring`] |
//! | Work near the origin without rounding | [`Frame`], [`Bounds`] |
//! | Search a convex boundary by direction | [`Perimeter`], [`Arc`], [`AngleRange`] |
//! | Describe a query for range searching | [`Ellipse`], [`HalfPlane`] |
//!
//! ```
//! use pc_geom::{Fault, Point, Region};
//!
//! let yard = [[0.0, 0.0], [10.0, 0.0], [10.0, 6.0], [0.0, 6.0]];
//! let pond = [[2.0, 2.0], [6.0, 2.0], [2.0, 4.0]];
//! assert_eq!(Region::new(yard, [pond])?.area(), 56.0);
//!
//! let error = Region::new(pond, [yard]).unwrap_err();
//! assert_eq!((error.fault(), error.location()), (Fault::StrayHole, Some(Point::ORIGIN)));
//! # Ok::<(), pc_geom::PolygonError>(())
//! ```
//!
//! The y axis points up, and angles run counter-clockwise. What is called *exact* is decided as if in rational
//! arithmetic on the doubles given; everything else is called *rounded*.
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `geo-types-0_7` | `Coord` and `Point` to and from [`Point`]; `Polygon` and `MultiPolygon` to and from the polygons here, validated by `TryFrom` |
//! | `nalgebra-0_35` | `Point2` and `Vector2` to and from [`Point`]; [`Placement`] to `Affine2` |
//! | `serde` | [`Point`] as `[x, y]`, [`Angle`] as degrees, [`Placement`] as a struct, and polygons as nested lists of points, validated on reading |

pub mod limits;

mod interop;
mod polygon;
mod predicates;
mod primitives;
mod ring;
mod validate;

pub use polygon::{
    AngleRange, Arc, ConvexPolygon, Location, Part, Perimeter, Region, Shape, Side, hull_corners,
};
pub use predicates::{Orientation, Segment, orientation};
pub use primitives::{Angle, Bounds, Ellipse, Frame, HalfPlane, Placement, Point, scalar};
pub use ring::{Fault, PolygonError, Ring, RingId};
pub use validate::enclosing_rings;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
