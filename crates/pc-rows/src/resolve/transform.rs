//! What holds for every record of one input.

use pc_crs::{Crs, OVERSHOOT, Reprojection, System, Unit};
use pc_geom::{Bounds, Point};
use pc_io::text::quoted;
use pc_io::{Record, RecordError, Remedy};
use pc_outline::{Approximation, Surfaces};

/// The way from the coordinates of an input's records to those in which they are solved.
#[derive(Debug, Default)]
pub(crate) struct Transform {
    /// The system that the coordinates are in, and that results are written in.
    pub crs: Option<Crs>,
    /// What that system means.
    pub system: System,
    /// Whether a record on a map is solved in the map's own plane, where that keeps lengths.
    pub may_stay_planar: bool,
    /// The unit in which records are solved.
    pub unit: Option<Unit>,
    /// For obstacles, the way to the containers' system, unless they are in it.
    pub reprojection: Option<Reprojection>,
    /// The unit of planar coordinates that name none, if their system or the user gives it.
    pub(super) bare_unit: Option<Unit>,
    /// The unit that the user gives to every length that names none.
    pub(super) user_unit: Option<Unit>,
    /// The system that the input declares. Each record must agree with it, unless the user has told what they are in.
    pub(super) declared: Option<Crs>,
    pub(super) is_told: bool,
}

impl Transform {
    /// The map that converts the coordinates of `record`, unless they are in the right unit.
    pub(crate) fn conversion(
        &self,
        record: &Record,
    ) -> Result<Option<impl Fn(Point) -> Point + use<>>, RecordError> {
        if let Some(own) =
            record.crs.as_ref().filter(|&own| !self.is_told && Some(own) != self.declared.as_ref())
        {
            let message = format!("its CRS {} is not that of the first records", quoted(own.name()));
            return Err(RecordError::unsupported(message));
        }
        let own = record.unit.filter(|_| self.crs.is_none()).or(self.bare_unit);
        match (&self.system, own, self.unit) {
            (System::Planar, Some(own), Some(unit)) if own != unit => {
                Ok(Some(move |Point { x, y }| Point::new(own.convert(x, unit), own.convert(y, unit))))
            }
            (System::Planar, Some(own), None) => {
                let message = format!("it is in {}, and the first containers name no unit", own.in_prose());
                Err(RecordError::unsupported(message).with_remedy(Remedy::Units))
            }
            _ => Ok(None),
        }
    }

    /// The polygons that `flatten` makes of the surfaces of `record`, converted.
    pub(crate) fn polygons(
        &self,
        record: &Record,
        flatten: impl FnOnce(&Surfaces) -> Result<Approximation, pc_outline::Error>,
    ) -> Result<Approximation, RecordError> {
        let polygons = flatten(record.geometry.surfaces.as_ref().map_err(RecordError::clone)?)?;
        let conversion = self.conversion(record)?;
        // Longitudes past 180 are believed if they are declared, or belong to a polygon that reaches across.
        let is_guessed = matches!(self.system, System::LonLat) && self.declared.is_none() && !self.is_told;
        if is_guessed && polygons.inner.points().all(|point| point.x.abs() > 180.0 + OVERSHOOT) {
            let message = "it is out of the range of lon/lat, which the other records are in";
            return Err(RecordError::bad_coordinate(message));
        }
        Ok(conversion.map(|convert| polygons.mapped(convert)).unwrap_or(polygons))
    }

    /// Whether a record with these `bounds`, or a bad one with none, is solved on the ground.
    pub(crate) fn is_on_ground(&self, bounds: impl FnOnce() -> Option<Bounds>) -> bool {
        match &self.system {
            System::Planar => false,
            System::Projected(map) if self.may_stay_planar => {
                bounds().is_some_and(|own| !map.keeps_lengths(own))
            }
            _ => true,
        }
    }

    /// The unit that a bare length among the properties of `record` is most likely in.
    pub(crate) fn likely_unit(&self, record: &Record) -> Option<Unit> {
        self.user_unit.or(record.unit).or(self.bare_unit).or(self.unit)
    }
}
