//! From the options and what each input says of itself, to a transform for each input.
//!
//! Nothing here reads a record or changes its arguments. A guess never changes an answer in silence: what has two
//! sensible readings is refused.

mod frame;
mod transform;

use frame::Frame;
use itertools::Itertools;
use pc_crs::{Reprojection, System, Unit, WORST_ACCURACY};
use pc_geom::{Bounds, Point};
use pc_io::text::quoted;
use pc_io::{CoordinateHint, Coordinates, Length, Metadata, Notice, Remedy};
pub(crate) use transform::Transform;

use crate::options::{Options, Role};
use crate::refusal::Refusal;

/// A transform for each input. By default they take plain lengths that name no unit.
#[derive(Debug, Default)]
pub(crate) struct Transforms {
    pub shapes: Transform,
    pub containers: Transform,
    pub obstacles: Vec<Transform>,
}

/// Brings the shapes to the containers' unit, and the obstacles to their system too. Each layer of `obstacles` comes with the
/// distance to keep from it.
pub(crate) fn resolve(
    options: &Options,
    shapes: Option<&Metadata>,
    containers: &Metadata,
    obstacles: &[(&Metadata, Option<Length>)],
) -> Result<Transforms, Refusal> {
    let refused = |role| move |notice: Notice| Refusal::Input(role, notice.into());
    let frame = |metadata, role| Frame::of(metadata, role, options).map_err(refused(role));
    let shapes = shapes.map(|shapes| frame(shapes, Role::Shapes)).transpose()?;
    let containers = frame(containers, Role::Containers)?;
    let layers: Vec<Frame> = obstacles
        .iter()
        .zip(0..)
        .map(|(&(layer, _), number)| frame(layer, Role::Obstacles(number)))
        .try_collect()?;

    let of_inputs = shapes.iter().chain(&layers).flat_map(|frame| frame.units.iter().copied());
    let distances = obstacles.iter().filter_map(|&(_, distance)| distance).chain(options.margin);
    let of_options = distances.filter_map(|distance| distance.unit).chain(options.limits.units());
    let unit = check_one_map(&containers, &layers)
        .and_then(|()| common_unit(&containers, of_inputs.chain(of_options)))
        .map_err(Refusal::Disagreement)?;

    let onto = |(layer, number)| onto(layer, &containers, unit).map_err(refused(Role::Obstacles(number)));
    Ok(Transforms {
        obstacles: layers.into_iter().zip(0..).map(onto).try_collect()?,
        shapes: shapes.map(|shapes| Transform { unit, ..shapes.transform }).unwrap_or_default(),
        containers: Transform { unit, ..containers.transform },
    })
}

/// Containers that declare no system are taken to be on the map of their obstacles, so there must be only one.
fn check_one_map(containers: &Frame, layers: &[Frame]) -> Result<(), Notice> {
    let on_maps = layers.iter().map(|layer| &layer.transform).filter(|own| own.system.projection().is_some());
    match (&containers.transform.crs, on_maps.filter_map(|own| own.crs.as_ref()).dedup().next_tuple()) {
        (None, Some((one, other))) => {
            let [one, other] = [one, other].map(|crs| quoted(crs.name()));
            let cause = format!("it declares no system, and its obstacles are in {one} and in {other}");
            Err(Notice::new(cause, &[Remedy::Crs]))
        }
        _ => Ok(()),
    }
}

/// The unit of a run is that of its containers, or if they have none, the one that all `others` name.
fn common_unit(containers: &Frame, others: impl Iterator<Item = Unit>) -> Result<Option<Unit>, Notice> {
    if let Some(unit) = containers.transform.unit {
        return Ok(Some(unit));
    }
    let mut named = containers.units.clone();
    others.for_each(|unit| named.extend(Some(unit).filter(|unit| !named.contains(unit))));
    if named.len() > 1 || !containers.units.is_empty() {
        let subject = if containers.units.is_empty() { "it" } else { "its first size" };
        let units = named.iter().map(|unit| unit.in_prose()).join(" and ");
        let cause = format!("{subject} names no unit, and other lengths are in {units}");
        return Err(Notice::new(cause, &[Remedy::Units]));
    }
    Ok(named.first().copied())
}

/// The transform that takes a `layer` of obstacles to the coordinates of the `containers`, whose run has this `unit`.
/// Obstacles that declare no system are taken to be in theirs.
fn onto(layer: Frame, containers: &Frame, unit: Option<Unit>) -> Result<Transform, Notice> {
    let (Frame { metadata, transform: own, .. }, target) = (layer, &containers.transform);
    let is_near_origin =
        containers.metadata.boxes.iter().any(|bounds| bounds.gap_to(Point::ORIGIN).length() <= 360.0);
    let are_drawn = is_near_origin || containers.said == Coordinates::Planar;
    let is_like_land = metadata.appearance.is_like_land()
        || (metadata.hint == CoordinateHint::GeoJson && metadata.appearance.is_mostly_in_range());
    let (mut reprojection, mut bare_unit) = (None, own.bare_unit.filter(|_| target.crs.is_none()));
    match (&own.crs, &target.crs, &own.system) {
        _ if metadata.crs.is_some() && metadata.crs == containers.metadata.crs => bare_unit = None,
        (Some(from), Some(to), _) if from != to => {
            reprojection = Some(Reprojection::between(from, to).ok_or_else(|| {
                let [from, to] = [from, to].map(|crs| quoted(crs.name()));
                let way = format!(
                    "from its system {from} to the containers' {to} that is good to {WORST_ACCURACY} m"
                );
                Notice::new(format!("no way is known {way}; reproject it first"), &[])
            })?);
        }
        (None, ..) if is_like_land && !are_drawn => {
            return Err(Notice::new("it looks like lon/lat, and the containers do not", &[Remedy::Crs]));
        }
        (Some(_), None, System::LonLat) if metadata.crs.is_none() && are_drawn => bare_unit = own.user_unit,
        (Some(crs), None, System::LonLat | System::Projected(_)) if !own.may_stay_planar => {
            let cause = format!("it is in {}, and the containers declare no system", quoted(crs.name()));
            return Err(Notice::new(cause, &[Remedy::ContainersCrs]));
        }
        _ => {}
    }
    if matches!(target.system, System::LonLat) && own.crs.is_none() && own.unit != own.user_unit {
        return Err(Notice::new("it is a drawing, and the containers are in lon/lat", &[Remedy::Crs]));
    }
    let unit = target.system.projection().map_or(unit, |projection| Some(projection.unit()));
    let is_on_map =
        own.crs.is_none() && target.crs.is_some() && is_in_unit_of_map(metadata, containers.metadata, unit)?;
    let crs = if is_on_map { target.crs.clone() } else { own.crs };
    Ok(Transform { crs, system: System::Planar, unit, bare_unit, reprojection, ..own })
}

/// Whether a `layer` that names another unit than the `unit` of the containers' map is in the map's all the same. A site
/// plan in millimetres means what it says, but GDAL calls every drawing inches. A map's coordinates are far from its
/// origin, so the wrong reading misses the containers by much of that distance.
fn is_in_unit_of_map(layer: &Metadata, containers: &Metadata, unit: Option<Unit>) -> Result<bool, Notice> {
    let [own, target] =
        [layer, containers].map(|own| own.boxes.iter().copied().fold(Bounds::EMPTY, Bounds::union));
    let Some((named, unit)) =
        layer.unit.zip(unit).filter(|(named, unit)| named != unit && target.min.is_finite())
    else {
        return Ok(false);
    };
    let lands = |factor: f64| {
        let offsets = Bounds { min: own.min * factor - target.max, max: own.max * factor - target.min };
        offsets.gap_to(Point::ORIGIN).length() <= 0.1 * target.gap_to(Point::ORIGIN).length()
    };
    let as_they_are = lands(1.0);
    if as_they_are != lands(named.convert(1.0, unit)) {
        return Ok(as_they_are);
    }
    let which = if as_they_are { "either" } else { "neither" };
    let cause = format!(
        "its unit is `{named}` and that of the containers' system is `{unit}`, and it lies on them in {which}"
    );
    Err(Notice::new(cause, &[Remedy::Crs]))
}
