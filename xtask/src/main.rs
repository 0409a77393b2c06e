//! The project's chores. Run `cargo xtask --help`.

mod ci;

use std::path::Path;

use anyhow::Result;
use clap::Parser;
use xshell::Shell;

#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask", about = "The project's chores")]
enum Task {
    /// Check formatting, lints and docs, and run every test
    Ci,
}

fn main() -> Result<()> {
    let shell = Shell::new()?;
    shell.change_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(".."));
    match Task::parse() {
        Task::Ci => ci::run(&shell),
    }
}
