//! One feature, geometry or table row of an input.

use std::sync::Arc;

use itertools::Itertools;
use pc_geom::Point;
use serde::ser::{Error, Serialize, Serializer};
use serde_json::value::RawValue;

use super::crs::Crs;
use super::fault::{Fault, Place};
use super::heading::Heading;
use super::notation::{Cell, Notation};
use super::polygons::Polygons;
use super::system::System;
use super::units::Unit;

/// One feature, geometry or table row. A bad record is a record too, so that it keeps its place in the results.
#[derive(Clone, Debug)]
pub struct Record {
    /// Its polygons as they were written, or why it has none.
    pub geometry: Result<Arc<Polygons>, Fault>,
    /// If those stand for curves, the polygons on the other side of the curves.
    pub relaxed: Option<Relaxed>,
    /// If it has curves, all its geometry as it was drawn, and the tolerance for them.
    pub curves: Option<(Arc<crate::CurvedGeometry>, f64)>,
    /// Its lines and points, or why they cannot be read. They count only in an obstacle.
    pub lines: Result<Vec<Line>, Fault>,
    /// Where it starts, if it comes from a text.
    pub place: Option<Place>,
    /// The id that a feature has beside its properties.
    pub feature_id: Value,
    /// Its attributes, or the other cells of its row.
    pub properties: Vec<Property>,
    /// For a row of a table, how each of its properties is written.
    pub notations: Vec<Notation>,
    /// What the record itself declares, or the collection around it.
    pub crs: Option<Crs>,
    /// The unit that it names; once it is interpreted, the one in which it is solved.
    pub unit: Option<Unit>,
    /// The share of the input that ends with this record, from 0 to 1. A pipe has none.
    pub progress: Option<f64>,
    /// How many records come before it. [`Interpretation::apply`](crate::Interpretation::apply) sets this and the rest.
    pub index: usize,
    /// The chosen property, else the feature's id, else the index.
    pub id: String,
    /// The unit that the user gives to bare lengths, or else the one that its geometry was written in.
    pub written_unit: Option<Unit>,
    /// What its coordinates are.
    pub system: System,
    /// Whether to repair it even where that takes a choice among readings.
    pub is_repair_forced: bool,
}

impl Record {
    /// A planar record with nothing but a geometry.
    pub fn new(place: Option<Place>, geometry: Result<Polygons, Fault>) -> Self {
        Self {
            geometry: geometry.map(Arc::new),
            relaxed: None,
            curves: None,
            lines: Ok(Vec::new()),
            place,
            feature_id: Value::Null,
            properties: Vec::new(),
            notations: Vec::new(),
            crs: None,
            unit: None,
            progress: None,
            index: 0,
            id: String::new(),
            written_unit: None,
            system: System::Planar,
            is_repair_forced: false,
        }
    }

    /// A planar record of lines and points, which can only be an obstacle.
    pub fn of_lines(lines: Vec<Line>) -> Self {
        let fault = Fault::not_a_polygon(match lines.iter().map(|line| line.points.len()).max() {
            None | Some(0) => "it holds no polygon",
            Some(1) => "a point is not a polygon",
            Some(_) => "a line is not a polygon",
        });
        Self { lines: Ok(lines), ..Self::new(None, Err(fault)) }
    }

    /// Roughly the bytes that it occupies.
    pub fn weight(&self) -> usize {
        let vertices = self
            .geometry
            .iter()
            .chain(self.relaxed.iter().map(|relaxed| &relaxed.polygons))
            .flat_map(|polygons| polygons.rings())
            .chain(self.lines.iter().flatten().map(|line| &*line.points))
            .map(size_of_val);
        let texts = self.properties.iter().map(|Property { name, value }| {
            size_of::<Property>() + name.len() + value.as_text().map_or(0, str::len)
        });
        size_of::<Self>() + size_of_val(&*self.notations) + vertices.chain(texts).sum::<usize>()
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

    /// The property that is [found](Self::find) for `field`, unless that is null or blank.
    pub(crate) fn cell(&self, field: &str) -> Option<Cell<'_>> {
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

/// Curves flattened to the side that favours a fit: inward for a shape, and outward for a container. What is
/// proved not to fit these polygons does not fit the curves.
#[derive(Clone, Debug)]
pub struct Relaxed {
    pub(crate) polygons: Arc<Polygons>,
    /// For a shape of which they are only the largest piece, the polygon inside its outline with no holes.
    pub(crate) filled: Option<Arc<Polygons>>,
    /// Whether they follow all of the curves. If pieces were dropped or merged, a copy that fits them proves nothing.
    pub(crate) is_faithful: bool,
    /// How far they may be from the curves, as a share of their size.
    pub(crate) tolerance: f64,
}

/// A path through one or more points. A closed one ends with its first.
#[derive(Clone, Debug)]
pub struct Line {
    pub(crate) points: Vec<Point>,
}

impl From<Vec<Point>> for Line {
    fn from(points: Vec<Point>) -> Self {
        Self { points }
    }
}

/// An attribute of a record.
#[derive(Clone, Debug)]
pub struct Property {
    /// No other of its record has the same.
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
