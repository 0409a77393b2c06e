//! The largest rectangle, against the cell search at single ratios, and against rectangles planted in what that finds.

use std::ops::RangeInclusive;

use pc_solver::{Algorithm, ConvexPolygon, LargestRectangle, RectangleLimits, Rotation};
use pc_testkit::Rng;
use serde::{Deserialize, Serialize};

use super::Trial;
use super::promise::plain;
use crate::case::{Outcome, require};

/// Limits that are far from alike may leave hundreds of near ties. An answer that is cut short must still be true.
const PLANTED_WORK: u64 = 3_000_000;

/// A rectangle to plant within a known one, and limits that it meets.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Sides {
    /// Its length as a share of the known length, and its width as a share of the most that is left for it.
    shares: [f64; 2],
    /// For the length, the width and the ratio: by what factors the limits lie below it and above it, if there are any.
    slack: [Option<[f64; 2]>; 3],
}

impl Sides {
    pub(super) fn random(rng: &mut Rng) -> Self {
        let factor = |rng: &mut Rng| if rng.chance(0.5) { 1.0 } else { rng.power_of_ten(0.0, 12.0) };
        let (thinness, share) = (factor(rng), rng.unit().powi(3));
        let slack = [(); 3].map(|()| rng.chance(0.6).then(|| [factor(rng), factor(rng)]));
        Self { shares: [0.99 * thinness.powf(-share), thinness.powf(share - 1.0)], slack }
    }

    fn range(&self, index: usize, value: f64, least: f64) -> RangeInclusive<f64> {
        self.slack[index].map_or(least..=f64::INFINITY, |[down, up]| (value / down).max(least)..=value * up)
    }
}

impl Trial<'_> {
    pub(super) fn check_rectangle(&self) -> Outcome {
        let size = self.region.bounds().size().length();
        // The shape is of no use here but to vary the limits.
        let (limits, ratio) = match self.problem.shape.len() % 3 {
            0 => (RectangleLimits::new().ratio(2.0..=5.0), 3.0),
            1 => (RectangleLimits::new(), 1.5),
            _ => (RectangleLimits::new().length(..=size), 1.0),
        };
        let best = match self.solver.rectangle(&self.container, &limits) {
            Ok(best) => best,
            Err(error) => {
                let is_extreme = !(1e-130..1e150).contains(&size)
                    || self.region.area() < 1e-9 * size * self.region.bounds().magnitude().length();
                return require(
                    is_extreme || self.problem.margin > 0.0 && error.code() == "too-thin",
                    "rectangle refused",
                    error,
                );
            }
        };
        // In room that is too narrow to resolve, it has no rectangle and a true bound.
        let is_unresolved =
            best.copy().is_none() && best.upper_bound() < (1e-10 * size + 32.0 * self.rounding()) * size;
        self.check_reason(best.reason().filter(|_| !is_unresolved), false, &best)?;
        require(!best.is_tight(), "rectangle outside", &best)?;
        self.check_placed_rectangle(&best)?;
        let shape = ConvexPolygon::rectangle(ratio, 1.0).expect("a rectangle is convex");
        let Ok(copy) = self.solver.clone().algorithm(Algorithm::CellSearch).largest(&shape, &self.container)
        else {
            return Ok(());
        };
        // A rectangle that is thinner than this is not looked for.
        if copy.scale() < 1e-11 * size {
            return Ok(());
        }
        require(
            ratio * copy.scale().powi(2) <= best.upper_bound(),
            "rectangle's bound beaten",
            (&copy, best),
        )?;
        self.problem
            .rectangle
            .map_or(Ok(()), |sides| self.check_planted(sides, [ratio * copy.scale(), copy.scale()]))
    }

    /// How far rounding may move a point of the container.
    fn rounding(&self) -> f64 {
        f64::EPSILON * self.region.bounds().magnitude().length()
    }

    fn check_placed_rectangle(&self, best: &LargestRectangle) -> Outcome {
        let Some(copy) = best.copy() else { return Ok(()) };
        require(
            best.is_tight() || self.holds(copy.part(), &plain(copy.polygon())),
            "rectangle outside",
            best,
        )?;
        let rotation = self.problem.rotate.parse().unwrap_or(Rotation::ANY);
        let degrees = copy.placement().angle().degrees();
        let is_allowed = [0.0, 180.0]
            .iter()
            .any(|half| [0.0, -1e-9, 1e-9].iter().any(|nudge| rotation.allows(degrees + half + nudge)));
        require(is_allowed && best.area() <= best.upper_bound(), "forbidden rectangle", best)
    }

    /// Whatever lies in a rectangle with these `known` sides must not be ruled out.
    fn check_planted(&self, sides: Sides, known: [f64; 2]) -> Outcome {
        let length = known[0] * sides.shares[0];
        let width = length.min(0.99 * known[1]) * sides.shares[1];
        let limits = (RectangleLimits::new().length(sides.range(0, length, 0.0)))
            .width(sides.range(1, width, 0.0))
            .ratio(sides.range(2, length / width, 1.0));
        let solver = self.solver.clone().work_limit(PLANTED_WORK);
        let is_too_thin = |error: pc_solver::Error| {
            require(
                error.code() == "too-thin" && width < 1e5 * self.rounding(),
                "planted refused",
                (error, limits),
            )
        };
        for limits in [limits, limits.area(length * width)] {
            match solver.rectangle(&self.container, &limits) {
                Ok(best) => {
                    let is_denied =
                        best.fits() == Some(false) || best.upper_bound() < length * width * (1.0 - 2e-9);
                    require(!is_denied, "planted rectangle denied", (length, width, limits, &best))?;
                    self.check_placed_rectangle(&best)?;
                }
                Err(error) => is_too_thin(error)?,
            }
        }
        let bar = ConvexPolygon::rectangle(length, width).expect("a rectangle is convex");
        match solver.fit(&bar, &self.container) {
            Ok(verdict) => {
                require(verdict.fits() != Some(false), "planted bar denied", (length, width, verdict))
            }
            Err(error) => is_too_thin(error),
        }
    }
}
