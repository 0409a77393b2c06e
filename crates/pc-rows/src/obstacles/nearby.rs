//! The obstacles within reach of one container, in the plane in which it is solved.

use std::sync::Arc;

use itertools::Itertools;
use pc_geom::{Bounds, Point};
use pc_solver::Obstacle;

use super::layer::Layer;
use super::outline::{Blocked, Outline};
use crate::coordinates::atlas::{Atlas, Chart};
use crate::model::fault::Fault;
use crate::model::polygons::{Part, Ring};
use crate::outlines::clip::{clipped_part, clipped_path};
use crate::outlines::overlay::validate;
use crate::outlines::repair::repair;

/// An obstacle, or a piece of one, in the plane of a container's [`Figure`](crate::Figure).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LocalObstacle {
    /// How many layers come before its own.
    pub input: usize,
    /// How many records come before its own in that layer.
    pub index: usize,
    /// The outer ring and the holes of a polygon, or the one path of a line or a point.
    pub rings: Arc<[Ring]>,
    /// Whether it is a polygon.
    pub is_filled: bool,
    /// The same for the solver, with the distance to keep.
    pub obstacle: Obstacle,
}

/// Gathers the obstacles of one container.
pub(crate) struct Nearby {
    margin: f64,
    /// Whether curves are to be taken on the side that favours a fit.
    is_relaxed: bool,
    pub obstacles: Vec<LocalObstacle>,
    /// For each of them, how far a copy may reach into it and still keep its distance from the curve.
    pub intrusions: Vec<f64>,
    /// The greatest tolerance with which any of them was flattened, or 0.
    pub curve_tolerance: f64,
}

impl Nearby {
    pub(crate) fn new(margin: f64, is_relaxed: bool) -> Self {
        Self { margin, is_relaxed, obstacles: Vec::new(), intrusions: Vec::new(), curve_tolerance: 0.0 }
    }

    /// Adds those near a container that has these `bounds` in the layer's own plane.
    pub(crate) fn add_planar(&mut self, input: usize, layer: &Layer, bounds: Bounds) -> Result<(), Fault> {
        // A little more, lest rounding lose one that is at just its distance.
        let window = bounds.grown(layer.distance(self.margin) * (1.0 + 1e-9));
        layer.within(bounds, window).try_for_each(|found| self.add(input, layer, found, Ok))
    }

    /// Adds those near each part of a container on the ground. They are cut off where its chart ends.
    pub(crate) fn add_on_ground(&mut self, input: usize, layer: &Layer, atlas: &Atlas) -> Result<(), Fault> {
        let turns = layer.period.into_iter().flat_map(|period| [-period, period]).chain([0.0]);
        for (chart, turn) in itertools::iproduct!(atlas.charts(), turns) {
            let (Bounds { min, max }, shift) =
                (atlas.window(chart, layer.distance(self.margin)), Point::new(turn, 0.0));
            let window = Bounds { min: min + shift, max: max + shift };
            let own = Bounds::of([Point::ORIGIN]).grown(chart.reach_in(atlas) / layer.stretch);
            for found in layer.within(own, window) {
                self.add(input, layer, found, |outlines| {
                    outlines
                        .iter()
                        .map(|outline| images(outline, window, atlas, chart))
                        .flatten_ok()
                        .collect()
                })?;
            }
        }
        Ok(())
    }

    /// `to_plane` brings outlines from the layer's coordinates into the container's plane.
    fn add(
        &mut self,
        input: usize,
        layer: &Layer,
        (index, blocked): (usize, Result<Blocked, Fault>),
        to_plane: impl Fn(Vec<Outline>) -> Result<Vec<Outline>, Fault>,
    ) -> Result<(), Fault> {
        let named = |fault: Fault| fault.with_context(format_args!("obstacle {index} of input {input}"));
        let Blocked { outlines, inner, deviation, tolerance } = blocked.map_err(named)?;
        let outlines = inner.filter(|_| self.is_relaxed).unwrap_or(outlines);
        // A line has no side to be flattened to, so its distance takes up the error.
        let allowance = layer.stretch * if self.is_relaxed { -deviation } else { deviation };
        let distance = layer.distance(self.margin) + allowance;
        for Outline { rings, is_filled, obstacle } in to_plane(outlines).map_err(named)? {
            let obstacle =
                obstacle.with_distance(distance.max(0.0)).map_err(|error| named(Fault::from(&error)))?;
            self.obstacles.push(LocalObstacle { input, index, rings, is_filled, obstacle });
            self.intrusions.push((-distance).max(0.0));
        }
        self.curve_tolerance = self.curve_tolerance.max(tolerance);
        Ok(())
    }
}

/// What is within `window` of an outline, on a chart.
fn images(outline: &Outline, window: Bounds, atlas: &Atlas, chart: &Chart) -> Result<Vec<Outline>, Fault> {
    let (rings, is_filled) = (outline.rings.to_vec(), outline.is_filled);
    let parts = if is_filled {
        clipped_part(rings, window)
    } else {
        let paths = rings.into_iter().map(|path| clipped_path(path, false, window));
        paths.filter(|path| !path.is_empty()).map(|path| vec![path]).collect()
    };
    let mut images = Vec::new();
    for part in parts {
        let image: Option<Part> = part.iter().map(|ring| atlas.image(chart, ring, is_filled)).collect();
        let mut parts = vec![image.ok_or_else(|| Fault::bad_coordinate("it is off the globe"))?];
        // It was valid, so only the bending of its edges can have made them cross.
        if let Some(error) = is_filled.then(|| validate(&parts).err()).flatten() {
            parts = repair(parts.clone(), &error, true).unwrap_or(parts);
        }
        for part in parts {
            images.extend(Outline::of(part, is_filled)?);
        }
    }
    Ok(images)
}
