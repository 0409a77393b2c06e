//! A record as a shape.

use std::sync::Arc;

use itertools::Itertools;
use pc_geom::Shape;
use pc_io::{Record, RecordError};
use pc_outline::Polygons;
use pc_solver::Rotation;

use super::local::{LocalPolygons, Validated};
use super::rules::{Rules, about};

/// A record that [`RowSolver::shape`](crate::RowSolver::shape) has flattened, converted, repaired and validated.
#[derive(Debug)]
pub struct PreparedShape {
    pub(crate) record: Record,
    /// The polygon that holds it, from which copies are made. With no curves it is the shape itself.
    pub(crate) outer: Validated<Shape>,
    pub(crate) inner: Option<Box<InnerShape>>,
    /// The turns that its own field allows.
    pub(crate) rotation: Option<Rotation>,
}

/// The inner approximation of a curved shape, from which bounds are proved.
#[derive(Debug)]
pub(crate) struct InnerShape {
    pub polygon: Validated<Shape>,
    /// If that is only the largest piece of the shape, the polygon inside its outline with no holes.
    pub filled: Option<Validated<Shape>>,
    /// Whether it follows all of the curves.
    pub is_faithful: bool,
    pub tolerance: f64,
}

impl PreparedShape {
    pub(crate) fn new(record: Record, rules: &Rules) -> Self {
        let (tolerance, is_forced) = (rules.options.curve_tolerance(), rules.options.repair);
        let rotation = rules.rotation_of(&record);
        let validated = |polygons: Result<Arc<Polygons>, RecordError>| {
            let mut local = LocalPolygons::new(polygons, &rules.shapes, is_forced, 0.0);
            let shape = local.build(is_forced, |polygons| {
                let too_many =
                    |count| RecordError::unsupported(format!("it has {count} parts, and may have one"));
                let (outline, holes) =
                    polygons.parts().exactly_one().map_err(|parts| too_many(parts.count()))?;
                Ok(Shape::with_holes(outline, holes))
            });
            let area = shape.as_ref().ok().map(Shape::area);
            let valid = shape.and_then(|shape| rotation.clone().and(Ok(shape)));
            Validated { local, area, valid: valid.map_err(|error| about("shape", &record, error)) }
        };
        let polygons = rules.shapes.polygons(&record, |surfaces| surfaces.flattened_in_one_piece(tolerance));
        let inner = polygons.as_ref().ok().filter(|own| !own.is_exact()).map(|own| {
            let filled = own.filled.clone().map(Ok).map(validated);
            Box::new(InnerShape {
                polygon: validated(Ok(own.inner.clone())),
                filled,
                is_faithful: own.is_faithful,
                tolerance,
            })
        });
        Self {
            outer: validated(polygons.map(|own| own.outer)),
            inner,
            rotation: rotation.ok().flatten(),
            record,
        }
    }

    /// The record that it was made from.
    pub fn record(&self) -> &Record {
        &self.record
    }

    /// What is wrong with it, whatever the container.
    pub fn error(&self) -> Option<&RecordError> {
        self.outer.valid.as_ref().err()
    }
}
