//! A seeded fuzzer: `cargo xtask fuzz --cases 100000 --seed 7`.
//!
//! It drives the readers with damaged text ([`document`]) and other files ([`binary`]), and the engines against
//! each other ([`problem`]). Each failure is shrunk and written to `fuzz/corpus`, which `cargo test` replays.

mod binary;
mod case;
mod corpus;
mod document;
mod prepared;
mod problem;

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::{Parser, ValueEnum};
use pc_testkit::Rng;

use crate::binary::Binary;
use crate::case::{Case, Failure};
use crate::document::Document;
use crate::problem::Problem;

#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask fuzz", about)]
struct Options {
    /// How many cases to try on each target
    #[arg(long, default_value_t = 10_000)]
    cases: u32,
    /// The same seed gives the same cases
    #[arg(long, default_value_t = 0)]
    seed: u32,
    /// The index of the first case, to meet a failure again at once
    #[arg(long, default_value_t = 0)]
    first: u32,
    /// Try this target alone
    #[arg(long)]
    only: Option<Target>,
    /// How many failures of one kind to shrink and keep
    #[arg(long, default_value_t = 1)]
    keep: usize,
    /// Where to keep them
    #[arg(long, default_value = corpus::FOLDER)]
    corpus: PathBuf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Target {
    Readers,
    Binaries,
    Engines,
}

fn main() -> Result<()> {
    let options = Options::parse();
    case::count_panics();
    let mut failures = 0;
    for target in
        Target::value_variants().iter().filter(|&&target| options.only.is_none_or(|only| only == target))
    {
        failures += match target {
            Target::Readers => hunt::<Document>(&options),
            Target::Binaries => hunt::<Binary>(&options),
            Target::Engines => hunt::<Problem>(&options),
        }?;
    }
    ensure!(failures == 0, "{failures} cases failed");
    Ok(())
}

/// Returns how many cases failed.
fn hunt<C: Case>(options: &Options) -> Result<usize> {
    let (mut failures, mut kept) = (0, HashSet::new());
    for index in (options.first..).take(options.cases as usize) {
        let case = C::random(&mut Rng::new(u64::from(options.seed) << 32 | u64::from(index)));
        let Err(Failure { kind, .. }) = case::run(&case) else { continue };
        failures += 1;
        println!("{} {index}: {kind}", C::TARGET);
        let name = format!("{}-{}-{index}", kind.replace(' ', "-"), options.seed);
        if kind == case::HANG {
            // Its thread cannot be stopped, so neither shrinking nor going on would be safe.
            bail!("a case hangs: {}", corpus::keep(&options.corpus, &name, &case)?.display());
        }
        if (0..options.keep).any(|slot| kept.insert((kind, slot))) {
            let small = case::shrunk(case, kind);
            println!("  kept as {}", corpus::keep(&options.corpus, &name, &small)?.display());
            println!("  {}", case::run(&small).err().map(|failure| failure.detail).unwrap_or_default());
        }
    }
    println!("{}: {} cases, {failures} failed", C::TARGET, options.cases);
    Ok(failures)
}
