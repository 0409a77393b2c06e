//! Rows as a table, for CSV and GeoPackage: the containers' properties, and then the results.

use std::collections::{HashMap, HashSet};

use pc_io::write::Entry;
use pc_io::{Column, ColumnKind};

use super::feature::{PREFIX, outward_name, properties, result_fields, shape_property_name};
use crate::row::{FieldKind, FieldValue, Schema};
use crate::solve::solved::Scene;

/// The columns of the containers' properties, and then those of the shapes'.
#[derive(Debug)]
pub(super) struct Columns {
    properties: Vec<Column>,
    /// The place of each by its heading, and of each of the shapes' by its own name.
    positions: [HashMap<String, usize>; 2],
    /// Whether `origin` has a column of JSON before its two of numbers.
    has_whole_origin: bool,
}

impl Columns {
    pub(super) fn new(mut properties: Vec<Column>, of_shapes: Vec<Column>, has_whole_origin: bool) -> Self {
        let mut taken: HashSet<String> = properties.iter().map(|column| column.name.to_lowercase()).collect();
        let mut shape_positions = HashMap::new();
        for Column { name, kind } in of_shapes {
            let heading = shape_property_name(&name, |name| taken.contains(name));
            taken.insert(heading.to_lowercase());
            shape_positions.insert(name, properties.len());
            properties.push(Column { name: heading, kind });
        }
        let positions = properties.iter().map(|column| column.name.clone()).zip(0..).collect();
        Self { properties, positions: [positions, shape_positions], has_whole_origin }
    }

    /// A point takes two columns, and a list or an object is JSON.
    pub(super) fn headings(&self, schema: Schema) -> Vec<Column> {
        let own = self.properties.iter().map(|Column { name, kind }| Column {
            name: outward_name(name, |name| self.positions[0].contains_key(name)).into(),
            kind: *kind,
        });
        let results = result_fields(schema).flat_map(|field| {
            let point = &[("", ColumnKind::Text), ("_x", ColumnKind::Real), ("_y", ColumnKind::Real)];
            let columns: &[_] = match field.kind {
                FieldKind::Point => &point[usize::from(!self.is_whole(field.name))..],
                FieldKind::Bool => &[("", ColumnKind::Boolean)],
                FieldKind::Index => &[("", ColumnKind::Integer)],
                FieldKind::Number => &[("", ColumnKind::Real)],
                _ => &[("", ColumnKind::Text)],
            };
            columns.iter().map(|&(suffix, kind)| Column { name: [PREFIX, field.name, suffix].concat(), kind })
        });
        own.chain(results).collect()
    }

    fn is_whole(&self, field: &str) -> bool {
        self.has_whole_origin && field == "origin"
    }

    /// An entry for each heading.
    pub(super) fn entries<'a>(&self, scene: Scene<'a>) -> serde_json::Result<Vec<Entry<'a>>> {
        let mut entries = vec![Entry::Null; self.properties.len()];
        for (properties, positions) in properties(scene).into_iter().zip(&self.positions) {
            let known = properties.iter().filter_map(|own| Some((*positions.get(&own.name)?, &own.value)));
            known.for_each(|(position, value)| entries[position] = Entry::Property(value));
        }
        for field in result_fields(scene.row.schema) {
            let value = field.of(scene.row);
            if field.kind != FieldKind::Point || self.is_whole(field.name) {
                entries.push(match value {
                    None => Entry::Null,
                    Some(FieldValue::Bool(flag)) => Entry::Bool(flag),
                    Some(FieldValue::Index(index)) => Entry::Integer(index),
                    Some(FieldValue::Number(number)) => Entry::Real(number),
                    Some(FieldValue::Text(text)) => Entry::Text(text.into()),
                    Some(other) => Entry::Text(serde_json::to_string(&other)?.into()),
                });
            }
            match value {
                Some(FieldValue::Point(xy)) => entries.extend(xy.map(Entry::Real)),
                _ if field.kind == FieldKind::Point => entries.extend([Entry::Null, Entry::Null]),
                _ => {}
            }
        }
        Ok(entries)
    }
}
