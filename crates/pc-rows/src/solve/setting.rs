//! A valid pair with the solver for it, which is the container's prepared one wherever that gives the same answer.

use std::borrow::Cow;

use pc_geom::Shape;
use pc_solver::{Container, Error, Largest, LargestRectangle, RectangleLimits, Rotation, Solver, Verdict};

use super::site::{Eroding, Site};
use crate::outlines::erosion::{eroded, follows};

pub(super) struct Setting<'a> {
    pub shape: Option<&'a Shape>,
    /// With its obstacles.
    pub container: &'a Container,
    pub solver: Cow<'a, Solver>,
    bare: &'a Container,
    site: &'a Site,
    uses_prepared: bool,
    /// What is placed in place of the shape, once it is [eroded](Self::eroded).
    pub core: Option<Shape>,
    /// The factor by which a rectangle is shrunk, to the same end.
    pub shrinkage: f64,
}

impl<'a> Setting<'a> {
    /// `rotation` is the shape's own. It pays to prepare a container that `is_shared` by several shapes.
    pub(super) fn new(
        shape: Option<&'a Shape>,
        rotation: Option<Rotation>,
        bare: &'a Container,
        site: &'a Site,
        is_shared: bool,
    ) -> Self {
        Self {
            shape,
            container: site.obstructed.as_ref().unwrap_or(bare),
            uses_prepared: is_shared && rotation.is_none(),
            solver: rotation
                .map_or(Cow::Borrowed(&site.solver), |rotation| Cow::Owned(site.solver_with(rotation))),
            bare,
            site,
            core: None,
            shrinkage: 1.0,
        }
    }

    /// Takes in the obstacles that a copy may reach into, by placing the copy less a rim. The setting then holds an
    /// image of every copy that clears the curves and has the scale or the area `least`, or more.
    ///
    /// If that rim would leave nothing, those obstacles stay out.
    pub(super) fn eroded(self, least: f64, limits: Option<RectangleLimits>) -> Self {
        let Some(Eroding { depth, container }) = &self.site.eroding else { return self };
        let diameter = container.region().bounds().size().length();
        let shrinkage =
            limits.map_or(1.0, |own| 1.0 - 2.0 * depth / own.least_width(diameter).max(least / diameter));
        let core = self.shape.filter(|_| least > 0.0).and_then(|shape| eroded(shape, depth / least));
        if shrinkage < 0.5 || core.is_none() && self.shape.is_some() {
            return self;
        }
        let solver = Cow::Owned(self.solver.into_owned().margin(self.site.margin + depth));
        Self { container, solver, uses_prepared: false, core, shrinkage, ..self }
    }

    /// Whether a copy that fits here is within a few depths of that rim of clearing the curves.
    pub(super) fn is_faithful(&self) -> bool {
        let follows = |depth: f64| {
            self.core.as_ref().zip(self.shape).is_some_and(|(core, shape)| follows(core, shape, 4.0 * depth))
        };
        self.site.eroding.as_ref().is_none_or(|eroding| follows(eroding.depth))
    }

    /// The same with no margin and no obstacles, unless that is no different.
    pub(super) fn unhindered(&self) -> Option<Self> {
        let solver = || Cow::Owned(Solver::clone(&self.solver).margin(0.0));
        (self.site.margin > 0.0 || self.site.obstructed.is_some()).then(|| Self {
            container: self.bare,
            solver: solver(),
            uses_prepared: false,
            core: None,
            shrinkage: 1.0,
            ..*self
        })
    }

    fn prepared(&self) -> Option<&pc_solver::Prepared> {
        self.uses_prepared.then(|| self.site.prepared(self.container)).flatten()
    }

    pub(super) fn largest(&self, shape: &Shape) -> Result<Largest, Error> {
        let shape = self.core.as_ref().unwrap_or(shape);
        self.prepared()
            .map_or_else(|| self.solver.largest(shape, self.container), |ready| ready.largest(shape))
    }

    pub(super) fn fit(&self, shape: &Shape) -> Result<Verdict, Error> {
        let shape = self.core.as_ref().unwrap_or(shape);
        self.prepared().map_or_else(|| self.solver.fit(shape, self.container), |ready| ready.fit(shape))
    }

    pub(super) fn roomiest(&self, shape: &Shape) -> Result<Verdict, Error> {
        let shape = self.core.as_ref().unwrap_or(shape);
        Solver::clone(&self.solver).roomiest(true).fit(shape, self.container)
    }

    pub(super) fn rectangle(&self, limits: &RectangleLimits) -> Result<LargestRectangle, Error> {
        self.solver.rectangle(self.container, &limits.scaled(self.shrinkage))
    }
}
