//! Megiddo's parametric search.

use std::ops::Range;

use crate::error::Error;
use crate::problem::{Candidate, Decide, Outcome, Progress};
use crate::search::Search;

/// A problem with an algorithm that can be run at the optimum without knowing it.
///
/// The algorithm compares things that depend on the value. Given a bracket round the optimum, a comparison
/// either comes out the same everywhere strictly inside, or changes at a **critical value** and has to wait.
/// The more comparisons wait together, as those of one step of a parallel algorithm can, the fewer decisions
/// they need.
pub trait Simulate: Decide {
    /// How far the algorithm has got.
    type State;

    /// The algorithm before its first step.
    fn start(&self) -> Self::State;

    /// Runs the algorithm as far as it can, given that `bracket.start <= optimum <= bracket.end`.
    ///
    /// The start is finite, and the end may be infinite. Each bracket is within the one before, and none of
    /// the critical values last returned is strictly inside it.
    fn resume(&self, state: &mut Self::State, bracket: Range<f64>) -> Step<Self::Witness>;
}

/// Where [`Simulate::resume`] stopped.
#[derive(Clone, Debug, PartialEq)]
pub enum Step<W> {
    /// Comparisons wait on these critical values, in any order. One at least is strictly inside the bracket.
    Stalled(Vec<f64>),
    /// The algorithm is done. If the optimum is above the bracket's start, this is it.
    Finished(Option<Candidate<W>>),
}

impl Search {
    /// Maximises by the technique of N. Megiddo, *Applying parallel computation algorithms in the design of
    /// serial algorithms* (1983): simulate an algorithm at the optimum, and settle each batch of comparisons by
    /// a binary search over their critical values. It uses no randomness.
    ///
    /// Each witness raises the bracket to its own value, and the search ends early if the bracket closes to
    /// the gap. A last decision confirms the result, so a simulation that rounding has misled costs only time.
    ///
    /// # Costs
    /// A simulation that stalls T times, on P values at most, takes O(T log P) decisions.
    ///
    /// # Errors
    /// If an option is invalid, the problem gives a value that is not finite or a false witness, or the
    /// simulation stalls on nothing inside the bracket.
    ///
    /// # Example
    /// `examples/median_line.rs` finds when half of many rising lines have passed zero.
    pub fn parametric<P: Simulate>(&self, problem: &P) -> Result<Outcome<P::Witness>, Error> {
        let mut bracket = Bracket { progress: self.start()?, high: f64::INFINITY };
        if bracket.progress.improve(problem)? {
            bracket.simulate(problem)?;
            while bracket.is_open() && bracket.progress.improve(problem)? {}
        }
        Ok(bracket.progress.finish())
    }
}

/// The optimum lies between the best so far and `high`.
struct Bracket<W> {
    progress: Progress<W>,
    high: f64,
}

impl<W> Bracket<W> {
    fn is_open(&self) -> bool {
        self.progress.threshold() < self.high
    }

    fn ends(&self) -> Range<f64> {
        self.progress.value()..self.high
    }

    fn simulate(&mut self, problem: &impl Simulate<Witness = W>) -> Result<(), Error> {
        let mut state = problem.start();
        while self.is_open() {
            match problem.resume(&mut state, self.ends()) {
                Step::Stalled(critical) => self.exclude(problem, critical)?,
                Step::Finished(best) => return self.progress.offer(best),
            }
        }
        Ok(())
    }

    /// Narrows the bracket until no critical value is inside. Each decision, at the median, halves them.
    fn exclude(&mut self, problem: &impl Decide<Witness = W>, mut critical: Vec<f64>) -> Result<(), Error> {
        self.retain_inside(&mut critical);
        if critical.is_empty() {
            return Err(Error::Stuck { low: self.progress.value(), high: self.high });
        }
        while !critical.is_empty() && self.is_open() {
            let middle = critical.len() / 2;
            let median = *critical.select_nth_unstable_by(middle, f64::total_cmp).1;
            let threshold = median.max(self.progress.threshold());
            if !self.progress.decide(problem, threshold)? {
                self.high = threshold;
            }
            self.retain_inside(&mut critical);
        }
        Ok(())
    }

    fn retain_inside(&self, values: &mut Vec<f64>) {
        let Range { start, end } = self.ends();
        values.retain(|&value| start < value && value < end);
    }
}
