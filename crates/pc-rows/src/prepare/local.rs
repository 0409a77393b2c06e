//! A record's polygons in the plane in which they are solved, and the way back to the input's coordinates and indices.

use std::sync::Arc;

use itertools::Itertools;
use pc_crs::{LocalProjection, Unit};
use pc_geom::{Point, PolygonError};
use pc_io::RecordError;
use pc_outline::{Part, Polygons, Ring, repair, validate};
use pc_solver::Feature;

use crate::resolve::Transform;

/// Polygons in the run's unit: in the file's own plane, or in local ones on the ground.
#[derive(Debug)]
pub(crate) struct LocalPolygons {
    /// The same in the input's coordinates, unless the record is bad.
    pub input: Option<Arc<Polygons>>,
    /// Their rings are finite, but may cross or have no area.
    pub flat: Result<Arc<Polygons>, RecordError>,
    pub projection: Option<LocalProjection>,
    pub is_on_ground: bool,
    pub is_repaired: bool,
    /// Whether `flat` has other vertices than the input, since it was repaired, joined or divided.
    is_redrawn: bool,
}

/// Local polygons, and what they are to the solver.
#[derive(Debug)]
pub(crate) struct Validated<T> {
    pub local: LocalPolygons,
    /// Their area, if they are valid.
    pub area: Option<f64>,
    pub valid: Result<T, RecordError>,
}

impl LocalPolygons {
    /// Takes `polygons` to the ground if their own plane does not keep lengths. The planes of their parts then have room
    /// for obstacles within `surround`. If the repair `is_forced`, it also settles what has several readings.
    pub(crate) fn new(
        polygons: Result<Arc<Polygons>, RecordError>,
        transform: &Transform,
        is_forced: bool,
        surround: f64,
    ) -> Self {
        let input = polygons.as_ref().ok().cloned();
        let is_on_ground = transform.is_on_ground(|| Some(input.as_ref()?.bounds()));
        let mut local = Self {
            input,
            flat: polygons,
            projection: None,
            is_on_ground,
            is_repaired: false,
            is_redrawn: false,
        };
        match (local.input.clone(), transform.system.projection().map(|map| map.unit()), transform.unit) {
            (Some(own), _, unit) if is_on_ground => {
                let mend = |parts: Vec<Part>| match validate(&parts) {
                    Ok(_) => Ok(parts),
                    Err(error) => repair(parts, &error, is_forced).inspect(|_| local.is_repaired = true),
                };
                let unit = unit.unwrap_or(Unit::METRE);
                let image = LocalProjection::new(&own, &transform.system, unit, surround, mend);
                local.flat = image.map_err(RecordError::from).map(|(projection, image)| {
                    let is_divided = !image.rings().map(<[Point]>::len).eq(own.rings().map(<[Point]>::len));
                    local.is_redrawn = local.is_repaired || projection.is_joined() || is_divided;
                    local.projection = Some(projection);
                    Arc::new(image)
                });
            }
            (Some(own), Some(from), Some(to)) if from != to => {
                local.flat =
                    Ok(Arc::new(own.mapped(|p| Point::new(from.convert(p.x, to), from.convert(p.y, to)))));
            }
            _ => {}
        }
        local
    }

    /// What `build` makes of the polygons, once they are repaired if it finds them invalid.
    pub(super) fn build<T>(
        &mut self,
        is_forced: bool,
        build: impl Fn(&Polygons) -> Result<Result<T, PolygonError>, RecordError>,
    ) -> Result<T, RecordError> {
        let flat = self.flat.clone()?;
        build(&flat)?.or_else(|error| {
            // On the ground the outline is known to be valid, and only the bending of its edges has made them cross,
            // as where a hole touches the middle of one.
            let repaired =
                Arc::new(Polygons::new(repair(flat.to_parts(), &error, self.is_on_ground || is_forced)?)?);
            self.flat = Ok(repaired.clone());
            (self.is_repaired, self.is_redrawn) = (self.is_repaired || !self.is_on_ground, true);
            Ok(build(&repaired)??)
        })
    }

    /// The rings of one part, with the outer one first.
    pub(crate) fn part(&self, part: usize) -> Option<impl Iterator<Item = &[Point]>> {
        let (outer, holes) = self.flat.as_ref().ok()?.parts().nth(part)?;
        Some(std::iter::once(outer).chain(holes))
    }

    /// The rings that are in one plane with `point`; with none given, those of the widest plane.
    pub(crate) fn rings_with(&self, point: Option<Point>) -> impl Iterator<Item = &[Point]> {
        let offset = |point| self.projection.as_ref().map(|own| own.plane_at(point).offset());
        let wanted = offset(point);
        self.flat.iter().flat_map(|flat| flat.rings()).filter(move |ring| offset(Some(ring[0])) == wanted)
    }

    /// The greatest relative error that their planes make in a length; 0 unless they are on the ground.
    pub(crate) fn distortion(&self) -> f64 {
        let points = self.flat.iter().flat_map(|flat| flat.points());
        self.projection.as_ref().map_or(0.0, |projection| projection.distortion(points))
    }

    /// A point of the plane in the input's own coordinates.
    pub(crate) fn unproject(&self, point: Point) -> Point {
        self.projection.as_ref().map_or(point, |projection| projection.unproject(point))
    }

    /// A ring of the plane as a map must draw it, with more vertices along edges that are bent there. `own` has its vertices
    /// in the input's coordinates.
    pub(crate) fn trace(&self, ring: &[Point], own: &Ring) -> Ring {
        self.projection.as_ref().map_or_else(|| own.clone(), |projection| projection.trace(ring, own))
    }

    /// The ends of a vertex or an edge, with parts and rings numbered as the solver has them.
    pub(crate) fn ends(&self, part: usize, ring: usize, feature: Feature) -> Option<[Point; 2]> {
        let ring = self.part(part)?.nth(ring)?;
        Some(match feature {
            Feature::Vertex(index) => [*ring.get(index)?; 2],
            Feature::Edge(index) => [*ring.get(index)?, ring[(index + 1) % ring.len()]],
        })
    }

    /// The same vertex or edge, by the input's indices.
    pub(crate) fn in_input(
        &self,
        part: usize,
        ring: usize,
        feature: Feature,
    ) -> Option<(usize, usize, Feature)> {
        let input = self.input.as_ref()?;
        if !self.is_redrawn {
            return input.input_indices(part, ring).map(|(part, ring)| (part, ring, feature));
        }
        // Every edge of a redrawn outline lies along one of the input's, which is found by its distance.
        let [start, end] = self.ends(part, ring, feature)?;
        let point = self.unproject(start + (end - start) / 2.0);
        let beside = |p: Point, other: Point| {
            Point::new(self.projection.as_ref().map_or(p.x, |own| own.nearest_turn(p.x, other.x)), p.y)
        };
        let edges = input.indexed_rings().flat_map(|(part, index, ring)| {
            ring.iter().circular_tuple_windows().enumerate().map(move |(edge, (&a, &b))| {
                let (along, to_point) = (beside(b, a) - a, beside(point, a) - a);
                let share = (to_point.dot(along) / along.dot(along).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
                let feature = match share {
                    ..1e-6 if start == end => Feature::Vertex(edge),
                    0.999_999.. if start == end => Feature::Vertex((edge + 1) % ring.len()),
                    _ => Feature::Edge(edge),
                };
                ((to_point - along * share).length(), (part, index, feature))
            })
        });
        edges.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, found)| found)
    }
}
