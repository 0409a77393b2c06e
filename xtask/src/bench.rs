//! Starts the scaling experiments, which are a binary of `pc-benches`.

use anyhow::Result;
use xshell::{Shell, cmd};

pub(crate) fn run(shell: &Shell, arguments: &[String]) -> Result<()> {
    Ok(cmd!(shell, "cargo run --release --package pc-benches --bin experiments -- {arguments...}").run()?)
}
