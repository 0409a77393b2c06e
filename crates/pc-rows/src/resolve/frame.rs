//! What the coordinates of one input are, before it meets the others.

use pc_crs::{Crs, Projection, System, Unit, is_disputed};
use pc_io::text::quoted;
use pc_io::{CoordinateHint, Coordinates, Metadata, Notice, Remedy};

use super::Transform;
use crate::options::{Options, Role};

/// An input with its system and its unit.
pub(super) struct Frame<'a> {
    pub metadata: &'a Metadata,
    /// What the user says that its coordinates are.
    pub said: Coordinates,
    /// The transform that it would have if it were the only input.
    pub transform: Transform,
    /// Every unit that its first records name, or that its system implies.
    pub units: Vec<Unit>,
}

impl<'a> Frame<'a> {
    pub(super) fn of(metadata: &'a Metadata, role: Role, options: &Options) -> Result<Self, Notice> {
        let (said, chosen_crs) = match role {
            Role::Shapes => (options.shapes.coordinates, options.shapes.crs.as_ref()),
            Role::Containers => (options.containers.coordinates, options.containers.crs.as_ref()),
            Role::Obstacles(_) => (Coordinates::Auto, None),
        };
        let crs = chosen_crs.or(metadata.crs.as_ref()).filter(|_| metadata.hint != CoordinateHint::Sizes);
        // Properties outlive a reprojection by another tool, so they count only if they agree with the file.
        let is_implied =
            |own: &Option<Crs>| metadata.hint == CoordinateHint::GeoJson && *own == Some(Crs::wgs_84());
        let earlier = metadata.earlier_run.as_ref();
        let earlier =
            earlier.filter(|run| run.crs.as_ref() == crs || (crs.is_none() && is_implied(&run.crs)));
        let crs = crs.or_else(|| earlier?.crs.as_ref());
        let meant = crs.and_then(System::of);
        let coordinates = match (said, crs, &meant) {
            (Coordinates::Auto, _, None) if earlier.is_some() => Coordinates::Planar,
            (Coordinates::Auto, None, _) => undeclared(metadata, role, options)?,
            // The system of obstacles need not be known, if the containers are in the same.
            (Coordinates::Auto, Some(_), None) if matches!(role, Role::Obstacles(_)) => Coordinates::Planar,
            (Coordinates::Auto, Some(crs), None) => return Err(unknown(crs)),
            (Coordinates::Auto, _, Some(System::Projected(projection))) => {
                check_projected(metadata, chosen_crs.is_none() && !metadata.is_crs_in_records)?;
                earlier.map_or(Coordinates::Auto, |_| as_solved_before(metadata, projection))
            }
            _ => said,
        };

        let units = [options.common.units, earlier.and_then(|run| run.unit)];
        let is_told = said != Coordinates::Auto || chosen_crs.is_some();
        let transform = Transform { is_told, ..transform(metadata, coordinates, crs.cloned(), meant, units) };
        let mut units = if transform.crs.is_some() { Vec::new() } else { metadata.units.clone() };
        let is_measured = !matches!((role, &transform.system), (Role::Obstacles(_), System::LonLat));
        units.extend(transform.unit.filter(|unit| is_measured && !units.contains(unit)));
        Ok(Self { metadata, said, transform, units })
    }
}

/// The transform for `coordinates` in `crs`, which is `meant` as that system. The user may give a unit, and so may the run that
/// wrote the input.
fn transform(
    metadata: &Metadata,
    coordinates: Coordinates,
    crs: Option<Crs>,
    meant: Option<System>,
    [user_unit, earlier_unit]: [Option<Unit>; 2],
) -> Transform {
    let (ground_unit, bare_unit) =
        (user_unit.or(earlier_unit).or(Some(Unit::METRE)), earlier_unit.or(user_unit));
    let is_projected = coordinates == Coordinates::Auto || !metadata.appearance.is_mostly_in_range();
    let mut may_stay_planar = false;
    let (system, crs, unit) = match (coordinates, meant) {
        (Coordinates::Planar, Some(System::Projected(map))) => (System::Planar, crs, Some(map.unit())),
        (Coordinates::Planar, Some(_)) => (System::Planar, None, metadata.unit.or(user_unit)),
        (Coordinates::Planar, None) => (System::Planar, crs, metadata.unit.or(bare_unit)),
        (_, Some(System::Projected(map))) if is_projected => {
            // All rows have one unit, so that a bare size means the same in each.
            let may_be_true = !map.is_web_mercator() && coordinates == Coordinates::Auto;
            let is_true =
                || metadata.boxes.is_empty() || metadata.boxes.iter().any(|&own| map.keeps_lengths(own));
            let unit = if may_be_true && is_true() { Some(map.unit()) } else { ground_unit };
            may_stay_planar = may_be_true && unit == Some(map.unit());
            (System::Projected(map), crs, unit)
        }
        (_, Some(System::LonLat)) => (System::LonLat, crs, ground_unit),
        _ => (System::LonLat, Some(Crs::wgs_84()), ground_unit),
    };
    let bare_unit = if crs.is_some() { unit } else { unit.and(bare_unit.or(metadata.unit)) };
    let declared = metadata.crs.clone();
    Transform { crs, system, may_stay_planar, unit, bare_unit, user_unit, declared, ..Transform::default() }
}

fn doubt<T>(cause: &str) -> Result<T, Notice> {
    Err(Notice::new(cause, &[Remedy::LonLat, Remedy::Planar]))
}

fn unknown(crs: &Crs) -> Notice {
    let flaw = if is_disputed(crs) {
        "is Plate Carrée, which some programs take on a sphere and others on the ellipsoid"
    } else {
        "is not known, or cannot be inverted"
    };
    Notice::new(
        format!("its CRS {} {flaw}", quoted(crs.name())),
        &[Remedy::Planar, Remedy::LonLat, Remedy::Crs],
    )
}

/// Refuses what is declared to be on a map and seems not to be. A declaration that `is_second_hand` may be out of date.
fn check_projected(metadata: &Metadata, is_second_hand: bool) -> Result<(), Notice> {
    if metadata.hint == CoordinateHint::LonLat && metadata.appearance.is_mostly_in_range() {
        doubt("it is declared to be projected, but its headings say lon/lat")
    } else if is_second_hand && metadata.appearance.is_like_land() {
        doubt("it is declared to be projected, but its coordinates look like lon/lat")
    } else {
        Ok(())
    }
}

/// Results may have been solved in a map's plane though it distorts, or on the ground though it does not. That was on
/// request, so they are read back in the same way.
fn as_solved_before(metadata: &Metadata, map: &Projection) -> Coordinates {
    let mut is_true = metadata.boxes.iter().map(|&own| !map.is_web_mercator() && map.keeps_lengths(own));
    match metadata.earlier_coordinates {
        Coordinates::Planar if !is_true.any(|is_true| is_true) => Coordinates::Planar,
        Coordinates::LonLat if is_true.all(|is_true| is_true) => Coordinates::LonLat,
        _ => Coordinates::Auto,
    }
}

/// What coordinates are that declare no system.
fn undeclared(metadata: &Metadata, role: Role, options: &Options) -> Result<Coordinates, Notice> {
    let (looks, is_shapes) = (&metadata.appearance, role == Role::Shapes);
    let was_on_ground = metadata.earlier_coordinates == Coordinates::LonLat;
    let could_be_geojson = metadata.hint == CoordinateHint::GeoJson && looks.is_mostly_in_range();
    match metadata.hint {
        CoordinateHint::Sizes | CoordinateHint::Unit | CoordinateHint::Planar => Ok(Coordinates::Planar),
        CoordinateHint::LonLat => Ok(Coordinates::LonLat),
        // What is in doubt about obstacles is settled when they meet the containers.
        _ if matches!(role, Role::Obstacles(_)) => Ok(if could_be_geojson && !looks.is_mostly_whole() {
            Coordinates::LonLat
        } else {
            Coordinates::Planar
        }),
        _ if was_on_ground && looks.is_mostly_in_range() => Ok(Coordinates::LonLat),
        _ if was_on_ground && !metadata.boxes.is_empty() => {
            let cause = "its `pc_coordinates` say that it is on a map, but not on which";
            Err(Notice::new(cause, &[Remedy::Crs, Remedy::Planar]))
        }
        _ if could_be_geojson && looks.is_like_drawing() => {
            doubt("GeoJSON is lon/lat, but its round numbers look like a drawing")
        }
        _ if could_be_geojson && is_shapes && looks.has_large_polygon() => {
            doubt("GeoJSON is lon/lat, but as that the shape would be over 10 km across")
        }
        _ if could_be_geojson => Ok(Coordinates::LonLat),
        CoordinateHint::None if is_shapes && options.containers.coordinates == Coordinates::Planar => {
            Ok(Coordinates::Planar)
        }
        _ if looks.is_like_land() => doubt("its coordinates could be lon/lat or plain lengths"),
        _ if metadata.is_blind => {
            doubt("none of its first records is a polygon, to show what its coordinates are")
        }
        _ => Ok(Coordinates::Planar),
    }
}
