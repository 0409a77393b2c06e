//! Nested arrays of coordinates, which may come before the `type` that says how deep they should be.

use std::fmt;

use pc_geom::Point;
use pc_outline::{Part, Ring};
use serde::de::{DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use crate::RecordError;
use crate::limits::Allowance;

/// A value, told by what it holds.
pub(super) enum Nest {
    Number(f64),
    Position(Point),
    Positions(Ring),
    Arrays(Vec<Nest>),
    Empty,
    /// Valid JSON, but no coordinates. That matters only if the type turns out to be a polygon.
    Bad(Box<RecordError>),
}

pub(super) struct NestSeed<'a>(pub &'a mut Allowance);

impl<'de> DeserializeSeed<'de> for NestSeed<'_> {
    type Value = Nest;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Nest, D::Error> {
        deserializer.deserialize_any(self)
    }
}

/// Whatever stands in the place of a number, and is none.
const NOT_A_NUMBER: Nest = Nest::Number(f64::NAN);

impl<'de> Visitor<'de> for NestSeed<'_> {
    type Value = Nest;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("coordinates")
    }

    fn visit_f64<E>(self, value: f64) -> Result<Nest, E> {
        Ok(Nest::Number(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Nest, E> {
        Ok(Nest::Number(value as f64))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Nest, E> {
        Ok(Nest::Number(value as f64))
    }

    fn visit_unit<E>(self) -> Result<Nest, E> {
        Ok(NOT_A_NUMBER)
    }

    fn visit_str<E>(self, _: &str) -> Result<Nest, E> {
        Ok(NOT_A_NUMBER)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Nest, A::Error> {
        IgnoredAny.visit_map(map).map(|_| NOT_A_NUMBER)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Nest, A::Error> {
        let mut nest = Nest::Empty;
        while let Some(item) = items.next_element_seed(NestSeed(self.0))? {
            let counted = match (&mut nest, &item) {
                (Nest::Empty, &Nest::Number(x)) => return position(x, items, self.0),
                (Nest::Positions(ring), &Nest::Position(point)) => match self.0.take_vertex() {
                    Ok(()) => {
                        ring.push(point);
                        continue;
                    }
                    past_limit => past_limit,
                },
                (_, Nest::Position(_)) => self.0.take_vertex(),
                _ => self.0.take_ring(),
            };
            match (&mut nest, counted.map_or_else(Nest::bad, |()| item)) {
                (Nest::Bad(_), _) => {}
                (_, bad @ Nest::Bad(_)) => nest = bad,
                (Nest::Empty, Nest::Position(point)) => {
                    let mut ring = Ring::with_capacity(16);
                    ring.push(point);
                    nest = Nest::Positions(ring);
                }
                (Nest::Empty, item) => nest = Nest::Arrays(vec![item]),
                (Nest::Arrays(items), item) if !matches!(item, Nest::Position(_)) => items.push(item),
                _ => nest = Nest::bad(RecordError::malformed("positions are mixed with other values")),
            }
        }
        Ok(nest)
    }
}

/// Reads the rest of an array that starts with `x`.
fn position<'de, A: SeqAccess<'de>>(
    x: f64,
    mut rest: A,
    allowance: &mut Allowance,
) -> Result<Nest, A::Error> {
    let (y, mut count) = match rest.next_element_seed(NestSeed(allowance))? {
        Some(Nest::Number(y)) => (y, 2),
        other => (f64::NAN, 1 + usize::from(other.is_some())),
    };
    while count > 1 && rest.next_element::<IgnoredAny>()?.is_some() {
        count += 1;
    }
    let complaint = match count {
        2..=4 if x.is_finite() && y.is_finite() => return Ok(Nest::Position(Point::new(x, y))),
        2..=4 => "a coordinate is not a finite number".to_owned(),
        _ => format!("a position needs 2 to 4 numbers, and has {count}"),
    };
    Ok(Nest::bad(RecordError::bad_coordinate(complaint)))
}

impl Nest {
    fn bad(error: RecordError) -> Self {
        Self::Bad(Box::new(error))
    }

    /// A ring, a polygon or a multipolygon, by its depth.
    pub(super) fn into_any_parts(self) -> Result<Vec<Part>, RecordError> {
        match self {
            Self::Positions(ring) => Ok(vec![vec![ring]]),
            Self::Arrays(ref items) if matches!(items[0], Self::Positions(_)) => Ok(vec![self.into_part()?]),
            _ => self.into_parts(),
        }
    }

    pub(super) fn into_parts(self) -> Result<Vec<Part>, RecordError> {
        self.into_items()?.into_iter().map(Self::into_part).collect()
    }

    pub(super) fn into_part(self) -> Result<Part, RecordError> {
        self.into_items()?.into_iter().map(Self::into_ring).collect()
    }

    fn into_items(self) -> Result<Vec<Self>, RecordError> {
        match self {
            Self::Arrays(items) => Ok(items),
            Self::Empty => Ok(Vec::new()),
            Self::Bad(error) => Err(*error),
            _ => Err(RecordError::malformed("the coordinates are not nested deeply enough for the type")),
        }
    }

    pub(super) fn into_point(self) -> Result<Point, RecordError> {
        match self {
            Self::Position(point) => Ok(point),
            Self::Bad(error) => Err(*error),
            _ => Err(RecordError::malformed("a point is not one position")),
        }
    }

    pub(super) fn into_ring(self) -> Result<Ring, RecordError> {
        match self {
            Self::Positions(ring) => Ok(ring),
            Self::Empty => Ok(Ring::new()),
            Self::Bad(error) => Err(*error),
            _ => Err(RecordError::malformed("a ring is not an array of positions")),
        }
    }
}
