//! One run's solver: it prepares the records, and answers for one pair at a time.

use std::sync::Arc;

use itertools::Itertools;
use pc_crs::Crs;
use pc_io::{Input, Length, Metadata, Notice, ReadError, Record};
use pc_solver::Solver;

use super::pair::{Budget, Pair};
use super::solved::{Backdrop, Solved};
use crate::options::{Format, Options, Role, Task};
use crate::prepare::container::PreparedContainer;
use crate::prepare::obstacles::index::ObstacleIndex;
use crate::prepare::obstacles::loader::Loader;
use crate::prepare::rules::Rules;
use crate::prepare::shape::PreparedShape;
use crate::refusal::Refusal;
use crate::resolve::{Transforms, resolve};
use crate::row::{Row, Schema};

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
    /// The name of the containers' system, as every row has it.
    crs_name: Option<String>,
    notices: Vec<(Role, Notice)>,
}

impl RowSolver {
    /// Answers `task` with the options of `solver`, for records that are made in code. Their coordinates are plain lengths,
    /// and one that names a unit or a system gets an error row.
    pub fn new(task: Task, solver: Solver) -> Self {
        let rules = Rules { options: Options::new(task), solver, ..Rules::default() };
        Self { rules, crs_name: None, notices: Vec::new() }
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
        let crs_name = containers.crs.as_ref().map(Crs::name);
        Ok(Self {
            rules: Rules { options, solver, shapes, containers, layers, margin, limits },
            crs_name,
            notices,
        })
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
                || (task == Task::Rectangle && self.rules.limits.has_area()),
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

    /// The rows of `shape` in `container`, which it must have prepared itself. For a rectangle, give `None` as the shape.
    /// One work limit covers all the solves that they take.
    pub fn solve<'a>(
        &self,
        shape: impl Into<Option<&'a Arc<PreparedShape>>>,
        container: &Arc<PreparedContainer>,
    ) -> Solved {
        let (shape, mut budget) = (shape.into(), Budget::of(&self.rules));
        let mut solved = self.unsolved(shape, Some(container));
        match self.pair(shape.map(Arc::as_ref), container, &mut budget).answer(&mut solved) {
            Ok(()) => Solved { stats: budget.stats, ..solved },
            Err(error) => solved.fail(&error),
        }
    }

    pub(crate) fn pair<'a>(
        &'a self,
        shape: Option<&'a PreparedShape>,
        container: &'a PreparedContainer,
        budget: &'a mut Budget,
    ) -> Pair<'a> {
        Pair { rules: &self.rules, schema: self.schema(), shape, container, budget }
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
            (row.container_area, row.crs) = (inner.area, self.crs_name.clone());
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
}
