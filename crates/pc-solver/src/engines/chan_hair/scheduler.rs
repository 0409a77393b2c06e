//! The best copy so far, and how independent subproblems share it.
//!
//! Subproblems run in batches of a fixed size. Each starts from what was known before its batch and has a fixed share
//! of the work limit, so no result and no count depends on timing or on the number of threads.

use itertools::Itertools;
#[cfg(feature = "parallel")]
use rayon::prelude::*;

use super::problem::{Case, Problem, Similarity};
use super::subproblem::Subproblem;
use crate::engines::contract::Goal;
use crate::model::Work;

const BATCH: usize = 64;

/// A subproblem may use this many times its even share of the steps that are left. Most use far less.
const OVERDRAFT: usize = 4;

/// In a smaller container a subproblem is not worth waking a thread for.
const PARALLEL_SIDES: usize = 128;

/// The search of all the subproblems.
#[derive(Debug)]
pub(crate) struct Scheduler<'a> {
    pub(crate) problem: &'a Problem<'a>,
    pub(crate) case: Option<Case>,
    pub(crate) goal: Goal,
    /// A scale that some copy certainly has.
    pub(crate) known: f64,
    /// Each subproblem's best copy, in the order of the subproblems.
    pub(crate) winners: Vec<Similarity>,
    /// No copy that the subproblems so far stand for is larger. It is infinite if one was cut short.
    pub(crate) bound: f64,
    pub(crate) work: &'a mut Work,
}

impl<'a> Scheduler<'a> {
    pub(crate) fn new(
        problem: &'a Problem<'a>,
        case: Option<Case>,
        goal: Goal,
        known: f64,
        work: &'a mut Work,
    ) -> Self {
        Self { problem, case, goal, known, winners: Vec::new(), bound: 0.0, work }
    }

    /// Runs `search` for one case alone.
    pub(crate) fn restricted_to(&mut self, case: Case, search: fn(&mut Self)) {
        let wanted = self.case.replace(case);
        search(self);
        self.case = wanted;
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.bound.is_finite()
    }

    /// Into how many parts to cut each of `count` subproblems, so that many threads all have work. It does not depend
    /// on how many there are.
    pub(crate) fn parts_of_each(&self, count: usize) -> usize {
        if self.is_parallel() { (BATCH / 2 / count.max(1)).max(1) } else { 1 }
    }

    fn is_parallel(&self) -> bool {
        self.problem.perimeter.side_count() >= PARALLEL_SIDES
    }

    /// Solves subproblems, each given with the amplification of its rounding errors.
    /// `gather` gets what each returns, in order, as soon as its batch is done.
    pub(crate) fn run<Input: Sync, Output: Send>(
        &mut self,
        inputs: impl Iterator<Item = (Input, f64)>,
        solve: impl Fn(&Input, &mut Subproblem<'a>) -> Output + Sync,
        mut gather: impl FnMut(Output),
    ) {
        for batch in &inputs.chunks(BATCH) {
            if self.known > self.goal.enough || !self.work.may_continue() {
                self.bound = f64::INFINITY;
                break;
            }
            let batch = batch.collect_vec();
            let steps = self.work.remaining() / batch.len().div_ceil(OVERDRAFT) as u64;
            let (problem, case, goal, known) = (self.problem, self.case, self.goal, self.known);
            let work = self.work.allowance(steps);
            let solve_one = |(input, amplification): &(Input, f64)| {
                let mut sub = Subproblem::new(problem, case, goal, known, *amplification, work.clone());
                (solve(input, &mut sub), sub)
            };
            let results: Vec<_> = match self.is_parallel() {
                #[cfg(feature = "parallel")]
                true => batch.par_iter().with_max_len(1).map(solve_one).collect(),
                _ => batch.iter().map(solve_one).collect(),
            };
            for (output, sub) in results {
                self.admit(&sub);
                gather(output);
            }
        }
    }

    fn admit(&mut self, sub: &Subproblem) {
        self.work.stats += &sub.work.stats;
        self.work.ran_out |= sub.work.ran_out;
        self.bound =
            if sub.is_cut_short { f64::INFINITY } else { self.bound.max(sub.threshold * (1.0 + sub.error)) };
        if let Some(best) = sub.best {
            self.known = self.known.max(best.z.length() * (1.0 - sub.error));
            self.winners.push(best);
        }
    }
}
