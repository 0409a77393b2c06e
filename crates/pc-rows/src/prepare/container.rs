//! A record as a container, with its margin, the obstacles near it, and its direction.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use pc_geom::{ConvexPolygon, Region};
use pc_io::{Record, RecordError};
use pc_outline::{Path, Polygons, Surfaces, least_rectangle_direction};
use pc_solver::{Container, Prepared, Rotation, Solver};

use super::local::{LocalPolygons, Validated};
use super::obstacles::nearby::{LocalObstacle, Nearby, Side};
use super::rules::{Rules, about};

/// A record that [`RowSolver::container`](crate::RowSolver::container) has flattened, converted, repaired, projected and
/// validated, with the obstacles that are near it.
#[derive(Debug)]
pub struct PreparedContainer {
    pub(crate) record: Record,
    /// Room that it is sure to have, in which copies are placed. With no curves it is all the room that there is.
    pub(crate) inner: Validated<FreeSpace>,
    pub(crate) outer: Option<Box<OuterContainer>>,
}

/// The outer approximation of the room among curves, from which bounds are proved.
#[derive(Debug)]
pub(crate) struct OuterContainer {
    pub space: Validated<FreeSpace>,
    /// Whether it follows all of the curves. Parts that touch have been merged otherwise.
    pub is_faithful: bool,
    /// The tolerance with which the container was flattened, and that of its obstacles.
    pub tolerances: [Option<f64>; 2],
}

/// A valid region with what a copy must keep away from, and the solver for it.
#[derive(Debug)]
pub(crate) struct FreeSpace {
    /// The region with no obstacles.
    pub bare: Container,
    pub margin: f64,
    pub obstacles: Arc<[LocalObstacle]>,
    /// The region with those obstacles, if there are any.
    obstructed: Option<Container>,
    /// What replaces that where a copy may reach into some chords, and yet be clear of their curves.
    pub eroding: Option<Eroding>,
    /// The solver with the margin, and with the turns for shapes that have none of their own.
    pub solver: Solver,
    /// The direction in degrees from which turns are counted.
    direction: f64,
    /// The greatest tolerance with which an obstacle was flattened.
    tolerance: Option<f64>,
    is_used: AtomicBool,
    prepared: OnceLock<Option<Prepared>>,
}

/// The container for copies that have lost a rim of this `depth`, and so keep that much more from everything.
#[derive(Debug)]
pub(crate) struct Eroding {
    pub depth: f64,
    pub container: Container,
}

impl PreparedContainer {
    pub(crate) fn new(record: Record, rules: &Rules) -> Self {
        let (tolerance, margin) = (rules.options.curve_tolerance(), rules.margin_of(&record));
        // Both approximations must allow the same turns, so the outer is given the direction of the inner.
        let validated = |polygons: Result<Arc<Polygons>, RecordError>, side, given: Option<f64>| {
            let mut local = rules.in_plane(polygons, margin.clone().ok().flatten().unwrap_or(0.0));
            let region =
                local.build(rules.options.repair, |polygons| Ok(Region::from_parts(polygons.parts())));
            let area = region.as_ref().ok().map(Region::area);
            let valid = region.and_then(|region| {
                let direction = given.unwrap_or_else(|| direction(&record, &local, &region, rules));
                FreeSpace::new(region, &local, margin.clone()?, direction, side, rules)
            });
            Validated { local, area, valid: valid.map_err(|error| about("container", &record, error)) }
        };
        let polygons = rules.containers.polygons(&record, |surfaces| surfaces.flattened(tolerance));
        let inner = validated(polygons.clone().map(|own| own.inner), Side::Outside, None);
        let outer = polygons.ok().zip(inner.valid.as_ref().ok()).and_then(|(own, space)| {
            let tolerances = [(!own.is_exact()).then_some(tolerance), space.tolerance];
            tolerances.iter().any(Option::is_some).then(|| {
                let space = validated(Ok(own.outer), Side::Inside, Some(space.direction));
                Box::new(OuterContainer { space, is_faithful: own.is_faithful, tolerances })
            })
        });
        Self { record, inner, outer }
    }

    /// The record that it was made from.
    pub fn record(&self) -> &Record {
        &self.record
    }

    /// What is wrong with it, whatever the shape.
    pub fn error(&self) -> Option<&RecordError> {
        self.inner.valid.as_ref().err()
    }
}

/// The direction in degrees from which turns are counted: that of the long side of the least rectangle round the
/// container, if the rules align copies with it.
fn direction(record: &Record, local: &LocalPolygons, region: &Region, rules: &Rules) -> f64 {
    if !rules.options.align {
        return 0.0;
    }
    let projection = local.projection.as_ref();
    let corners = region.parts().iter().flat_map(|part| part.outer().corners());
    let several = projection.filter(|own| own.planes().len() > 1);
    let in_one_plane = corners.map(|&corner| several.map_or(corner, |own| own.on_first_plane(corner)));
    let degrees = ConvexPolygon::hull(in_one_plane).map_or(0.0, |hull| pc_solver::long_axis(&hull).degrees());
    let Ok(Surfaces::Curved(parts)) = &record.geometry.surfaces else { return degrees };
    let in_plane =
        |path: &Path| path.clone().mapped(|point| projection.map_or(point, |own| own.first_image(point)));
    let outlines = parts.iter().filter_map(|rings| rings.first()).map(in_plane).collect_vec();
    least_rectangle_direction(&outlines, degrees, rules.options.curve_tolerance())
}

impl FreeSpace {
    /// `region` is that of the `local` polygons. Curved obstacles are flattened to this `side` of them.
    fn new(
        region: Region,
        local: &LocalPolygons,
        margin: Option<f64>,
        direction: f64,
        side: Side,
        rules: &Rules,
    ) -> Result<Self, RecordError> {
        let solver = margin.into_iter().fold(rules.solver.clone(), Solver::margin);
        let turns = rules.common_rotation().map(|rotation| rotation.shifted(direction));
        let margin = margin.unwrap_or(0.0);
        let Nearby { obstacles, tolerance } =
            Nearby::of(&region, local.projection.as_ref(), &rules.layers, margin, side)?;
        let firm = obstacles.iter().filter(|near| near.intrusion == 0.0).map(|near| near.obstacle.clone());
        let depth = obstacles.iter().map(|near| near.intrusion).fold(0.0, f64::max);
        let widen = |near: &LocalObstacle| {
            near.obstacle.with_distance(near.obstacle.distance() + (depth - near.intrusion))
        };
        let eroding =
            || Eroding { depth, container: Container::new(region.clone(), obstacles.iter().flat_map(widen)) };
        Ok(Self {
            obstructed: (!obstacles.is_empty()).then(|| Container::new(region.clone(), firm)),
            eroding: (depth > 0.0).then(eroding),
            bare: Container::new(region, []),
            margin,
            obstacles: obstacles.into(),
            solver: turns.into_iter().fold(solver, Solver::rotation),
            direction,
            tolerance: (tolerance > 0.0).then_some(tolerance),
            is_used: AtomicBool::new(false),
            prepared: OnceLock::new(),
        })
    }

    /// The region with its obstacles.
    pub(crate) fn container(&self) -> &Container {
        self.obstructed.as_ref().unwrap_or(&self.bare)
    }

    /// Its solver, for a shape that may take these turns.
    pub(crate) fn solver_with(&self, rotation: &Rotation) -> Solver {
        self.solver.clone().rotation(rotation.shifted(self.direction))
    }

    /// The solver's structures for it, which change no answer. They pay only if it meets several shapes, so the first that
    /// asks gets none. Nor does any if the solver cannot take it, which the solver will say again.
    pub(crate) fn prepared(&self) -> Option<&Prepared> {
        let prepare = || self.prepared.get_or_init(|| self.solver.prepare(self.container()).ok()).as_ref();
        self.is_used.swap(true, Ordering::Relaxed).then(prepare)?
    }
}
