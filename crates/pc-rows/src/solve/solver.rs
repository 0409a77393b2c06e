//! Asks the solver about one pair.

use std::sync::Arc;

use itertools::Itertools;
use pc_geom::Shape;
use pc_solver::chan_hair::{self, Case};
use pc_solver::{Error, ProfilePoint, Reason, RectangleLimits, Rotation, Solver, Stats, Verdict};

use super::align;
use super::curved::{RelaxedPair, reconcile};
use super::figure::Figure;
use super::operand::{Container, Operand};
use super::pair::Pair;
use super::rules::Rules;
use super::setting::Setting;
use super::site::Site;
use crate::model::fault::Fault;
use crate::model::units::Unit;
use crate::obstacles::layer::Layer;
use crate::rows::row::{Question, Row, Schema};

/// The rows of a profile that are made at once weigh about as much as so many vertices, and each row as 50 more.
const PROFILE_VERTICES: usize = 50_000;

/// A question with its arguments.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Task {
    /// The largest copy.
    Largest,
    /// The largest copy of one contact case of Chan and Hair's algorithm.
    LargestOfCase(Case),
    /// Whether the shape fits at its own size.
    Fit,
    /// The rectangle of greatest area, or whether there is room for the area that the limits name. It takes no shape.
    Rectangle(RectangleLimits),
    /// The largest scale at each rotation.
    Profile {
        /// Degrees from one rotation to the next.
        step: f64,
    },
    /// Every placement with four vertices on the boundary.
    FourContacts,
    /// The number of those placements, without their rows.
    CountFourContacts,
}

/// The rows of one pair: one row, or a list for a profile and for four contacts.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Solved {
    /// If either operand is bad, one error row.
    pub rows: Vec<Row>,
    /// The rest of a profile that is too long to hold as rows. [`RowSolver::profile_row`] makes them one at a time.
    pub rest: Vec<ProfilePoint>,
    /// Whether the rows are a list that was cut off at the work limit.
    pub is_incomplete: bool,
    /// Placements that were counted and not listed.
    pub counted: usize,
    /// The operations that all of it took.
    pub stats: Stats,
}

impl Solved {
    fn new(rows: impl IntoIterator<Item = Row>, stats: &Stats) -> Self {
        Self { rows: rows.into_iter().collect(), stats: stats.clone(), ..Self::default() }
    }
}

/// Answers one question for any number of pairs. It can be shared between threads.
#[derive(Clone, Debug)]
#[must_use]
pub struct RowSolver {
    task: Task,
    solver: Solver,
    rules: Rules,
    is_roomiest: bool,
    has_chosen_tolerance: bool,
    has_stats: bool,
    has_profile_copies: bool,
}

impl RowSolver {
    /// Answers `task` with the options of `solver`. Those that have a method here must be given to that.
    pub fn new(task: Task, solver: Solver) -> Self {
        Self {
            task,
            solver,
            rules: Rules::default(),
            is_roomiest: false,
            has_chosen_tolerance: false,
            has_stats: false,
            has_profile_copies: true,
        }
    }

    /// Sets the distance to keep from the boundary, in the containers' unit. A shape that does not fit is then tried without it too.
    pub fn margin(mut self, margin: impl Into<Option<f64>>) -> Self {
        self.rules.margin = margin.into();
        self
    }

    /// Takes each container's margin from this property. A value that names no unit is in that of the property's name,
    /// else in `bare_unit`, else in the container's. Where it is blank, the [margin](Self::margin) holds if one is set.
    pub fn margin_field(mut self, field: Option<&str>, bare_unit: Option<Unit>) -> Self {
        self.rules.margin_field = field.map(|field| (field.to_owned(), bare_unit));
        self
    }

    /// Adds a layer of obstacles. Contacts name it by the number of those that were added before it.
    pub fn avoid(mut self, layer: impl Into<Arc<Layer>>) -> Self {
        self.rules.layers.push(layer.into());
        self
    }

    /// Allows only these turns, unless that is to be the default.
    pub fn rotation(mut self, rotation: Option<Rotation>) -> Self {
        self.rules.rotation = rotation;
        self
    }

    /// Takes each shape's turns from this property, where it is not blank.
    pub fn rotation_field(mut self, field: Option<&str>) -> Self {
        self.rules.rotation_field = field.map(str::to_owned);
        self
    }

    /// Whether turns are [counted from the container's long side](Rotation::aligned_with). By default they are then
    /// the quarter turns.
    pub fn aligned(mut self, is_aligned: bool) -> Self {
        self.rules.is_aligned = is_aligned;
        self
    }

    /// Whether a fit is to be the copy [with the most room](Solver::roomiest).
    pub fn roomiest(self, is_roomiest: bool) -> Self {
        Self { is_roomiest, ..self }
    }

    /// Sets the relative gap at which a search for the largest may stop, unless that is to be the default.
    pub fn tolerance(self, tolerance: Option<f64>) -> Self {
        let Some(tolerance) = tolerance else { return self };
        Self { solver: self.solver.tolerance(tolerance), has_chosen_tolerance: true, ..self }
    }

    /// Whether rows have the field `stats`.
    pub fn stats(self, has_stats: bool) -> Self {
        Self { has_stats, ..self }
    }

    /// Whether the rows of a profile have their polygons, which take the shape's size for each angle.
    pub fn profile_copies(self, has_profile_copies: bool) -> Self {
        Self { has_profile_copies, ..self }
    }

    /// Which fields its rows have.
    pub fn schema(&self) -> Schema {
        let question = match self.task {
            Task::Largest | Task::LargestOfCase(_) => Question::Largest,
            Task::Fit => Question::Fit,
            Task::Rectangle(limits) if limits.has_area() => Question::RectangleFit,
            Task::Rectangle(_) => Question::Rectangle,
            Task::Profile { .. } => Question::Profile,
            Task::FourContacts | Task::CountFourContacts => Question::FourContacts,
        };
        Schema {
            question,
            has_stats: self.has_stats,
            has_obstacles: !self.rules.layers.is_empty(),
            is_roomiest: self.is_roomiest,
            is_assignment: false,
        }
    }

    /// The rows of `shape` in `container`; for a rectangle, give `None` as the shape.
    ///
    /// An operand must not go to solvers with different options, and a container's figure must not be asked for first.
    pub fn solve<'a>(
        &self,
        shape: impl Into<Option<&'a Operand<Shape>>>,
        container: &Operand<Container>,
    ) -> Solved {
        let shape = shape.into();
        let mut solved = self.solve_polygons(shape, container, None);
        if let Some(tolerance) = self.curve_tolerance(shape, container) {
            let relaxed = |least: f64| {
                let pair = self.relaxed(shape, container)?;
                pair.proven(self.solve_polygons(pair.shape, pair.container, Some(least)).rows.pop()?)
            };
            solved.rows = solved.rows.into_iter().map(|row| reconcile(row, tolerance, relaxed)).collect();
        }
        solved
    }

    /// The row for one of the [rest](Solved::rest) of the profile of this pair.
    pub fn profile_row(
        &self,
        shape: &Operand<Shape>,
        container: &Operand<Container>,
        point: &ProfilePoint,
    ) -> Row {
        let pair = self.pair(Some(shape), container, false);
        let row = |shape| pair.profile_row(shape, point, self.has_profile_copies);
        shape.valid().map_or_else(|fault| pair.error_row(&fault), row)
    }

    /// What is wrong with a shape, whatever the container.
    pub fn shape_fault(&self, shape: &Operand<Shape>) -> Option<Fault> {
        shape.valid().and_then(|_| self.rotation_of(shape)).err()
    }

    /// What is wrong with a container, whatever the shape.
    pub(crate) fn container_fault(&self, container: &Operand<Container>) -> Option<Fault> {
        self.site(container, false).err()
    }

    pub(crate) fn error_row(&self, container: &Operand<Container>, fault: &Fault) -> Row {
        self.pair(None, container, false).error_row(fault)
    }

    /// The `fits` and the `reason` of a row of `fit`, without the cost of the rest.
    pub(crate) fn decide(
        &self,
        shape: &Operand<Shape>,
        container: &Operand<Container>,
    ) -> Result<(Option<bool>, Option<Reason>), Fault> {
        let decide = |shape: &Operand<Shape>, container: &Operand<Container>, is_relaxed| {
            let setting = self.setting(Some(shape), container, is_relaxed)?.eroded(1.0, None);
            let verdict = setting.fit(shape.valid()?);
            Ok::<_, Fault>(match verdict.map_err(|error| container.with_context(Fault::from(&error)))? {
                Verdict::Fits(_) if !setting.is_faithful() => (None, Some(Reason::Rounding)),
                Verdict::Undecided(doubt) => (None, Some(doubt.reason())),
                verdict => (verdict.fits(), None),
            })
        };
        match decide(shape, container, false)? {
            (Some(false), _) | (None, Some(Reason::Rounding | Reason::Tie))
                if self.curve_tolerance(Some(shape), container).is_some() =>
            {
                let Some(pair) = self.relaxed(Some(shape), container) else {
                    return Ok((None, Some(Reason::Rounding)));
                };
                let (fits, reason) = decide(pair.shape.unwrap_or(shape), pair.container, true)?;
                Ok(if pair.proves(fits) == fits { (fits, reason) } else { (None, Some(Reason::Rounding)) })
            }
            strict => Ok(strict),
        }
    }

    /// For a shape that fits none of the `containers`, whether it would fit one with no margin and no obstacles.
    pub(crate) fn fits_any_unhindered<'a>(
        &self,
        shape: &Operand<Shape>,
        containers: impl Iterator<Item = &'a Operand<Container>>,
    ) -> Option<bool> {
        let fits = |container: &Operand<Container>| {
            self.relaxed(Some(shape), container)?;
            let pair = RelaxedPair::new(Some(shape), container, false);
            let setting = self.setting(pair.shape, pair.container, false).ok()?;
            pair.proves(setting.unhindered().map_or(Some(false), |bare| bare.fit(bare.shape?).ok()?.fits()))
        };
        let mut answer = self.rules.has_distances().then_some(Some(false))?;
        for fits in containers.map(fits) {
            if fits == Some(true) {
                return fits;
            }
            answer = answer.and(fits);
        }
        answer
    }

    fn rotation_of(&self, shape: &Operand<Shape>) -> Result<Option<Rotation>, Fault> {
        self.rules.rotation_of(shape.record()).map_err(|fault| shape.with_context(fault))
    }

    /// The sum of those with which the shape, the container and its obstacles were flattened, if any has curves.
    fn curve_tolerance(&self, shape: Option<&Operand<Shape>>, container: &Operand<Container>) -> Option<f64> {
        let records = shape.map(Operand::record).into_iter().chain([container.record()]);
        let own = records.flat_map(|record| &record.relaxed).map(|relaxed| relaxed.tolerance);
        let of_obstacles = self.site(container, false).map(|site| site.curve_tolerance);
        own.chain(of_obstacles.ok().filter(|&tolerance| tolerance > 0.0)).sum1()
    }

    fn relaxed<'a>(
        &self,
        shape: Option<&'a Operand<Shape>>,
        container: &'a Operand<Container>,
    ) -> Option<RelaxedPair<'a>> {
        let site = self.site(container, false).ok()?;
        let pair = RelaxedPair::new(shape, container, !site.obstacles.is_empty());
        // Both pairs must allow the same turns.
        if let Ok(relaxed) = self.checked(pair.container).1 {
            relaxed.direction.get_or_init(|| site.direction);
        }
        Some(pair)
    }

    fn checked<'a>(&self, container: &'a Operand<Container>) -> (&'a Figure, Result<&'a Container, Fault>) {
        let surround = || self.rules.reach(self.rules.margin_of(container.record()).unwrap_or(0.0));
        (&container.checked_with(surround).0, container.valid())
    }

    fn site<'a>(&self, container: &'a Operand<Container>, is_relaxed: bool) -> Result<&'a Site, Fault> {
        let (figure, valid) = self.checked(container);
        let Container { bare, sites, direction } = valid?;
        let own_direction =
            || if self.rules.is_aligned { align::direction(figure, bare.region()) } else { 0.0 };
        let site = || {
            let direction = *direction.get_or_init(own_direction);
            Site::new(&self.rules, &self.solver, figure, bare.region(), direction, is_relaxed).map(Box::new)
        };
        sites[usize::from(is_relaxed)]
            .get_or_init(site)
            .as_deref()
            .map_err(|fault| container.with_context(fault.clone()))
    }

    fn pair<'a>(
        &self,
        shape: Option<&'a Operand<Shape>>,
        container: &'a Operand<Container>,
        is_relaxed: bool,
    ) -> Pair<'a> {
        Pair { schema: self.schema(), shape, container, site: self.site(container, is_relaxed).ok() }
    }

    fn setting<'a>(
        &self,
        shape: Option<&'a Operand<Shape>>,
        container: &'a Operand<Container>,
        is_relaxed: bool,
    ) -> Result<Setting<'a>, Fault> {
        let valid_shape = shape.map(Operand::valid).transpose()?;
        let rotation = shape.map(|shape| self.rotation_of(shape)).transpose()?.flatten();
        let site = self.site(container, is_relaxed)?;
        Ok(Setting::new(valid_shape, rotation, &container.valid()?.bare, site, container.is_shared()))
    }

    fn solve_polygons(
        &self,
        shape: Option<&Operand<Shape>>,
        container: &Operand<Container>,
        relaxed_above: Option<f64>,
    ) -> Solved {
        let pair = self.pair(shape, container, relaxed_above.is_some());
        let limits = if let Task::Rectangle(limits) = self.task { Some(limits) } else { None };
        let solved = self.setting(shape, container, relaxed_above.is_some()).and_then(|setting| {
            let setting = setting.eroded(relaxed_above.unwrap_or(0.0), limits);
            let solved =
                self.ask(&pair, setting).map_err(|error| container.with_context(Fault::from(&error)))?;
            solved.ok_or_else(|| Fault::unsupported("only a rectangle is found with no shape"))
        });
        solved.unwrap_or_else(|fault| Solved::new([pair.error_row(&fault)], &Stats::default()))
    }

    /// `None` if the task needs a shape, and there is none.
    fn ask(&self, pair: &Pair, setting: Setting) -> Result<Option<Solved>, Error> {
        let has_chosen_tolerance = self.has_chosen_tolerance;
        // A no is asked again with nothing to keep away from, to say whether that is its cause.
        let explained = |row: Row, ask: &dyn Fn(Setting) -> Option<bool>| {
            let is_needed = row.fits == Some(false) && self.rules.has_distances();
            let without = || setting.unhindered().map_or(Some(false), ask);
            Row { fits_without_margin: is_needed.then(without).flatten(), ..row }
        };
        Ok(Some(match (self.task, setting.shape) {
            (Task::Rectangle(limits), _) => {
                let rectangle = setting.rectangle(&limits)?;
                let mut row = Row { has_chosen_tolerance, ..pair.rectangle_row(&rectangle) };
                if row.fits == Some(true) && !setting.is_faithful() {
                    row = pair.error_row(&Fault::unsupported("it may cross a curve"));
                }
                row.upper_bound = row.upper_bound.map(|bound| bound / setting.shrinkage.powi(2));
                Solved::new([explained(row, &|bare| bare.rectangle(&limits).ok()?.fits())], rectangle.stats())
            }
            (_, None) => return Ok(None),
            (Task::Largest, Some(shape)) => {
                let largest = setting.largest(shape)?;
                Solved::new(
                    [Row { has_chosen_tolerance, ..pair.largest_row(shape, &largest) }],
                    largest.stats(),
                )
            }
            (Task::LargestOfCase(case), Some(shape)) => {
                let best = chan_hair::best(&setting.solver, case, shape, setting.container)?;
                Solved::new([pair.case_row(shape, case, &best)], best.stats())
            }
            (Task::Fit, Some(shape)) => {
                let verdict = if self.is_roomiest { setting.roomiest(shape) } else { setting.fit(shape) }?;
                let row = match verdict.copy() {
                    Some(_) if !setting.is_faithful() => {
                        pair.error_row(&Fault::unsupported("it may cross a curve"))
                    }
                    _ => pair.fit_row(shape, &verdict, setting.core.is_some()),
                };
                let row = explained(row, &|bare| bare.fit(shape).ok()?.fits());
                Solved::new([row], verdict.stats())
            }
            (Task::Profile { step }, Some(shape)) => {
                let mut points = setting.solver.profile(shape, setting.container, step)?;
                let is_incomplete = points.pop_if(|last| last.reason().is_some()).is_some();
                let vertices: usize = shape.rings().iter().map(|ring| ring.points().len()).sum();
                let rest = points.split_off(points.len().min(PROFILE_VERTICES.div_ceil(vertices + 50)));
                let rows = points.iter().map(|point| pair.profile_row(shape, point, self.has_profile_copies));
                Solved { rest, is_incomplete, ..Solved::new(rows, &Stats::default()) }
            }
            (Task::FourContacts | Task::CountFourContacts, Some(shape)) => {
                let list = setting.solver.four_contacts(shape, setting.container)?;
                let (rows, counted) = match self.task {
                    Task::FourContacts => (pair.four_contact_rows(shape, &list), 0),
                    _ => (Vec::new(), list.placements().len()),
                };
                Solved { counted, is_incomplete: !list.is_complete(), ..Solved::new(rows, list.stats()) }
            }
        }))
    }
}
