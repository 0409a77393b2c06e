//! Charts as Markdown and as CSV.

use itertools::Itertools;

use crate::chart::{Chart, Quantity, Sample, Series};

/// A row for each series: the shown quantity at each size, then the other at the last, each with its exponent.
pub(crate) fn markdown(chart: &Chart) -> String {
    let sizes = chart.series.iter().flat_map(|series| &series.samples).map(|sample| sample.size);
    let sizes = sizes.sorted().dedup().collect_vec();
    let other = if chart.shown == Quantity::Seconds { Quantity::Count } else { Quantity::Seconds };
    let row = |series: &Series| {
        let at = |size: &usize| series.samples.iter().find(|sample| sample.size == *size);
        let cell =
            |sample: Option<&Sample>, quantity| sample.map_or_else(String::new, |at| value(at, quantity));
        let exponent =
            |quantity| series.exponent(quantity).map_or_else(String::new, |slope| format!("{slope:.2}"));
        let mut cells = vec![series.name.clone()];
        cells.extend(sizes.iter().map(|size| cell(at(size), chart.shown)));
        cells.extend([exponent(chart.shown), cell(series.samples.last(), other), exponent(other)]);
        cells.push(series.unit.to_owned());
        cells
    };
    let last = if other == Quantity::Count { "last count" } else { "last time" };
    let mut header = vec![chart.variable.to_owned()];
    header.extend(sizes.iter().map(usize::to_string));
    header.extend(["exponent", last, "exponent", "counted"].map(String::from));
    let table = aligned(header, chart.series.iter().map(row).collect());
    let findings: String = chart.findings.iter().map(|finding| format!("- {finding}\n")).collect();
    format!("## {}: {}\n\n{table}\n{findings}", chart.name, chart.title)
}

/// A line for each sample.
pub(crate) fn csv(charts: &[Chart]) -> String {
    let mut text = String::from("chart,series,size,seconds,count,counted\n");
    for chart in charts {
        for Series { name, unit, samples } in &chart.series {
            for Sample { size, seconds, count } in samples {
                text += &format!("{},\"{name}\",{size},{seconds:e},{count},{unit}\n", chart.name);
            }
        }
    }
    text
}

/// A time to three digits, with its unit.
pub(crate) fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (unit, name) = units.into_iter().find(|&(unit, _)| seconds >= 0.9995 * unit).unwrap_or((1e-9, "ns"));
    let amount = seconds / unit;
    let decimals = usize::from(amount < 99.95) + usize::from(amount < 9.995);
    format!("{amount:.decimals$} {name}")
}

fn value(sample: &Sample, quantity: Quantity) -> String {
    match quantity {
        Quantity::Seconds => duration(sample.seconds),
        Quantity::Count => sample.count.to_string(),
    }
}

fn aligned(header: Vec<String>, rows: Vec<Vec<String>>) -> String {
    let width = |column: usize| rows.iter().chain([&header]).map(|row| row[column].chars().count()).max();
    let widths = (0..header.len()).filter_map(width).collect_vec();
    let rule = widths.iter().map(|&width| "-".repeat(width)).collect_vec();
    let line = |row: &Vec<String>| {
        format!(
            "| {} |\n",
            row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}")).join(" | ")
        )
    };
    [&header, &rule].into_iter().chain(&rows).map(line).collect()
}
