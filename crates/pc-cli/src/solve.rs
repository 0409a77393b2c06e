//! Asks the solver about one pair, and puts its answer in the terms of a row.

use std::time::Instant;

use pc_geom::{Placement, Point, Region, RingId, Shape};
use pc_io::{Answer, Element, Fault, Question};
use pc_solver::{
    Algorithm, Contact, ContactCopy, Error, Feature, FourContacts, Largest, ProfilePoint, Reason, Solver,
    Stats, Verdict,
};

use crate::pairs::Pair;
use crate::party::Container;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Task {
    Largest,
    Fit,
    Profile {
        step: f64,
    },
    FourContacts,
    /// The number of four-contact placements, without their rows.
    CountFourContacts,
}

impl Task {
    pub(crate) fn question(self) -> Question {
        match self {
            Self::Largest => Question::Largest,
            Self::Fit => Question::Fit,
            Self::Profile { .. } => Question::Profile,
            Self::FourContacts | Self::CountFourContacts => Question::FourContacts,
        }
    }
}

/// The rows of one pair.
pub(crate) struct Solved {
    pub answers: Vec<Answer>,
    /// Whether the rows are a list that was cut off at the work limit.
    pub is_incomplete: bool,
    /// Placements that were counted and not listed.
    pub counted: usize,
    stats: Stats,
}

impl Solved {
    fn new(answers: impl IntoIterator<Item = Answer>, stats: &Stats) -> Self {
        Self {
            answers: answers.into_iter().collect(),
            is_incomplete: false,
            counted: 0,
            stats: stats.clone(),
        }
    }
}

pub(crate) struct Asker {
    pub task: Task,
    pub solver: Solver,
    pub has_margin: bool,
    pub has_stats: bool,
    /// Whether the rows of a profile are written with their polygons.
    pub has_outlines: bool,
}

impl Asker {
    pub(crate) fn solve(&self, pair: &Pair) -> Solved {
        let start = Instant::now();
        let (shape, container) = (pair.shape.valid(), pair.container.valid());
        let (shape_area, container_area) =
            (shape.as_ref().ok().map(|valid| valid.area), container.as_ref().ok().map(|valid| valid.area));
        let solved = shape.and_then(|shape| {
            let blame = |error: Error| pair.container.figure().blame("container", &fault(&error));
            self.ask(&shape.polygon, &container?.polygon, pair.is_shared).map_err(blame)
        });
        let mut solved = solved.unwrap_or_else(|fault| Solved::new([fault.into()], &Stats::default()));
        let stats =
            self.has_stats.then(|| pc_io::Stats::new(start.elapsed().as_secs_f64(), solved.stats.counts()));
        for answer in &mut solved.answers {
            (answer.shape_area, answer.container_area) = (shape_area, container_area);
            answer.stats.clone_from(&stats);
        }
        solved
    }

    fn ask(&self, shape: &Shape, container: &Container, is_shared: bool) -> Result<Solved, Error> {
        let (solver, region) = (&self.solver, &container.region);
        let prepared = || if is_shared { container.prepared(solver) } else { None };
        Ok(match self.task {
            Task::Largest => {
                let largest =
                    prepared().map_or_else(|| solver.largest(shape, region), |ready| ready.largest(shape))?;
                Solved::new([largest_row(&largest)], largest.stats())
            }
            Task::Fit => {
                let verdict =
                    prepared().map_or_else(|| solver.fit(shape, region), |ready| ready.fit(shape))?;
                let mut answer = fit_row(&verdict);
                if self.has_margin && verdict.fits() == Some(false) {
                    answer.fits_without_margin = self.fits_without_margin(shape, region);
                }
                Solved::new([answer], verdict.stats())
            }
            Task::Profile { step } => {
                let points = solver.profile(shape, region, step)?;
                let outline = self.has_outlines.then(|| shape.outline().points());
                Solved::new(points.iter().map(|point| profile_row(point, outline)), &Stats::default())
            }
            Task::FourContacts => four_contact_rows(&solver.four_contacts(shape, region)?),
            Task::CountFourContacts => {
                let list = solver.four_contacts(shape, region)?;
                let (counted, is_incomplete) = (list.placements().len(), !list.is_complete());
                Solved { counted, is_incomplete, ..Solved::new([], list.stats()) }
            }
        })
    }

    fn fits_without_margin(&self, shape: &Shape, region: &Region) -> Option<bool> {
        self.solver.clone().margin(0.0).fit(shape, region).ok()?.fits()
    }
}

fn fault(error: &Error) -> Fault {
    Fault::new(error.code(), error.to_string())
}

fn placed(placement: Placement, polygon: &[Point], contacts: &[Contact], part: Option<usize>) -> Answer {
    let element = |feature| match feature {
        Feature::Vertex(index) => Element::Vertex(index),
        Feature::Edge(index) => Element::Edge(index),
    };
    let contact = |contact: &Contact| {
        let ring = RingId { part: contact.part, ring: contact.ring };
        pc_io::Contact::new(element(contact.shape), ring, element(contact.container))
    };
    let mut answer = Answer::default();
    answer.scale = Some(placement.scale());
    answer.placement = Some(placement);
    answer.polygon = Some(polygon.to_vec());
    answer.contacts = Some(contacts.iter().map(contact).collect());
    answer.part = part;
    answer
}

fn largest_row(largest: &Largest) -> Answer {
    let copy = |placement| placed(placement, largest.polygon(), largest.contacts(), largest.part());
    let mut answer = largest.placement().map(copy).unwrap_or_default();
    answer.scale = Some(largest.scale());
    answer.upper_bound = Some(largest.upper_bound()).filter(|bound| bound.is_finite());
    answer.optimal = Some(largest.is_optimal());
    answer.tolerance = Some(largest.tolerance());
    answer.reason = largest.reason().map(Reason::name);
    answer.hulled = Some(largest.is_hulled());
    answer.algorithm = Some(largest.algorithm().name());
    answer
}

fn fit_row(verdict: &Verdict) -> Answer {
    let mut answer = Answer::default();
    match verdict {
        Verdict::Fits(fit) => {
            answer = placed(fit.placement(), fit.polygon(), fit.contacts(), Some(fit.part()));
            answer.tight = Some(fit.is_tight());
            answer.clearance = Some(fit.clearance());
        }
        Verdict::DoesNotFit(_) => {}
        Verdict::Undecided(doubt) => answer.reason = Some(doubt.reason().name()),
    }
    answer.fits = verdict.fits();
    answer.upper_bound = verdict.upper_bound();
    answer.tolerance = Some(verdict.tolerance());
    answer.hulled = Some(verdict.is_hulled());
    answer.algorithm = Some(verdict.algorithm().name());
    answer
}

fn profile_row(point: &ProfilePoint, outline: Option<&[Point]>) -> Answer {
    let no_room = Placement::new(0.0, point.angle(), Point::ORIGIN).mirrored(point.is_mirrored());
    let place =
        |(placement, outline): (Placement, &[Point])| outline.iter().map(|&p| placement.apply(p)).collect();
    let mut answer = Answer::default();
    answer.scale = Some(point.scale());
    answer.placement = Some(point.placement().unwrap_or(no_room));
    answer.polygon = point.placement().zip(outline).map(place);
    answer
}

fn four_contact_rows(list: &FourContacts) -> Solved {
    let row = |copy: &ContactCopy| {
        let mut answer = placed(copy.placement(), copy.polygon(), copy.contacts(), Some(0));
        answer.degenerate = Some(copy.is_degenerate());
        answer.reason = (!list.is_complete()).then_some(Reason::WorkLimit.name());
        answer.hulled = Some(false);
        answer.algorithm = Some(Algorithm::ChanHair.name());
        answer
    };
    Solved {
        is_incomplete: !list.is_complete(),
        ..Solved::new(list.placements().iter().map(row), list.stats())
    }
}
