//! The `polycontain` command: does this shape go inside that one, where, and how large can it be?
//!
//! | To find | Run |
//! |---|---|
//! | The largest copy, with a bound that none exceeds | `polycontain largest SHAPE CONTAINER` |
//! | Whether the shape fits at its own size, and where | `polycontain fit SHAPE CONTAINER` |
//! | The largest rectangle of any proportions | `polycontain rectangle CONTAINER` |
//! | A container of its own for each piece | `polycontain assign SHAPES CONTAINERS` |
//! | The largest scale at each rotation | `polycontain profile SHAPE CONTAINER` |
//! | Every placement with four vertices on the boundary | `polycontain four-contacts SHAPE CONTAINER` |
//!
//! `polycontain --help` has examples. From Rust, use [`pc_solver`] for the answers, and [`pc_rows`] for all that
//! the command does.
//!
//! Data goes one way. [`inputs`] opens the files, [`pairs`] streams each shape with each container, [`pipeline`]
//! spreads them over the threads, where [`pc_rows`] answers them, and [`results`] takes the answers in input order.

mod args;
mod assign;
mod inputs;
mod output;
mod pairs;
mod pipeline;
mod progress;
mod report;
mod results;
mod run;

use std::io::{self, Write};
use std::process::ExitCode;

use args::Request;
use clap_complete::Shell;
use report::Status;

fn main() -> ExitCode {
    let outcome = match args::command().get_matches().subcommand() {
        Some(("completions", matches)) => {
            write_completions(*matches.get_one("shell").expect("it is required"))
        }
        Some((name, matches)) => {
            Request::parse(name, matches).and_then(|(request, options)| run::run(&request, options))
        }
        None => unreachable!("a subcommand is required"),
    };
    ExitCode::from(outcome.unwrap_or_else(|error| report::failure(&error)) as u8)
}

fn write_completions(shell: Shell) -> anyhow::Result<Status> {
    // The generator panics if a write fails, as it does on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut args::command(), "polycontain", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Status::Success)
}
