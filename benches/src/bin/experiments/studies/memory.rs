//! Peak memory. Each job runs in a process of its own, which also makes the input.

use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use pc_benches::families::Family;
use pc_benches::stabbing::Prepared;
use pc_search::Search;
use pc_solver::{Algorithm, Solver};
use pc_testkit::Rng;
use pc_testkit::ellipses::{self, Stabbing};
use pc_testkit::nonconvex::{coastline, plate};

use super::regions::validate_and_solve;
use crate::chart::Chart;
use crate::solvers::{bracket, paper};
use crate::sweep::{Effort, Method, Reading, ladder, sweep};

const STATUS: &str = "/proc/self/status";

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Job {
    AngleSearch,
    ChanHairTriangle,
    BestPair,
    Coastline,
    Holes,
}

pub(super) fn peaks(effort: Effort) -> Result<Vec<Chart>> {
    if !fs::exists(STATUS)? {
        eprintln!("Skipped memory: there is no {STATUS} to read the peak from.");
        return Ok(Vec::new());
    }
    let names = Job::value_variants().iter().filter_map(Job::to_possible_value);
    let methods = names.map(|name| {
        Method::new(name.get_name().to_owned(), "kB", move |&size: &usize| {
            peak_of_child(name.get_name(), size)
        })
    });
    let series = sweep(effort.times(5.0), ladder(100..=1_000_000), Ok, methods)?;
    Ok(vec![Chart::new("memory", "Peak memory of the whole process, in kB", series).of_counts()])
}

fn peak_of_child(job: &str, size: usize) -> Result<Reading> {
    let output =
        Command::new(env::current_exe()?).args(["--job", job, "--size", &size.to_string()]).output()?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Ok(Reading::counting(str::from_utf8(&output.stdout)?.trim().parse()?))
}

/// Does the job, and prints the peak in kB.
pub(crate) fn run_as_child(job: Job, size: usize) -> Result<()> {
    let rng = &mut Rng::new(1);
    let solve = |solver: Solver, k| {
        let pair = Family::Smooth.pair(k, size)?;
        bracket(&solver.largest(&pair.shape, &pair.container)?)
    };
    match job {
        Job::AngleSearch => solve(Solver::new().algorithm(Algorithm::AngleSearch), 4)?,
        Job::ChanHairTriangle => solve(paper(true), 3)?,
        Job::BestPair => {
            let prepared = Prepared::new(Stabbing::complete(ellipses::Family::Random, size, rng));
            Reading::counting(Search::new().best_pair(&prepared.batch())?.counts.decisions)
        }
        Job::Coastline => validate_and_solve(&coastline(rng, size))?,
        Job::Holes => validate_and_solve(&plate(rng, size))?,
    };
    let status = fs::read_to_string(STATUS)?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
    println!("{}", peak.with_context(|| format!("{STATUS} has no peak"))?);
    Ok(())
}
