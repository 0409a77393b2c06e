//! The loops above the engines: over the container's parts, the mirror and the engines themselves.
//! They share the best scale so far.

mod fit;
mod four_contacts;
mod largest;
mod profile;

use itertools::Itertools;
use pc_geom::{Bounds, Ring};

pub use four_contacts::{Best, ContactCopy, FourContacts};
pub use profile::ProfilePoint;

use crate::angle_search::AngleSearch;
use crate::cell_search::{CellSearch, Gauge};
use crate::certify::{Certifier, Placed};
use crate::chan_hair::ChanHair;
use crate::engine::{Engine, Goal, Record};
use crate::input::{ContainerRef, ShapeRef};
use crate::numeric::EPS;
use crate::outcome::{Evidence, Found};
use crate::piece::Piece;
use crate::precision::Precision;
use crate::room::Room;
use crate::site::{Groundwork, Site};
use crate::stats::Work;
use crate::symmetry::Symmetry;
use crate::{Algorithm, Error, Reason, Solver, touching};

/// A question's options, shape and container.
#[derive(Debug)]
pub(crate) struct Plan<'a> {
    pub(crate) solver: &'a Solver,
    pub(crate) shape: ShapeRef<'a>,
    pub(crate) container: ContainerRef<'a>,
    /// One for each part.
    pub(crate) groundwork: &'a [Groundwork],
}

/// Sets the goal, in the world's scales, for a search in which a copy of scale 1 has this precision.
type Aim<'a> = &'a dyn Fn(&Precision) -> Goal;

/// The search of one site with one piece.
#[derive(Debug)]
struct Attempt<'a> {
    site: Site<'a>,
    piece: Piece,
    record: Record,
    /// That of the best pose.
    precision: Precision,
    algorithm: Algorithm,
    /// In the world's scales, and true of the shape itself.
    bound: f64,
}

/// What all the attempts came to.
#[derive(Debug)]
struct Survey<'a> {
    /// The attempt that found the best pose.
    leader: Option<Attempt<'a>>,
    /// In the world's scales.
    bound: f64,
    /// Whether every part is proved to fall short of its goal's least scale.
    falls_short: bool,
    algorithm: Algorithm,
    work: Work,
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

    /// Searches every part that could matter, the most promising first. `plain` is the goal at perfect precision.
    fn survey(&self, plain: Goal, aim: Aim) -> Result<Survey<'a>, Error> {
        let sites = (0..self.container.part_count()).map(|part| self.site(part));
        let sites = sites.map(|site| (self.area_bound(&site), site)).sorted_by(|a, b| b.0.total_cmp(&a.0));
        let work = Work::new(self.solver.work_limit);
        let mut survey =
            Survey { leader: None, bound: 0.0, falls_short: true, algorithm: Algorithm::Auto, work };
        let mut too_thin = None;
        for (area_bound, site) in sites {
            survey.name_engine(self.engine_for(&site));
            let is_done = survey.leader.as_ref().is_some_and(|leader| leader.record.is_satisfied());
            // `fit` must not refuse by area what it would accept within a raised tolerance.
            if is_done || area_bound < plain.cutoff(survey.top()).min(survey.top().max(0.5 * plain.least)) {
                survey.admit_bound(area_bound, plain.least);
                continue;
            }
            for piece in self.pieces() {
                match self.attempt(site, piece, aim, survey.top(), &mut survey.work) {
                    Ok(Some(attempt)) => {
                        survey.admit(Attempt { bound: attempt.bound.min(area_bound), ..attempt });
                    }
                    Ok(None) => {}
                    // One sliver among several parts does not spoil the others.
                    Err(error) => {
                        survey.admit_bound(area_bound, plain.least);
                        too_thin = too_thin.or(Some(error));
                    }
                }
            }
        }
        too_thin.filter(|_| survey.leader.is_none() && !survey.falls_short).map_or(Ok(survey), Err)
    }

    /// The engine that starts on a site.
    fn engine_for(&self, site: &Site) -> Algorithm {
        match self.solver.algorithm {
            _ if self.solver.uses_cells(site) => Algorithm::CellSearch,
            Algorithm::Auto => Algorithm::AngleSearch,
            named => named,
        }
    }

    /// The scale at which the shape would have the site's whole area.
    fn area_bound(&self, site: &Site) -> f64 {
        let error = |ring: &Ring| {
            let size = ring.bounds().size();
            4.0 * EPS * (ring.corners().len() as f64 + 4.0) * (size.x * size.y)
        };
        let holes: f64 = site.rings[1..].iter().map(|hole| hole.area() - error(hole)).sum();
        let most = (site.rings[0].area() + error(&site.rings[0]) - holes) * (1.0 + 1e-9);
        let least = self.shape.outline.area() - error(self.shape.outline);
        if most.is_normal() && least.is_normal() && least > 0.0 {
            most.sqrt() / least.sqrt()
        } else {
            f64::INFINITY
        }
    }

    /// Searches one site with one piece, which has to beat the world's scale `known`. `None` means no room.
    fn attempt(
        &self,
        site: Site<'a>,
        piece: Piece,
        aim: Aim,
        known: f64,
        work: &mut Work,
    ) -> Result<Option<Attempt<'a>>, Error> {
        let to_local = piece.unit / site.frame.unit();
        if !to_local.is_normal() || !to_local.recip().is_normal() {
            return Err(Error::OutOfRange);
        }
        let start = |precision: &Precision| Record::new(aim(precision).times(to_local), known * to_local);
        if self.solver.uses_cells(&site) {
            let gauge = Gauge::new(&piece)?;
            let precision_at = |scale: f64| Precision::for_inradius(&site, scale * gauge.inradius());
            let mut record = start(&precision_at(to_local));
            let mut bound = self.run(&CellSearch::new(&site, &gauge)?, &piece, &mut record, work);
            if !self.shape.is_convex && site.convex.is_none() {
                bound = self.bound_in_hull(&site, &piece, record.goal(), work)?;
            }
            let (precision, algorithm) = (precision_at(record.top()), Algorithm::CellSearch);
            return Ok(Some(Attempt { site, piece, record, precision, algorithm, bound: bound / to_local }));
        }
        let Some(room) = site.room()? else { return Ok(None) };
        let precision = Precision::in_room(&site, &room, &piece);
        let mut record = start(&precision);
        let (bound, algorithm) = self.search_room(&room, &piece, &mut record, work);
        Ok(Some(Attempt { site, piece, record, precision, algorithm, bound: bound / to_local }))
    }

    /// A bound that is true of a shape with dents: in the container's hull, it does no better than its own hull.
    fn bound_in_hull(&self, site: &Site, piece: &Piece, goal: Goal, work: &mut Work) -> Result<f64, Error> {
        let search = |room| self.run(&AngleSearch(&room), piece, &mut Record::new(goal, 0.0), work);
        Ok(site.room()?.map_or(0.0, search))
    }

    /// Runs the convex engines, and returns the bound and the engine that had the last word.
    fn search_room(
        &self,
        room: &Room,
        piece: &Piece,
        record: &mut Record,
        work: &mut Work,
    ) -> (f64, Algorithm) {
        let paper = ChanHair::new(room, self.solver);
        let wedges = self.solver.rotation.wedges();
        let allowance = match self.solver.algorithm {
            Algorithm::ChanHair => return (paper.search(piece, wedges, record, work), Algorithm::ChanHair),
            Algorithm::Auto => paper.expected_steps(piece),
            _ => u64::MAX,
        };
        // To hand over is worth it only if the other engine could then finish.
        let allowance = if allowance < work.remaining() / 2 { allowance } else { work.remaining() };
        let mut first = Work::new(allowance);
        let bound = self.run(&AngleSearch(room), piece, record, &mut first);
        work.stats += &first.stats;
        if first.ran_out && work.may_continue() {
            (bound.min(paper.search(piece, wedges, record, work)), Algorithm::ChanHair)
        } else {
            (bound, Algorithm::AngleSearch)
        }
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

    fn certifier<'b>(&'b self, leader: &'b Attempt) -> Certifier<'b> {
        let Attempt { site, piece, precision, .. } = leader;
        Certifier {
            site,
            piece,
            outline: self.shape.outline.points(),
            precision: *precision,
            coarseness: leader.coarseness(),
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
        match () {
            () if survey.work.ran_out => Reason::WorkLimit,
            () if self.is_hulled() && has_dents() => Reason::Hull,
            () => Reason::Rounding,
        }
    }
}

impl Attempt<'_> {
    /// The world's scale for a local one.
    fn to_world(&self, scale: f64) -> f64 {
        scale * (self.site.frame.unit() / self.piece.unit)
    }

    /// How far the best pose may be from a local optimum, relatively, beyond rounding.
    fn coarseness(&self) -> f64 {
        if self.algorithm == Algorithm::CellSearch { self.record.goal().gap.min(1e-6) } else { 0.0 }
    }

    /// A certified copy, with its contacts.
    fn found(&self, placed: Placed) -> Found {
        /// Within this much of the copy's size, near counts as touching.
        const TOUCHING: f64 = 1e-9;
        let size = Bounds::of(placed.polygon.iter().copied()).size().length();
        let tolerance =
            2.0 * placed.retreat + (TOUCHING + self.coarseness()) * size + 4.0 * self.site.rounding();
        let contacts = touching::contacts(&self.site, &placed.polygon, tolerance);
        Found { placement: placed.placement, polygon: placed.polygon, contacts, part: self.site.part }
    }
}

impl<'a> Survey<'a> {
    /// The greatest scale found, in the world.
    fn top(&self) -> f64 {
        self.leader.as_ref().map_or(0.0, |leader| leader.to_world(leader.record.top()))
    }

    fn name_engine(&mut self, algorithm: Algorithm) {
        if self.algorithm == Algorithm::Auto {
            self.algorithm = algorithm;
        }
    }

    fn admit_bound(&mut self, bound: f64, least: f64) {
        self.bound = self.bound.max(bound);
        self.falls_short &= bound < least;
    }

    /// Takes in an attempt. An earlier one keeps the lead in a tie, so an unmirrored copy beats its mirror image.
    fn admit(&mut self, attempt: Attempt<'a>) {
        let goal = attempt.record.goal();
        self.admit_bound(attempt.bound, attempt.to_world(goal.least));
        let was_done = self.leader.as_ref().is_some_and(|leader| leader.record.is_satisfied());
        let beats_leader = attempt.to_world(attempt.record.top()) > self.top() * (1.0 + goal.tie());
        if attempt.record.best().is_some() && beats_leader && !was_done {
            self.leader = Some(attempt);
        }
    }
}
