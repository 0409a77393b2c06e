//! One run's solver: it prepares the records, and answers for one pair at a time.

use std::sync::Arc;

use itertools::Itertools;
use pc_crs::Crs;
use pc_io::{Input, Length, Metadata, Notice, ReadError, Record, RecordError};
use pc_solver::{Error, Reason, RectangleLimits, Solver, chan_hair};

use super::curves;
use super::finding::Finding;
pub(crate) use super::problem::Budget;
use super::problem::Problem;
use super::solved::{Backdrop, Solved};
use crate::options::{Format, Options, Role, Task};
use crate::prepare::container::PreparedContainer;
use crate::prepare::obstacles::index::ObstacleIndex;
use crate::prepare::obstacles::loader::Loader;
use crate::prepare::rules::{Rules, about};
use crate::prepare::shape::PreparedShape;
use crate::refusal::{Refusal, from_solver};
use crate::resolve::{Transforms, resolve};
use crate::row::{Row, Schema};

/// The rows of a profile that are made at once weigh about as much as so many vertices, and each row as 50 more.
const PROFILE_VERTICES: usize = 50_000;

/// A layer of polygons, lines and points that copies must keep away from.
#[expect(missing_debug_implementations, reason = "an iterator shows nothing")]
pub struct Obstacles<'a> {
    /// What it says of itself.
    pub metadata: Metadata,
    /// Its records. A contact names one by its `index`.
    pub records: Box<dyn Iterator<Item = Result<Record, ReadError>> + 'a>,
    /// The distance to keep, unless that is each container's margin.
    pub distance: Option<Length>,
}

impl Obstacles<'_> {
    /// The records of `input`, to be kept at `distance`.
    ///
    /// # Errors
    /// If its file can no longer be opened.
    pub fn of(input: Input, distance: Option<Length>) -> Result<Self, ReadError> {
        Ok(Self { metadata: input.metadata().clone(), records: Box::new(input.into_records()?), distance })
    }
}

/// Answers one question for any number of pairs. It can be shared between threads.
#[derive(Debug)]
pub struct RowSolver {
    pub(crate) rules: Rules,
    limits: RectangleLimits,
    notices: Vec<(Role, Notice)>,
}

impl RowSolver {
    /// Answers `task` with the options of `solver`, for records that are made in code. Their coordinates are plain lengths,
    /// and one that names a unit or a system gets an error row.
    pub fn new(task: Task, solver: Solver) -> Self {
        let rules = Rules { options: Options::new(task), solver, ..Rules::default() };
        Self { rules, limits: RectangleLimits::new(), notices: Vec::new() }
    }

    /// Answers what the `options` ask, for the records of these inputs; a rectangle has no shapes. It settles their units and
    /// systems, and reads the `obstacles` whole.
    ///
    /// # Errors
    /// If a unit or a system is in doubt, the options contradict each other, or an obstacle is bad.
    pub fn for_inputs(
        options: Options,
        shapes: Option<&Metadata>,
        containers: &Metadata,
        obstacles: Vec<Obstacles>,
    ) -> Result<Self, Refusal> {
        let layers = obstacles.iter().map(|layer| (&layer.metadata, layer.distance)).collect_vec();
        let Transforms { shapes, containers, obstacles: transforms } =
            resolve(&options, shapes, containers, &layers)?;
        let limits = options.limits.resolve(options.common.units, containers.unit)?;
        let measure = |length: Length| length.or(options.common.units).value_in(containers.unit);

        let (mut layers, mut notices) = (Vec::new(), Vec::new());
        for (layer, transform) in obstacles.into_iter().zip(&transforms) {
            let role = Role::Obstacles(layers.len());
            let mut loader = Loader::new(transform, &containers.system, options.curve_tolerance());
            for record in layer.records {
                let add =
                    |record| loader.add(&record).map_err(|error| ReadError::Unreadable(error.to_string()));
                record.and_then(add).map_err(|error| Refusal::Input(role, error))?;
            }
            notices.extend(loader.notice().map(|notice| (role, notice)));
            layers.push(ObstacleIndex::new(loader.store, &containers, layer.distance.map(measure)));
        }
        let (solver, margin) = (options.solver(), options.margin.map(measure));
        Ok(Self { rules: Rules { options, solver, shapes, containers, layers, margin }, limits, notices })
    }

    /// The options that it was made with.
    pub fn options(&self) -> &Options {
        &self.rules.options
    }

    /// What the user should know of how the inputs were brought together.
    pub fn notices(&self) -> &[(Role, Notice)] {
        &self.notices
    }

    /// Which fields its rows have.
    pub fn schema(&self) -> Schema {
        let Options { task, format, case, .. } = *self.options();
        Schema {
            task,
            is_decision: matches!(task, Task::Fit | Task::Assign)
                || (task == Task::Rectangle && self.limits.has_area()),
            has_stats: self.options().stats,
            has_obstacles: !self.rules.layers.is_empty(),
            is_roomiest: self.options().roomiest,
            has_chosen_tolerance: self.options().tolerance.is_some(),
            has_copies: !matches!(format, Format::Json | Format::JsonLines | Format::Svg),
            case: case.filter(|_| task == Task::Largest),
        }
    }

    /// Prepares a record of the shapes. A bad one gives an error row with every container.
    pub fn shape(&self, record: Record) -> Arc<PreparedShape> {
        Arc::new(PreparedShape::new(record, &self.rules))
    }

    /// Prepares a record of the containers. A bad one gives an error row with every shape.
    pub fn container(&self, record: Record) -> Arc<PreparedContainer> {
        Arc::new(PreparedContainer::new(record, &self.rules))
    }

    /// The rows of `shape` in `container`; for a rectangle, give `None` as the shape. One work limit covers all that they take.
    pub fn solve<'a>(
        &self,
        shape: impl Into<Option<&'a Arc<PreparedShape>>>,
        container: &Arc<PreparedContainer>,
    ) -> Solved {
        let (mut solved, mut budget) = (self.unsolved(shape.into(), Some(container)), self.budget());
        match self.answer(&mut solved, container, &mut budget) {
            Ok(()) => Solved { stats: budget.stats, ..solved },
            Err(error) => solved.fail(&error),
        }
    }

    pub(crate) fn budget(&self) -> Budget {
        Budget::of(&self.rules.solver)
    }

    /// A row that names its records, and has no answer yet.
    pub(crate) fn unsolved(
        &self,
        shape: Option<&Arc<PreparedShape>>,
        container: Option<&Arc<PreparedContainer>>,
    ) -> Solved {
        let mut row = Row { unit: self.rules.containers.unit, ..Row::new(self.schema()) };
        let mut backdrop =
            Backdrop { shape: shape.cloned(), container: container.cloned(), ..Backdrop::default() };
        if let Some(PreparedShape { record, outer, .. }) = shape.map(Arc::as_ref) {
            (row.shape, row.shape_index, row.shape_area) =
                (Some(record.id.clone()), Some(record.index), outer.area);
            backdrop.shape_polygons = outer.local.flat.clone().ok();
        }
        if let Some(PreparedContainer { record, inner, .. }) = container.map(Arc::as_ref) {
            (row.container, row.container_index) = (Some(record.id.clone()), Some(record.index));
            (row.container_area, row.crs) = (inner.area, self.rules.containers.crs.as_ref().map(Crs::name));
            row.coordinates = Some(if inner.local.is_on_ground { "lonlat" } else { "planar" });
            row.origin = inner.local.projection.as_ref().map(|projection| projection.plane_at(None).origin());
            row.repaired =
                Some(inner.local.is_repaired || shape.is_some_and(|shape| shape.outer.local.is_repaired));
            if let Ok(space) = &inner.valid {
                (backdrop.margin, backdrop.obstacles) = (space.margin, space.obstacles.clone());
            }
        }
        Solved::of_row(row, backdrop)
    }

    /// Replaces the row of `solved` by those of the answer, unless there is an error.
    fn answer(
        &self,
        solved: &mut Solved,
        container: &PreparedContainer,
        budget: &mut Budget,
    ) -> Result<(), RecordError> {
        let (shape, schema) = (solved.backdrop.shape.clone(), self.schema());
        if shape.is_none() != (schema.task == Task::Rectangle) {
            return Err(RecordError::unsupported(
                "a rectangle takes no shape, and every other task takes one",
            ));
        }
        let (problem, findings) = if schema.is_list() || schema.case.is_some() {
            let problem = Problem::for_copy(shape.as_deref(), container)?;
            let findings = self.list(&problem, solved, budget).map_err(|error| blame(container, error))?;
            (problem, findings)
        } else {
            let (problem, mut finding) =
                self.prove(shape.as_deref(), container, schema.is_roomiest, budget)?;
            if finding.claims.fits == Some(false) && self.rules.has_distances() {
                finding.claims.fits_without_margin =
                    self.fits_unhindered(shape.as_deref(), container, budget);
            }
            solved.backdrop.touching_scale = finding.touching_scale;
            (problem, vec![finding])
        };
        solved.backdrop.shape_polygons = problem.shape.and_then(|(local, _)| local.flat.clone().ok());
        solved.backdrop.obstacles = problem.space.obstacles.clone();
        let located = findings.into_iter().map(|finding| finding.located(&problem));
        (solved.rows, solved.copies) =
            located.map(|(row, copy)| (row.named_like(&solved.rows[0]), copy)).unzip();
        Ok(())
    }

    /// What can be proved of a pair, curves and all, and the problem in which it was found.
    fn prove<'a>(
        &self,
        shape: Option<&'a PreparedShape>,
        container: &'a PreparedContainer,
        is_roomiest: bool,
        budget: &mut Budget,
    ) -> Result<(Problem<'a>, Finding), RecordError> {
        let (problem, tolerance) =
            (Problem::for_copy(shape, container)?, curves::tolerance(shape, container));
        // A largest copy among curves always takes a second solve for its bound, and half of the steps are kept for that.
        let reserve = if tolerance.is_some() && !self.schema().is_decision { budget.limit / 2 } else { 0 };
        budget.limit -= reserve;
        let finding = self.ask(&problem, is_roomiest, budget).map_err(|error| blame(container, error))?;
        budget.limit += reserve;
        let Some(tolerance) = tolerance else { return Ok((problem, finding)) };
        let has_obstacles = !problem.space.obstacles.is_empty();
        Ok(curves::reconcile((problem, finding), tolerance, |least| {
            let problem =
                Problem::for_bound(shape, container, has_obstacles).ok()?.eroded(least, &self.limits);
            self.ask(&problem, is_roomiest, budget).ok().map(|finding| (problem, finding))
        }))
    }

    fn ask(&self, problem: &Problem, is_roomiest: bool, budget: &mut Budget) -> Result<Finding, Error> {
        let schema = self.schema();
        Ok(match problem.shape {
            None => {
                Finding::of_rectangle(schema, &problem.rectangle(&self.limits, budget)?, problem.shrinkage)
            }
            Some((_, shape)) if schema.is_decision => Finding::of_fit(
                schema,
                shape,
                &problem.fit(shape, is_roomiest, budget)?,
                problem.core.is_some(),
            ),
            Some((_, shape)) => Finding::of_largest(schema, shape, &problem.largest(shape, budget)?),
        })
    }

    /// The answers that come with no bound. They are for the first approximation alone.
    fn list(
        &self,
        problem: &Problem,
        solved: &mut Solved,
        budget: &mut Budget,
    ) -> Result<Vec<Finding>, Error> {
        let Some((_, shape)) = problem.shape else { return Ok(Vec::new()) };
        let (schema, solver) = (self.schema(), problem.solver(budget));
        if let Some(case) = schema.case {
            let best = chan_hair::best(&solver, case, shape, problem.container)?;
            budget.stats += best.stats();
            return Ok(vec![Finding::of_case(schema, shape, &best)]);
        }
        if schema.task == Task::Profile {
            let mut points = solver.profile(shape, problem.container, self.options().step.unwrap_or(1.0))?;
            solved.is_incomplete = points.pop_if(|last| last.reason().is_some()).is_some();
            let vertices: usize = shape.rings().iter().map(|ring| ring.points().len()).sum();
            solved.rest = points.split_off(points.len().min(PROFILE_VERTICES.div_ceil(vertices + 50)));
            return Ok(points.iter().map(|point| Finding::of_profile(schema, shape, point)).collect());
        }
        let list = solver.four_contacts(shape, problem.container)?;
        budget.stats += list.stats();
        solved.is_incomplete = !list.is_complete();
        solved.counted = if self.options().count { list.placements().len() } else { 0 };
        Ok(Finding::of_four_contacts(schema, shape, &list).take_while(|_| !self.options().count).collect())
    }

    /// The `fits` and the `reason` of a pair, without the cost of the rest of its row.
    pub(crate) fn decide(
        &self,
        shape: &PreparedShape,
        container: &PreparedContainer,
    ) -> Result<(Option<bool>, Option<Reason>), RecordError> {
        let (_, finding) = self.prove(Some(shape), container, false, &mut self.budget())?;
        Ok((finding.claims.fits, finding.claims.reason))
    }

    /// For a pair that does not fit, whether it would with no margin and no obstacles.
    pub(crate) fn fits_unhindered(
        &self,
        shape: Option<&PreparedShape>,
        container: &PreparedContainer,
        budget: &mut Budget,
    ) -> Option<bool> {
        let mut fits = |problem: Result<Problem, RecordError>| match problem.ok()?.unhindered() {
            Some(bare) => {
                self.ask(&bare, false, budget).ok()?.claims.fits.filter(|&fits| bare.is_faithful || !fits)
            }
            None => Some(false),
        };
        let proved = fits(Problem::for_bound(shape, container, false));
        let has_curves = curves::tolerance(shape, container).is_some();
        proved.or_else(|| has_curves.then(|| fits(Problem::for_copy(shape, container)))?.filter(|&fits| fits))
    }
}

/// The error of a row for which the solver has failed.
fn blame(container: &PreparedContainer, error: Error) -> RecordError {
    about("container", &container.record, from_solver(error))
}
