//! The obstacles within reach of one container, in the plane in which it is solved.

use std::sync::Arc;

use itertools::{Itertools, iproduct};
use pc_crs::{LocalPlane, LocalProjection};
use pc_geom::{Bounds, Point, Region};
use pc_io::RecordError;
use pc_outline::{Part, Ring, clipped_part, clipped_path, repair, validate};
use pc_solver::Obstacle;

use super::blocked::{Block, Blocked};
use super::index::ObstacleIndex;
use crate::refusal::from_solver;

/// The side of a curved obstacle to which it is flattened.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Outside,
    Inside,
}

/// An obstacle, or a piece of one, in the plane of a container.
#[derive(Clone, Debug)]
pub(crate) struct LocalObstacle {
    /// How many layers come before its own.
    pub input: usize,
    /// How many records come before its own in that layer.
    pub index: usize,
    /// The outer ring and the holes of a polygon, or the one path of a line or a point.
    pub rings: Arc<[Ring]>,
    pub is_filled: bool,
    /// The same for the solver, with the distance to keep.
    pub obstacle: Obstacle,
    /// How far a copy may reach into it and still keep its distance from the curve that it stands for.
    pub intrusion: f64,
}

/// Which record of which layer an obstacle is, and how copies keep away from it.
#[derive(Clone, Copy)]
struct Keeping {
    input: usize,
    index: usize,
    distance: f64,
    /// What a step of 1 in the layer's coordinates is in the unit of the distance.
    stretch: f64,
    side: Side,
}

/// The obstacles of one container.
#[derive(Default)]
pub(crate) struct Nearby {
    pub obstacles: Vec<LocalObstacle>,
    /// The greatest tolerance with which any of them was flattened, or 0.
    pub tolerance: f64,
}

impl Nearby {
    /// Gathers what the `layers` have near a `region` with this margin. On the ground they are cut off where the plane of
    /// each part ends.
    pub(crate) fn of(
        region: &Region,
        projection: Option<&LocalProjection>,
        layers: &[ObstacleIndex],
        margin: f64,
        side: Side,
    ) -> Result<Self, RecordError> {
        let mut nearby = Self::default();
        for (input, layer) in layers.iter().enumerate() {
            let distance = layer.distance(margin);
            let mut gather = |focus, window, to_plane: &dyn Fn(Block) -> Result<Vec<Block>, RecordError>| {
                layer.within(focus, window).try_for_each(|(index, blocked)| {
                    let keeping = Keeping { input, index, distance, stretch: layer.stretch, side };
                    blocked.and_then(|blocked| nearby.add(blocked, keeping, to_plane)).map_err(|error| {
                        error.with_context(format_args!("obstacle {index} of input {input}"))
                    })
                })
            };
            let Some(projection) = projection else {
                // The window is a little wider, lest rounding lose an obstacle that is at just its distance.
                gather(region.bounds(), region.bounds().grown(distance * (1.0 + 1e-9)), &|block| {
                    Ok(vec![block])
                })?;
                continue;
            };
            let turns = layer.period.into_iter().flat_map(|period| [-period, period]).chain([0.0]);
            for (plane, turn) in iproduct!(projection.planes(), turns) {
                let (Bounds { min, max }, shift) =
                    (projection.window(plane, distance), Point::new(turn, 0.0));
                let window = Bounds { min: min + shift, max: max + shift };
                let focus = Bounds::of([Point::ORIGIN]).grown(projection.reach(plane) / layer.stretch);
                gather(focus, window, &|block| images(&block, window, projection, plane))?;
            }
        }
        Ok(nearby)
    }

    fn add(
        &mut self,
        Blocked { outer, inner, deviation, tolerance }: Blocked,
        Keeping { input, index, distance, stretch, side }: Keeping,
        to_plane: &dyn Fn(Block) -> Result<Vec<Block>, RecordError>,
    ) -> Result<(), RecordError> {
        // A line has no side to be flattened to, so its distance takes up the error.
        let (blocks, kept) = match side {
            Side::Outside => (outer, distance + stretch * deviation),
            Side::Inside => (inner.unwrap_or(outer), distance - stretch * deviation),
        };
        let intrusion = (-kept).max(0.0);
        for block in blocks.into_iter().map(to_plane).flatten_ok() {
            let Block { rings, is_filled, obstacle } = block?;
            let obstacle = obstacle.with_distance(kept.max(0.0)).map_err(from_solver)?;
            self.obstacles.push(LocalObstacle { input, index, rings, is_filled, obstacle, intrusion });
        }
        self.tolerance = self.tolerance.max(tolerance);
        Ok(())
    }
}

/// What lies in `window` of a block, on a local plane.
fn images(
    block: &Block,
    window: Bounds,
    projection: &LocalProjection,
    plane: &LocalPlane,
) -> Result<Vec<Block>, RecordError> {
    let (rings, is_filled) = (block.rings.to_vec(), block.is_filled);
    let parts = if is_filled {
        clipped_part(rings, window)
    } else {
        let paths = rings.into_iter().map(|path| clipped_path(path, false, window));
        paths.filter(|path| !path.is_empty()).map(|path| vec![path]).collect()
    };
    let mut images = Vec::new();
    for part in parts {
        let image: Option<Part> = part.iter().map(|ring| projection.image(plane, ring, is_filled)).collect();
        let mut parts = vec![image.ok_or_else(|| RecordError::bad_coordinate("it is off the globe"))?];
        // It was valid, so only the bending of its edges can have made them cross.
        if let Some(error) = is_filled.then(|| validate(&parts).err()).flatten() {
            parts = repair(parts.clone(), &error, true).unwrap_or(parts);
        }
        for part in parts {
            images.extend(Block::of(part, is_filled)?);
        }
    }
    Ok(images)
}
