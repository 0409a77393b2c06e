//! A row as a feature of a map or a table: the container's properties, the results, and a geometry.

use std::borrow::Cow;
use std::collections::HashSet;

use pc_io::text::{after_prefix, unused_name};
use pc_io::{Property, Value};
use pc_outline::Part;
use serde::{Serialize, Serializer};

use crate::options::Task;
use crate::row::{Field, FieldKind, FieldValue, Schema};
use crate::solve::solved::Scene;

/// The prefix that marks the results among a container's properties.
pub(super) const PREFIX: &str = "pc_";

/// The copy, or the container if that `is_wanted`, in the container's coordinates.
pub(super) fn geometry(scene: Scene, is_wanted: bool) -> Vec<Part> {
    let of_container = || Some(scene.container()?.input.as_ref()?.to_parts());
    if is_wanted { of_container().unwrap_or_default() } else { Vec::from_iter(scene.trace()) }
}

/// The properties of the container, and those of the shape if it is a piece of an assignment.
pub(super) fn properties<'a>(scene: Scene<'a>) -> [&'a [Property]; 2] {
    let piece = scene.backdrop.shape.as_ref().filter(|_| scene.row.schema.task == Task::Assign);
    [scene.record(), piece.map(|shape| &shape.record)]
        .map(|record| record.map_or(&[][..], |own| &own.properties))
}

/// A row's properties and its results, which serialise as the `properties` of GeoJSON.
pub(super) struct Properties<'a>(pub Scene<'a>);

impl Serialize for Properties<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        #[serde(untagged)]
        enum Member<'a> {
            Property(&'a Value),
            Result(Option<FieldValue<'a>>),
        }

        let [of_container, of_shape] = properties(self.0);
        let is_taken = |name: &str| of_container.iter().any(|other| other.name == name);
        let own =
            of_container.iter().map(|own| (outward_name(&own.name, is_taken), Member::Property(&own.value)));
        let mut taken: HashSet<String> = HashSet::new();
        if !of_shape.is_empty() {
            taken.extend(of_container.iter().map(|own| own.name.to_lowercase()));
        }
        let of_shape = of_shape.iter().map(|property| {
            let name = shape_property_name(&property.name, |name| taken.contains(name));
            taken.insert(name.to_lowercase());
            (Cow::from(name), Member::Property(&property.value))
        });
        let results = result_fields(self.0.row.schema).flat_map(|field| {
            let value = field.of(self.0.row);
            // Few formats take a list, so a point also comes as two numbers.
            let axis = |index: usize| match value {
                Some(FieldValue::Point(xy)) => Some(FieldValue::Number(xy[index])),
                _ => None,
            };
            let members = [("", value), ("_x", axis(0)), ("_y", axis(1))]
                .into_iter()
                .take(if field.kind == FieldKind::Point { 3 } else { 1 });
            members.map(|(suffix, value)| {
                let name = Cow::from(field.prefixed_name);
                (if suffix.is_empty() { name } else { name + suffix }, Member::Result(value))
            })
        });
        serializer.collect_map(own.chain(of_shape).chain(results))
    }
}

/// The name under which a property of an assigned shape is written. `is_taken` is given names in lower case, since a
/// database tells no others apart.
pub(super) fn shape_property_name(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    unused_name(&format!("shape_{name}"), |name| is_taken(&name.to_lowercase()))
}

/// The fields that are written as properties. The others are the feature's geometry.
pub(super) fn result_fields(schema: Schema) -> impl Iterator<Item = &'static Field> {
    schema.fields().filter(|field| field.kind != FieldKind::Geometry)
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
