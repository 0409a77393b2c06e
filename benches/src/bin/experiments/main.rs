//! The scaling experiments. Run `cargo xtask bench --help`.

mod baselines;
mod chart;
mod plot;
mod solvers;
mod studies;
mod sweep;
mod table;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Parser;

use crate::chart::Chart;
use crate::studies::Study;
use crate::studies::memory::{self, Job};
use crate::sweep::Effort;

/// The charts that docs/benchmarks.md shows.
const IN_THE_MANUAL: [&str; 5] =
    ["quadratic-worst-case", "qhull", "three-contacts", "four-contacts-by-k", "search-random"];

/// Measures how each stage and engine grows, beside its baselines. Fails if two methods disagree.
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask bench")]
struct Arguments {
    /// The experiments to run [default: all]
    names: Vec<Study>,
    /// Stop at small sizes: enough to check that the methods agree, but not to trust the figures
    #[arg(long)]
    quick: bool,
    /// Where to write the tables, the CSV and the plots
    #[arg(long, value_name = "FOLDER", default_value = "target/bench")]
    output: PathBuf,
    /// Also redraw the plots of docs/benchmarks.md
    #[arg(long, conflicts_with = "quick")]
    docs: bool,
    /// Be the child process of the memory experiment
    #[arg(long, hide = true, requires = "size")]
    job: Option<Job>,
    #[arg(long, hide = true)]
    size: Option<usize>,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    if let Some((job, size)) = arguments.job.zip(arguments.size) {
        return memory::run_as_child(job, size);
    }
    let effort = if arguments.quick { Effort::QUICK } else { Effort::FULL };
    let mut charts = Vec::new();
    for study in Study::all_or(&arguments.names) {
        for chart in study.run(effort).with_context(|| format!("the experiment {study:?} failed"))? {
            println!("{}", table::markdown(&chart));
            charts.push(chart);
        }
        // A later failure then loses nothing.
        save(&charts, &arguments)?;
    }
    eprintln!("The tables, the CSV and the plots are in {}", arguments.output.display());
    Ok(())
}

fn save(charts: &[Chart], arguments: &Arguments) -> Result<()> {
    let tables: Vec<String> = charts.iter().map(table::markdown).collect();
    write(&arguments.output, "results.md", &tables.join("\n"))?;
    write(&arguments.output, "results.csv", &table::csv(charts))?;
    for chart in charts.iter().filter(|chart| !chart.series.is_empty()) {
        let (name, plot) = (&chart.name, plot::draw(chart).to_string());
        write(&arguments.output, &format!("{name}.svg"), &plot)?;
        if arguments.docs && IN_THE_MANUAL.contains(&name.as_str()) {
            write(Path::new("docs/figures"), &format!("bench-{name}.svg"), &plot)?;
        }
    }
    Ok(())
}

fn write(folder: &Path, name: &str, text: &str) -> Result<()> {
    let path = folder.join(name);
    let written = fs::create_dir_all(folder).and_then(|()| fs::write(&path, text));
    written.with_context(|| format!("cannot write {}", path.display()))
}
