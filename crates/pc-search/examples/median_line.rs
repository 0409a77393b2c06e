//! Megiddo's own first example: when does the median of many rising lines reach zero?
//!
//! Runners start at different distances behind a line and keep their own speeds. The search simulates
//! *sorting* them at the unknown moment when the middle one crosses it, by a merge sort whose merges on one
//! level wait together. Two runners' order changes once, when one passes the other: a critical value.

use std::ops::Range;

use pc_search::{Candidate, Decide, Search, Simulate, Step};

#[derive(Clone, Copy)]
struct Runner {
    start: f64,
    speed: f64,
}

impl Runner {
    fn arrival(self) -> Candidate<Self> {
        Candidate { value: -self.start / self.speed, witness: self }
    }

    /// Whether this runner is behind `other` throughout `bracket`, or the time in it when that changes.
    fn is_behind(self, other: Self, bracket: &Range<f64>) -> Result<bool, f64> {
        let passing = (other.start - self.start) / (self.speed - other.speed);
        if self.speed == other.speed {
            Ok(self.start < other.start)
        } else if bracket.start < passing && passing < bracket.end {
            Err(passing)
        } else {
            Ok((passing <= bracket.start) == (self.speed < other.speed))
        }
    }
}

/// An odd number of runners.
struct Race(Vec<Runner>);

impl Decide for Race {
    type Witness = Runner;

    /// The median arrives after `time` if most runners do, and then no sooner than the first of those.
    fn above(&self, time: f64) -> Option<Candidate<Runner>> {
        let late = || self.0.iter().map(|runner| runner.arrival()).filter(|arrival| arrival.value > time);
        late().min_by(|a, b| a.value.total_cmp(&b.value)).filter(|_| late().count() > self.0.len() / 2)
    }
}

impl Simulate for Race {
    /// Sorted lists that have yet to be merged.
    type State = Vec<Vec<Runner>>;

    fn start(&self) -> Self::State {
        self.0.iter().map(|&runner| vec![runner]).collect()
    }

    fn resume(&self, lists: &mut Self::State, bracket: Range<f64>) -> Step<Runner> {
        while lists.len() > 1 {
            let mut critical = Vec::new();
            let merged = lists.chunks(2).map(|pair| merge(pair, &bracket, &mut critical)).collect();
            if !critical.is_empty() {
                return Step::Stalled(critical);
            }
            *lists = merged;
        }
        Step::Finished(Some(lists[0][self.0.len() / 2].arrival()))
    }
}

/// Each runner of the second list finds its place in the first by its own binary search, so none has to wait
/// for another. The result means nothing if any search left a critical value.
fn merge(pair: &[Vec<Runner>], bracket: &Range<f64>, critical: &mut Vec<f64>) -> Vec<Runner> {
    let [first, second] = pair else { return pair.concat() };
    let (mut merged, mut taken) = (Vec::new(), 0);
    for &runner in second {
        match place_of(runner, first, bracket) {
            Ok(place) => {
                merged.extend(first.iter().take(place).skip(taken).chain([&runner]));
                taken = taken.max(place);
            }
            Err(passing) => critical.push(passing),
        }
    }
    merged.extend(&first[taken..]);
    merged
}

fn place_of(runner: Runner, sorted: &[Runner], bracket: &Range<f64>) -> Result<usize, f64> {
    let (mut low, mut high) = (0, sorted.len());
    while low < high {
        let middle = low.midpoint(high);
        if sorted[middle].is_behind(runner, bracket)? { low = middle + 1 } else { high = middle }
    }
    Ok(low)
}

fn main() -> Result<(), pc_search::Error> {
    // Each runner is placed so as to arrive at a different whole second, from 1 to 10,001.
    let runner = |index: u32| {
        let (speed, arrival) = (f64::from(1 + index % 97), f64::from(1 + index * 7919 % 10_001));
        Runner { start: -speed * arrival, speed }
    };
    let outcome = Search::new().parametric(&Race((0..10_001).map(runner).collect()))?;
    let Candidate { value, witness } = outcome.best.expect("every runner arrives");
    println!(
        "the median runs at {} m/s and arrives at {value} s ({} decisions)",
        witness.speed, outcome.decisions
    );
    assert_eq!(value, 5001.0);
    Ok(())
}
