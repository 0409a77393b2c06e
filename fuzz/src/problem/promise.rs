//! What is promised of any one answer, whatever the right one is.

use itertools::Itertools;
use pc_geom::Bounds;
use pc_solver::{Algorithm, Fit, Largest, PlacedCopy, Placement, Point, Reason};
use pc_testkit::{Polygon, Ring, exact};

use super::Trial;
use crate::case::{Outcome, require};

impl Trial<'_> {
    pub(super) fn check_largest(&self, best: &Largest) -> Outcome {
        require(0.0 <= best.scale() && best.scale() <= best.upper_bound(), "scale above its bound", best)?;
        let gap = 1.0 - best.scale() / best.upper_bound();
        let is_padding = best.reason() == Some(Reason::Rounding)
            && gap <= best.tolerance() + self.padding(best.algorithm(), best.scale())
            || best.reason() == Some(Reason::Rounding) && best.copy().is_none() && self.is_unresolved(best)
            || best
                .touching_scale()
                .is_some_and(|touching| 1.0 - touching / best.upper_bound() <= best.tolerance());
        self.check_reason(best.reason().filter(|_| !is_padding), best.is_hulled(), best)?;
        let Some(copy) = best.copy() else {
            let has_excuse = (self.problem.margin > 0.0 || !self.problem.obstacles.is_empty())
                && best.upper_bound() == 0.0
                || !best.is_optimal();
            return require(has_excuse && best.scale() == 0.0, "no copy", best);
        };
        self.check_placed(copy.placement(), copy.polygon())?;
        require(self.holds_copy(copy, best.algorithm()), "copy outside", best)?;
        if best.is_optimal() {
            let default = if self.is_convex_search(best.algorithm()) { 1e-12 } else { 1e-6 };
            let promised = self.problem.tolerance.unwrap_or(default)
                + self.resolution(best.upper_bound())
                + self.overhang(best.algorithm(), best.upper_bound());
            let padded = promised + self.padding(best.algorithm(), best.scale());
            require(
                best.upper_bound() - best.scale() <= padded * best.upper_bound()
                    || self.problem.work_limit.is_some(),
                "wide gap",
                (promised, best),
            )?;
            require(best.tolerance() <= 10.0 * promised, "loose tolerance", (promised, best))?;
            require(promised > 1e-5 || !best.contacts().is_empty(), "no contact", best)?;
        }
        Ok(())
    }

    /// Whether the bound leaves only room that the engine cannot resolve.
    fn is_unresolved(&self, best: &Largest) -> bool {
        self.resolution(best.upper_bound()) + self.overhang(best.algorithm(), best.upper_bound()) > 0.05
    }

    pub(super) fn check_fit(&self, fit: &Fit) -> Outcome {
        require(fit.placement().scale() == 1.0, "not its own size", fit)?;
        self.check_placed(fit.placement(), fit.polygon())?;
        if fit.is_tight() && !self.shape.is_convex() && !self.is_convex() {
            return Ok(());
        }
        if !fit.is_tight() {
            return require(self.holds_copy(fit.copy(), Algorithm::Auto), "fitted copy outside", fit);
        }
        // A tight copy may overhang by this much, relatively, which shrinking about its middle takes back.
        let overhang = (1e-9 + self.resolution(1.0)) * self.aspect();
        let kept = 1.0 - 4.0 * overhang;
        let middle =
            fit.polygon().iter().map(|&point| point / fit.polygon().len() as f64).reduce(|a, b| a + b);
        let shrunk = |&point: &Point| point + (middle.unwrap_or(point) - point) * (1.0 - kept);
        let copy = plain(&fit.polygon().iter().map(shrunk).collect_vec());
        require(kept < 0.5 || self.holds(fit.part(), &copy), "fitted copy outside", fit)
    }

    /// Only a limit that was asked for, or the hull rule, may leave a question open.
    pub(super) fn check_reason(
        &self,
        reason: Option<Reason>,
        hulled: bool,
        answer: impl std::fmt::Debug,
    ) -> Outcome {
        match reason {
            None => Ok(()),
            Some(Reason::WorkLimit) => require(self.problem.work_limit.is_some(), "out of work", answer),
            Some(reason) => require(hulled && reason == Reason::Hull, "left open", answer),
        }
    }

    /// The relative gap that an engine is documented to add to the resolution. Chan and Hair's multiplies its rounding
    /// by the shape's size over its shortest side, and drops the sides that are shorter still.
    fn padding(&self, algorithm: Algorithm, scale: f64) -> f64 {
        let (hull, size) = (self.shape.hull(), self.shape.hull().bounds().size().length());
        let shortest = hull.ring().sides().map(|side| side.vector().length() / size).fold(1.0, f64::min);
        let dropped = if shortest < 1e-7 { 1e-7 * self.aspect() } else { 0.0 };
        if algorithm == Algorithm::ChanHair {
            1e-13 + 10.0 * self.resolution(scale) / shortest.max(1e-8) + dropped
        } else {
            0.0
        }
    }

    /// The relative gap that an engine adds by letting a pose overhang by a length: 1e-12 of the container's size, or
    /// some ulps. It counts against the thickness of the shape, which for one with dents is about area over perimeter.
    fn overhang(&self, algorithm: Algorithm, scale: f64) -> f64 {
        if !matches!(algorithm, Algorithm::BoundarySearch | Algorithm::RectangleSearch) {
            return 0.0;
        }
        let (bounds, unit) = (self.region.bounds(), self.width());
        let perimeter: f64 = self
            .shape
            .rings()
            .iter()
            .flat_map(|ring| ring.sides())
            .map(|side| side.vector().length() / unit)
            .sum();
        let area: f64 = self
            .shape
            .rings()
            .iter()
            .flat_map(|ring| ring.sides())
            .map(|side| (side.start / unit).cross(side.vector() / unit) / 2.0)
            .sum();
        (5e-12 * bounds.size().length() + 100.0 * f64::EPSILON * bounds.magnitude().length())
            / (scale * unit * area / perimeter)
    }

    fn check_placed(&self, placement: Placement, polygon: &[Point]) -> Outcome {
        let degrees = placement.angle().degrees();
        let rotation: pc_solver::Rotation = self.problem.rotate.parse().expect("the solver has it");
        let is_allowed = [0.0, -1e-9, 1e-9].iter().any(|nudge| rotation.allows(degrees + nudge));
        require(
            is_allowed && (self.problem.mirror || !placement.is_mirrored()),
            "forbidden turn",
            placement,
        )?;
        let ((sin, cos), flip) =
            (degrees.to_radians().sin_cos(), if placement.is_mirrored() { -1.0 } else { 1.0 });
        let turn = |&[x, y]: &[f64; 2]| {
            Point::new(cos * flip * x - sin * y, sin * flip * x + cos * y) * placement.scale()
        };
        let turned = self.problem.shape.iter().map(turn).collect_vec();
        let size = Bounds::of(turned.iter().copied()).union(self.region.bounds()).magnitude().length();
        let is_placed = |(&turned, &vertex): (&Point, &Point)| {
            (turned + placement.translation() - vertex).length() <= 1e-13 * size
        };
        require(turned.iter().zip_eq(polygon).all(is_placed), "misplaced", (placement, polygon))
    }

    /// The part, and then for each obstacle a large square with a slit along it; each with the distance to keep.
    fn barriers(&self, part: usize) -> impl Iterator<Item = (Polygon, f64)> {
        let slit = |(path, distance): &(Ring, f64)| {
            let Bounds { min, max } = self.region.bounds();
            let outer =
                plain(&Bounds { min: min - (max - min) * 9.0, max: max + (max - min) * 9.0 }.corners());
            (
                Polygon { outer, holes: vec![path.iter().chain(path.iter().rev()).copied().collect()] },
                *distance,
            )
        };
        std::iter::once((self.problem.polygon(part), self.problem.margin))
            .chain(self.problem.obstacles.iter().map(slit))
    }

    /// Whether the copy's hull is inside or, failing that, the copy itself. Only an exact copy may touch.
    fn holds_copy(&self, copy: &PlacedCopy, algorithm: Algorithm) -> bool {
        let outline = Polygon {
            outer: plain(copy.polygon()),
            holes: copy.holes().iter().map(|hole| plain(hole)).collect(),
        };
        let is_clear = |(polygon, distance)| exact::holds_clear(&polygon, &outline, distance);
        let may_touch = || {
            copy.placement().angle().is_quarter_turn()
                && outline
                    .outer
                    .iter()
                    .all(|&corner| exact::contains_point(&self.problem.polygon(copy.part()), corner))
        };
        self.holds(copy.part(), &outline.outer)
            || algorithm != Algorithm::CellSearch
                && !self.shape.is_convex()
                && (self.barriers(copy.part()).all(is_clear) || may_touch())
    }

    pub(super) fn is_convex(&self) -> bool {
        self.region.as_convex().is_some() && self.problem.obstacles.is_empty()
    }

    pub(super) fn holds(&self, part: usize, copy: &Ring) -> bool {
        let polygon = self.problem.polygon(part);
        // Rounding can flatten a needle, and the exact test needs an area.
        if exact::hull(copy).len() < 3 {
            return copy.iter().all(|&point| exact::contains_point(&polygon, point));
        }
        self.barriers(part).all(|(polygon, distance)| exact::keeps_margin(&polygon, copy, distance))
    }

    fn is_convex_search(&self, algorithm: Algorithm) -> bool {
        self.region.as_convex().is_some() && matches!(algorithm, Algorithm::AngleSearch | Algorithm::ChanHair)
    }

    /// The relative gap that rounding may leave at this scale: `eps (16 M + 96 L) / W`, for the copy's width W.
    pub(super) fn resolution(&self, scale: f64) -> f64 {
        let Point { x, y } = self.region.bounds().magnitude();
        f64::EPSILON * (16.0 * x.max(y) + 96.0 * self.region.bounds().size().length())
            / (scale * self.width())
    }

    fn aspect(&self) -> f64 {
        self.shape.hull().bounds().size().length() / self.width()
    }

    /// The shape's least width.
    fn width(&self) -> f64 {
        let corners = self.shape.hull().vertices();
        let across = |(&start, &end): (&Point, &Point)| {
            let direction = (end - start) / (end - start).length();
            corners.iter().map(|&corner| direction.cross(corner - start)).fold(0.0, f64::max)
        };
        corners.iter().circular_tuple_windows().map(across).fold(f64::INFINITY, f64::min)
    }
}

pub(super) fn plain(points: &[Point]) -> Ring {
    points.iter().map(|&point| point.into()).collect()
}
