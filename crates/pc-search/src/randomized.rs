//! Chan's randomized optimisation.

use crate::error::Error;
use crate::problem::{Candidate, Decide, Outcome, Progress};
use crate::random::Random;
use crate::search::Search;

/// A problem whose optimum is the best of a few smaller problems of the same kind.
pub trait Split: Decide + Sized {
    /// Smaller problems that together hold the optimum, or the optimum itself if the problem is small.
    ///
    /// Candidates up to `floor` are of no interest, and may be left out.
    fn split(&self, floor: f64) -> Parts<Self>;
}

/// What [`Split::split`] makes of a problem.
#[derive(Clone, Debug)]
pub enum Parts<P: Decide> {
    /// The problem was small enough to solve. This is its best candidate, if it has any.
    Solved(Option<Candidate<P::Witness>>),
    /// Strictly smaller problems. They may overlap.
    Smaller(Vec<P>),
}

impl Search {
    /// Maximises by the technique of T. M. Chan, *Geometric applications of a randomized optimization
    /// technique* (1999): take the parts in random order, and recurse only into one that beats the best so far.
    ///
    /// # Costs
    /// Of r parts, at most H(r) = 1 + 1/2 + … + 1/r are expected to be entered. If a decision on a part costs
    /// less than 1/H(r) of one on the whole, the expected time is that of a **constant** number of decisions.
    ///
    /// # Errors
    /// If an option is invalid, or the problem gives a value that is not finite or a false witness.
    ///
    /// # Example
    /// `examples/closest_pair.rs` is a real use. This finds the greatest number in a list.
    /// ```
    /// use pc_search::{Candidate, Decide, Parts, Search, Split};
    ///
    /// struct List<'a>(&'a [f64]);
    ///
    /// impl Decide for List<'_> {
    ///     type Witness = ();
    ///
    ///     fn above(&self, threshold: f64) -> Option<Candidate<()>> {
    ///         self.0.iter().find(|&&x| x > threshold).map(|&value| Candidate { value, witness: () })
    ///     }
    /// }
    ///
    /// impl Split for List<'_> {
    ///     fn split(&self, floor: f64) -> Parts<Self> {
    ///         match self.0.len() {
    ///             0 | 1 => Parts::Solved(self.above(floor)),
    ///             len => Parts::Smaller(self.0.chunks(len.div_ceil(4)).map(List).collect()),
    ///         }
    ///     }
    /// }
    ///
    /// let outcome = Search::new().randomized(&List(&[3.0, 1.0, 4.0, 1.0, 5.0, 9.0, 2.0]))?;
    /// assert_eq!(outcome.best.map(|best| best.value), Some(9.0));
    /// # Ok::<(), pc_search::Error>(())
    /// ```
    pub fn randomized<P: Split>(&self, problem: &P) -> Result<Outcome<P::Witness>, Error> {
        let mut progress = self.start()?;
        descend(problem, &mut progress, &mut Random::new(self.seed))?;
        Ok(progress.finish())
    }
}

fn descend<P: Split>(
    problem: &P,
    progress: &mut Progress<P::Witness>,
    random: &mut Random,
) -> Result<(), Error> {
    let mut parts = match problem.split(progress.value()) {
        Parts::Solved(best) => return progress.offer(best),
        Parts::Smaller(parts) => parts,
    };
    random.shuffle(&mut parts);
    for part in parts {
        if progress.improve(&part)? {
            descend(&part, progress, random)?;
        }
    }
    Ok(())
}
