//! Takes the records of a layer of obstacles to the containers' coordinates, one at a time.

use itertools::Itertools;
use pc_crs::{OVERSHOOT, System, WORST_ACCURACY, nearest_turn, unwrap};
use pc_geom::Point;
use pc_geom::limits::MAX_COORDINATE;
use pc_io::{Notice, Record, RecordError};
use pc_outline::{Curves, Part, Path, Polygons, Ring, Surfaces};

use super::index::Store;
use crate::resolve::Transform;

/// A shift between datums that is good to so many metres draws no notice.
const USUAL_ACCURACY: f64 = 2.0;

pub(crate) struct Loader<'a> {
    transform: &'a Transform,
    /// The containers' system.
    system: &'a System,
    curve_tolerance: f64,
    /// How many metres the worst shift that has moved anything may be off.
    accuracy: f64,
    pub store: Store,
}

impl<'a> Loader<'a> {
    pub(crate) fn new(transform: &'a Transform, system: &'a System, curve_tolerance: f64) -> Self {
        Self { transform, system, curve_tolerance, accuracy: 0.0, store: Store::default() }
    }

    /// Says how well the two datums are known to agree along the records so far, if that is less well than usual.
    pub(crate) fn notice(&self) -> Option<Notice> {
        let cause = || {
            format!("its datum is not the containers', so its positions may be {:.1} m off", self.accuracy)
        };
        (self.accuracy > USUAL_ACCURACY).then(|| Notice::new(cause(), &[]))
    }

    /// If a record is bad or has no geometry, nobody knows what it blocks, and the layer must not be used.
    pub(crate) fn add(&mut self, record: &Record) -> Result<(), RecordError> {
        self.add_geometry(record).map_err(|error| match record.location {
            Some(location) => error.with_context(format_args!("obstacle at {location}")),
            None => error.with_context(format_args!("obstacle {}", record.index)),
        })
    }

    fn add_geometry(&mut self, record: &Record) -> Result<(), RecordError> {
        let (lines, index) = (record.geometry.lines.as_ref().map_err(RecordError::clone)?, record.index);
        let surfaces = match &record.geometry.surfaces {
            Err(error) if error.code() != "not-a-polygon" || lines.iter().all(Path::is_empty) => {
                return Err(error.clone());
            }
            surfaces => surfaces.as_ref().ok(),
        };
        let conversion = self.transform.conversion(record)?;
        let convert = |point| conversion.as_ref().map_or(point, |convert| convert(point));
        let converted = |path: &Path| path.clone().mapped(convert);
        match surfaces {
            None => {}
            Some(Surfaces::Straight(polygons)) => self.add_polygons(index, &polygons.mapped(convert))?,
            Some(Surfaces::Curved(parts)) => {
                for rings in parts.iter() {
                    let rings = rings.iter().filter(|ring| !ring.is_empty()).map(converted).collect_vec();
                    if !rings.iter().all(Path::is_straight) {
                        self.add_curves(index, &rings, true)?;
                    } else if let Ok(Surfaces::Straight(polygons)) = Surfaces::new(vec![rings]) {
                        self.add_polygons(index, &polygons)?;
                    }
                }
            }
        }
        for line in lines.iter().filter(|line| !line.is_empty()).map(converted) {
            if line.is_straight() {
                let path = self.path(&line.points().collect_vec(), false)?;
                self.store.push_line(index, &self.unwrapped(path[0].x, path));
            } else {
                self.add_curves(index, &[line], false)?;
            }
        }
        Ok(())
    }

    fn add_polygons(&mut self, index: usize, polygons: &Polygons) -> Result<(), RecordError> {
        for (outer, holes) in polygons.parts() {
            let mut part: Part =
                [outer].into_iter().chain(holes).map(|ring| self.path(ring, true)).try_collect()?;
            self.system.period().into_iter().for_each(|period| unwrap(&mut part, period));
            self.store.push(index, part.iter().map(Vec::as_slice), true);
        }
        Ok(())
    }

    fn add_curves(&mut self, index: usize, paths: &[Path], is_filled: bool) -> Result<(), RecordError> {
        let mut images: Vec<Path> = Vec::new();
        for path in paths {
            let image = self.transform.reprojection.as_ref().map(|reprojection| reprojection.curve(path));
            let path = self.reprojected(image)?.unwrap_or_else(|| path.clone());
            let points = self.checked(path.points().collect())?;
            let meridian = images.first().unwrap_or(&path).start().x;
            let mut path = path.moved_to(self.unwrapped(meridian, points));
            if is_filled {
                path.close();
            }
            images.push(path);
        }
        self.store.push_curves(index, Curves { paths: images, is_filled, tolerance: self.curve_tolerance });
        Ok(())
    }

    /// The path in the containers' coordinates.
    fn path(&mut self, points: &[Point], is_closed: bool) -> Result<Ring, RecordError> {
        let image =
            self.transform.reprojection.as_ref().map(|reprojection| reprojection.path(points, is_closed));
        let path = self.reprojected(image)?.unwrap_or_else(|| points.to_vec());
        self.checked(path)
    }

    /// Notes the accuracy of an `image`, or says why there is none.
    fn reprojected<T>(
        &mut self,
        image: Option<Result<(T, f64), pc_crs::Error>>,
    ) -> Result<Option<T>, RecordError> {
        let image = image.transpose().map_err(|error| match error {
            pc_crs::Error::OffMap(point) => {
                RecordError::bad_coordinate(format!("{point} has no place in the containers' system"))
            }
            pc_crs::Error::NoShift(point) => RecordError::unsupported(format!(
                "no shift from its datum to the containers' is good to {WORST_ACCURACY} m at {point}; reproject it first"
            )),
            error => error.into(),
        })?;
        self.accuracy = image.as_ref().map_or(self.accuracy, |&(_, accuracy)| self.accuracy.max(accuracy));
        Ok(image.map(|(image, _)| image))
    }

    fn checked(&self, path: Ring) -> Result<Ring, RecordError> {
        let ([x, y], complaint) = match self.system {
            System::LonLat => {
                ([360.0, 90.0 + OVERSHOOT], "is not a longitude and a latitude, as the containers' are")
            }
            _ => ([MAX_COORDINATE; 2], "is out of range"),
        };
        match path.iter().find(|point| !(point.x.abs() <= x && point.y.abs() <= y)) {
            Some(point) => Err(RecordError::bad_coordinate(format!("{point} {complaint}"))),
            None => Ok(path),
        }
    }

    /// The path with each edge taking the short way round the globe, from the meridian `x` on.
    fn unwrapped(&self, mut x: f64, mut path: Ring) -> Ring {
        if let Some(period) = self.system.period() {
            for point in &mut path {
                x = nearest_turn(point.x, x, period);
                point.x = x;
            }
        }
        path
    }
}
