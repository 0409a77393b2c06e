//! The way from the coordinates of a layer of obstacles to those of the containers.

use itertools::Itertools;
use pc_geom::limits::MAX_COORDINATE;
use pc_geom::{Bounds, Point};

use super::datum::{Shift, WORST_ACCURACY};
use super::interpretation::Interpretation;
use super::plane::OVERSHOOT;
use crate::curves::path::Path;
use crate::model::crs::Crs;
use crate::model::fault::Fault;
use crate::model::notice::{Notice, Remedy};
use crate::model::polygons::{MAX_VERTICES, Ring};
use crate::model::settings::Coordinates;
use crate::model::system::System;
use crate::text::quoted;

/// An edge of so many metres that is straight on one map is within a millimetre or two of straight on another.
const LONGEST_EDGE: f64 = 200.0;

/// A shift that is good to so many metres draws no notice.
const USUAL_ACCURACY: f64 = 2.0;

/// Two definitions of one system put a place within so many metres of itself. Such a place is not moved.
const SAME_PLACE: f64 = 0.005;

pub(crate) struct Transfer {
    /// Absent if the two are declared alike.
    reprojection: Option<Reprojection>,
    /// The containers'.
    pub system: System,
    /// About what a step of 1 in the containers' coordinates is in their unit, at most.
    pub stretch: f64,
}

impl Transfer {
    /// It leaves `own` such that its records come in the coordinates that [`Self::path`] takes.
    pub(crate) fn between(own: &mut Interpretation, containers: &Interpretation) -> Result<Self, Notice> {
        let is_declared = own.declared.is_some() || own.settings.crs.is_some();
        let is_drawing = containers.is_near_origin || containers.settings.coordinates == Coordinates::Planar;
        let mut reprojection = None;
        let mut bare_unit = own.bare_unit.filter(|_| containers.crs.is_none());
        match (&own.crs, &containers.crs, &own.system) {
            _ if own.declared.is_some() && own.declared == containers.declared => bare_unit = None,
            (Some(from), Some(to), _) if from != to => reprojection = Some(Reprojection::between(from, to)?),
            (None, ..) if own.is_like_land && !is_drawing => {
                return Err(Notice::new("it looks like lon/lat, and the containers do not", &[Remedy::Crs]));
            }
            (Some(_), None, System::LonLat) if !is_declared && is_drawing => bare_unit = own.settings.units,
            (Some(crs), None, System::LonLat | System::Projected { may_stay_planar: false, .. }) => {
                let cause = format!("it is in {}, and the containers declare no system", quoted(crs.name()));
                return Err(Notice::new(cause, &[Remedy::ContainersCrs]));
            }
            _ => {}
        }
        own.unit = match &containers.system {
            System::Projected { projection, .. } => Some(projection.unit),
            System::LonLat if own.crs.is_none() && own.unit != own.settings.units => {
                return Err(Notice::new(
                    "it is a drawing, and the containers are in lon/lat",
                    &[Remedy::Crs],
                ));
            }
            _ => containers.unit,
        };
        (own.system, own.bare_unit) = (System::Planar, bare_unit);
        let stretch = containers
            .system
            .metres()
            .zip(containers.unit)
            .map_or(1.0, |(metres, unit)| metres / unit.metres());
        Ok(Self { reprojection, system: containers.system.clone(), stretch })
    }

    /// Says how well the two datums are known to agree along the paths so far, if that is less well than usual.
    pub(crate) fn notice(&self) -> Option<Notice> {
        let metres = self.reprojection.as_ref()?.accuracy;
        let cause = || format!("its datum is not the containers', so its positions may be {metres:.1} m off");
        (metres > USUAL_ACCURACY).then(|| Notice::new(cause(), &[]))
    }

    /// The path in the containers' coordinates.
    pub(crate) fn path(&mut self, points: &[Point], is_closed: bool) -> Result<Ring, Fault> {
        let path = match &mut self.reprojection {
            Some(reprojection) => reprojection.path(points, is_closed)?,
            None => points.to_vec(),
        };
        path.into_iter().map(|point| self.checked(point)).collect()
    }

    /// The same for a path with curves, which stay curves.
    pub(crate) fn curve(&mut self, path: &Path) -> Result<Path, Fault> {
        let path = match &self.reprojection {
            Some(own) => path.divided(0.99 * LONGEST_EDGE / own.from.metres().unwrap_or(1.0))?,
            None => path.clone(),
        };
        let points = self.path(&path.points().collect_vec(), false)?;
        Ok(path.moved_to(points))
    }

    fn checked(&self, point: Point) -> Result<Point, Fault> {
        let ([x, y], complaint) = match self.system {
            System::LonLat => {
                ([360.0, 90.0 + OVERSHOOT], "is not a longitude and a latitude, as the containers' are")
            }
            _ => ([MAX_COORDINATE; 2], "is out of range"),
        };
        let is_in_range = point.x.abs() <= x && point.y.abs() <= y;
        is_in_range.then_some(point).ok_or_else(|| Fault::bad_coordinate(format!("{point} {complaint}")))
    }
}

/// Off one map, from its datum to another, and onto the other map.
struct Reprojection {
    from: System,
    shifts: Vec<Shift>,
    to: System,
    /// That of the worst shift that has moved anything, in metres.
    accuracy: f64,
}

impl Reprojection {
    fn between(from: &Crs, to: &Crs) -> Result<Self, Notice> {
        match (System::of(from), Shift::between(from, to), System::of(to)) {
            (Some(from), shifts, Some(to)) if shifts.iter().any(Shift::is_good) => {
                Ok(Self { from, shifts, to, accuracy: 0.0 })
            }
            _ => {
                let [from, to] = [from, to].map(|crs| quoted(crs.name()));
                let cause = format!(
                    "no way is known from its system {from} to the containers' {to} that is good to \
                     {WORST_ACCURACY} m; reproject it first"
                );
                Err(Notice::new(cause, &[]))
            }
        }
    }

    /// The image of a path, with more points where an edge would bend. One shift moves all of it, so that it keeps its form.
    fn path(&mut self, points: &[Point], is_closed: bool) -> Result<Ring, Fault> {
        let no_place =
            |point| Fault::bad_coordinate(format!("{point} has no place in the containers' system"));
        let Some(&first) = points.first() else { return Ok(Ring::new()) };
        let lonlat = |point| self.from.to_lonlat(point).ok_or_else(|| no_place(point));
        let middle = lonlat(Bounds::of(points.iter().copied()).centre())?;
        let shift = Shift::best_at(&self.shifts, middle).ok_or_else(|| {
            let message = format!(
                "no shift from its datum to the containers' is good to {WORST_ACCURACY} m at {first}; reproject it first"
            );
            Fault::unsupported(message)
        })?;
        if !shift.is_null() {
            self.accuracy = self.accuracy.max(shift.accuracy());
        }

        let metres = self.from.metres().unwrap_or(1.0);
        let image = |point: Point| -> Result<Point, Fault> {
            let image = shift.apply(lonlat(point)?).map(|lonlat| self.to.position(lonlat));
            let image = image.filter(|image| image.is_finite()).ok_or_else(|| no_place(point))?;
            Ok(if (image - point).length() * metres < SAME_PLACE { point } else { image })
        };
        let end = if is_closed { points.first() } else { points.last() };
        let mut path = Ring::with_capacity(points.len());
        for (&a, &b) in points.iter().chain(end).tuple_windows() {
            let steps = ((b - a).length() * metres / LONGEST_EDGE).ceil().max(1.0);
            if path.len() as f64 + steps > MAX_VERTICES as f64 {
                return Err(Fault::past_limit(MAX_VERTICES, "vertices in the containers' system"));
            }
            for step in 0..steps as u32 {
                path.push(image(a + (b - a) * (f64::from(step) / steps))?);
            }
        }
        Ok(path)
    }
}
