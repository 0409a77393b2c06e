//! One JSON object as a record: a GeoJSON or Esri feature or geometry, or a row of our own results.

use std::borrow::Cow;
use std::fmt;

use itertools::Itertools;
use pc_crs::Crs;
use pc_outline::{Part, Path, Polygons, Ring, nest_rings};
use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, Error, IgnoredAny, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::coordinates::{Nest, NestSeed};
use super::syntax::{compact, depth};
use crate::limits::{self, Allowance};
use crate::text::quoted;
use crate::{Geometry, Location, Property, Record, RecordError, Value};

/// The members that mean something. All others are passed over.
const MEMBERS: [&str; 18] = [
    "type",
    "id",
    "properties",
    "crs",
    "geometry",
    "coordinates",
    "geometries",
    "attributes",
    "spatialReference",
    "rings",
    "paths",
    "points",
    "x",
    "y",
    "polygon",
    "holes",
    "unit",
    "container",
];

const WITHOUT_AREA: [&str; 4] = ["point", "multipoint", "linestring", "multilinestring"];

/// The members of an object. A name in another letter case counts only if the exact one is absent.
#[derive(Default)]
pub(super) struct Object<'a> {
    may_be_collection: bool,
    /// Whether parsing stopped at `features`, which may be too long to hold.
    pub is_collection: bool,
    /// The text of each of [`MEMBERS`], to be parsed if it is needed.
    raw: [Option<&'a RawValue>; MEMBERS.len()],
    /// The bulk of the text is in these two, so under their exact names they are parsed in passing.
    coordinates: Option<Nest>,
    geometry: Option<Option<Box<Object<'a>>>>,
}

/// Fills an object, so that what came before an error is kept. It gives false for null.
pub(super) struct ObjectSeed<'o, 'a>(pub &'o mut Object<'a>, pub &'o mut Allowance);

#[derive(Deserialize)]
struct Name<'a>(#[serde(borrow)] Cow<'a, str>);

impl<'a> DeserializeSeed<'a> for ObjectSeed<'_, 'a> {
    type Value = bool;

    fn deserialize<D: Deserializer<'a>>(self, deserializer: D) -> Result<bool, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'a> Visitor<'a> for ObjectSeed<'_, 'a> {
    type Value = bool;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_unit<E>(self) -> Result<bool, E> {
        Ok(false)
    }

    fn visit_map<A: MapAccess<'a>>(self, mut members: A) -> Result<bool, A::Error> {
        let Self(object, allowance) = self;
        while let Some(Name(name)) = members.next_key()? {
            match (&*name, MEMBERS.iter().position(|known| name.eq_ignore_ascii_case(known))) {
                // In a row of our own it is a word.
                ("coordinates", _) if object.member_or_null("container").is_none() => {
                    object.coordinates = Some(members.next_value_seed(NestSeed(allowance))?);
                }
                ("geometry", _) => {
                    let mut child = Box::<Object>::default();
                    let is_object = members.next_value_seed(ObjectSeed(&mut child, allowance))?;
                    object.geometry = Some(is_object.then_some(child));
                }
                (_, Some(index)) if name == MEMBERS[index] || object.raw[index].is_none() => {
                    object.raw[index] = Some(members.next_value()?);
                }
                _ if name.eq_ignore_ascii_case("features") && object.could_have_features() => {
                    object.is_collection = true;
                    return Err(Error::custom("a collection is read a feature at a time"));
                }
                _ => _ = members.next_value::<IgnoredAny>()?,
            }
        }
        Ok(true)
    }
}

impl<'a> Object<'a> {
    pub(super) fn new(may_be_collection: bool) -> Self {
        Self { may_be_collection, ..Self::default() }
    }

    fn could_have_features(&self) -> bool {
        self.may_be_collection
            && self.geometry.is_none()
            && self.kind().is_none_or(|kind| kind == "featurecollection")
    }

    /// Its text, unless it is absent or null.
    fn member(&self, name: &str) -> Option<&'a str> {
        self.member_or_null(name).filter(|&raw| raw != "null")
    }

    fn member_or_null(&self, name: &str) -> Option<&'a str> {
        self.raw[MEMBERS.iter().position(|&known| known == name)?].map(RawValue::get)
    }

    /// The `type`, in lower case.
    fn kind(&self) -> Option<String> {
        self.member("type").map(|kind| kind.trim_matches('"').to_ascii_lowercase())
    }

    pub(super) fn into_record(mut self, location: Location, keeps_properties: bool) -> Record {
        let own_crs = |object: &Self| {
            object.member("crs").or(object.member("spatialReference")).and_then(Crs::from_json)
        };
        let crs = own_crs(&self).or_else(|| own_crs(self.geometry.as_ref()?.as_ref()?));
        let is_row = self.member("type").is_none() && self.member_or_null("polygon").is_some();
        let feature_id = self.member(if is_row { "container" } else { "id" }).map_or(Value::Null, value_of);
        // What our own writers put among the properties is needed to read the coordinates.
        let is_wanted = |text: &&str| keeps_properties || text.contains("\"pc_coordinates\"");
        let properties = match self.member("properties").or(self.member("attributes")).filter(is_wanted) {
            Some(text) => properties_of(text),
            None if is_row => Ok(self.provenance()),
            None => Ok(Vec::new()),
        };
        let lines = self.lines(&mut Allowance::default());
        let parts = self.parts(&mut Allowance::default());
        let polygons = properties.as_ref().map_err(RecordError::clone).and(parts);
        let geometry = Geometry {
            surfaces: polygons.and_then(|parts| Ok(Polygons::new(parts)?.into())),
            lines: lines.map(|lines| lines.into_iter().map(Path::through).collect()),
        };
        Record {
            feature_id,
            crs,
            properties: properties.unwrap_or_default(),
            ..Record::new(Some(location), geometry)
        }
    }

    /// The fields of a row that say how to read its polygon, as a feature would have them.
    fn provenance(&self) -> Vec<Property> {
        let property = |name| Property {
            name: format!("pc_{name}"),
            value: self.member(name).map_or(Value::Null, value_of),
        };
        vec![property("crs"), property("unit"), property("coordinates")]
    }

    fn parts(&mut self, allowance: &mut Allowance) -> Result<Vec<Part>, RecordError> {
        match self.kind().as_deref() {
            Some("polygon") => Ok(vec![self.nest("coordinates", allowance)?.into_part()?]),
            Some("multipolygon") => self.nest("coordinates", allowance)?.into_parts(),
            Some("geometrycollection") => match self.collected_parts(allowance)? {
                parts if parts.is_empty() => {
                    Err(RecordError::not_a_polygon("the collection holds no polygon"))
                }
                parts => Ok(parts),
            },
            None if self.member("rings").is_some() => {
                Ok(nest_rings(self.nest("rings", allowance)?.into_part()?)?)
            }
            None if self.member("polygon").is_some() => {
                let holes =
                    self.member("holes").map(|_| self.nest("holes", allowance)?.into_part()).transpose()?;
                let outer = self.nest("polygon", allowance)?.into_ring()?;
                Ok(vec![std::iter::once(outer).chain(holes.unwrap_or_default()).collect()])
            }
            kind @ (Some("feature") | None) => match (self.geometry.take(), self.member("geometry")) {
                (Some(Some(mut geometry)), _) => geometry.parts(allowance),
                (None, Some(text)) => Self::parse(text, allowance)?.parts(allowance),
                (None, _)
                    if kind.is_none() && self.coordinates.is_some() && self.member("container").is_none() =>
                {
                    Err(RecordError::malformed("the object has no `type`"))
                }
                _ if kind.is_none() => Err(RecordError::not_a_polygon("the object holds no polygon")),
                _ => Err(RecordError::not_a_polygon("the feature has no geometry")),
            },
            Some(kind) => {
                let name = quoted(self.member("type").unwrap_or_default().trim_matches('"'));
                Err(match kind {
                    _ if WITHOUT_AREA.contains(&kind) => {
                        RecordError::not_a_polygon(format!("a {name} is not a polygon"))
                    }
                    "featurecollection" => {
                        RecordError::malformed("a FeatureCollection has no `features`, or is in another")
                    }
                    _ => RecordError::malformed(format!("{name} is not a GeoJSON type")),
                })
            }
        }
    }

    /// Its lines, and its points as lines of one.
    fn lines(&mut self, allowance: &mut Allowance) -> Result<Vec<Ring>, RecordError> {
        let apart = |points: Ring| points.into_iter().map(|point| vec![point]).collect();
        match self.kind().as_deref() {
            Some("point") => self.nest("coordinates", allowance)?.into_point().map(|point| vec![vec![point]]),
            Some("multipoint") => self.nest("coordinates", allowance)?.into_ring().map(apart),
            Some("linestring") => Ok(vec![self.nest("coordinates", allowance)?.into_ring()?]),
            Some("multilinestring") => self.nest("coordinates", allowance)?.into_part(),
            Some("geometrycollection") => {
                let lines = |member: &'a RawValue| Self::parse(member.get(), allowance)?.lines(allowance);
                self.geometries()?.into_iter().map(lines).flatten_ok().collect()
            }
            None if self.member("paths").is_some() => self.nest("paths", allowance)?.into_part(),
            None if self.member("points").is_some() => self.nest("points", allowance)?.into_ring().map(apart),
            Some("feature") | None => {
                let (text, xy) =
                    (self.member("geometry"), ["x", "y"].map(|name| self.member(name)?.parse::<f64>().ok()));
                match (&mut self.geometry, text, xy) {
                    (Some(Some(geometry)), ..) => geometry.lines(allowance),
                    (None, Some(text), _) => Self::parse(text, allowance)?.lines(allowance),
                    (.., [Some(x), Some(y)]) => Ok(vec![vec![[x, y].into()]]),
                    _ => Ok(Vec::new()),
                }
            }
            Some(_) => Ok(Vec::new()),
        }
    }

    fn geometries(&self) -> Result<Vec<&'a RawValue>, RecordError> {
        let members = self.member("geometries").and_then(|text| serde_json::from_str(text).ok());
        members.ok_or_else(|| RecordError::malformed("the collection has no array of `geometries`"))
    }

    /// The polygons of a geometry collection.
    fn collected_parts(&self, allowance: &mut Allowance) -> Result<Vec<Part>, RecordError> {
        let mut parts = Vec::new();
        for member in self.geometries()? {
            let mut member = Self::parse(member.get(), allowance)?;
            match member.kind().as_deref() {
                Some("geometrycollection") => parts.extend(member.collected_parts(allowance)?),
                Some(kind) if WITHOUT_AREA.contains(&kind) => {}
                _ => parts.extend(member.parts(allowance)?),
            }
        }
        Ok(parts)
    }

    fn parse(text: &'a str, allowance: &mut Allowance) -> Result<Self, RecordError> {
        // Each level is parsed again from its text, which `serde_json` does not count as recursion.
        if depth(text) > limits::DEPTH {
            return Err(RecordError::past_limit(limits::DEPTH, "levels of nesting"));
        }
        let mut object = Self::default();
        parse_member(text, ObjectSeed(&mut object, allowance)).map(|_| object)
    }

    fn nest(&mut self, name: &str, allowance: &mut Allowance) -> Result<Nest, RecordError> {
        match (self.coordinates.take_if(|_| name == "coordinates"), self.member(name)) {
            (Some(nest), _) => Ok(nest),
            (None, Some(text)) => parse_member(text, NestSeed(allowance)),
            (None, None) => Err(RecordError::malformed(format!("the geometry has no `{name}`"))),
        }
    }
}

fn parse_member<'a, S: DeserializeSeed<'a>>(text: &'a str, seed: S) -> Result<S::Value, RecordError> {
    let parsed = seed.deserialize(&mut serde_json::Deserializer::from_str(text));
    parsed.map_err(|error| RecordError::malformed(format!("{error} of a member")))
}

fn value_of(json: &str) -> Value {
    match json.starts_with('"').then(|| serde_json::from_str(json)) {
        Some(Ok(text)) => Value::Text(text),
        _ if json == "null" => Value::Null,
        _ if json.starts_with(['[', '{']) => Value::Json(compact(json)),
        _ => Value::Json(json.to_owned()),
    }
}

fn properties_of(text: &str) -> Result<Vec<Property>, RecordError> {
    /// The members in their order, up to one past the limit.
    struct InOrder;

    impl<'a> Visitor<'a> for InOrder {
        type Value = Vec<(Name<'a>, &'a RawValue)>;

        fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<A: MapAccess<'a>>(self, mut members: A) -> Result<Self::Value, A::Error> {
            let first = std::iter::from_fn(|| members.next_entry().transpose())
                .take(limits::COLUMNS + 1)
                .try_collect()?;
            IgnoredAny.visit_map(members).map(|_| first)
        }
    }

    if text.len() > limits::TEXT {
        return Err(RecordError::past_limit(limits::TEXT, "bytes of properties"));
    }
    if !text.starts_with('{') {
        return Ok(Vec::new());
    }
    let members = serde_json::Deserializer::from_str(text).deserialize_map(InOrder);
    let members = members.map_err(|error| RecordError::malformed(format!("{error} of the properties")))?;
    if members.len() > limits::COLUMNS {
        return Err(RecordError::past_limit(limits::COLUMNS, "properties"));
    }
    // Of two members with one name the last counts, as in most readers of JSON.
    let last = members.iter().rev().unique_by(|(Name(name), _)| name);
    let mut properties = last
        .map(|(Name(name), json)| Property { name: name.to_string(), value: value_of(json.get()) })
        .collect_vec();
    properties.reverse();
    Ok(properties)
}
