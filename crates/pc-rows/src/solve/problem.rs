//! The polygons of a pair as the solver gets them.

use std::borrow::Cow;

use pc_geom::Shape;
use pc_io::RecordError;
use pc_outline::{eroded, follows};
use pc_solver::{Container, Prepared, RectangleLimits, Solver};

use crate::prepare::container::{Eroding, FreeSpace, PreparedContainer};
use crate::prepare::local::{LocalPolygons, Validated};
use crate::prepare::shape::PreparedShape;

/// One approximation of a shape in one of a container. A rectangle has no shape.
pub(super) struct Problem<'a> {
    pub shape: Option<(&'a LocalPolygons, &'a Shape)>,
    pub local: &'a LocalPolygons,
    pub space: &'a FreeSpace,
    /// Whether a copy that fits here is within the tolerance of fitting the curves.
    pub is_faithful: bool,
    /// What is placed for the shape, once it is [eroded](Self::eroded).
    pub core: Option<Shape>,
    /// The factor by which a rectangle is shrunk, to the same end.
    pub shrinkage: f64,
    pub container: &'a Container,
    /// The solver, which is borrowed as long as it is the space's own, for the space's own container.
    pub solver: Cow<'a, Solver>,
}

impl<'a> Problem<'a> {
    /// The shape's outer approximation in the container's inner one. A copy that fits here fits the curves.
    pub(super) fn for_copy(
        shape: Option<&'a PreparedShape>,
        container: &'a PreparedContainer,
    ) -> Result<Self, RecordError> {
        Self::new(shape.map(|shape| (shape, &shape.outer)), &container.inner, true)
    }

    /// The shape's inner approximation in the container's outer one. Whatever fits the curves fits here.
    pub(super) fn for_bound(
        shape: Option<&'a PreparedShape>,
        container: &'a PreparedContainer,
        has_obstacles: bool,
    ) -> Result<Self, RecordError> {
        // A shape's holes are of no use where there is nothing that they could go around.
        let is_solid = |own: &FreeSpace| own.bare.region().parts().iter().all(|part| part.rings().len() == 1);
        let may_be_filled = !has_obstacles && container.inner.valid.as_ref().is_ok_and(is_solid);
        let inner = shape.and_then(|shape| shape.inner.as_deref());
        let polygon = inner.map(|own| own.filled.as_ref().filter(|_| may_be_filled).unwrap_or(&own.polygon));
        let outer = container.outer.as_deref();
        let is_faithful = inner.is_none_or(|own| own.is_faithful) && outer.is_none_or(|own| own.is_faithful);
        let shape = shape.map(|shape| (shape, polygon.unwrap_or(&shape.outer)));
        Self::new(shape, outer.map_or(&container.inner, |own| &own.space), is_faithful)
    }

    fn new(
        shape: Option<(&'a PreparedShape, &'a Validated<Shape>)>,
        container: &'a Validated<FreeSpace>,
        is_faithful: bool,
    ) -> Result<Self, RecordError> {
        let rotation = shape.and_then(|(shape, _)| shape.rotation.as_ref());
        let shape = shape.map(|(_, own)| own.valid.as_ref().map(|shape| (&own.local, shape)));
        let (shape, space) =
            (shape.transpose().map_err(Clone::clone)?, container.valid.as_ref().map_err(Clone::clone)?);
        let solver = rotation.map_or(Cow::Borrowed(&space.solver), |own| Cow::Owned(space.solver_with(own)));
        let (local, container) = (&container.local, space.container());
        Ok(Self { shape, local, space, is_faithful, core: None, shrinkage: 1.0, container, solver })
    }

    /// Takes in the obstacles that a copy may reach into, by placing the copy less a rim. The problem then holds an
    /// image of every copy that clears the curves and has the scale or the area `least`, or more.
    ///
    /// If that rim would leave nothing, those obstacles stay out. The problem stays faithful only if what is left of the
    /// shape comes within a few depths of the rim of all its corners.
    pub(super) fn eroded(self, least: f64, limits: &RectangleLimits) -> Self {
        let Some(Eroding { depth, container }) = &self.space.eroding else { return self };
        let diameter = container.region().bounds().size().length();
        let (core, shrinkage) = match self.shape {
            Some((_, shape)) => ((least > 0.0).then(|| eroded(shape, depth / least)).flatten(), 1.0),
            None => (None, 1.0 - 2.0 * depth / limits.least_width(diameter).max(least / diameter)),
        };
        if shrinkage < 0.5 || (core.is_none() && self.shape.is_some()) {
            return Self { is_faithful: false, ..self };
        }
        let follows =
            core.as_ref().zip(self.shape).is_some_and(|(core, (_, shape))| follows(core, shape, 4.0 * depth));
        let solver = Cow::Owned(self.solver.into_owned().margin(self.space.margin + depth));
        Self { container, solver, core, shrinkage, is_faithful: self.is_faithful && follows, ..self }
    }

    /// The same problem with no margin and no obstacles, unless that is no different.
    pub(super) fn unhindered(self) -> Option<Self> {
        let (is_hindered, container) =
            (self.space.margin > 0.0 || !self.space.obstacles.is_empty(), &self.space.bare);
        is_hindered.then(|| Self {
            container,
            solver: Cow::Owned(self.solver.into_owned().margin(0.0)),
            ..self
        })
    }

    /// The solver, with so many `steps` left.
    pub(super) fn solver(&self, steps: u64) -> Solver {
        Solver::clone(&self.solver).work_limit(steps)
    }

    /// The same with the space's prepared structures, if they are for this problem.
    pub(super) fn prepared(&self, steps: u64) -> Option<Prepared> {
        let prepared = matches!(self.solver, Cow::Borrowed(_)).then(|| self.space.prepared())?;
        prepared.map(|prepared| prepared.work_limit(steps))
    }
}
