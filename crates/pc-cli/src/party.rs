//! Shapes and containers, each validated once, by the first thread that needs it.

use std::sync::OnceLock;

use pc_geom::{PolygonError, Region, Shape};
use pc_io::{Fault, Figure, Record};
use pc_solver::{Prepared, Solver};

/// One side of a question.
pub(crate) struct Party<P> {
    record: Record,
    figure: OnceLock<Figure>,
    polygon: OnceLock<Result<Valid<P>, Fault>>,
}

pub(crate) struct Valid<P> {
    pub polygon: P,
    pub area: f64,
}

pub(crate) trait Validate: Sized {
    const ROLE: &str;

    fn validate(figure: &Figure) -> Result<Valid<Self>, Fault>;
}

impl<P: Validate> Party<P> {
    pub(crate) fn new(record: Record) -> Self {
        Self { record, figure: OnceLock::new(), polygon: OnceLock::new() }
    }

    pub(crate) fn record(&self) -> &Record {
        &self.record
    }

    pub(crate) fn figure(&self) -> &Figure {
        self.figure.get_or_init(|| Figure::new(self.record.clone()))
    }

    pub(crate) fn valid(&self) -> Result<&Valid<P>, Fault> {
        let validate = || P::validate(self.figure()).map_err(|fault| self.figure().blame(P::ROLE, &fault));
        self.polygon.get_or_init(validate).as_ref().map_err(Fault::clone)
    }
}

impl Validate for Shape {
    const ROLE: &str = "shape";

    fn validate(figure: &Figure) -> Result<Valid<Self>, Fault> {
        let outlines: Vec<_> = figure.parts()?.map(|(outer, _holes)| outer).collect();
        let [outline] = outlines[..] else {
            return Err(Fault::new(
                "unsupported",
                format!("it has {} parts, and may have one", outlines.len()),
            ));
        };
        let polygon = Self::new(outline).map_err(|error| fault_in(figure, &error))?;
        Ok(Valid { area: polygon.area(), polygon })
    }
}

pub(crate) struct Container {
    pub region: Region,
    prepared: OnceLock<Option<Prepared>>,
}

impl Container {
    /// `None` if `solver` cannot take it, which the solver will say again when it is asked.
    pub(crate) fn prepared(&self, solver: &Solver) -> Option<&Prepared> {
        self.prepared.get_or_init(|| solver.prepare(&self.region).ok()).as_ref()
    }
}

impl Validate for Container {
    const ROLE: &str = "container";

    fn validate(figure: &Figure) -> Result<Valid<Self>, Fault> {
        let region = Region::from_parts(figure.parts()?).map_err(|error| fault_in(figure, &error))?;
        Ok(Valid { area: region.area(), polygon: Self { region, prepared: OnceLock::new() } })
    }
}

/// The error with its place in the input's coordinates, where the user can look it up.
fn fault_in(figure: &Figure, error: &PolygonError) -> Fault {
    let mut message = error.to_string();
    if let Some(place) = error.location().filter(|_| figure.is_projected()) {
        let own = figure.unproject(place);
        message = message.replace(&place.to_string(), &format!("({:.8}, {:.8})", own.x, own.y));
    }
    Fault::new(error.code(), message)
}
