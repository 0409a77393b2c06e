//! One feature, geometry or table row of an input.

use std::sync::Arc;

use crate::Fault;
use crate::crs::{Crs, System};
use crate::error::Place;
use crate::polygons::Polygons;

/// One feature, geometry or table row. [`Figure::new`](crate::Figure::new) gives its polygons.
///
/// A bad record is a record too, so that it keeps its place in the results.
#[derive(Clone, Debug)]
pub struct Record {
    pub(crate) index: usize,
    pub(crate) id: Option<String>,
    pub(crate) place: Option<Place>,
    pub(crate) properties: Vec<Property>,
    pub(crate) geometry: Result<Arc<Polygons>, Fault>,
    /// What the record itself declares, or the collection around it.
    pub(crate) crs: Option<Crs>,
    pub(crate) system: System,
    pub(crate) progress: Option<f64>,
}

impl Record {
    pub(crate) fn new(place: Option<Place>, geometry: Result<Polygons, Fault>) -> Self {
        Self {
            index: 0,
            id: None,
            place,
            properties: Vec::new(),
            geometry: geometry.map(Arc::new),
            crs: None,
            system: System::Planar,
            progress: None,
        }
    }

    /// How many records come before it, good or bad.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The chosen property, else the feature's id, else the index.
    pub fn id(&self) -> &str {
        self.id.as_deref().unwrap_or_default()
    }

    /// The number of vertices in all its rings; 0 if it is bad.
    pub fn vertex_count(&self) -> usize {
        self.geometry.as_ref().map_or(0, |polygons| polygons.vertex_count())
    }

    /// The share of the input that ends with this record, from 0 to 1. A pipe has none.
    pub fn progress(&self) -> Option<f64> {
        self.progress
    }

    /// Roughly the bytes that it occupies.
    pub fn weight(&self) -> usize {
        let text = |property: &Property| size_of::<Property>() + property.name.len() + property.value.len();
        size_of::<Self>() + 16 * self.vertex_count() + self.properties.iter().map(text).sum::<usize>()
    }

    /// The property called `name`; failing that, in another letter case.
    pub(crate) fn property(&self, name: &str) -> Option<&Value> {
        let exact = self.properties.iter().find(|property| property.name == name);
        let loose = || self.properties.iter().find(|other| other.name.to_lowercase() == name.to_lowercase());
        exact.or_else(loose).map(|property| &property.value)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Property {
    pub name: String,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Null,
    Text(String),
    /// Any other JSON value, in its own spelling, so that no digit of a long number is lost.
    Json(String),
}

impl Value {
    pub(crate) fn as_text(&self) -> Option<&str> {
        match self {
            Self::Null => None,
            Self::Text(text) | Self::Json(text) => Some(text),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.as_text().map_or(0, str::len)
    }
}
