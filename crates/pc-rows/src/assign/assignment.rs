//! One container for each piece, and one piece at most for each container.

use std::collections::HashMap;
use std::sync::Arc;

use itertools::{Itertools, izip};
use pc_io::{Record, RecordError};
use pc_solver::Reason;

use super::matching::matching;
use super::stock::{keys, quantity};
use crate::prepare::container::PreparedContainer;
use crate::prepare::rules::about;
use crate::prepare::shape::PreparedShape;
use crate::refusal::Refusal;
use crate::solve::pair::Budget;
use crate::solve::solved::Solved;
use crate::solve::solver::RowSolver;

/// The most rows, and the most pieces, that either side may have.
pub const MAX_PIECES: usize = 100_000;

/// Among rows that may be paired, one side must have no more pieces than this. The matching takes cubic time.
pub const MAX_MATCHED: usize = 3_000;

/// Places as many pieces as can be placed, each in a container of its own, and for that uses the least area of containers.
///
/// A property `qty`, `quantity` or `count` repeats a record on either side. The fits are [tried](Self::try_shape) a
/// shape at a time, on any threads, and then [matched](Self::allot).
///
/// ```
/// use pc_rows::{Assignment, Polygons, Record, RowSolver, Task};
/// use pc_solver::{Rotation, Solver};
///
/// let records = |sizes: [(f64, f64); 2]| sizes.map(|(x, y)| Record::new(None, Polygons::rectangle(x, y))).to_vec();
/// let (parts, offcuts) = (records([(300.0, 200.0), (450.0, 450.0)]), records([(500.0, 500.0), (1500.0, 250.0)]));
/// let solver = RowSolver::new(Task::Assign, Solver::new().rotation(Rotation::NONE));
/// let assignment = Assignment::new(&solver, parts, offcuts)?;
///
/// let trials: Vec<_> = (0..assignment.shape_count()).map(|shape| assignment.try_shape(shape)).collect();
/// let area = |allotment| assignment.row(allotment, &trials).rows[0].container_area;
/// // The small part leaves the small offcut to the large one.
/// assert!(assignment.allot(&trials).into_iter().map(area).eq([Some(375_000.0), Some(250_000.0)]));
/// # Ok::<(), pc_rows::Refusal>(())
/// ```
#[derive(Debug)]
pub struct Assignment<'a> {
    solver: &'a RowSolver,
    shapes: Vec<Stock<PreparedShape>>,
    containers: Vec<Stock<PreparedContainer>>,
    /// The shapes and the containers that agree in the fields to be matched.
    groups: Vec<[Vec<usize>; 2]>,
}

/// A record, and how many there are of it.
#[derive(Debug)]
struct Stock<P> {
    prepared: Arc<P>,
    /// The quantity is 0 if the record has an error.
    count: usize,
    error: Option<RecordError>,
    group: usize,
}

/// How one shape fared in the containers that it may be paired with.
#[derive(Debug, Default)]
pub struct Trial {
    /// Whether it fits each container of its group.
    fits: Vec<bool>,
    /// How many were neither a yes nor a no, and why the first was not.
    undecided: usize,
    doubt: Option<Result<Option<Reason>, RecordError>>,
}

/// What becomes one row: a piece and its container, a piece that is left over, or a bad record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Allotment {
    shape: Option<usize>,
    container: Option<usize>,
    is_first_of_shape: bool,
}

impl<'a> Assignment<'a> {
    /// Pairs only records that agree in the fields of the option `match`. The task of `solver` must be
    /// [`Assign`](crate::Task::Assign).
    ///
    /// # Errors
    /// Past [`MAX_PIECES`] or [`MAX_MATCHED`], or if a field holds lengths whose unit or decimal mark is in doubt.
    pub fn new(solver: &'a RowSolver, shapes: Vec<Record>, containers: Vec<Record>) -> Result<Self, Refusal> {
        let rules = &solver.rules;
        let of_shapes = shapes.iter().map(|record| (record, rules.shapes.likely_unit(record)));
        let records = of_shapes
            .chain(containers.iter().map(|own| (own, rules.containers.likely_unit(own))))
            .collect_vec();
        let keys: Vec<_> = rules
            .options
            .matched
            .iter()
            .map(|field| keys(&records, field))
            .try_collect()
            .map_err(Refusal::Assignment)?;
        let mut numbers = HashMap::new();
        let group = |record: usize| {
            let next = numbers.len();
            *numbers.entry(keys.iter().map(|keys| &keys[record]).collect_vec()).or_insert(next)
        };
        let group_of = (0..records.len()).map(group).collect_vec();
        let (of_shapes, of_containers) = group_of.split_at(shapes.len());
        let mut groups = vec![[Vec::new(), Vec::new()]; numbers.len()];
        of_shapes.iter().enumerate().for_each(|(index, &group)| groups[group][0].push(index));
        of_containers.iter().enumerate().for_each(|(index, &group)| groups[group][1].push(index));

        let (demand, supply) = (quantities("shape", &shapes)?, quantities("container", &containers)?);
        let total = |quantities: &[Result<usize, _>], own: &[usize]| {
            own.iter().flat_map(|&i| &quantities[i]).sum::<usize>()
        };
        if groups
            .iter()
            .any(|[shapes, containers]| total(&demand, shapes).min(total(&supply, containers)) > MAX_MATCHED)
        {
            let what = "pieces, and as many containers that they may be paired with";
            return Err(Refusal::Assignment(RecordError::past_limit(MAX_MATCHED, what)));
        }
        let shapes = izip!(shapes, demand, of_shapes).map(|(record, quantity, &group)| {
            let prepared = solver.shape(record);
            let error = quantity.clone().err().or(prepared.error().cloned());
            Stock { count: quantity.ok().filter(|_| error.is_none()).unwrap_or(0), prepared, error, group }
        });
        let containers = izip!(containers, supply, of_containers).map(|(record, quantity, &group)| {
            let prepared = solver.container(record);
            let error = prepared.error().cloned().or(quantity.clone().err());
            Stock { count: quantity.ok().filter(|_| error.is_none()).unwrap_or(0), prepared, error, group }
        });
        Ok(Self { solver, shapes: shapes.collect(), containers: containers.collect(), groups })
    }

    /// How many records of shapes there are.
    pub fn shape_count(&self) -> usize {
        self.shapes.len()
    }

    /// Tries the shape of this index in every container that it may be paired with.
    pub fn try_shape(&self, shape: usize) -> Trial {
        let (stock, mut trial) = (&self.shapes[shape], Trial::default());
        for &container in &self.groups[stock.group][1] {
            let verdict = if stock.count > 0 && self.containers[container].count > 0 {
                let mut budget = Budget::of(&self.solver.rules);
                self.solver
                    .pair(Some(&stock.prepared), &self.containers[container].prepared, &mut budget)
                    .decide()
            } else {
                Ok((Some(false), None))
            };
            trial.fits.push(matches!(verdict, Ok((Some(true), _))));
            if !matches!(verdict, Ok((Some(_), _))) {
                trial.undecided += 1;
                trial.doubt.get_or_insert(verdict.map(|(_, reason)| reason));
            }
        }
        trial
    }

    /// What the rows are, from the `trials` of all shapes in order: the pieces of each shape with those left over last,
    /// and then the bad containers.
    pub fn allot(&self, trials: &[Trial]) -> Vec<Allotment> {
        let mut given = vec![Vec::new(); self.shapes.len()];
        for [shapes, containers] in &self.groups {
            let area = |place: usize| self.containers[containers[place]].prepared.inner.area.unwrap_or(0.0);
            let usable = (0..containers.len()).filter(|&place| self.containers[containers[place]].count > 0);
            let by_area = usable.sorted_by(|&a, &b| area(a).total_cmp(&area(b))).collect_vec();
            let demand = shapes.iter().map(|&shape| self.shapes[shape].count).collect_vec();
            let supply = by_area.iter().map(|&place| self.containers[containers[place]].count).collect_vec();
            let in_order =
                |&shape: &usize| by_area.iter().map(|&place| trials[shape].fits[place]).collect_vec();
            let fits = shapes.iter().map(in_order).collect_vec();
            for (shape, rank) in matching(&demand, &supply, |shape, rank| fits[shape][rank]) {
                given[shapes[shape]].push(containers[by_area[rank]]);
            }
        }
        let pieces = given.into_iter().enumerate().flat_map(|(shape, containers)| {
            let count = if self.shapes[shape].error.is_some() { 1 } else { self.shapes[shape].count };
            let containers = containers.into_iter().sorted().map(Some).pad_using(count, |_| None);
            containers.enumerate().map(move |(piece, container)| Allotment {
                shape: Some(shape),
                container,
                is_first_of_shape: piece == 0,
            })
        });
        let bad = (0..self.containers.len()).filter(|&container| self.containers[container].error.is_some());
        pieces
            .chain(bad.map(|index| Allotment {
                shape: None,
                container: Some(index),
                is_first_of_shape: false,
            }))
            .collect()
    }

    /// The row of an allotment.
    pub fn row(&self, allotment: Allotment, trials: &[Trial]) -> Solved {
        let container = allotment.container.map(|index| &self.containers[index]);
        let Some((shape, trial)) = allotment.shape.map(|index| (&self.shapes[index], &trials[index])) else {
            let solved = self.solver.unsolved(None, container.map(|own| &own.prepared));
            return container.and_then(|own| own.error.as_ref()).into_iter().fold(solved, Solved::fail);
        };
        let mut solved = match container {
            Some(container) => self.solver.solve(&shape.prepared, &container.prepared),
            None => self.left_over(shape, trial),
        };
        solved.backdrop.is_crowded_out = container.is_none() && trial.fits.contains(&true);
        solved.backdrop.undecided_pairs = if allotment.is_first_of_shape { trial.undecided } else { 0 };
        solved
    }

    fn left_over(&self, shape: &Stock<PreparedShape>, trial: &Trial) -> Solved {
        let mut solved = self.solver.unsolved(Some(&shape.prepared), None);
        let row = &mut solved.rows[0];
        // The output reads back by what its first row says of the system, and this may be that row.
        if let Some(first) = self.containers.first() {
            let named = self.solver.unsolved(None, Some(&first.prepared)).rows.remove(0);
            (row.coordinates, row.crs) = (named.coordinates, named.crs);
        }
        match shape.error.clone().map(Err).or_else(|| trial.doubt.clone()) {
            Some(Err(error)) => return solved.fail(&error),
            Some(Ok(reason)) => row.reason = reason,
            None => row.fits = Some(false),
        }
        if row.fits.is_some() && !trial.fits.contains(&true) && self.solver.rules.has_distances() {
            let (mut budget, mut is_known) = (Budget::of(&self.solver.rules), true);
            let containers = self.groups[shape.group][1].iter().map(|&index| &self.containers[index]);
            let fits = |own: &Stock<PreparedContainer>| {
                self.solver.pair(Some(&shape.prepared), &own.prepared, &mut budget).fits_unhindered()
            };
            let mut answers =
                containers.filter(|own| own.count > 0).map(fits).inspect(|fits| is_known &= fits.is_some());
            let would_fit = answers.contains(&Some(true));
            (row.fits_without_margin, solved.stats) =
                ((would_fit || is_known).then_some(would_fit), budget.stats);
        }
        solved
    }
}

/// How many there are of each of the `records`, which messages call by their `role`.
fn quantities(role: &str, records: &[Record]) -> Result<Vec<Result<usize, RecordError>>, Refusal> {
    let all = records
        .iter()
        .map(|record| quantity(record).map_err(|error| about(role, record, error)))
        .collect_vec();
    if all.iter().map(|own| own.as_ref().map_or(1, |&count| count.clamp(1, MAX_PIECES + 1))).sum::<usize>()
        > MAX_PIECES
    {
        return Err(Refusal::Assignment(RecordError::past_limit(
            MAX_PIECES,
            &format!("{role}s, with their quantities"),
        )));
    }
    Ok(all)
}
