//! Reading and writing with serde. What is read goes through the constructors, and so is validated.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Angle, ConvexPolygon, Part, Placement, Point, Region, Ring, Shape};

/// It is written as `[x, y]`.
impl Serialize for Point {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        [self.x, self.y].serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Point {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        <[f64; 2]>::deserialize(deserializer).map(Self::from)
    }
}

/// It is written as degrees. A quarter turn, or any angle made from degrees, reads back exactly; any other to within rounding.
impl Serialize for Angle {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.degrees().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Angle {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        finite("angle", f64::deserialize(deserializer)?).map(Self::from_degrees)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Placement", expecting = "a placement")]
struct Fields {
    scale: f64,
    angle: Angle,
    mirrored: bool,
    translation: Point,
}

/// It is written as a struct of `scale`, `angle`, `mirrored` and `translation`.
impl Serialize for Placement {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (scale, angle, translation) = (self.scale(), self.angle(), self.translation());
        Fields { scale, angle, mirrored: self.is_mirrored(), translation }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Placement {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Fields { scale, angle, mirrored, translation: Point { x, y } } =
            Fields::deserialize(deserializer)?;
        let translation = Point::new(finite("translation", x)?, finite("translation", y)?);
        Ok(Self::new(finite("scale", scale)?, angle, translation).mirrored(mirrored))
    }
}

fn finite<E: Error>(name: &str, value: f64) -> Result<f64, E> {
    if value.is_finite() {
        Ok(value)
    } else {
        Err(E::custom(format_args!("the {name} is {value}, not a finite number")))
    }
}

/// It is written as the list of the points given, not closed.
impl Serialize for Ring {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.points().serialize(serializer)
    }
}

/// It is written as its ring.
impl Serialize for ConvexPolygon {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.ring().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for ConvexPolygon {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(Vec::<Point>::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

/// It is written as its outline if it has no hole, and otherwise as the list of its rings.
///
/// A binary format cannot tell those apart. There the rings follow each other in one list, parted by a point of NaNs.
impl Serialize for Shape {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.holes().is_empty() {
            self.outline().serialize(serializer)
        } else if serializer.is_human_readable() {
            self.rings().serialize(serializer)
        } else {
            let rings: Vec<&[Point]> = self.rings().iter().map(Ring::points).collect();
            rings.join(&Point::new(f64::NAN, f64::NAN)).serialize(serializer)
        }
    }
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a list of points, or a list of rings")]
enum ShapeRings {
    One(Vec<Point>),
    Several(Vec<Vec<Point>>),
}

impl<'de> Deserialize<'de> for Shape {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let rings = if deserializer.is_human_readable() {
            match ShapeRings::deserialize(deserializer)? {
                ShapeRings::One(outline) => vec![outline],
                ShapeRings::Several(rings) => rings,
            }
        } else {
            Vec::<Point>::deserialize(deserializer)?.split(|point| point.x.is_nan()).map(Vec::from).collect()
        };
        let mut rings = rings.into_iter();
        Self::with_holes(rings.next().unwrap_or_default(), rings).map_err(D::Error::custom)
    }
}

/// It is written as the list of its rings, the outer one first.
impl Serialize for Part {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.rings().serialize(serializer)
    }
}

/// It is written as the list of its parts, nested like the coordinates of a GeoJSON `MultiPolygon`.
impl Serialize for Region {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.parts().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Region {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let parts = Vec::<Vec<Vec<Point>>>::deserialize(deserializer)?.into_iter().map(Vec::into_iter);
        Self::from_parts(parts.map(|mut rings| (rings.next().unwrap_or_default(), rings)))
            .map_err(D::Error::custom)
    }
}
