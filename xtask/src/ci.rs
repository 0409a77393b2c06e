//! Everything that must pass before a change lands.

use anyhow::Result;
use xshell::{Shell, cmd};

pub(crate) fn run(shell: &Shell) -> Result<()> {
    cmd!(shell, "cargo fmt --all --check").run()?;
    cmd!(shell, "cargo check --workspace --locked").run()?;
    cmd!(shell, "cargo clippy --workspace --all-targets --all-features -- -D warnings").run()?;
    cmd!(shell, "cargo doc --workspace --no-deps --all-features").env("RUSTDOCFLAGS", "-D warnings").run()?;
    cmd!(shell, "cargo test --workspace").run()?;
    cmd!(shell, "cargo test --package pc-geom --all-features").run()?;
    cmd!(shell, "cargo run --package pc-fuzz -- --cases 1000").run()?;
    cmd!(shell, "cargo run --package pc-benches --bin experiments -- --quick").ignore_stdout().run()?;
    Ok(())
}
