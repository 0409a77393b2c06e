//! Runs several methods on the same inputs at rising sizes, and holds them to the same answers.

use std::ops::RangeInclusive;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;

use crate::chart::{Sample, Series};

/// Every method runs at so many sizes, however slow it is.
const LEAST_SIZES: usize = 2;

/// How much time to spend, in seconds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    /// A method stops before the size at which one run would take longer than this.
    patience: f64,
    /// A run is repeated for this long, and the least time is kept.
    repeat_for: f64,
    /// No size is greater.
    pub greatest_size: usize,
}

impl Effort {
    pub(crate) const QUICK: Self = Self { patience: 0.03, repeat_for: 0.001, greatest_size: 10_000 };
    pub(crate) const FULL: Self = Self { patience: 2.5, repeat_for: 0.15, greatest_size: 1_000_000 };

    /// For a baseline that is worth waiting for.
    pub(crate) fn times(self, factor: f64) -> Self {
        Self { patience: self.patience * factor, ..self }
    }
}

/// 10, 30, 100, 300 and so on, within `range`.
pub(crate) fn ladder(range: RangeInclusive<usize>) -> impl Iterator<Item = usize> {
    (0..7)
        .flat_map(|power| [1, 3].map(|digit| digit * 10_usize.pow(power)))
        .filter(move |n| range.contains(n))
}

/// What one run gives.
#[derive(Clone, Debug)]
pub(crate) struct Reading {
    count: u64,
    /// Where the method says that the answer lies.
    answer: Option<RangeInclusive<f64>>,
}

impl Reading {
    pub(crate) fn counting(count: u64) -> Self {
        Self { count, answer: None }
    }

    /// With an answer that is right to within a relative `error`.
    pub(crate) fn answering(self, value: f64, error: f64) -> Self {
        self.between(value * (1.0 - error), value * (1.0 + error))
    }

    pub(crate) fn between(self, low: f64, high: f64) -> Self {
        Self { answer: Some(low..=high), ..self }
    }

    fn agrees_with(&self, other: &Self) -> bool {
        let both = self.answer.as_ref().zip(other.answer.as_ref());
        both.is_none_or(|(a, b)| a.start() <= b.end() && b.start() <= a.end())
    }
}

type Run<'a, Input> = Box<dyn Fn(&Input) -> Result<Reading> + 'a>;

/// A way to solve an input, and its results so far.
pub(crate) struct Method<'a, Input> {
    run: Run<'a, Input>,
    series: Series,
}

impl<'a, Input> Method<'a, Input> {
    /// `unit` names what `run` counts.
    pub(crate) fn new(
        name: impl Into<String>,
        unit: &'static str,
        run: impl Fn(&Input) -> Result<Reading> + 'a,
    ) -> Self {
        Self { run: Box::new(run), series: Series { name: name.into(), unit, samples: Vec::new() } }
    }

    fn can_afford(&self, size: usize, effort: Effort) -> bool {
        let samples = &self.series.samples;
        let Some([before, last]) = samples.last_chunk::<LEAST_SIZES>() else { return true };
        let slope = (last.seconds / before.seconds).ln() / (last.size as f64 / before.size as f64).ln();
        last.seconds * (size as f64 / last.size as f64).powf(slope.max(1.0)) <= effort.patience
    }

    fn measure(&mut self, input: &Input, size: usize, effort: Effort) -> Result<Reading> {
        let (start, mut seconds) = (Instant::now(), f64::INFINITY);
        loop {
            let lap = Instant::now();
            let reading =
                (self.run)(input).with_context(|| format!("{} at size {size}", self.series.name))?;
            seconds = seconds.min(lap.elapsed().as_secs_f64());
            if start.elapsed().as_secs_f64() >= effort.repeat_for {
                self.series.samples.push(Sample { size, seconds, count: reading.count });
                return Ok(reading);
            }
        }
    }
}

/// Runs each method on the input of each size, for as far as it can afford. Making an input is not timed.
pub(crate) fn sweep<'a, Input>(
    effort: Effort,
    sizes: impl IntoIterator<Item = usize>,
    input: impl Fn(usize) -> Result<Input>,
    methods: impl IntoIterator<Item = Method<'a, Input>>,
) -> Result<Vec<Series>> {
    let mut methods = methods.into_iter().collect_vec();
    for size in sizes.into_iter().take_while(|&size| size <= effort.greatest_size) {
        let running = methods.iter_mut().filter(|method| method.can_afford(size, effort)).collect_vec();
        if running.is_empty() {
            break;
        }
        let (input, mut earlier) = (input(size)?, Vec::new());
        for method in running {
            let (reading, name) = (method.measure(&input, size, effort)?, &method.series.name);
            for (other_name, other) in &earlier {
                ensure!(
                    reading.agrees_with(other),
                    "at size {size}, {name} gives {reading:?}, and {other_name} {other:?}"
                );
            }
            earlier.push((name, reading));
        }
    }
    Ok(methods.into_iter().map(|method| method.series).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn methods_that_disagree_fail_the_sweep() {
        let giving =
            |value| Method::new("", "", move |_: &usize| Ok(Reading::counting(0).answering(value, 0.01)));
        let run = |values: [f64; 2]| sweep(Effort::QUICK, [1, 2], Ok, values.map(giving));
        assert_eq!(run([1.0, 1.015]).unwrap()[1].samples.len(), 2);
        assert!(run([1.0, 1.03]).is_err());
    }
}
