//! The searches on a problem with no geometry: the greatest of some numbers.

use std::cell::Cell;
use std::ops::Range;

use pc_search::{Candidate, Decide, Error, Parts, Sample, Search, Simulate, Split, Step};
use pc_testkit::Rng;

/// Decisions give the lowest witness there is, so they help a search as little as they can.
struct Numbers<'a> {
    values: &'a [f64],
    /// How many numbers decisions have looked at.
    work: &'a Cell<usize>,
}

fn candidate(value: f64) -> Candidate<()> {
    Candidate { value, witness: () }
}

impl Decide for Numbers<'_> {
    type Witness = ();

    fn above(&self, threshold: f64) -> Option<Candidate<()>> {
        self.work.set(self.work.get() + self.values.len());
        self.values.iter().copied().filter(|&value| value > threshold).reduce(f64::min).map(candidate)
    }
}

impl Split for Numbers<'_> {
    fn split(&self, _floor: f64) -> Parts<Self> {
        match self.values {
            [] | [_] => Parts::Solved(self.values.first().copied().map(candidate)),
            all => Parts::Smaller(
                all.chunks(all.len().div_ceil(4)).map(|values| Self { values, ..*self }).collect(),
            ),
        }
    }
}

impl Sample for Numbers<'_> {
    type Witness = ();

    fn elements(&self) -> usize {
        self.values.len()
    }

    fn sample_size(&self, _remaining: usize) -> usize {
        0
    }

    fn best_of(&self, elements: &[usize], _floor: f64) -> Option<Candidate<()>> {
        elements.iter().map(|&index| self.values[index]).reduce(f64::max).map(candidate)
    }

    fn retain_above(&self, elements: &mut Vec<usize>, threshold: f64) {
        assert!(elements.is_sorted());
        self.work.set(self.work.get() + elements.len());
        elements.retain(|&index| self.values[index] > threshold);
    }
}

impl Simulate for Numbers<'_> {
    type State = ();

    fn start(&self) {}

    /// Compares every number with the optimum, all at once.
    fn resume(&self, (): &mut (), bracket: Range<f64>) -> Step<()> {
        if self.values.iter().any(|&value| bracket.start < value && value < bracket.end) {
            Step::Stalled(self.values.to_vec())
        } else {
            Step::Finished(self.values.iter().copied().find(|&value| value == bracket.end).map(candidate))
        }
    }
}

#[test]
fn each_search_finds_the_greatest_number_above_the_floor() {
    let rng = &mut Rng::new(1);
    for _ in 0..2000 {
        let values: Vec<_> = (0..rng.below(40)).map(|_| rng.integer(-20..=3)).collect();
        let floor = if rng.chance(0.5) { f64::NEG_INFINITY } else { rng.integer(-5..=3) };
        let expected = values.iter().copied().filter(|&value| value > floor).reduce(f64::max).map(candidate);
        let (search, numbers) =
            (Search::new().seed(rng.bits()).floor(floor), Numbers { values: &values, work: &Cell::new(0) });
        for outcome in [search.sampling(&numbers), search.randomized(&numbers), search.parametric(&numbers)] {
            assert_eq!(outcome.unwrap().best, expected, "{values:?}");
        }
    }
}

#[test]
fn ascending_numbers_cost_few_decisions_though_each_beats_the_last() {
    let values: Vec<_> = (0..1 << 14).map(f64::from).collect();
    let passes = |run: &dyn Fn(Search, &Numbers) -> u64| {
        let numbers = Numbers { values: &values, work: &Cell::new(0) };
        let decisions: Vec<_> = (0..100).map(|seed| run(Search::new().seed(seed), &numbers)).collect();
        assert_eq!(run(Search::new().seed(0), &Numbers { work: &Cell::new(0), ..numbers }), decisions[0]);
        numbers.work.get() as f64 / (100 * values.len()) as f64
    };
    // The expectations are 2, 1 / (1 - H(4) / 4) = 2.09, and one pass more than a binary search.
    assert!(passes(&|search, numbers| search.sampling(numbers).unwrap().decisions) < 2.3);
    assert!(passes(&|search, numbers| search.randomized(numbers).unwrap().decisions) < 2.3);
    assert!(passes(&|search, numbers| search.parametric(numbers).unwrap().decisions) <= 16.0);
}

/// A problem whose decisions and simulation say whatever they are told to.
struct Scripted {
    above: fn(f64) -> Option<f64>,
    step: Step<()>,
}

impl Decide for Scripted {
    type Witness = ();

    fn above(&self, threshold: f64) -> Option<Candidate<()>> {
        (self.above)(threshold).map(candidate)
    }
}

impl Simulate for Scripted {
    type State = ();

    fn start(&self) {}

    fn resume(&self, (): &mut (), _bracket: Range<f64>) -> Step<()> {
        self.step.clone()
    }
}

fn parametric(above: fn(f64) -> Option<f64>, step: Step<()>) -> Result<Option<f64>, Error> {
    Ok(Search::new().parametric(&Scripted { above, step })?.best.map(|best| best.value))
}

fn one_to_three(threshold: f64) -> Option<f64> {
    [1.0, 2.0, 3.0].into_iter().find(|&value| value > threshold)
}

#[test]
fn a_misled_simulation_still_gives_the_optimum() {
    assert_eq!(parametric(one_to_three, Step::Finished(None)), Ok(Some(3.0)));
}

#[test]
fn a_problem_that_breaks_its_promises_is_an_error_and_no_endless_loop() {
    let stuck = parametric(one_to_three, Step::Stalled(vec![f64::NAN, 0.5]));
    assert_eq!(stuck, Err(Error::Stuck { low: 1.0, high: f64::INFINITY }));
    assert!(matches!(
        parametric(|_| Some(1.0), Step::Finished(None)),
        Err(Error::FalseWitness { value: 1.0, .. })
    ));
    assert!(matches!(parametric(|_| Some(f64::NAN), Step::Finished(None)), Err(Error::Value(_))));
}
