//! One call, from its inputs to its rows. Nothing here needs the GIL.

use std::collections::HashMap;
use std::sync::atomic::Ordering;
use std::sync::{Arc, OnceLock};

use pc_io::{Length, Record};
use pc_rows::{InvalidOption, Obstacles, Options, Refusal, Role, RowSolver, Schema, Solved, Spelling, Task};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::input::Input;
use crate::watch::Watch;

/// A convex pair of so many vertices, with so many angles or ranges to try, takes milliseconds at worst.
const FEW_VERTICES: usize = 100;
const FEW_TURNS: usize = 1_000;

/// One pair can keep a further thread busy for each so many vertices.
const VERTICES_PER_THREAD: usize = 1_000;

/// How Python spells a remedy.
pub(crate) const SPELLING: Spelling = Spelling {
    option: |name, value| {
        let name = name.replace('-', "_");
        Some(match value {
            "lonlat" => format!("{}=\"EPSG:4326\" or {name}=\"lonlat\"", name.replace("coordinates", "crs")),
            "planar" => format!("{name}=\"planar\""),
            "C" | "U" => format!("{name}={value}"),
            _ if name == "repair" => "repair=True".into(),
            _ => return None,
        })
    },
    system_of_obstacles: "it as a GeoSeries with a CRS",
};

/// A layer of obstacles, the distance to keep from it, and the indices by which contacts are to name its items.
pub(crate) type Avoided = (Input, Option<String>, Option<Vec<usize>>);

/// The arguments of a call. The fields are those of the package's `Call`, in order.
#[derive(FromPyObject)]
pub(crate) struct Call(String, Option<Input>, Input, Vec<Avoided>, HashMap<String, String>);

pub(crate) struct Answers<T> {
    pub schema: Schema,
    pub rows: Vec<T>,
    /// What the user should be warned of.
    pub notes: Vec<String>,
}

impl Call {
    pub(crate) fn options(&self) -> PyResult<Options> {
        let Self(question, shapes, containers, _, texts) = self;
        let mut options = Options::new(match question.as_str() {
            "largest" => Task::Largest,
            "fit" => Task::Fit,
            _ => Task::Rectangle,
        });
        let fields = [
            ("margin_field", containers.field()),
            ("shape_rotate_field", shapes.as_ref().and_then(Input::field)),
        ];
        let fields = fields.into_iter().filter_map(|(name, field)| Some((name, field?)));
        for (name, text) in texts.iter().map(|(name, text)| (&**name, &**text)).chain(fields) {
            options.set(&name.replace('_', "-"), text).map_err(|cause| invalid(name, text, &cause))?;
        }
        options.shapes.crs = shapes.as_ref().and_then(Input::chosen_crs);
        options.containers.crs = containers.chosen_crs();
        Ok(options)
    }

    /// Whether one pair is sure to end too soon for Ctrl-C to matter. Starting a thread would then be most of its cost.
    pub(crate) fn is_instant(&self) -> bool {
        let Self(_, shapes, containers, avoided, texts) = self;
        let is = |name, values: &[&str]| texts.get(name).is_none_or(|text| values.contains(&text.as_str()));
        shapes.is_some()
            && avoided.is_empty()
            && is("algorithm", &["auto"])
            && is("coordinates", &["auto", "planar"])
            && texts.get("rotate").is_none_or(|turns| turns.split(',').count() <= FEW_TURNS)
            && self.vertices() <= FEW_VERTICES
            && containers.is_plain_and_convex()
    }

    /// As many threads as the `options` allow, unless so many `pairs` are too little work for them.
    pub(crate) fn threads(&self, options: &Options, pairs: usize) -> usize {
        let useful = pairs.max(self.vertices() / VERTICES_PER_THREAD);
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        if useful > 1 { options.threads.unwrap_or_else(cores).min(useful) } else { 1 }
    }

    fn vertices(&self) -> usize {
        self.2.vertices().saturating_add(self.1.as_ref().map_or(0, Input::vertices))
    }

    /// Solves the `pairs` of a shape's index and a container's, and returns what `keep` makes of each.
    pub(crate) fn answer<T: Send>(
        &self,
        mut options: Options,
        pairs: &[(usize, usize)],
        keep: impl Fn(Solved) -> T + Sync,
        watch: &Watch,
    ) -> PyResult<Answers<T>> {
        let Self(_, shapes, containers, avoided, _) = self;
        options.cancel = Some(watch.cancel.clone());
        let survey = |input: &Input, role| {
            input.survey(&options.reading(role)).map_err(|e| refused(&Refusal::Input(role, e)))
        };
        let (of_shapes, held_shapes) =
            shapes.as_ref().map(|own| survey(own, Role::Shapes)).transpose()?.unzip();
        let (of_containers, held_containers) = survey(containers, Role::Containers)?;
        let mut layers = Vec::new();
        for (number, (input, distance, indices)) in avoided.iter().enumerate() {
            let role = Role::Obstacles(number);
            let parse =
                |text: &String| Options::distance(text).map_err(|cause| invalid(&name(role), text, &cause));
            let distance: Option<Length> = distance.as_ref().map(parse).transpose()?;
            let record = move |at| {
                Ok(Record { index: indices.as_ref().map_or(at, |own| own[at]), ..input.record(at) })
            };
            let records = Box::new((0..input.len()).take_while(|_| watch.check().is_ok()).map(record));
            layers.push(Obstacles { metadata: survey(input, role)?.0, records, distance });
        }
        let solver = RowSolver::for_inputs(options, of_shapes.as_ref(), &of_containers, layers)
            .map_err(|e| refused(&e))?;

        let shapes =
            shapes.as_ref().zip(held_shapes).map(|(input, held)| Side::new(input, held, pairs.len()));
        let containers = Side::new(containers, held_containers, pairs.len());
        let answer = |&(i, j): &(usize, usize)| {
            watch.check()?;
            let shape = shapes.as_ref().map(|shapes| shapes.get(i, |record| solver.shape(record)));
            let solved = solver.solve(shape.as_ref(), &containers.get(j, |record| solver.container(record)));
            watch.rows_done.fetch_add(1, Ordering::Relaxed);
            Ok(keep(solved))
        };
        let rows: PyResult<Vec<T>> = match pairs {
            // An instant call is in no pool, and must not start the global one.
            [pair] => answer(pair).map(|row| vec![row]),
            pairs => pairs.par_iter().with_max_len(1).map(answer).collect(),
        };
        let notes =
            solver.notices().iter().map(|(role, notice)| format!("{}: {notice}", name(*role))).collect();
        Ok(Answers { schema: solver.schema(), rows: rows?, notes })
    }
}

/// The shapes or the containers of a call.
struct Side<'a, P> {
    input: &'a Input,
    /// Their records, if they are few and have been read.
    held: Vec<Record>,
    /// A prepared record takes much room, so they are kept only if they are fewer than the rows.
    kept: Vec<OnceLock<Arc<P>>>,
}

impl<'a, P> Side<'a, P> {
    fn new(input: &'a Input, held: Vec<Record>, rows: usize) -> Self {
        Self { input, held, kept: vec![OnceLock::new(); if input.len() < rows { input.len() } else { 0 }] }
    }

    fn get(&self, index: usize, prepare: impl Fn(Record) -> Arc<P>) -> Arc<P> {
        let prepare = || prepare(self.held.get(index).cloned().unwrap_or_else(|| self.input.record(index)));
        self.kept.get(index).map_or_else(prepare, |kept| kept.get_or_init(prepare).clone())
    }
}

/// What messages call an input.
fn name(role: Role) -> String {
    match role {
        Role::Shapes => "the shape".into(),
        Role::Containers => "the container".into(),
        Role::Obstacles(number) => format!("avoid[{number}]"),
    }
}

fn refused(refusal: &Refusal) -> PyErr {
    PyValueError::new_err(SPELLING.refusal(refusal, name))
}

fn invalid(name: &str, text: &str, cause: &InvalidOption) -> PyErr {
    PyValueError::new_err(format!("invalid value '{text}' for {name}: {cause}"))
}
