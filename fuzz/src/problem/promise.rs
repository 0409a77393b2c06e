//! What is promised of any one answer, whatever the right one is.

use itertools::Itertools;
use pc_geom::Bounds;
use pc_solver::{Algorithm, Fit, Largest, Placement, Point, Reason};
use pc_testkit::{Ring, exact};

use super::Trial;
use crate::case::{Outcome, require};

impl Trial<'_> {
    pub(super) fn check_largest(&self, best: &Largest) -> Outcome {
        require(0.0 <= best.scale() && best.scale() <= best.upper_bound(), "scale above its bound", best)?;
        let gap = 1.0 - best.scale() / best.upper_bound();
        let is_padding = best.reason() == Some(Reason::Rounding)
            && gap <= best.tolerance() + self.padding(best.algorithm(), best.scale());
        self.check_reason(best.reason().filter(|_| !is_padding), best.is_hulled(), best)?;
        let (Some(placement), Some(part)) = (best.placement(), best.part()) else {
            let has_excuse = self.problem.margin > 0.0 && best.upper_bound() == 0.0 || !best.is_optimal();
            return require(has_excuse && best.scale() == 0.0, "no copy", best);
        };
        self.check_placed(placement, best.polygon())?;
        require(self.holds(part, &plain(best.polygon())), "copy outside", best)?;
        if best.is_optimal() {
            let default = if self.is_convex_search(best.algorithm()) { 1e-12 } else { 1e-6 };
            let promised = self.problem.tolerance.unwrap_or(default) + self.resolution(best.upper_bound());
            require(
                best.upper_bound() - best.scale() <= promised * best.upper_bound()
                    || self.problem.work_limit.is_some(),
                "wide gap",
                (promised, best),
            )?;
            require(best.tolerance() <= 10.0 * promised, "loose tolerance", (promised, best))?;
            require(promised > 1e-5 || !best.contacts().is_empty(), "no contact", best)?;
        }
        Ok(())
    }

    pub(super) fn check_fit(&self, fit: &Fit) -> Outcome {
        require(fit.placement().scale() == 1.0, "not its own size", fit)?;
        self.check_placed(fit.placement(), fit.polygon())?;
        // A tight copy may overhang by this much, relatively, which shrinking about its middle takes back.
        let overhang = (1e-9 + self.resolution(1.0)) * self.aspect();
        let kept = if fit.is_tight() { 1.0 - 4.0 * overhang } else { 1.0 };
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

    fn holds(&self, part: usize, copy: &Ring) -> bool {
        let polygon = self.problem.polygon(part);
        // Rounding can flatten a needle, and the exact test needs an area.
        if exact::hull(copy).len() < 3 {
            return copy.iter().all(|&point| exact::contains_point(&polygon, point));
        }
        exact::keeps_margin(&polygon, copy, self.problem.margin)
    }

    fn is_convex_search(&self, algorithm: Algorithm) -> bool {
        self.region.as_convex().is_some() && algorithm != Algorithm::CellSearch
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

fn plain(points: &[Point]) -> Ring {
    points.iter().map(|&point| point.into()).collect()
}
