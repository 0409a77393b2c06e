//! The fields of a row, which JSON, GeoJSON and CSV share.

use std::borrow::Cow;

use pc_geom::{Point, RingId};

use super::Geometry;
use crate::crs::System;
use crate::record::Property;
use crate::text::{after_prefix, unused_name};
use crate::{Answer, Contact, Fault, Figure, Question, Stats};

/// Marks the results among a container's properties.
pub(super) const PREFIX: &str = "pc_";

/// An answer with its parties, in the input's coordinates and indices.
pub(super) struct Row<'a> {
    pub shape: &'a Figure,
    pub container: Option<&'a Figure>,
    pub answer: &'a Answer,
    pub polygon: Option<Cow<'a, [Point]>>,
    pub system: System,
}

/// Parts, each an outer ring and then its holes, none closed.
pub(super) type Parts<'a> = Vec<Vec<&'a [Point]>>;

impl<'a> Row<'a> {
    pub(super) fn new(
        shape: &'a Figure,
        container: Option<&'a Figure>,
        answer: &'a Answer,
        system: System,
    ) -> Self {
        let polygon = answer.polygon.as_deref().map(|ring| match container {
            Some(container) if container.is_projected() => {
                ring.iter().map(|&p| container.unproject(p)).collect()
            }
            _ => Cow::Borrowed(ring),
        });
        Self { shape, container, answer, polygon, system }
    }

    pub(super) fn geometry(&self, geometry: Geometry) -> Parts<'_> {
        match geometry {
            Geometry::Copy => self.polygon.iter().map(|ring| vec![&**ring]).collect(),
            Geometry::Container => (self.container.iter())
                .flat_map(|container| container.record.geometry.iter().flat_map(|polygons| polygons.parts()))
                .map(|(outer, holes)| std::iter::once(outer).chain(holes).collect())
                .collect(),
        }
    }

    pub(super) fn properties(&self) -> &[Property] {
        self.container.map_or(&[], |container| &container.record.properties)
    }

    pub(super) fn translation(&self) -> Option<Point> {
        self.answer
            .placement
            .filter(|placement| placement.scale() > 0.0)
            .map(|placement| placement.translation())
    }

    pub(super) fn origin(&self) -> Option<Point> {
        Some(self.container?.plane.as_ref()?.origin())
    }

    fn input_ring(&self, id: RingId) -> RingId {
        let polygons = self.container.and_then(|container| container.flat.as_ref().ok());
        let indices = polygons.and_then(|polygons| polygons.input_indices(id.part, id.ring));
        indices.map_or(id, |(part, ring)| RingId { part, ring })
    }

    pub(super) fn part(&self) -> Option<usize> {
        self.answer.part.map(|part| self.input_ring(RingId { part, ring: 0 }).part)
    }

    pub(super) fn contacts(&self) -> Option<Vec<Contact>> {
        let renumber = |contact: &Contact| Contact { ring: self.input_ring(contact.ring), ..*contact };
        self.answer.contacts.as_ref().map(|contacts| contacts.iter().map(renumber).collect())
    }
}

/// The name under which a property is written, so that it cannot be taken for a result or lose to one.
pub(super) fn outward_name(name: &str, is_taken: impl Fn(&str) -> bool) -> Cow<'_, str> {
    match after_prefix(name, PREFIX) {
        Some(_) => {
            // A numbered name may also be the one that another property is about to get.
            let is_claimed = |new: &str| {
                is_taken(new) || new.strip_prefix("in_").is_some_and(|old| old != name && is_taken(old))
            };
            unused_name(&format!("in_{name}"), is_claimed).into()
        }
        None => name.into(),
    }
}

pub(super) enum Value<'a> {
    Bool(bool),
    Index(usize),
    Number(f64),
    Text(&'a str),
    Point(Point),
    Ring(&'a [Point]),
    Contacts(Vec<Contact>),
    Stats(&'a Stats),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Field {
    pub name: &'static str,
    questions: &'static [Question],
    pub value: for<'a> fn(&'a Row<'a>) -> Option<Value<'a>>,
}

impl Field {
    pub(super) fn all(question: Question, has_stats: bool) -> Vec<Self> {
        let is_wanted =
            |field: &Self| field.questions.contains(&question) && (has_stats || field.name != "stats");
        FIELDS.into_iter().filter(is_wanted).collect()
    }

    /// Formats that carry a geometry have the polygon there.
    pub(super) fn is_property(&self) -> bool {
        self.name != "polygon"
    }
}

const fn field(
    name: &'static str,
    questions: &'static [Question],
    value: for<'a> fn(&'a Row<'a>) -> Option<Value<'a>>,
) -> Field {
    Field { name, questions, value }
}

const ALL: &[Question] = &[Question::Largest, Question::Fit, Question::Profile, Question::FourContacts];
const PLACED: &[Question] = &[Question::Largest, Question::Fit, Question::FourContacts];
const PROVED: &[Question] = &[Question::Largest, Question::Fit];
const FIT: &[Question] = &[Question::Fit];

const FIELDS: [Field; 29] = [
    field("shape", ALL, |row| Some(Value::Text(row.shape.record.id()))),
    field("container", ALL, |row| Some(Value::Text(row.container?.record.id()))),
    field("shape_index", ALL, |row| Some(Value::Index(row.shape.record.index))),
    field("container_index", ALL, |row| Some(Value::Index(row.container?.record.index))),
    field("fits", FIT, |row| row.answer.fits.map(Value::Bool)),
    field("tight", FIT, |row| row.answer.tight.map(Value::Bool)),
    field("clearance", FIT, |row| row.answer.clearance.map(Value::Number)),
    field("fits_without_margin", FIT, |row| row.answer.fits_without_margin.map(Value::Bool)),
    field("scale", ALL, |row| row.answer.scale.map(Value::Number)),
    field("angle", ALL, |row| Some(Value::Number(row.answer.placement?.angle().degrees()))),
    field("mirrored", ALL, |row| Some(Value::Bool(row.answer.placement?.is_mirrored()))),
    field("translation", ALL, |row| row.translation().map(Value::Point)),
    field("polygon", PLACED, |row| row.polygon.as_deref().map(Value::Ring)),
    field("degenerate", &[Question::FourContacts], |row| row.answer.degenerate.map(Value::Bool)),
    field("upper_bound", PROVED, |row| row.answer.upper_bound.map(Value::Number)),
    field("optimal", PROVED, |row| row.answer.optimal.map(Value::Bool)),
    field("tolerance", PROVED, |row| row.answer.tolerance.map(Value::Number)),
    field("reason", PLACED, |row| row.answer.reason.map(Value::Text)),
    field("contacts", PLACED, |row| row.contacts().map(Value::Contacts)),
    field("part", PLACED, |row| row.part().map(Value::Index)),
    field("hulled", PLACED, |row| row.answer.hulled.map(Value::Bool)),
    field("origin", ALL, |row| row.origin().map(Value::Point)),
    field("shape_area", PLACED, |row| row.answer.shape_area.map(Value::Number)),
    field("container_area", PLACED, |row| row.answer.container_area.map(Value::Number)),
    field("algorithm", PLACED, |row| row.answer.algorithm.map(Value::Text)),
    field("coordinates", ALL, |row| {
        Some(Value::Text(if row.system == System::Planar { "planar" } else { "lonlat" }))
    }),
    field("error", ALL, |row| row.answer.fault.as_ref().map(Fault::code).map(Value::Text)),
    field("message", ALL, |row| row.answer.fault.as_ref().map(Fault::message).map(Value::Text)),
    field("stats", ALL, |row| row.answer.stats.as_ref().map(Value::Stats)),
];
