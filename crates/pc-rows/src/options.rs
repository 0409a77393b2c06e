//! What a user can say about a run, and the one parser of it.

mod format;
mod limits;
mod values;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use format::Format;
use limits::Limits;
use pc_crs::Crs;
use pc_io::{Length, ReadOptions};
use pc_solver::chan_hair::{Case, Strategy};
use pc_solver::{Algorithm, Rotation, Solver};
pub use values::InvalidOption;
use values::{
    ALGORITHMS, CASES, COORDINATES, DECIMAL_MARKS, FORMATS, GEOMETRIES, STRATEGIES, names, one_of, parsed,
    two_columns, within,
};

/// What is asked. Each is a subcommand of `polycontain`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Task {
    /// The largest copy.
    #[default]
    Largest,
    /// Whether the shape fits at its own size.
    Fit,
    /// The rectangle of greatest area, or with the option `area` whether there is room for that. It takes no shape.
    Rectangle,
    /// A container of its own for each piece, as an [`Assignment`](crate::Assignment) finds it.
    Assign,
    /// The largest scale at each rotation.
    Profile,
    /// Every placement with four vertices on the boundary.
    FourContacts,
}

/// Which input of a run something is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// What is placed.
    Shapes,
    /// What it is placed in.
    Containers,
    /// The layer of obstacles that has so many others before it.
    Obstacles(usize),
}

/// The options of a run. The few that a front end must act on itself are public.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// What is asked.
    pub task: Task,
    /// The format of the results.
    pub format: Format,
    /// Whether only the [best](crate::Best) container of each shape is wanted.
    pub best: bool,
    /// Whether placements are only [counted](crate::Solved::counted).
    pub count: bool,
    /// How many threads to use, unless that is all.
    pub threads: Option<usize>,
    /// A flag that stops every search when it is raised.
    pub cancel: Option<Arc<AtomicBool>>,
    /// What is said of the shapes alone.
    pub shapes: ReadOptions,
    /// What is said of the containers alone.
    pub containers: ReadOptions,

    /// What is said of every input.
    pub(crate) common: ReadOptions,
    pub(crate) repair: bool,
    pub(crate) rotate: Option<Rotation>,
    pub(crate) rotate_field: Option<String>,
    pub(crate) align: bool,
    pub(crate) margin: Option<Length>,
    pub(crate) margin_field: Option<String>,
    pub(crate) roomiest: bool,
    pub(crate) limits: Limits,
    pub(crate) matched: Vec<String>,
    pub(crate) case: Option<Case>,
    pub(crate) step: Option<f64>,
    pub(crate) tolerance: Option<f64>,
    pub(crate) writes_containers: bool,
    pub(crate) stats: bool,
    mirror: bool,
    algorithm: Option<Algorithm>,
    no_shortcuts: bool,
    strategy: Option<Strategy>,
    work_limit: Option<u64>,
    seed: u64,
}

impl Options {
    /// The defaults for `task`.
    pub fn new(task: Task) -> Self {
        Self { task, ..Self::default() }
    }

    /// Sets the option that the command calls `--name`, from the text that it takes. A flag takes `true` or `false`, and
    /// `match` may be repeated.
    ///
    /// # Errors
    /// If there is no such option, or the text is not one of its values.
    pub fn set(&mut self, name: &str, text: &str) -> Result<(), InvalidOption> {
        let own = if name.starts_with("shape-") { &mut self.shapes } else { &mut self.containers };
        match name {
            "rotate" => self.rotate = Some(parsed(text)?),
            "shape-rotate-field" => self.rotate_field = Some(text.into()),
            "align" => self.align = parsed(text)?,
            "mirror" => self.mirror = parsed(text)?,
            "margin" => self.margin = Some(Self::distance(text)?),
            "margin-field" => self.margin_field = Some(text.into()),
            "roomiest" => self.roomiest = parsed(text)?,
            "best" => self.best = parsed(text)?,
            "match" => self.matched.push(text.into()),
            "length" => self.limits.length = text.parse()?,
            "width" => self.limits.width = text.parse()?,
            "ratio" => self.limits.ratio = text.parse()?,
            "area" => self.limits.area = Some(text.parse()?),
            "case" => self.case = Some(one_of(CASES, text)?),
            // A profile then has 360,000 rows at most.
            "step" => {
                self.step = Some(within(text, 0.001..f64::INFINITY, "a number of degrees, 0.001 or more")?);
            }
            "count" => self.count = parsed(text)?,

            "id" | "shape-id" => own.id = Some(text.into()),
            "coordinates" | "shape-coordinates" => own.coordinates = one_of(COORDINATES, text)?,
            "crs" | "shape-crs" => own.crs = Some(Crs::named(text)),
            "sizes" | "shape-sizes" => own.sizes = Some(two_columns(text)?),
            "points" | "shape-points" => own.points = Some(two_columns(text)?),
            "units" => self.common.units = Some(values::unit(text)?),
            "repair" => self.repair = parsed(text)?,
            "curve-tolerance" => {
                self.common.gap_tolerance =
                    Some(within(text.trim(), 1e-9..=0.1, "a number from 1e-9 to 0.1")?);
            }
            "decimal" => self.common.decimal_mark = Some(one_of(DECIMAL_MARKS, text)?),
            "wkt-column" => self.common.wkt_column = Some(text.into()),
            "encoding" => self.common.encoding = Some(text.into()),

            "format" => self.format = one_of(FORMATS, text)?,
            "geometry" => self.writes_containers = one_of(GEOMETRIES, text)?,
            "stats" => self.stats = parsed(text)?,

            "algorithm" => self.algorithm = Some(one_of(ALGORITHMS, text)?),
            "no-shortcuts" => self.no_shortcuts = parsed(text)?,
            "strategy" => self.strategy = Some(one_of(STRATEGIES, text)?),
            "tolerance" => self.tolerance = Some(values::tolerance(text)?),
            "work-limit" => self.work_limit = Some(values::work_limit(text)?),
            "threads" => self.threads = Some(within(text, 1..=1024, "a whole number from 1 to 1024")?),
            "seed" => self.seed = within(text, .., "a whole number, not negative")?,
            _ => return Err(InvalidOption("there is no such option".into())),
        }
        Ok(())
    }

    /// The words among which the option `name` chooses, if it takes one of a few.
    pub fn choices(name: &str) -> Option<Vec<&'static str>> {
        Some(match name {
            "algorithm" => names(ALGORITHMS),
            "case" => names(CASES),
            "coordinates" | "shape-coordinates" => names(COORDINATES),
            "decimal" => names(DECIMAL_MARKS),
            "format" => names(FORMATS),
            "geometry" => names(GEOMETRIES),
            "strategy" => names(STRATEGIES),
            _ => return None,
        })
    }

    /// Reads a margin, or the distance to keep from a layer of obstacles.
    ///
    /// # Errors
    /// If it is not a length of 0 or more.
    pub fn distance(text: &str) -> Result<Length, InvalidOption> {
        let length = text.parse().ok().filter(|length: &Length| (0.0..f64::INFINITY).contains(&length.value));
        let length =
            length.ok_or(InvalidOption::expected("a length such as 0.5, 30mm or 5ft, not negative"))?;
        Ok(Length { value: length.value.abs(), ..length })
    }

    /// How to read the input of this `role`.
    pub fn reading(&self, role: Role) -> ReadOptions {
        let (own, field, are_written) = match role {
            Role::Shapes => (self.shapes.clone(), &self.rotate_field, false),
            Role::Containers => (self.containers.clone(), &self.margin_field, self.format.has_properties()),
            Role::Obstacles(_) => {
                return ReadOptions { takes_lines: true, skips_properties: true, ..self.common.clone() };
            }
        };
        let ReadOptions { id, coordinates, crs, sizes, points, .. } = own;
        let fields = field.iter().chain(&self.matched).cloned().collect();
        let skips_properties = !are_written && self.task != Task::Assign;
        ReadOptions { id, coordinates, crs, sizes, points, fields, skips_properties, ..self.common.clone() }
    }

    /// How far a flattened curve may be from the true one, as a share of its outline's size. Narrower gaps are closed.
    pub(crate) fn curve_tolerance(&self) -> f64 {
        self.common.gap_tolerance.unwrap_or(1e-4)
    }

    /// The solver, with the options that are the same for every row.
    pub(crate) fn solver(&self) -> Solver {
        let implied =
            if self.no_shortcuts || self.strategy.is_some() { Algorithm::ChanHair } else { Algorithm::Auto };
        let solver = Solver::new()
            .mirror(self.mirror)
            .algorithm(self.algorithm.unwrap_or(implied))
            .shortcuts(!self.no_shortcuts)
            .strategy(self.strategy.unwrap_or_default())
            .work_limit(self.work_limit.unwrap_or(Solver::DEFAULT_WORK_LIMIT))
            .seed(self.seed);
        let solver = self.tolerance.into_iter().fold(solver, Solver::tolerance);
        self.cancel.iter().cloned().fold(solver, Solver::cancel_flag)
    }
}
