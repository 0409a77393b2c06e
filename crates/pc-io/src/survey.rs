//! A first look at an input: what its coordinates are, and whether it has the ids that were asked for.

use itertools::Itertools;
use pc_geom::{Bounds, Point};

use crate::crs::{Crs, System, Unit};
use crate::options::Role;
use crate::plane::OVERSHOOT;
use crate::text::quoted;
use crate::{Coordinates, ReadError, ReadOptions, Record};

/// How many records decide what undeclared coordinates are.
const SAMPLE: usize = 1_000;

/// So many are always read, which shows how long ids are, and leaves a short input wholly in memory.
const LEAST_SAMPLE: usize = 50;

/// The weight of records beyond which they are read again rather than kept, unless there is only one.
const HELD_WEIGHT: usize = 4 << 20;

/// Polygons under this many degrees, some 10 km, look like plots of land rather than drawings.
const PLOT_SPAN: f64 = 0.1;

/// What an input's form suggests about coordinates that it does not declare.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Custom {
    /// Typed as an argument: planar.
    Typed,
    /// GeoJSON, whose standard says lon/lat.
    GeoJson,
    None,
}

#[derive(Default)]
pub(crate) struct Survey {
    pub crs: Option<Crs>,
    pub count: usize,
    /// Every record so far, if they were few enough to keep.
    pub held: Vec<Record>,
    pub id_width: usize,
    weight: usize,
    leaves_range: bool,
    holds_origin: bool,
    has_polygon: bool,
    has_large_polygon: bool,
    has_id: bool,
    property_names: Vec<String>,
}

impl Survey {
    pub(crate) fn note(&mut self, record: Record, options: &ReadOptions) {
        if self.count < SAMPLE {
            self.crs = self.crs.take().or_else(|| record.crs.clone());
            for (outer, _) in record.geometry.iter().flat_map(|polygons| polygons.parts()) {
                self.note_polygon(Bounds::of(outer.iter().copied()));
            }
        }
        let chosen = options.id.as_deref().and_then(|field| record.property(field));
        // `id` also names the member that a GeoJSON feature has beside its properties.
        self.has_id |= chosen.is_some() || (options.id.as_deref() == Some("id") && record.id.is_some());
        let id = chosen.and_then(|value| value.as_text()).or(record.id.as_deref());
        self.id_width = self.id_width.max(id.map_or(0, |id| id.chars().count()));
        if self.property_names.is_empty() {
            self.property_names.extend(record.properties.iter().map(|property| quoted(&property.name)));
        }
        self.count += 1;
        self.weight += record.weight();
        if self.is_too_heavy() {
            self.held = Vec::new();
        } else {
            self.held.push(record);
        }
    }

    fn note_polygon(&mut self, bounds: Bounds) {
        let corner = Point::new(180.0 + OVERSHOOT, 90.0 + OVERSHOOT);
        let globe = Bounds { min: -corner, max: corner };
        self.has_polygon = true;
        self.leaves_range |= !globe.contains(bounds.min) || !globe.contains(bounds.max);
        self.holds_origin |= bounds.contains(Point::ORIGIN);
        // A plot across the antimeridian has longitudes near both ends of the range.
        let width = bounds.size().x.min(360.0 - bounds.size().x);
        self.has_large_polygon |= width.max(bounds.size().y) >= PLOT_SPAN;
    }

    fn is_too_heavy(&self) -> bool {
        self.count > 1 && self.weight > HELD_WEIGHT
    }

    pub(crate) fn wants_more(&self, options: &ReadOptions) -> bool {
        let is_declared = self.crs.as_ref().is_some_and(|crs| crs.unit() != Unit::Unknown);
        let is_settled = is_declared || self.leaves_range || options.coordinates != Coordinates::Auto;
        (self.count < LEAST_SAMPLE && !self.is_too_heavy())
            || (self.count < SAMPLE && !is_settled)
            || (options.id.is_some() && !self.has_id)
    }

    pub(crate) fn check_id(&self, options: &ReadOptions) -> Result<(), ReadError> {
        let Some(field) = options.id.as_ref().filter(|_| !self.has_id) else { return Ok(()) };
        let known = match self.property_names.as_slice() {
            [] => "there are none".to_owned(),
            names => format!("there are {}", names.iter().take(20).join(", ")),
        };
        let (field, flag) = (quoted(field), options.flag("id"));
        Err(ReadError::Unreadable(format!("no record has the property {field} that {flag} names; {known}")))
    }

    /// What the coordinates are. Whatever the user should know about that goes to `notices`.
    pub(crate) fn system(
        &self,
        custom: Custom,
        options: &ReadOptions,
        notices: &mut Vec<String>,
    ) -> Result<System, ReadError> {
        let unit = self.crs.as_ref().map(Crs::unit);
        let name = quoted(self.crs.as_ref().map_or("", Crs::name));
        match (options.coordinates, unit) {
            (Coordinates::Auto | Coordinates::Planar, Some(Unit::Foot)) => {
                notices.push(format!("its CRS {name} is in feet, and so are sizes, margins and clearances"));
                Ok(System::Planar)
            }
            (Coordinates::Planar, _) | (Coordinates::Auto, Some(Unit::OtherLength)) => Ok(System::Planar),
            (_, Some(Unit::WebMercator)) => Ok(System::WebMercator),
            (Coordinates::LonLat, _) | (_, Some(Unit::Degree)) => Ok(System::LonLat),
            (_, Some(Unit::Grad)) => Err(ReadError::Unreadable(format!(
                "its CRS {name} is in grads; convert it first, as with `ogr2ogr -t_srs EPSG:4326`"
            ))),
            (_, Some(Unit::Unknown)) => {
                notices.push(format!("its CRS {name} is not known, so the coordinates are judged by size"));
                self.guess(custom, options, notices)
            }
            (_, None) => self.guess(custom, options, notices),
        }
    }

    fn guess(
        &self,
        custom: Custom,
        options: &ReadOptions,
        notices: &mut Vec<String>,
    ) -> Result<System, ReadError> {
        let flag = options.flag("coordinates");
        if custom == Custom::Typed || self.leaves_range || (self.holds_origin && custom != Custom::GeoJson) {
            return Ok(System::Planar);
        }
        match (custom, self.has_large_polygon) {
            _ if !self.has_polygon && self.count < SAMPLE => Ok(System::Planar),
            (Custom::GeoJson, _) if self.holds_origin => {
                notices
                    .push(format!("read as planar, since a polygon spans (0, 0); else give {flag} lonlat"));
                Ok(System::Planar)
            }
            (Custom::GeoJson, large) if !large || options.role == Role::Containers => {
                notices.push(format!("read as lon/lat, so lengths are metres; else give {flag} planar"));
                Ok(System::LonLat)
            }
            (Custom::None, true) => Ok(System::Planar),
            _ => Err(ReadError::Ambiguous(format!(
                "its coordinates could be lon/lat or plain lengths; give {flag} lonlat or {flag} planar"
            ))),
        }
    }
}
