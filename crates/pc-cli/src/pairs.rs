//! Every shape with every container, containers varying fastest, without holding either input.

use std::sync::{Arc, LazyLock};

use anyhow::Result;
use pc_io::{Input, ReadError, Records};
use pc_rows::{PreparedContainer, PreparedShape, Role, RowSolver};

use crate::args::Request;
use crate::inputs::Inputs;

/// The weight of containers that are kept, prepared, for the next shape. More are read again for each.
/// Prepared land parcels take some fourteen times their weight.
const KEPT_WEIGHT: usize = 3 << 20;

/// A record that is prepared by the first thread that needs it, and not by the one that reads.
type Lazy<'a, T> = Arc<LazyLock<Arc<T>, Box<dyn FnOnce() -> Arc<T> + Send + 'a>>>;

fn lazy<'a, T>(prepare: impl FnOnce() -> Arc<T> + Send + 'a) -> Lazy<'a, T> {
    Arc::new(LazyLock::new(Box::new(prepare)))
}

pub(crate) enum Job<'a> {
    /// A rectangle has no shape.
    Pair(Option<Lazy<'a, PreparedShape>>, Lazy<'a, PreparedContainer>),
    /// The shape has met every container.
    End,
}

pub(crate) struct Pairs<'a> {
    request: &'a Request,
    solver: &'a RowSolver,
    shapes: Box<dyn Iterator<Item = Result<Option<Lazy<'a, PreparedShape>>, ReadError>> + Send + 'a>,
    /// The containers, unless there is one shape and so only one pass.
    containers: Option<Input>,
    /// The shape of this pass; absent between passes.
    shape: Option<Option<Lazy<'a, PreparedShape>>>,
    /// This pass over the containers, unless they come from `kept`.
    pass: Option<Records>,
    /// The containers so far, while they are few enough.
    kept: Option<Vec<Lazy<'a, PreparedContainer>>>,
    kept_weight: usize,
    /// How many containers the shape has met.
    met: usize,
}

impl<'a> Pairs<'a> {
    /// With no shapes, there is one pass, of containers alone.
    pub(crate) fn new(request: &'a Request, solver: &'a RowSolver, inputs: Inputs) -> Result<Self> {
        let has_many = inputs.shapes.as_ref().is_some_and(|shapes| !shapes.metadata().is_single);
        let pass = Some(inputs.containers.records().map_err(request.unreadable(Role::Containers))?);
        let prepare = move |record| Some(lazy(move || solver.shape(record)));
        let shapes =
            inputs.shapes.map(Input::into_records).transpose().map_err(request.unreadable(Role::Shapes))?;
        let shapes: Box<dyn Iterator<Item = _> + Send> = match shapes {
            Some(records) => Box::new(records.map(move |record| record.map(prepare))),
            None => Box::new(std::iter::once(Ok(None))),
        };
        let (containers, kept) = has_many.then_some((inputs.containers, Vec::new())).unzip();
        Ok(Self { request, solver, shapes, containers, shape: None, pass, kept, kept_weight: 0, met: 0 })
    }

    fn next_job(&mut self) -> Result<Option<Job<'a>>> {
        if self.shape.is_none() {
            self.shape = self.shapes.next().transpose().map_err(self.request.unreadable(Role::Shapes))?;
        }
        let Some(shape) = self.shape.clone() else { return Ok(None) };
        if let Some(container) = self.next_container().map_err(self.request.unreadable(Role::Containers))? {
            self.met += 1;
            return Ok(Some(Job::Pair(shape, container)));
        }
        (self.shape, self.pass, self.met) = (None, None, 0);
        Ok(Some(Job::End))
    }

    fn next_container(&mut self) -> Result<Option<Lazy<'a, PreparedContainer>>, ReadError> {
        match (&self.pass, &self.kept, &self.containers) {
            (None, Some(kept), _) => return Ok(kept.get(self.met).cloned()),
            (None, None, Some(input)) => self.pass = Some(input.records()?),
            _ => {}
        }
        let Some(record) = self.pass.as_mut().and_then(Records::next).transpose()? else { return Ok(None) };
        self.kept_weight = self.kept_weight.saturating_add(record.weight());
        let solver = self.solver;
        let container = lazy(move || solver.container(record));
        match &mut self.kept {
            Some(kept) if kept.is_empty() || self.kept_weight <= KEPT_WEIGHT => {
                kept.push(Arc::clone(&container));
            }
            kept => *kept = None,
        }
        Ok(Some(container))
    }
}

impl<'a> Iterator for Pairs<'a> {
    type Item = Result<Job<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_job().transpose()
    }
}
