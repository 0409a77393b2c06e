//! What holds for a whole input, and is put into each of its records.

use std::sync::Arc;

use itertools::Itertools;
use pc_geom::{Bounds, Point};

use super::plane::OVERSHOOT;
use crate::model::crs::Crs;
use crate::model::fault::Fault;
use crate::model::limits::Limits;
use crate::model::notice::{Notice, Remedy};
use crate::model::record::Record;
use crate::model::settings::{Coordinates, InputSettings};
use crate::model::system::System;
use crate::model::units::{Length, Unit};
use crate::text::quoted;

/// How the records of an input are to be read, as its [`Survey`](crate::Survey) concluded.
///
/// Before a run, the containers [agree](Self::agree_with) with the other inputs on a unit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Interpretation {
    pub(super) settings: InputSettings,
    /// The system that its coordinates are in, and that results are written in.
    pub crs: Option<Crs>,
    /// What its coordinates are.
    pub system: System,
    /// The unit in which its records are solved.
    pub unit: Option<Unit>,
    /// Every unit that its first records name, or that its coordinates imply.
    pub(super) named_units: Vec<Unit>,
    /// What its first records declare, which the others must agree with.
    pub(super) declared: Option<Crs>,
    /// The unit of planar coordinates that name none, if their CRS or the user gives it.
    pub(super) bare_unit: Option<Unit>,
    /// Whether its first records could be places in lon/lat.
    pub(super) is_like_land: bool,
    /// Whether one of them is as near to (0, 0) as longitudes are.
    pub(super) is_near_origin: bool,
    /// The box around them, in their own coordinates.
    pub(super) bounds: Bounds,
    /// The unit that the first of them names.
    pub(super) first_unit: Option<Unit>,
}

impl Interpretation {
    /// Settles the unit of a run, in which the `shapes` are then solved too. It is that of these containers, or if they
    /// have none, the one that the other inputs, the `distances` to keep and the `limits` name.
    ///
    /// # Errors
    /// If those name several, or the containers themselves name one only further down. Also if the containers declare no
    /// system, and layers of obstacles declare different maps.
    pub fn agree_with<'a>(
        &mut self,
        shapes: Option<&mut Self>,
        obstacles: impl IntoIterator<Item = &'a Self>,
        distances: impl IntoIterator<Item = Length>,
        limits: Limits,
    ) -> Result<(), Notice> {
        let obstacles = obstacles.into_iter().collect_vec();
        self.check_one_map(&obstacles)?;
        let of_shapes = shapes.iter().flat_map(|shapes| shapes.named_units.iter().copied());
        let of_obstacles = obstacles.iter().flat_map(|layer| layer.named_units.iter().copied());
        let of_options = distances.into_iter().filter_map(|distance| distance.unit).chain(limits.units());
        self.adopt_unit(of_shapes.chain(of_obstacles).chain(of_options).chain(self.settings.units))?;
        if let Some(shapes) = shapes {
            shapes.unit = self.unit;
        }
        Ok(())
    }

    /// A `length` that the user gave, in the unit of these containers.
    pub fn measure(&self, length: Length) -> f64 {
        length.or(self.settings.units).value_in(self.unit)
    }

    /// Containers that declare no system are taken to be on the map of their obstacles, so there must be only one.
    fn check_one_map(&self, obstacles: &[&Self]) -> Result<(), Notice> {
        let on_maps = obstacles.iter().filter(|layer| matches!(layer.system, System::Projected { .. }));
        let maps = on_maps.filter_map(|layer| layer.crs.as_ref());
        match (&self.crs, maps.dedup().next_tuple()) {
            (None, Some((one, other))) => {
                let [one, other] = [one, other].map(|crs| quoted(crs.name()));
                let cause = format!("it declares no system, and its obstacles are in {one} and in {other}");
                Err(Notice::new(cause, &[Remedy::Crs]))
            }
            _ => Ok(()),
        }
    }

    fn adopt_unit(&mut self, others: impl Iterator<Item = Unit>) -> Result<(), Notice> {
        if self.unit.is_some() {
            return Ok(());
        }
        let mut named = self.named_units.clone();
        others.for_each(|unit| note_unit(&mut named, unit));
        if named.len() > 1 || !self.named_units.is_empty() {
            let subject = if self.named_units.is_empty() { "it" } else { "its first size" };
            let units = named.iter().map(|unit| unit.in_prose()).join(" and ");
            let cause = format!("{subject} names no unit, and other lengths are in {units}");
            return Err(Notice::new(cause, &[Remedy::Units]));
        }
        self.unit = named.first().copied();
        Ok(())
    }

    /// Settles the unit of obstacles that are taken to be in the `containers`' system, and yet name another unit than
    /// it has. A site plan in millimetres means that, but GDAL calls every drawing inches. A map's coordinates are
    /// far from its origin, so the wrong reading misses the containers by much of that distance.
    pub(crate) fn settle_unit_on(&mut self, containers: &Self) -> Result<(), Notice> {
        let (None, Some(crs), Some(named), Some(unit)) =
            (&self.crs, &containers.crs, self.first_unit, self.unit)
        else {
            return Ok(());
        };
        let Bounds { min, max } = containers.bounds;
        if named == unit || !min.is_finite() {
            return Ok(());
        }
        let reach = 0.1 * containers.bounds.gap_to(Point::ORIGIN).length();
        let lands = |factor: f64| {
            let offsets = Bounds { min: self.bounds.min * factor - max, max: self.bounds.max * factor - min };
            offsets.gap_to(Point::ORIGIN).length() <= reach
        };
        match (lands(1.0), lands(named.convert(1.0, unit))) {
            (true, false) => self.crs = Some(crs.clone()),
            (false, true) => {}
            (both, _) => {
                let which = if both { "either" } else { "neither" };
                let cause = format!(
                    "its unit is `{named}` and that of the containers' system is `{unit}`, and it lies on them in {which}"
                );
                return Err(Notice::new(cause, &[Remedy::Crs]));
            }
        }
        Ok(())
    }

    /// The chosen property of `record`, else its id as a feature.
    pub fn id_of<'a>(&self, record: &'a Record) -> Option<&'a str> {
        let chosen = self.settings.id.as_deref().and_then(|field| record.property(field)?.as_text());
        chosen.filter(|id| !id.is_empty()).or(record.feature_id.as_text())
    }

    /// The record that has `index` others before it, with its id, its system and its unit.
    pub fn apply(&self, mut record: Record, index: usize) -> Record {
        let id = self.id_of(&record).map_or_else(|| index.to_string(), str::to_owned);
        record.written_unit = self.settings.units.or(record.unit).or(self.bare_unit).or(self.unit);
        if let Err(fault) = self.check_position(&record).and_then(|()| self.convert(&mut record)) {
            record.lines = record.lines.and(Err(fault.clone()));
            record.geometry = record.geometry.and(Err(fault));
        }
        let (crs, system, unit) = (self.crs.clone(), self.system.clone(), self.unit);
        Record { index, id, crs, system, unit, is_repair_forced: self.settings.repair, ..record }
    }

    fn check_position(&self, record: &Record) -> Result<(), Fault> {
        if self.settings.coordinates != Coordinates::Auto || self.settings.crs.is_some() {
            return Ok(());
        }
        if let Some(own) = record.crs.as_ref().filter(|&own| Some(own) != self.declared.as_ref()) {
            let message = format!("its CRS {} is not that of the first records", quoted(own.name()));
            return Err(Fault::unsupported(message));
        }
        // Longitudes past 180 are believed if they are declared, or belong to a polygon that reaches across.
        let is_beyond = |point: Point| point.x.abs() > 180.0 + OVERSHOOT;
        match (&self.system, &self.declared, &record.geometry) {
            (System::LonLat, None, Ok(polygons)) if polygons.points().all(is_beyond) => Err(
                Fault::bad_coordinate("it is out of the range of lon/lat, which the other records are in"),
            ),
            _ => Ok(()),
        }
    }

    fn convert(&self, record: &mut Record) -> Result<(), Fault> {
        let own = if self.crs.is_some() { self.bare_unit } else { record.unit.or(self.bare_unit) };
        match (&self.system, own, self.unit) {
            (System::Planar, Some(own), Some(unit)) if own != unit => {
                let relaxed = record
                    .relaxed
                    .iter_mut()
                    .flat_map(|own| own.filled.iter_mut().chain([&mut own.polygons]));
                for polygons in record.geometry.iter_mut().chain(relaxed) {
                    *polygons = Arc::new(polygons.converted(own, unit));
                }
                let convert = |Point { x, y }| Point::new(own.convert(x, unit), own.convert(y, unit));
                let points = record.lines.iter_mut().flatten().flat_map(|line| &mut line.points);
                points.for_each(|point| *point = convert(*point));
                if let Some(curves) = record.curves.as_mut().map(|(curves, _)| Arc::make_mut(curves)) {
                    let paths = curves.surfaces.iter_mut().flatten().chain(&mut curves.lines);
                    paths.for_each(|path| *path = std::mem::take(path).mapped(convert));
                }
            }
            (System::Planar, Some(own), None) => {
                let message = format!("it is in {}, and the first containers name no unit", own.in_prose());
                return Err(Fault::unsupported(message).with_remedy(Remedy::Units));
            }
            _ => {}
        }
        Ok(())
    }
}

pub(super) fn note_unit(units: &mut Vec<Unit>, unit: Unit) {
    if !units.contains(&unit) {
        units.push(unit);
    }
}
