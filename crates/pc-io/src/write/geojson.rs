//! GeoJSON features, by RFC 7946.

use std::io::{self, Write};

use pc_crs::{Crs, cut_at_antimeridian};
use pc_outline::{Part, Ring, wound};
use serde::Serialize;
use serde_json::value::RawValue;

use crate::Value;

/// What the features of one system have in common.
#[derive(Clone, Debug)]
pub struct Collection {
    crs: Option<Box<RawValue>>,
    is_lonlat: bool,
}

#[derive(Serialize)]
#[serde(tag = "type")]
struct Feature<'a, P> {
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<&'a Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    crs: Option<&'a RawValue>,
    properties: P,
    geometry: Option<Geometry>,
}

#[derive(Serialize)]
#[serde(tag = "type", content = "coordinates")]
enum Geometry {
    Polygon(Vec<Vec<[f64; 2]>>),
    MultiPolygon(Vec<Vec<Vec<[f64; 2]>>>),
}

impl Collection {
    /// The text that comes after the last feature.
    pub const CLOSING: &str = "\n]}\n";

    /// A collection in `crs`. If that `is_lonlat`, polygons are cut at the antimeridian.
    pub fn new(crs: Option<&Crs>, is_lonlat: bool) -> Self {
        Self { crs: crs.and_then(|crs| RawValue::from_string(crs.to_json()?).ok()), is_lonlat }
    }

    /// The text that comes before the first feature. Commas go between them.
    pub fn opening(&self) -> String {
        let crs = self.crs.as_ref().map(|crs| format!(r#""crs":{crs},"#)).unwrap_or_default();
        format!("{{\"type\":\"FeatureCollection\",{crs}\"features\":[\n")
    }

    /// Writes a feature. One that `stands_alone`, as in a sequence, names the system itself.
    ///
    /// # Errors
    /// If a write fails.
    pub fn write_feature(
        &self,
        out: impl Write,
        id: Option<&Value>,
        properties: impl Serialize,
        parts: Vec<Part>,
        stands_alone: bool,
    ) -> io::Result<()> {
        let pieces = |part: Part| if self.is_lonlat { cut_at_antimeridian(part) } else { vec![part] };
        let closed = |ring: &Ring| ring.iter().chain(ring.first()).map(|&point| point.into()).collect();
        let mut parts: Vec<_> =
            parts.into_iter().flat_map(pieces).map(|part| wound(part).iter().map(closed).collect()).collect();
        let geometry = if parts.len() > 1 {
            Some(Geometry::MultiPolygon(parts))
        } else {
            parts.pop().map(Geometry::Polygon)
        };
        let (id, crs) =
            (id.filter(|id| id.as_text().is_some()), self.crs.as_deref().filter(|_| stands_alone));
        Ok(serde_json::to_writer(out, &Feature { id, crs, properties, geometry })?)
    }
}
