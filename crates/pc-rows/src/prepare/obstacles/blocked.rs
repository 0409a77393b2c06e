//! What an obstacle blocks, as polygons and lines that the solver takes.

use std::slice;
use std::sync::Arc;

use itertools::Itertools;
use pc_io::RecordError;
use pc_outline::{Flattened, Part, Ring, enclosed, repair, validate};
use pc_solver::Obstacle;

use crate::refusal::from_solver;

/// What one piece of a layer blocks.
#[derive(Clone, Debug)]
pub(super) struct Blocked {
    /// Blocks that hold it.
    pub outer: Vec<Block>,
    /// Blocks that it holds, if it has curves.
    pub inner: Option<Vec<Block>>,
    /// How much nearer or farther than both the curves may be, in the layer's coordinates.
    pub deviation: f64,
    /// The tolerance with which its curves were flattened, or 0.
    pub tolerance: f64,
}

impl Blocked {
    pub(super) fn of(rings: Part, is_filled: bool) -> Result<Self, RecordError> {
        Ok(Self { outer: Block::of(rings, is_filled)?, inner: None, deviation: 0.0, tolerance: 0.0 })
    }

    pub(super) fn of_curves(flattened: Flattened, is_filled: bool) -> Result<Self, RecordError> {
        let Flattened { sides: [outer, inner], deviation, tolerance, .. } = flattened;
        let blocks = |parts: Vec<Part>| -> Result<Vec<Block>, RecordError> {
            parts.into_iter().map(|part| Block::of(part, is_filled)).flatten_ok().collect()
        };
        Ok(Self { outer: blocks(outer)?, inner: Some(blocks(inner)?), deviation, tolerance })
    }
}

/// One valid polygon or one line. It is cheap to clone.
#[derive(Clone, Debug)]
pub(super) struct Block {
    pub rings: Arc<[Ring]>,
    pub is_filled: bool,
    pub obstacle: Obstacle,
}

impl Block {
    /// The blocks of a polygon that need not be valid if it `is_filled`, and else of a line.
    ///
    /// An invalid polygon with one reading has that. Any other blocks all that its rings enclose. Either also blocks
    /// along its outer ring, since a spike may well be a wall.
    pub(super) fn of(rings: Part, is_filled: bool) -> Result<Vec<Self>, RecordError> {
        if !is_filled {
            return rings.into_iter().map(Self::line).collect();
        }
        let error = match validate(slice::from_ref(&rings)) {
            Ok(region) => return Ok(vec![Self::new(Obstacle::polygon(region, 0.0), rings, true)?]),
            Err(error) => error,
        };
        let parts = repair(vec![rings.clone()], &error, false).ok().or_else(|| enclosed(&rings));
        let polygons = parts.ok_or(error)?.into_iter().map(Self::polygon);
        polygons.chain([Self::line([&rings[0], &rings[0][..1]].concat())]).collect()
    }

    fn polygon(part: Part) -> Result<Self, RecordError> {
        Self::new(Obstacle::polygon(validate(slice::from_ref(&part))?, 0.0), part, true)
    }

    fn line(path: Ring) -> Result<Self, RecordError> {
        Self::new(Obstacle::line(&path, 0.0), vec![path], false)
    }

    fn new(
        obstacle: Result<Obstacle, pc_solver::Error>,
        rings: Part,
        is_filled: bool,
    ) -> Result<Self, RecordError> {
        Ok(Self { rings: rings.into(), is_filled, obstacle: obstacle.map_err(from_solver)? })
    }
}
