//! The options, and the questions that can be asked.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::model::{
    Algorithm, AsContainer, AsShape, CancelFlag, Container, ContainerRef, Error, Options, PartCache,
    RectangleLimits, Rotation,
};
use crate::query::{ContainerQuery, FourContacts, Largest, LargestRectangle, ProfilePoint, Query, Verdict};

/// Answers whether a shape goes inside a container, where, and how large it can be.
///
/// It holds only options. The answers do not depend on timing or on the number of threads.
///
/// ```
/// use pc_solver::{ConvexPolygon, Rotation, Solver};
///
/// let door = ConvexPolygon::new([[0.0, 0.0], [3.0, 0.0], [3.0, 4.0], [0.0, 4.0]])?;
/// let sheet = ConvexPolygon::new([[0.0, 0.0], [4.0, 0.0], [4.0, 3.0], [0.0, 3.0]])?;
/// assert_eq!(Solver::new().largest(&door, &sheet)?.scale(), 1.0);
/// assert_eq!(Solver::new().rotation(Rotation::NONE).largest(&door, &sheet)?.scale(), 0.75);
/// # Ok::<(), pc_solver::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Solver(Options);

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver {
    /// The work limit unless another is set: about a minute on one core.
    pub const DEFAULT_WORK_LIMIT: u64 = Options::DEFAULT_WORK_LIMIT;

    /// A solver that allows every turn, no mirror and no margin.
    pub const fn new() -> Self {
        Self(Options::DEFAULT)
    }

    /// Allows only these turns.
    #[must_use]
    pub fn rotation(self, rotation: Rotation) -> Self {
        Self(Options { rotation, ..self.0 })
    }

    /// Also tries the shape with x negated. The allowed turns follow the mirror.
    #[must_use]
    pub fn mirror(self, mirror: bool) -> Self {
        Self(Options { mirror, ..self.0 })
    }

    /// Keeps the copy this far from the boundary, holes too. The distance is Euclidean, and is never scaled.
    #[must_use]
    pub fn margin(self, margin: f64) -> Self {
        Self(Options { margin, ..self.0 })
    }

    /// Makes [`fit`](Self::fit) give the copy with the most [to spare](crate::Fit::spare), to within 0.1% of the
    /// shape's size, and not the first that it finds. That takes about ten times as long.
    #[must_use]
    pub fn roomiest(self, roomiest: bool) -> Self {
        Self(Options { roomiest, ..self.0 })
    }

    /// Lets [`largest`](Self::largest) stop at this relative gap between its scale and its bound.
    ///
    /// The default is 1e-12 in a convex container, and 1e-6 in any other or in a branch and bound.
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self(Options { tolerance: Some(tolerance), ..self.0 })
    }

    /// Stops a search after about so many steps, or with `None` never. It then gives its best copy and a true bound.
    ///
    /// A step is a few nanoseconds of work. Steps are counted, not timed, so the answer is the same on any machine.
    #[must_use]
    pub fn work_limit(self, steps: impl Into<Option<u64>>) -> Self {
        Self(Options { work_limit: steps.into().unwrap_or(u64::MAX), ..self.0 })
    }

    /// The [work limit](Self::work_limit), for a caller that shares it among several questions. No limit is `u64::MAX`.
    pub fn steps_allowed(&self) -> u64 {
        self.0.work_limit
    }

    /// Lets another thread stop a search by setting `flag`. It then answers as at the work limit, with the reason
    /// [`Cancelled`](crate::Reason::Cancelled).
    #[must_use]
    pub fn cancel_flag(self, flag: Arc<AtomicBool>) -> Self {
        Self(Options { cancel: Some(CancelFlag(flag)), ..self.0 })
    }

    /// Chooses the engine.
    #[must_use]
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self(Options { algorithm, ..self.0 })
    }

    /// With `false`, Chan and Hair's algorithm runs every input through the paper's structures, with no pruning
    /// and no scan in their place. That is for study: the answer is the same, and far slower to come.
    #[must_use]
    pub fn shortcuts(self, shortcuts: bool) -> Self {
        Self(Options { shortcuts, ..self.0 })
    }

    /// Seeds the random choices in Chan and Hair's algorithm.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self(Options { seed, ..self.0 })
    }

    /// Chooses how Chan and Hair's algorithm turns its decisions into an optimum.
    #[must_use]
    pub fn strategy(self, strategy: pc_search::Method) -> Self {
        Self(Options { strategy, ..self.0 })
    }

    /// The largest copy of `shape` that goes inside `container`, and a bound that no copy exceeds.
    ///
    /// Among equal copies found, it gives an unmirrored one, and then the one of least turn.
    pub fn largest(&self, shape: &impl AsShape, container: &impl AsContainer) -> Result<Largest, Error> {
        self.with_query(shape, container, |query| query.largest())
    }

    /// Whether `shape` goes inside `container` at its own size, and where. Touching counts.
    ///
    /// It stops as soon as it knows, and so is far cheaper than [`largest`](Self::largest).
    pub fn fit(&self, shape: &impl AsShape, container: &impl AsContainer) -> Result<Verdict, Error> {
        self.with_query(shape, container, |query| query.fit())
    }

    /// The rectangle of greatest area in `container` that meets `limits`, and an area that none exceeds.
    ///
    /// The allowed rotations are the directions of its long side, so `0,90` is axis-aligned. The mirror does not apply.
    /// Among equal rectangles found, it gives the one of least rotation.
    ///
    /// ```
    /// use pc_solver::{ConvexPolygon, RectangleLimits, Solver};
    ///
    /// let ramp = ConvexPolygon::new([[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]])?;
    /// let best = Solver::new().rectangle(&ramp, &RectangleLimits::new())?;
    /// assert_eq!((best.length(), best.width(), best.is_optimal()), (2.0, 1.5, true));
    /// assert_eq!(Solver::new().rectangle(&ramp, &RectangleLimits::new().area(3.1))?.fits(), Some(false));
    /// # Ok::<(), pc_solver::Error>(())
    /// ```
    pub fn rectangle(
        &self,
        container: &impl AsContainer,
        limits: &RectangleLimits,
    ) -> Result<LargestRectangle, Error> {
        self.with_space(container, |space| space.rectangle(limits))
    }

    /// The largest copy at each allowed multiple of `step` degrees in (-180, 180], in a convex container.
    ///
    /// The angles rise, and mirrored copies follow the others. At the work limit the list ends with a point
    /// that has a [`reason`](ProfilePoint::reason).
    ///
    /// ```
    /// use pc_solver::{ConvexPolygon, Solver};
    ///
    /// let brick = ConvexPolygon::new([[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [0.0, 1.0]])?;
    /// let sheet = ConvexPolygon::new([[0.0, 0.0], [4.0, 0.0], [4.0, 3.0], [0.0, 3.0]])?;
    /// let scales: Vec<f64> = Solver::new().profile(&brick, &sheet, 90.0)?.iter().map(|at| at.scale()).collect();
    /// assert_eq!(scales, [1.5, 2.0, 1.5, 2.0]);
    /// # Ok::<(), pc_solver::Error>(())
    /// ```
    pub fn profile(
        &self,
        shape: &impl AsShape,
        container: &impl AsContainer,
        step: f64,
    ) -> Result<Vec<ProfilePoint>, Error> {
        self.with_query(shape, container, |query| query.profile(step))
    }

    /// Every placement inside a convex container with four distinct vertices of the shape's hull on the boundary.
    ///
    /// A family along which the copy can slide is one row. For fixed k there are O(n log² n) rows, and it takes
    /// about as long to list them (Corollary 12 of [the paper](crate::chan_hair)).
    ///
    /// ```
    /// use pc_solver::{ConvexPolygon, Solver};
    ///
    /// let square = ConvexPolygon::new([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]])?;
    /// let acute = ConvexPolygon::new([[0.0, 0.0], [6.0, 0.0], [2.0, 5.0]])?;
    /// // One square stands on each side, and each counts four times.
    /// assert_eq!(Solver::new().four_contacts(&square, &acute)?.placements().len(), 12);
    /// # Ok::<(), pc_solver::Error>(())
    /// ```
    pub fn four_contacts(
        &self,
        shape: &impl AsShape,
        container: &impl AsContainer,
    ) -> Result<FourContacts, Error> {
        self.with_query(shape, container, |query| query.four_contacts())
    }

    /// Does once the work on `container` that is the same for every shape.
    pub fn prepare(&self, container: &impl AsContainer) -> Result<Prepared, Error> {
        let container = container.view_as_container();
        let caches = vec![PartCache::default(); container.part_count()].into();
        let prepared =
            Prepared { options: self.0.clone(), container: Arc::new(container.to_owned()), caches };
        prepared.space().validate()?;
        prepared.space().warm_caches();
        Ok(prepared)
    }

    fn with_space<T>(
        &self,
        container: &impl AsContainer,
        ask: impl FnOnce(ContainerQuery) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let container = container.view_as_container();
        let caches = &vec![PartCache::default(); container.part_count()];
        let space = ContainerQuery { options: &self.0, container, spare: 0.0, caches };
        space.validate()?;
        ask(space)
    }

    pub(crate) fn with_query<T>(
        &self,
        shape: &impl AsShape,
        container: &impl AsContainer,
        ask: impl FnOnce(&Query) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.with_space(container, |space| ask(&Query { space, shape: shape.view_as_shape() }))
    }
}

/// A container that is ready for many shapes, with the options of the [`Solver`] that prepared it.
///
/// It gives the same answers as that solver, and may be shared between threads.
#[derive(Clone, Debug)]
pub struct Prepared {
    options: Options,
    container: Arc<Container>,
    caches: Arc<[PartCache]>,
}

impl Prepared {
    /// The same container under another [work limit](Solver::work_limit). The two share all that was prepared.
    #[must_use]
    pub fn work_limit(&self, steps: impl Into<Option<u64>>) -> Self {
        let options = Options { work_limit: steps.into().unwrap_or(u64::MAX), ..self.options.clone() };
        Self { options, container: self.container.clone(), caches: self.caches.clone() }
    }

    /// See [`Solver::largest`].
    pub fn largest(&self, shape: &impl AsShape) -> Result<Largest, Error> {
        Query { space: self.space(), shape: shape.view_as_shape() }.largest()
    }

    /// See [`Solver::fit`].
    pub fn fit(&self, shape: &impl AsShape) -> Result<Verdict, Error> {
        Query { space: self.space(), shape: shape.view_as_shape() }.fit()
    }

    /// See [`Solver::rectangle`].
    pub fn rectangle(&self, limits: &RectangleLimits) -> Result<LargestRectangle, Error> {
        self.space().rectangle(limits)
    }

    fn space(&self) -> ContainerQuery<'_> {
        let container = ContainerRef::Region(self.container.region(), self.container.obstacles());
        ContainerQuery { options: &self.options, container, spare: 0.0, caches: &self.caches }
    }
}
