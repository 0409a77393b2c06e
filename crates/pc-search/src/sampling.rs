//! Optimisation by random sampling.

use crate::error::Error;
use crate::problem::{Candidate, Outcome};
use crate::random::Random;
use crate::search::Search;

/// A problem made of numbered elements, each slow to evaluate but quick to test against a threshold in bulk.
///
/// Lists of elements are always in ascending order.
pub trait Sample {
    /// A solution.
    type Witness;

    /// The number of elements.
    fn elements(&self) -> usize;

    /// How many of `remaining` elements to evaluate before the next decision: about as many as cost the same
    /// as the decision. At least one is taken in any case.
    fn sample_size(&self, remaining: usize) -> usize;

    /// The best candidate of these elements. Those up to `floor` are of no interest, and may be left out.
    fn best_of(&self, elements: &[usize], floor: f64) -> Option<Candidate<Self::Witness>>;

    /// The decision: keeps only the elements that have a candidate strictly above `threshold`.
    fn retain_above(&self, elements: &mut Vec<usize>, threshold: f64);
}

impl Search {
    /// Maximises by evaluating a random sample, dropping every element that does not beat it, and repeating.
    ///
    /// # Costs
    /// A sample of s leaves 1/(s + 1) of the elements on average, so n elements are expected to take about
    /// log n / log(s + 1) decisions, of rapidly falling size.
    ///
    /// # Errors
    /// If an option is invalid, or the problem gives a value that is not finite.
    ///
    /// # Example
    /// Which rod gives the longest pieces when cut in its own number of parts? The decision needs no division.
    /// ```
    /// use pc_search::{Candidate, Sample, Search};
    ///
    /// struct Rods(Vec<(f64, f64)>);
    ///
    /// impl Sample for Rods {
    ///     type Witness = usize;
    ///
    ///     fn elements(&self) -> usize {
    ///         self.0.len()
    ///     }
    ///
    ///     fn sample_size(&self, _remaining: usize) -> usize {
    ///         1
    ///     }
    ///
    ///     fn best_of(&self, rods: &[usize], _floor: f64) -> Option<Candidate<usize>> {
    ///         let cut = |&rod: &usize| Candidate { value: self.0[rod].0 / self.0[rod].1, witness: rod };
    ///         rods.iter().map(cut).max_by(|a, b| a.value.total_cmp(&b.value))
    ///     }
    ///
    ///     fn retain_above(&self, rods: &mut Vec<usize>, threshold: f64) {
    ///         rods.retain(|&rod| self.0[rod].0 > threshold * self.0[rod].1);
    ///     }
    /// }
    ///
    /// let outcome = Search::new().sampling(&Rods(vec![(9.0, 3.0), (8.0, 2.0), (7.0, 2.0)]))?;
    /// assert_eq!(outcome.best, Some(Candidate { value: 4.0, witness: 1 }));
    /// # Ok::<(), pc_search::Error>(())
    /// ```
    pub fn sampling<P: Sample>(&self, problem: &P) -> Result<Outcome<P::Witness>, Error> {
        let (mut progress, mut random) = (self.start()?, Random::new(self.seed));
        let mut remaining: Vec<usize> = (0..problem.elements()).collect();
        while !remaining.is_empty() {
            let size = problem.sample_size(remaining.len()).max(1);
            let sample = random.draw(&mut remaining, size);
            progress.offer(problem.best_of(&sample, progress.value()))?;
            if !remaining.is_empty() {
                progress.count_decision();
                problem.retain_above(&mut remaining, progress.threshold());
            }
        }
        Ok(progress.finish())
    }
}
