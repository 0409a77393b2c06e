//! The loops above the engines: over the container's parts, the mirror and the engines themselves.
//! They share the best scale so far.

mod attempt;
mod convex;
mod fit;
mod four_contacts;
mod largest;
mod profile;
mod survey;

pub use four_contacts::{Best, ContactCopy, FourContacts};
pub use profile::ProfilePoint;

use self::survey::Survey;
use crate::engine::{Engine, Record};
use crate::input::{ContainerRef, ShapeRef};
use crate::outcome::Evidence;
use crate::piece::Piece;
use crate::site::{Groundwork, Site};
use crate::stats::Work;
use crate::symmetry::Symmetry;
use crate::{Error, Reason, Solver};

/// A question's options, shape and container.
#[derive(Debug)]
pub(crate) struct Plan<'a> {
    pub(crate) solver: &'a Solver,
    pub(crate) shape: ShapeRef<'a>,
    pub(crate) container: ContainerRef<'a>,
    /// One for each part.
    pub(crate) groundwork: &'a [Groundwork],
}

impl<'a> Plan<'a> {
    pub(crate) fn site(&self, part: usize) -> Site<'a> {
        Site::new(self.container, part, self.solver.margin, &self.groundwork[part])
    }

    /// The container, for a question that needs a convex one.
    pub(crate) fn convex_site(&self) -> Result<Site<'a>, Error> {
        self.container.as_convex().map(|_| self.site(0)).ok_or(Error::ContainerNotConvex)
    }

    /// The shape, and then its mirror image if that is allowed.
    pub(crate) fn pieces(&self) -> impl Iterator<Item = Piece> {
        [false, true]
            .into_iter()
            .take(1 + usize::from(self.solver.mirror))
            .map(|mirrored| Piece::new(self.shape.hull, mirrored))
    }

    fn is_hulled(&self) -> bool {
        !self.shape.is_convex && self.container.as_convex().is_none()
    }

    /// Runs an engine over the allowed turns, or over as few as the shape's symmetry leaves.
    fn run(&self, engine: &impl Engine, piece: &Piece, record: &mut Record, work: &mut Work) -> f64 {
        let rotation = &self.solver.rotation;
        match rotation.is_any().then(|| Symmetry::of(self.shape.hull, piece, record.goal().tie())).flatten() {
            Some(symmetry) => {
                let mut wedges = symmetry.sector();
                wedges.extend(symmetry.missed_quarter_turns().filter(|_| engine.has_cheap_single_turns()));
                record.allow_for_flaw(symmetry.flaw);
                engine.search(piece, &wedges, record, work) * (1.0 + symmetry.flaw)
            }
            None => engine.search(piece, rotation.wedges(), record, work),
        }
    }

    fn evidence(&self, survey: Survey, tolerance: f64) -> Evidence {
        let algorithm = survey.leader.map_or(survey.algorithm, |leader| leader.algorithm);
        Evidence {
            upper_bound: survey.bound,
            tolerance,
            hulled: self.is_hulled(),
            algorithm,
            stats: survey.work.stats,
        }
    }

    /// Why a survey left its question open.
    fn reason(&self, survey: &Survey) -> Reason {
        let has_dents = || (0..self.container.part_count()).any(|part| self.container.part(part).1.is_none());
        if survey.work.ran_out {
            Reason::WorkLimit
        } else if self.is_hulled() && has_dents() {
            Reason::Hull
        } else {
            Reason::Rounding
        }
    }
}
