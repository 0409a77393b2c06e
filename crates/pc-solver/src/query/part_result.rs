//! The search of one part of the container, for the shape or its mirror image.

use pc_geom::{Bounds, Ring};

use crate::certify::{Candidate, Certifier, PlacedCopy, Precision};
use crate::engines::contract::{Engine, Goal, Incumbent, Pose};
use crate::model::{Algorithm, ContainerPart, LocalShape, Options, ShapeRef, Symmetry, Work, lcm};

/// Sets the goal, in the world's scales, for a search in which a copy of scale 1 has this precision.
pub(super) type Aim<'a> = &'a dyn Fn(&Precision) -> Goal;

/// What the search of one part is given.
pub(super) struct PartSearch<'a> {
    pub(super) options: &'a Options,
    pub(super) shape: ShapeRef<'a>,
    pub(super) part: ContainerPart<'a>,
    pub(super) local: &'a LocalShape,
    pub(super) aim: Aim<'a>,
    /// The world's scale that a copy has to beat.
    pub(super) known: f64,
    /// The local scale of a copy at the shape's own size.
    pub(super) to_local: f64,
}

impl PartSearch<'_> {
    pub(super) fn incumbent(&self, precision: &Precision) -> Incumbent {
        Incumbent::new((self.aim)(precision).times(self.to_local), self.known * self.to_local)
    }

    /// The precision of a copy at this local scale, for a shape that holds a circle of this radius.
    pub(super) fn precision_for(&self, scale: f64, inradius: f64) -> Precision {
        Precision::for_inradius(&self.part, scale * inradius)
    }

    pub(super) fn certifier(&self, precision: Precision, coarseness: f64) -> Certifier<'_> {
        Certifier { part: &self.part, shape: self.local, rings: self.shape.rings, precision, coarseness }
    }

    /// Runs an engine that places the hull, over as few of the allowed rotations as the two polygons' symmetries leave.
    pub(super) fn run(&self, engine: &impl Engine, incumbent: &mut Incumbent, work: &mut Work) -> f64 {
        let (rotation, own) =
            (&self.options.rotation, Symmetry::of(self.shape.hull, self.local, incumbent.goal().tie()));
        let (order, deviation) = engine.container_symmetry();
        let mut intervals = rotation.sector(lcm(order, own.map_or(1, |own| own.order)));
        if *intervals == *rotation.intervals() {
            return engine.search(&intervals, incumbent, work);
        }
        let asymmetry = own.map_or(0.0, |own| own.asymmetry);
        if asymmetry > 0.0 && engine.has_cheap_single_angles() {
            let missed = Symmetry::missed_quarter_turns(rotation, &intervals);
            intervals.to_mut().extend(missed);
        }
        incumbent.allow_for_asymmetry(asymmetry, deviation);
        engine.search(&intervals, incumbent, work) * (1.0 + asymmetry) + deviation
    }
}

/// What the engines found in one part. Its scales are local.
#[derive(Debug)]
pub(super) struct EngineResult {
    pub(super) incumbent: Incumbent,
    /// The precision of the best pose.
    pub(super) precision: Precision,
    pub(super) algorithm: Algorithm,
    /// True of the shape itself.
    pub(super) bound: f64,
    /// Whether no copy has the shape's own size, although the bound may allow a larger one.
    pub(super) is_ruled_out: bool,
    /// The relative gap that rounding alone can leave below the bound.
    pub(super) resolution: f64,
}

/// An engine's result, and what it is about.
#[derive(Debug)]
pub(super) struct PartResult<'a> {
    pub(super) part: ContainerPart<'a>,
    pub(super) shape: LocalShape,
    pub(super) outcome: EngineResult,
}

impl PartResult<'_> {
    /// The world's scale for a local one.
    pub(super) fn to_world(&self, scale: f64) -> f64 {
        scale * (self.part.frame.unit() / self.shape.unit)
    }

    pub(super) fn incumbent(&self) -> &Incumbent {
        &self.outcome.incumbent
    }

    /// How far the best pose may be from a local optimum, relatively, beyond rounding.
    fn coarseness(&self) -> f64 {
        let branches = !matches!(self.outcome.algorithm, Algorithm::AngleSearch | Algorithm::ChanHair);
        if branches { self.incumbent().goal().gap.min(1e-6) } else { 0.0 }
    }

    pub(super) fn certifier<'b>(&'b self, rings: &'b [Ring]) -> Certifier<'b> {
        let (precision, coarseness) = (self.outcome.precision, self.coarseness());
        Certifier { part: &self.part, shape: &self.shape, rings, precision, coarseness }
    }

    /// Whether the best pose meets the goal's least scale, or misses it by less than the search can tell.
    pub(super) fn reaches_least(&self) -> bool {
        let (Goal { least, gap, .. }, precision) = (self.incumbent().goal(), self.outcome.precision);
        let reaches = |pose: Pose| {
            let error_bound = precision.sure_slack().max(4.0 * precision.pose_error(pose.scale, pose.angle));
            self.incumbent().best_scale()
                >= least * (1.0 - 2.0 * gap - error_bound.min(1.0 - self.to_world(least)))
        };
        self.incumbent().best().is_some_and(reaches)
    }

    /// A certified copy, with its contacts, which are the hull's if it was placed `as_hull`.
    pub(super) fn with_contacts(&self, placed: Candidate, as_hull: bool, spare: f64) -> PlacedCopy {
        let size = Bounds::of(placed.rings[0].iter().copied()).size().length();
        let slack = self.outcome.precision.overhang() * self.part.frame.unit() + self.coarseness() * size;
        PlacedCopy::new(&self.part, placed, as_hull, slack, spare)
    }
}
