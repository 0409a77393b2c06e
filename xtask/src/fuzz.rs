//! Starts the fuzzer. It is a package of its own, so that the other chores need not wait for the solver to build.

use anyhow::Result;
use xshell::{Shell, cmd};

pub(crate) fn run(shell: &Shell, arguments: &[String]) -> Result<()> {
    Ok(cmd!(shell, "cargo run --release --package pc-fuzz -- {arguments...}").run()?)
}
