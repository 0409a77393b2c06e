//! All the solves that one row takes, within one budget of work.

use std::iter::repeat_n;

use itertools::Itertools;
use pc_io::RecordError;
use pc_solver::{Error, Reason, Stats, chan_hair};

use super::curves::reconcile;
use super::finding::Finding;
use super::problem::Problem;
use super::solved::Solved;
use crate::options::Task;
use crate::prepare::container::PreparedContainer;
use crate::prepare::rules::{Rules, about};
use crate::prepare::shape::PreparedShape;
use crate::refusal::from_solver;
use crate::row::Schema;

/// The rows of a profile that are made at once weigh about as much as so many vertices, and each row as 50 more.
const PROFILE_VERTICES: usize = 50_000;

/// The steps that one row may take, and the work that has been done for it.
pub(crate) struct Budget {
    limit: u64,
    pub stats: Stats,
}

impl Budget {
    pub(crate) fn of(rules: &Rules) -> Self {
        Self { limit: rules.solver.steps_allowed(), stats: Stats::default() }
    }

    fn left(&self) -> u64 {
        self.limit.saturating_sub(self.stats.count("steps"))
    }
}

/// One shape in one container. A rectangle has no shape.
pub(crate) struct Pair<'a> {
    pub(super) rules: &'a Rules,
    pub(super) schema: Schema,
    pub(super) shape: Option<&'a PreparedShape>,
    pub(super) container: &'a PreparedContainer,
    pub(super) budget: &'a mut Budget,
}

impl<'a> Pair<'a> {
    /// Replaces the row of `solved`, which only names the pair, by the rows of the answer.
    pub(super) fn answer(mut self, solved: &mut Solved) -> Result<(), RecordError> {
        if self.shape.is_none() != (self.schema.task == Task::Rectangle) {
            return Err(RecordError::unsupported("a rectangle takes no shape, and all else takes one"));
        }
        let (problem, findings) = if self.schema.is_list() || self.schema.case.is_some() {
            let problem = Problem::for_copy(self.shape, self.container)?;
            let findings = self.list(&problem, solved).map_err(|error| self.blame(error))?;
            (problem, findings)
        } else {
            let (problem, mut finding) = self.prove()?;
            if finding.claims.fits == Some(false) && self.rules.has_distances() {
                finding.claims.fits_without_margin = self.fits_unhindered();
            }
            solved.backdrop.touching_scale = finding.touching_scale;
            (problem, vec![finding])
        };
        solved.backdrop.shape_polygons = problem.shape.and_then(|(local, _)| local.flat.clone().ok());
        solved.backdrop.obstacles = problem.space.obstacles.clone();
        let count = findings.len();
        let names = solved.rows.pop().into_iter().flat_map(|named| repeat_n(named, count));
        solved.copies.clear();
        for (mut finding, named) in findings.into_iter().zip(names) {
            finding.claims.name_like(named);
            solved.copies.push(finding.locate(&problem));
            solved.rows.push(*finding.claims);
        }
        Ok(())
    }

    /// The `fits` and the `reason` of its row, without the cost of the rest.
    pub(crate) fn decide(mut self) -> Result<(Option<bool>, Option<Reason>), RecordError> {
        self.schema.is_roomiest = false;
        self.prove().map(|(_, finding)| (finding.claims.fits, finding.claims.reason))
    }

    /// Whether a pair that does not fit would with no margin and no obstacles.
    pub(crate) fn fits_unhindered(mut self) -> Option<bool> {
        self.schema.is_roomiest = false;
        let (shape, container, has_curves) = (self.shape, self.container, self.curve_tolerance().is_some());
        let mut fits = |problem: Result<Problem, RecordError>| {
            let Some(bare) = problem.ok()?.unhindered() else { return Some(false) };
            let fits = self.ask(&bare, self.budget.left()).ok()?.claims.fits;
            fits.filter(|&fits| bare.is_faithful || !fits)
        };
        let proved = fits(Problem::for_bound(shape, container, false));
        proved.or_else(|| has_curves.then(|| fits(Problem::for_copy(shape, container)))?.filter(|&fits| fits))
    }

    /// The sum of the tolerances with which the shape, the container and its obstacles were flattened, if any has curves.
    fn curve_tolerance(&self) -> Option<f64> {
        let of_shape = self.shape.and_then(|shape| shape.inner.as_ref()).map(|inner| inner.tolerance);
        let of_container = self.container.outer.iter().flat_map(|outer| outer.tolerances).flatten();
        of_shape.into_iter().chain(of_container).sum1()
    }

    /// What can be proved of it, curves and all, and the problem in which that was found.
    fn prove(&mut self) -> Result<(Problem<'a>, Finding), RecordError> {
        let (problem, tolerance) = (Problem::for_copy(self.shape, self.container)?, self.curve_tolerance());
        // The bound on a largest copy among curves takes a second solve, for which half of the steps are kept.
        let solves = if tolerance.is_some() && !self.schema.is_decision { 2 } else { 1 };
        let finding = self.ask(&problem, self.budget.left() / solves).map_err(|error| self.blame(error))?;
        let Some(tolerance) = tolerance else { return Ok((problem, finding)) };
        let has_obstacles = !problem.space.obstacles.is_empty();
        Ok(reconcile((problem, finding), tolerance, |least| {
            let problem = Problem::for_bound(self.shape, self.container, has_obstacles).ok()?;
            let problem = problem.eroded(least, &self.rules.limits);
            self.ask(&problem, self.budget.left()).ok().map(|finding| (problem, finding))
        }))
    }

    /// Solves one problem within so many `steps`.
    fn ask(&mut self, problem: &Problem, steps: u64) -> Result<Finding, Error> {
        let (schema, container, solver) = (self.schema, problem.container, || problem.solver(steps));
        let Some((_, shape)) = problem.shape else {
            let rectangle = solver().rectangle(container, &self.rules.limits.scaled(problem.shrinkage))?;
            self.budget.stats += rectangle.stats();
            return Ok(Finding::of_rectangle(schema, &rectangle, problem.shrinkage));
        };
        let placed = problem.core.as_ref().unwrap_or(shape);
        let prepared = (!schema.is_roomiest).then(|| problem.prepared(steps)).flatten();
        if schema.is_decision {
            let direct =
                || if schema.is_roomiest { solver().roomiest(true) } else { solver() }.fit(placed, container);
            let verdict = prepared.map_or_else(direct, |prepared| prepared.fit(placed))?;
            self.budget.stats += verdict.stats();
            return Ok(Finding::of_fit(schema, shape, &verdict, problem.core.is_some()));
        }
        let largest =
            prepared.map_or_else(|| solver().largest(placed, container), |own| own.largest(placed))?;
        self.budget.stats += largest.stats();
        Ok(Finding::of_largest(schema, shape, &largest))
    }

    /// The answers that come with no bound. They are for the first approximation alone.
    fn list(&mut self, problem: &Problem, solved: &mut Solved) -> Result<Vec<Finding>, Error> {
        let Some((_, shape)) = problem.shape else { return Ok(Vec::new()) };
        let (schema, options, solver) =
            (self.schema, &self.rules.options, problem.solver(self.budget.left()));
        if let Some(case) = schema.case {
            let best = chan_hair::best(&solver, case, shape, problem.container)?;
            self.budget.stats += best.stats();
            return Ok(vec![Finding::of_case(schema, shape, &best)]);
        }
        if schema.task == Task::Profile {
            let mut points = solver.profile(shape, problem.container, options.step.unwrap_or(1.0))?;
            solved.is_incomplete = points.pop_if(|last| last.reason().is_some()).is_some();
            let vertices: usize = shape.rings().iter().map(|ring| ring.points().len()).sum();
            solved.rest = points.split_off(points.len().min(PROFILE_VERTICES.div_ceil(vertices + 50)));
            return Ok(points.iter().map(|point| Finding::of_profile(schema, shape, point)).collect());
        }
        let list = solver.four_contacts(shape, problem.container)?;
        self.budget.stats += list.stats();
        solved.is_incomplete = !list.is_complete();
        solved.counted = if options.count { list.placements().len() } else { 0 };
        Ok(Finding::of_four_contacts(schema, shape, &list).take_while(|_| !options.count).collect())
    }

    /// The error of a row for which the solver has failed.
    fn blame(&self, error: Error) -> RecordError {
        about("container", &self.container.record, from_solver(error))
    }
}
