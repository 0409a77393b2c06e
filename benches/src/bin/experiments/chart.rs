//! What an experiment gives: curves of time and of counts against size.

use itertools::Itertools;

/// One of the two things that every run records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    Seconds,
    Count,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Sample {
    pub size: usize,
    pub seconds: f64,
    pub count: u64,
}

impl Sample {
    pub(crate) fn get(self, quantity: Quantity) -> f64 {
        match quantity {
            Quantity::Seconds => self.seconds,
            Quantity::Count => self.count as f64,
        }
    }
}

/// One method at rising sizes.
#[derive(Clone, Debug)]
pub(crate) struct Series {
    pub name: String,
    /// What is counted.
    pub unit: &'static str,
    pub samples: Vec<Sample>,
}

impl Series {
    /// The decimal logarithms of each size and its quantity, where that is positive.
    pub(crate) fn logs(&self, quantity: Quantity) -> Vec<[f64; 2]> {
        let pairs = self.samples.iter().map(|sample| [sample.size as f64, sample.get(quantity)]);
        pairs.filter(|&[_, value]| value > 0.0).map(|pair| pair.map(f64::log10)).collect()
    }

    /// The slope on log-log axes, by least squares over the last tenfold of sizes.
    pub(crate) fn exponent(&self, quantity: Quantity) -> Option<f64> {
        let mut logs = self.logs(quantity);
        let [end, _] = *logs.last()?;
        logs.retain(|&[x, _]| x > end - 1.01);
        let [mean_x, mean_y] =
            [0, 1].map(|axis| logs.iter().map(|log| log[axis]).sum::<f64>() / logs.len() as f64);
        let variance: f64 = logs.iter().map(|[x, _]| (x - mean_x).powi(2)).sum();
        let covariance: f64 = logs.iter().map(|[x, y]| (x - mean_x) * (y - mean_y)).sum();
        (logs.len() > 1).then(|| covariance / variance)
    }

    /// How many times faster this is than `baseline`, at each size that both reached.
    fn speedups(&self, baseline: &Self) -> impl Iterator<Item = (usize, f64)> {
        self.samples.iter().zip(&baseline.samples).map(|(own, other)| (own.size, other.seconds / own.seconds))
    }

    /// The size from which this stays faster than `baseline`, if it overtakes it.
    fn crossover(&self, baseline: &Self) -> Option<f64> {
        let logs = self.speedups(baseline).map(|(size, speedup)| ((size as f64).ln(), speedup.ln()));
        let ((x0, y0), (x1, y1)) = logs.tuple_windows().filter(|(a, b)| a.1 < 0.0 || b.1 < 0.0).last()?;
        (y1 >= 0.0).then(|| (x0 + (x1 - x0) * y0 / (y0 - y1)).exp())
    }
}

/// A table and a plot.
#[derive(Clone, Debug)]
pub(crate) struct Chart {
    /// The stem of its file.
    pub name: String,
    pub title: String,
    /// What the size is.
    pub variable: &'static str,
    pub shown: Quantity,
    pub series: Vec<Series>,
    pub findings: Vec<String>,
}

impl Chart {
    /// A chart of time against n.
    pub(crate) fn new(name: impl Into<String>, title: impl Into<String>, series: Vec<Series>) -> Self {
        let (name, title) = (name.into().replace(' ', "-"), title.into());
        Self { name, title, variable: "n", shown: Quantity::Seconds, series, findings: Vec::new() }
    }

    pub(crate) fn against(self, variable: &'static str) -> Self {
        Self { variable, ..self }
    }

    pub(crate) fn of_counts(self) -> Self {
        Self { shown: Quantity::Count, ..self }
    }

    pub(crate) fn noting(mut self, findings: impl IntoIterator<Item = String>) -> Self {
        self.findings.extend(findings);
        self
    }

    /// Notes how much faster than the first series each other is, at the last sizes, and where it overtakes.
    pub(crate) fn with_speedups(self) -> Self {
        let (baseline, variable) = (&self.series[0], self.variable);
        let compare = |series: &Series| {
            let speedups = series.speedups(baseline).tail(3);
            let listed =
                speedups.map(|(size, speedup)| format!("{speedup:.2} at {variable} = {size}")).join(", ");
            let crossover =
                series.crossover(baseline).map(|size| format!("; it overtakes at about {size:.0}"));
            format!(
                "Speed of {} over {}: {listed}{}.",
                series.name,
                baseline.name,
                crossover.unwrap_or_default()
            )
        };
        let findings = self.series[1..].iter().map(compare).collect_vec();
        self.noting(findings)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn series(seconds: impl Fn(f64) -> f64) -> Series {
        let sample = |size: usize| Sample { size, seconds: seconds(size as f64), count: 0 };
        Series { name: String::new(), unit: "", samples: [10, 30, 100, 300, 1000].map(sample).to_vec() }
    }

    #[test]
    fn the_exponent_is_that_of_the_last_tenfold() {
        let bent = series(|n| (n * n).max(10_000.0));
        assert!((bent.exponent(Quantity::Seconds).unwrap() - 2.0).abs() < 1e-12);
        assert_eq!(bent.exponent(Quantity::Count), None);
    }

    #[test]
    fn a_line_overtakes_a_parabola_where_they_meet() {
        let (line, parabola) = (series(|n| 50.0 * n), series(|n| n * n));
        assert!((line.crossover(&parabola).unwrap() - 50.0).abs() < 1e-9);
        assert_eq!(parabola.crossover(&line), None);
    }
}
