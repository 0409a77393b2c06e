//! A row as a JSON object.

use std::io;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::row::{Field, Row, Value};
use crate::{Contact, Element};

pub(super) fn write(out: &mut Vec<u8>, row: &Row, fields: &[Field]) -> io::Result<()> {
    out.push(b'{');
    write_members(out, row, fields.iter(), "")?;
    out.push(b'}');
    Ok(())
}

pub(super) fn write_members<'a>(
    out: &mut Vec<u8>,
    row: &Row,
    fields: impl Iterator<Item = &'a Field>,
    prefix: &str,
) -> io::Result<()> {
    for (index, field) in fields.enumerate() {
        for piece in [if index == 0 { "\"" } else { ",\"" }, prefix, field.name, "\":"] {
            out.extend_from_slice(piece.as_bytes());
        }
        serde_json::to_writer(&mut *out, &(field.value)(row))?;
    }
    Ok(())
}

impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Bool(value) => value.serialize(serializer),
            Self::Index(value) => value.serialize(serializer),
            Self::Number(value) => value.serialize(serializer),
            Self::Text(value) => value.serialize(serializer),
            Self::Point(point) => [point.x, point.y].serialize(serializer),
            Self::Ring(ring) => serializer.collect_seq(ring.iter().map(|point| [point.x, point.y])),
            Self::Contacts(contacts) => serializer.collect_seq(contacts.iter().map(Sides::of)),
            Self::Stats(stats) => {
                let mut map = serializer.serialize_map(None)?;
                map.serialize_entry("seconds", &stats.seconds)?;
                stats.counts.iter().try_for_each(|(name, count)| map.serialize_entry(name, count))?;
                map.end()
            }
        }
    }
}

#[derive(serde::Serialize)]
struct Sides {
    shape: Named,
    container: InRing,
}

#[derive(serde::Serialize)]
struct InRing {
    part: usize,
    ring: usize,
    #[serde(flatten)]
    element: Named,
}

#[derive(serde::Serialize)]
#[serde(rename_all = "lowercase")]
enum Named {
    Vertex(usize),
    Edge(usize),
}

impl Sides {
    fn of(&Contact { shape, ring, container }: &Contact) -> Self {
        let named = |element| match element {
            Element::Vertex(index) => Named::Vertex(index),
            Element::Edge(index) => Named::Edge(index),
        };
        Self {
            shape: named(shape),
            container: InRing { part: ring.part, ring: ring.ring, element: named(container) },
        }
    }
}
