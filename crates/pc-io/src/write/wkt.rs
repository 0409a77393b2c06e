//! Polygons as WKT.

use itertools::Itertools;
use pc_geom::Point;
use pc_outline::{Part, Ring};

use super::Exact;

/// A polygon, or a multipolygon if there are several `parts`.
pub fn text(parts: &[Part]) -> String {
    let position = |point: &Point| format!("{} {}", Exact(point.x), Exact(point.y));
    let ring = |ring: &Ring| format!("({})", ring.iter().chain(ring.first()).map(position).format(", "));
    let part = |rings: &Part| format!("({})", rings.iter().map(ring).format(", "));
    match parts {
        [] => "POLYGON EMPTY".to_owned(),
        [only] => format!("POLYGON {}", part(only)),
        several => format!("MULTIPOLYGON ({})", several.iter().map(part).format(", ")),
    }
}
