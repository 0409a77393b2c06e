//! What an obstacle blocks, as polygons and lines that the solver takes.

use std::slice;
use std::sync::Arc;

use itertools::Itertools;
use pc_solver::Obstacle;

use crate::curves::obstacle::Flattened;
use crate::model::fault::Fault;
use crate::model::polygons::{Part, Ring};
use crate::outlines::overlay::validate;
use crate::outlines::repair::{enclosed, repair};

/// What one piece of a layer blocks.
#[derive(Clone, Debug)]
pub(super) struct Blocked {
    pub outlines: Vec<Outline>,
    /// For curves, the outlines inside them. Those above then lie outside.
    pub inner: Option<Vec<Outline>>,
    /// How much nearer or farther than both the curves may be, in the layer's coordinates.
    pub deviation: f64,
    /// The tolerance with which its curves were flattened, or 0.
    pub tolerance: f64,
}

impl Blocked {
    pub(super) fn of(rings: Part, is_filled: bool) -> Result<Self, Fault> {
        Ok(Self { outlines: Outline::of(rings, is_filled)?, inner: None, deviation: 0.0, tolerance: 0.0 })
    }

    pub(super) fn of_curves(
        Flattened { sides, deviation, tolerance }: Flattened,
        is_filled: bool,
    ) -> Result<Self, Fault> {
        let outlines = |parts: Vec<Part>| -> Result<Vec<Outline>, Fault> {
            parts.into_iter().map(|part| Outline::of(part, is_filled)).flatten_ok().collect()
        };
        let [outer, inner] = sides;
        Ok(Self { outlines: outlines(outer)?, inner: Some(outlines(inner)?), deviation, tolerance })
    }
}

/// One valid polygon or one line. It is cheap to clone.
#[derive(Clone, Debug)]
pub(super) struct Outline {
    pub rings: Arc<[Ring]>,
    pub is_filled: bool,
    pub obstacle: Obstacle,
}

impl Outline {
    /// Those of a polygon that need not be valid if it `is_filled`, and else of a line.
    ///
    /// An invalid polygon with one reading has that. Any other blocks all that its rings enclose. Either also blocks
    /// along its outer ring, since a spike may well be a wall.
    pub(super) fn of(rings: Part, is_filled: bool) -> Result<Vec<Self>, Fault> {
        if !is_filled {
            return rings.into_iter().map(Self::line).collect();
        }
        let error = match validate(slice::from_ref(&rings)) {
            Ok(region) => return Ok(vec![Self::new(Obstacle::polygon(region, 0.0), rings, true)?]),
            Err(error) => error,
        };
        let parts = repair(vec![rings.clone()], &error, false).ok().or_else(|| enclosed(&rings));
        let polygons = parts.ok_or_else(|| Fault::from(&error))?.into_iter().map(Self::polygon);
        polygons.chain([Self::line([&rings[0], &rings[0][..1]].concat())]).collect()
    }

    fn polygon(part: Part) -> Result<Self, Fault> {
        let region = validate(slice::from_ref(&part)).map_err(|error| Fault::from(&error))?;
        Self::new(Obstacle::polygon(region, 0.0), part, true)
    }

    fn line(path: Ring) -> Result<Self, Fault> {
        Self::new(Obstacle::line(&path, 0.0), vec![path], false)
    }

    fn new(
        obstacle: Result<Obstacle, pc_solver::Error>,
        rings: Part,
        is_filled: bool,
    ) -> Result<Self, Fault> {
        Ok(Self { rings: rings.into(), is_filled, obstacle: obstacle.map_err(|error| Fault::from(&error))? })
    }
}
