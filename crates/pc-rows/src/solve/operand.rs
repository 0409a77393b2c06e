//! Shapes and containers, each validated once, by the first thread that needs it.

use std::sync::OnceLock;

use itertools::Itertools;
use pc_geom::{PolygonError, Region, Shape};

use super::figure::Figure;
use super::site::Site;
use crate::model::fault::Fault;
use crate::model::record::Record;

/// One side of a question: a record as a [`Shape`] or as a [`Container`].
#[derive(Debug)]
pub struct Operand<P> {
    record: Record,
    is_shared: bool,
    checked: OnceLock<(Figure, Checked<P>)>,
    /// With its holes, and without.
    relaxed: [OnceLock<Box<Self>>; 2],
}

/// A valid polygon, with its area.
type Checked<P> = Result<(P, f64), Fault>;

/// What an operand can be.
pub trait Validate: Sized {
    /// What messages call it.
    const ROLE: &str;

    /// The polygon and its area. The inner error is one that a repair may lift.
    fn validate(figure: &Figure) -> Result<Result<(Self, f64), PolygonError>, Fault>;
}

impl<P: Validate> Operand<P> {
    /// Takes the record, and leaves the work on it for when it is needed.
    pub fn new(record: Record) -> Self {
        Self { record, is_shared: false, checked: OnceLock::new(), relaxed: Default::default() }
    }

    /// Says whether it will be in several pairs, so that it pays to keep the solver's structures for it.
    #[must_use]
    pub fn shared(self, is_shared: bool) -> Self {
        Self { is_shared, ..self }
    }

    pub(super) fn is_shared(&self) -> bool {
        self.is_shared
    }

    /// The record that it was made from.
    pub fn record(&self) -> &Record {
        &self.record
    }

    /// The record in the plane in which it is solved.
    pub fn figure(&self) -> &Figure {
        &self.checked().0
    }

    /// The polygon.
    ///
    /// # Errors
    /// If the record is bad, or is no valid polygon.
    pub fn valid(&self) -> Result<&P, Fault> {
        self.checked()
            .1
            .as_ref()
            .map(|(polygon, _)| polygon)
            .map_err(|fault| self.with_context(fault.clone()))
    }

    /// The same with its curves [relaxed](crate::Relaxed); itself if it has none.
    pub(super) fn relaxed(&self, may_be_filled: bool) -> &Self {
        let Some(relaxed) = &self.record.relaxed else { return self };
        let filled = relaxed.filled.as_ref().filter(|_| may_be_filled);
        self.relaxed[usize::from(filled.is_some())].get_or_init(|| {
            let geometry = Ok(filled.unwrap_or(&relaxed.polygons).clone());
            let record = Record { geometry, relaxed: None, ..self.record.clone() };
            Box::new(Self::new(record).shared(self.is_shared))
        })
    }

    pub(crate) fn area(&self) -> Option<f64> {
        self.checked().1.as_ref().ok().map(|&(_, area)| area)
    }

    fn checked(&self) -> &(Figure, Checked<P>) {
        self.checked_with(|| 0.0)
    }

    /// The first call lays out the figure, [with this surround](Figure::with_surround).
    pub(super) fn checked_with(&self, surround: impl FnOnce() -> f64) -> &(Figure, Checked<P>) {
        self.checked.get_or_init(|| {
            let mut figure = Figure::with_surround(self.record.clone(), surround());
            let polygon = P::validate(&figure).and_then(|first| {
                first.or_else(|error| {
                    figure.repair(&error)?;
                    P::validate(&figure)?.map_err(|error| Fault::from(&error))
                })
            });
            (figure, polygon)
        })
    }

    pub(crate) fn with_context(&self, fault: Fault) -> Fault {
        match self.record.place {
            Some(place) => fault.with_context(format_args!("{} at {place}", P::ROLE)),
            None => fault.with_context(P::ROLE),
        }
    }
}

impl Validate for Shape {
    const ROLE: &str = "shape";

    fn validate(figure: &Figure) -> Result<Result<(Self, f64), PolygonError>, Fault> {
        let (outline, holes) = figure.parts()?.exactly_one().map_err(|parts| {
            Fault::unsupported(format!("it has {} parts, and may have one", parts.count()))
        })?;
        Ok(Self::with_holes(outline, holes).map(|shape| {
            let area = shape.area();
            (shape, area)
        }))
    }
}

/// A valid container.
#[derive(Debug)]
pub struct Container {
    /// The region, with no obstacles.
    pub(super) bare: pc_solver::Container,
    /// With the curves of its obstacles flattened outward, and [relaxed](crate::Relaxed).
    pub(super) sites: [OnceLock<Result<Box<Site>, Fault>>; 2],
    /// The direction in degrees from which turns are counted.
    pub(super) direction: OnceLock<f64>,
}

impl Validate for Container {
    const ROLE: &str = "container";

    fn validate(figure: &Figure) -> Result<Result<(Self, f64), PolygonError>, Fault> {
        Ok(Region::from_parts(figure.parts()?).map(|region| {
            let area = region.area();
            (
                Self {
                    bare: pc_solver::Container::new(region, []),
                    sites: Default::default(),
                    direction: OnceLock::new(),
                },
                area,
            )
        }))
    }
}
