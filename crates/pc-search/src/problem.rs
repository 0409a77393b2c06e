//! What all the searches have in common: candidates, decisions and the best so far.

use crate::error::Error;

/// A feasible solution and its value. Searches maximise: negate values to minimise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Candidate<W> {
    /// How good the solution is. It must be finite.
    pub value: f64,
    /// The solution.
    pub witness: W,
}

/// A maximisation problem that can tell whether a value can be beaten.
pub trait Decide {
    /// A solution.
    type Witness;

    /// Some candidate whose value is strictly above `threshold`, if there is one.
    ///
    /// Any will do, but a higher one saves decisions. The threshold is -∞ at first, unless there is a floor.
    fn above(&self, threshold: f64) -> Option<Candidate<Self::Witness>>;
}

/// The result of a search.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome<W> {
    /// A candidate that no other beats by more than the gap, or none if no candidate is above the floor.
    pub best: Option<Candidate<W>>,
    /// The number of decisions made, on the problem or on parts of it.
    pub decisions: u64,
}

/// A search under way.
pub(crate) struct Progress<W> {
    outcome: Outcome<W>,
    floor: f64,
    gap: f64,
}

impl<W> Progress<W> {
    pub(crate) fn new(floor: f64, gap: f64) -> Self {
        Self { outcome: Outcome { best: None, decisions: 0 }, floor, gap }
    }

    /// The best value so far, or the floor.
    pub(crate) fn value(&self) -> f64 {
        self.outcome.best.as_ref().map_or(self.floor, |best| best.value)
    }

    /// What a candidate must beat to be worth looking for.
    pub(crate) fn threshold(&self) -> f64 {
        self.outcome.best.as_ref().map_or(self.floor, |best| best.value + self.gap * best.value.abs())
    }

    /// Keeps `candidate` if it is the best so far.
    pub(crate) fn offer(&mut self, candidate: Option<Candidate<W>>) -> Result<(), Error> {
        match candidate {
            Some(Candidate { value, .. }) if !value.is_finite() => return Err(Error::Value(value)),
            Some(Candidate { value, .. }) if value > self.value() => self.outcome.best = candidate,
            _ => {}
        }
        Ok(())
    }

    /// Whether `problem` has a candidate above `threshold`. The witness is offered.
    pub(crate) fn decide(
        &mut self,
        problem: &impl Decide<Witness = W>,
        threshold: f64,
    ) -> Result<bool, Error> {
        self.count_decision();
        let Some(witness) = problem.above(threshold) else { return Ok(false) };
        if witness.value <= threshold {
            return Err(Error::FalseWitness { threshold, value: witness.value });
        }
        self.offer(Some(witness))?;
        Ok(true)
    }

    /// Whether `problem` improves on the best so far by more than the gap.
    pub(crate) fn improve(&mut self, problem: &impl Decide<Witness = W>) -> Result<bool, Error> {
        self.decide(problem, self.threshold())
    }

    pub(crate) fn count_decision(&mut self) {
        self.outcome.decisions += 1;
    }

    pub(crate) fn finish(self) -> Outcome<W> {
        self.outcome
    }
}
