//! The values of a row's fields, for writers that take them one at a time.

use pc_crs::Unit;
use pc_geom::Point;
use pc_outline::Ring;
use pc_solver::{Algorithm, Reason, Stats};
use serde::{Serialize, Serializer};

use super::contact::Contact;

/// The time and the operations that an answer took.
#[derive(Clone, Debug, Serialize)]
pub struct Cost {
    /// The time, by the caller's clock.
    pub seconds: f64,
    /// The solver's counts.
    #[serde(flatten)]
    pub counts: Stats,
}

/// The type of a column that holds a field. A list or an object is JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the variants are those of `FieldValue`")]
pub enum FieldKind {
    Bool,
    Index,
    Number,
    Text,
    Point,
    Geometry,
    Json,
}

/// The value of a field that is not null.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(untagged)]
#[expect(missing_docs, reason = "each variant is named for what it holds")]
pub enum FieldValue<'a> {
    Bool(bool),
    Index(usize),
    Number(f64),
    Text(&'a str),
    Point([f64; 2]),
    Ring(#[serde(serialize_with = "as_pairs")] &'a [Point]),
    Rings(#[serde(serialize_with = "as_rings")] &'a [Ring]),
    Contacts(&'a [Contact]),
    Cost(&'a Cost),
}

fn as_pairs<S: Serializer>(ring: &[Point], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(ring.iter().map(|point| [point.x, point.y]))
}

fn as_rings<S: Serializer>(rings: &[Ring], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(rings.iter().map(|ring| FieldValue::Ring(ring)))
}

/// A type that a field may have.
pub(super) trait FieldType {
    const KIND: FieldKind;

    fn value(&self) -> FieldValue<'_>;
}

macro_rules! field_types {
    ($($type:ty: $kind:ident, |$this:ident| $value:expr;)*) => {$(
        impl FieldType for $type {
            const KIND: FieldKind = FieldKind::$kind;

            fn value(&self) -> FieldValue<'_> {
                let $this = self;
                $value
            }
        }
    )*};
}

field_types! {
    bool: Bool, |flag| FieldValue::Bool(*flag);
    usize: Index, |index| FieldValue::Index(*index);
    f64: Number, |number| FieldValue::Number(*number);
    String: Text, |text| FieldValue::Text(text);
    &'static str: Text, |text| FieldValue::Text(text);
    Reason: Text, |reason| FieldValue::Text(reason.name());
    Algorithm: Text, |algorithm| FieldValue::Text(algorithm.name());
    Unit: Text, |unit| FieldValue::Text(unit.name());
    Point: Point, |point| FieldValue::Point((*point).into());
    Vec<Point>: Geometry, |ring| FieldValue::Ring(ring);
    Vec<Ring>: Geometry, |rings| FieldValue::Rings(rings);
    Vec<Contact>: Json, |contacts| FieldValue::Contacts(contacts);
    Box<Cost>: Json, |cost| FieldValue::Cost(cost);
}
