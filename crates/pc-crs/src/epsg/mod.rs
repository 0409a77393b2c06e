//! Systems by their codes in `proj-core`'s copy of the EPSG dataset, or by their definitions.
//!
//! There are two libraries here, and neither is PROJ, which would have to be installed with its database. `proj-core` has the
//! dataset and most projections. `proj4rs` reads the definitions that it cannot, such as Esri's for the Gauss-Krüger and
//! Swiss grids, which come with a great many shapefiles.

mod datum;

use std::sync::Arc;

pub(crate) use datum::Shifts;
use pc_geom::Point;
use proj_core::{AxisOrder, CrsDef, GeographicCrsDef, ProjectionMethod, Transform};
use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use crate::crs::Crs;
use crate::projection::{Conversion, Projection};
use crate::system::{System, WEB_MERCATOR};
use crate::unit::Unit;

/// Codes that `proj-core` knows and misreads: geographic systems in grads, and the two Austrian cadastral grids.
const MISREAD: [u32; 11] = [4807, 4810, 4811, 4816, 4819, 4821, 4901, 4902, 7400, 8044, 8045];

/// The code of the datum of the old French grids, and the longitude of its meridian.
const NTF_PARIS: u32 = 6807;
const PARIS: f64 = 2.337_229_17;

/// The system as `proj-core` has it, with its datum.
fn definition_of(crs: &Crs) -> Option<CrsDef> {
    let code = crs.code().map(|code| if WEB_MERCATOR.contains(&code) { WEB_MERCATOR[0] } else { code });
    code.and_then(proj_core::lookup_epsg).or_else(|| parse(crs.fullest_definition()))
}

/// Whether the system is Plate Carrée on an ellipsoid, as EPSG:4087 is. PROJ had the sphere's formula for that until its
/// version 9.8, so one file means places some 20 km apart.
pub fn is_disputed(crs: &Crs) -> bool {
    let definition = definition_of(crs).and_then(|definition| definition.horizontal_crs());
    definition.as_ref().and_then(CrsDef::as_projected).is_some_and(|map| {
        matches!(map.method(), ProjectionMethod::EquidistantCylindrical { .. })
            && map.datum().ellipsoid().flattening() > 0.0
    })
}

pub(crate) fn wkt(crs: &Crs) -> Option<String> {
    let known = crs.code().and_then(proj_core::lookup_epsg).or_else(|| parse(crs.fullest_definition()));
    proj_wkt::to_wkt(&known?).ok()
}

pub(crate) fn system(crs: &Crs) -> Option<System> {
    if crs.code().is_some_and(|code| MISREAD.contains(&code)) || is_disputed(crs) {
        return None;
    }
    let known = crs.code().and_then(proj_core::lookup_epsg);
    known.and_then(|definition| by_proj_core(&definition)).or_else(|| defined_by(crs.fullest_definition()))
}

/// The system that a text defines, as `proj-wkt` reads it.
fn parse(definition: &str) -> Option<CrsDef> {
    // It takes a parameter for 0 if it does not know the name, which moves Albers and Krovak grids in WKT 2.
    const SYNONYMS: [(&str, &str); 3] = [
        ("\"Easting at false origin\"", "\"False easting\""),
        ("\"Northing at false origin\"", "\"False northing\""),
        ("\"Longitude of origin\"", "\"Longitude of natural origin\""),
    ];
    let text = SYNONYMS.iter().fold(definition.to_owned(), |text, (name, known)| text.replace(name, known));
    proj_wkt::parse_crs(&text).ok()
}

fn defined_by(text: &str) -> Option<System> {
    // GDAL puts there what WKT 1 cannot say, such as that Web Mercator has the formulas of a sphere.
    if let Some((_, extension)) = text.split_once("EXTENSION[\"PROJ4\"") {
        return defined_by(extension.split('"').nth(1)?);
    }
    // Both readers of WKT pass over axes that point west, and would take such a grid for another.
    let plain = text.to_lowercase().replace([' ', '_'], "");
    let is_krovak_proper =
        plain.contains("krovak") && !plain.contains("eastnorth") && !plain.contains("northorientated");
    if plain.contains(",west") || is_krovak_proper {
        return None;
    }
    let definition = parse(text).filter(|_| !plain.contains("+axis="));
    definition.and_then(|definition| by_proj_core(&definition)).or_else(|| by_proj4rs(text))
}

fn by_proj_core(definition: &CrsDef) -> Option<System> {
    let definition = definition.horizontal_crs()?.with_axis_order(AxisOrder::EastNorth);
    let Some(map) = definition.as_projected() else {
        return definition.is_geographic().then_some(System::LonLat);
    };
    if matches!(map.method(), ProjectionMethod::WebMercator) && map.linear_unit_to_meter() == 1.0 {
        return Some(System::Projected(Arc::new(Projection::web_mercator())));
    }
    let globe = GeographicCrsDef::new(map.base_geographic_crs_epsg(), map.datum().clone(), "");
    let inverse = Transform::from_crs_defs(&definition, &CrsDef::Geographic(globe)).ok()?;
    let forward = inverse.inverse().ok()?;
    let convert = |transform: &Transform, p: Point| transform.convert((p.x, p.y)).ok().map(Point::from);
    let meridian = Point::new(if map.datum().epsg() == NTF_PARIS { PARIS } else { 0.0 }, 0.0);
    Some(projected(
        map.linear_unit_to_meter(),
        Box::new(move |p| Some(convert(&inverse, p)? + meridian)),
        Box::new(move |p| convert(&forward, p - meridian)),
    ))
}

fn by_proj4rs(text: &str) -> Option<System> {
    let converted = proj4wkt::wkt_to_projstring(text);
    let map = Proj::from_proj_string(converted.as_deref().unwrap_or(text)).ok()?;
    if map.is_latlong() {
        let is_usual = text.to_lowercase().contains("\"degree") && map.from_greenwich() == 0.0;
        return is_usual.then_some(System::LonLat);
    }
    if !map.has_inverse() || map.is_geocent() {
        return None;
    }
    let (a, b) = map.ellipse_parameters();
    let globe = Proj::from_proj_string(&format!("+proj=longlat +a={a} +b={b}")).ok()?;
    let (metres, both) = (map.to_meter(), Arc::new((map, globe)));
    let same = Arc::clone(&both);
    let inverse = move |p: Point| {
        let (x, y) = transform_xy(&both.0, &both.1, p.x, p.y).ok()?;
        Some(Point::new(x.to_degrees(), y.to_degrees()))
    };
    let forward = move |p: Point| {
        transform_xy(&same.1, &same.0, p.x.to_radians(), p.y.to_radians()).ok().map(Point::from)
    };
    Some(projected(metres, Box::new(inverse), Box::new(forward)))
}

fn projected(metres: f64, inverse: Conversion, forward: Conversion) -> System {
    // On a cylinder about the prime meridian, x is the same multiple of the longitude at every latitude.
    let turn =
        |longitude: f64, latitude| Some(forward(Point::new(longitude, latitude))?.x * 360.0 / longitude);
    let agrees = |period: f64| turn(-135.0, 45.0).is_some_and(|other| (other / period - 1.0).abs() < 1e-12);
    let period = turn(90.0, 0.0).filter(|&period| period > 0.0 && agrees(period));
    System::Projected(Arc::new(Projection::new(Unit::of_metres(metres), period, inverse, forward)))
}
