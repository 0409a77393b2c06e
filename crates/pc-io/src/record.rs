//! One feature, geometry or table row of an input.

use itertools::Itertools;
use pc_crs::{Crs, Unit};
use serde::ser::{Error, Serialize, Serializer};
use serde_json::value::RawValue;

use crate::{Cell, Geometry, Heading, Location, Notation};

/// One feature, geometry or table row. A bad record is a record too, so that it keeps its place in the results.
#[derive(Clone, Debug)]
pub struct Record {
    /// What it draws, or why that cannot be read.
    pub geometry: Geometry,
    /// How many records come before it in its [`Input`](crate::Input).
    pub index: usize,
    /// What names it there: the [chosen property](crate::ReadOptions::id), else the feature's id, else the index.
    pub id: String,
    /// Where it starts, if it comes from a text.
    pub location: Option<Location>,
    /// The id that a feature has beside its properties.
    pub feature_id: Value,
    /// Its attributes, or the other cells of its row.
    pub properties: Vec<Property>,
    /// For a row of a table, how each of its properties is written.
    pub notations: Vec<Notation>,
    /// The system that it declares, or that the collection around it does.
    pub crs: Option<Crs>,
    /// The unit that it names for its coordinates.
    pub unit: Option<Unit>,
    /// The share of the input that ends with this record, from 0 to 1. A pipe has none.
    pub progress: Option<f64>,
}

impl Record {
    /// A record with nothing but a geometry. That may be [`Polygons`](pc_outline::Polygons), an error, or a result of the two.
    pub fn new(location: Option<Location>, geometry: impl Into<Geometry>) -> Self {
        Self {
            geometry: geometry.into(),
            index: 0,
            id: String::new(),
            location,
            feature_id: Value::Null,
            properties: Vec::new(),
            notations: Vec::new(),
            crs: None,
            unit: None,
            progress: None,
        }
    }

    /// Roughly the bytes that it occupies.
    pub fn weight(&self) -> usize {
        let texts = self.properties.iter().map(|Property { name, value }| {
            size_of::<Property>() + name.len() + value.as_text().map_or(0, str::len)
        });
        size_of::<Self>() + size_of_val(&*self.notations) + self.geometry.weight() + texts.sum::<usize>()
    }

    /// The property called `field`, unless that is blank; else the feature's id.
    pub(crate) fn name(&self, field: Option<&str>) -> Option<&str> {
        let chosen = field.and_then(|field| self.property(field)?.as_text());
        chosen.filter(|id| !id.is_empty()).or(self.feature_id.as_text())
    }

    /// The property called `name`; failing that, in another letter case.
    pub fn property(&self, name: &str) -> Option<&Value> {
        self.position(name).map(|index| &self.properties[index].value)
    }

    fn position(&self, name: &str) -> Option<usize> {
        let names = || self.properties.iter().map(|property| &property.name);
        let loose = || names().position(|other| other.to_lowercase() == name.to_lowercase());
        names().position(|other| other == name).or_else(loose)
    }

    /// The index of the property called `field`, or else of the only one that [answers to](Heading::answers_to) it.
    pub(crate) fn find(&self, field: &str) -> Option<usize> {
        self.position(field).or_else(|| {
            let (wanted, headings) =
                (Heading::read(field), self.properties.iter().map(|own| Heading::read(&own.name)));
            headings.positions(|heading| heading.answers_to(&wanted)).exactly_one().ok()
        })
    }

    /// The property that a user means by `field`, who may leave out its unit; `None` if it is null or blank.
    pub fn cell(&self, field: &str) -> Option<Cell<'_>> {
        let index = self.find(field)?;
        let Property { name, value } = &self.properties[index];
        let text = value.as_text().map(str::trim).filter(|text| !text.is_empty())?;
        let of_heading = || Notation { unit: Heading::read(name).unit(), ..Notation::default() };
        Some(Cell {
            heading: name,
            text,
            notation: self.notations.get(index).copied().unwrap_or_else(of_heading),
        })
    }
}

/// An attribute of a record.
#[derive(Clone, Debug)]
pub struct Property {
    /// Its name, which no other property of the record has.
    pub name: String,
    /// What it holds.
    pub value: Value,
}

/// What a property holds.
#[derive(Clone, Debug)]
pub enum Value {
    /// Nothing.
    Null,
    /// A string, or any cell of a table.
    Text(String),
    /// Any other JSON value, in its own spelling, so that no digit of a long number is lost.
    Json(String),
}

impl Value {
    /// Its spelling, unless it is null.
    pub fn as_text(&self) -> Option<&str> {
        match self {
            Self::Null => None,
            Self::Text(text) | Self::Json(text) => Some(text),
        }
    }
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_none(),
            Self::Text(text) => serializer.serialize_str(text),
            Self::Json(json) => {
                serde_json::from_str::<&RawValue>(json).map_err(Error::custom)?.serialize(serializer)
            }
        }
    }
}
