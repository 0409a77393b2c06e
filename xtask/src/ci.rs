//! Everything that must pass before a change lands.

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

pub(crate) fn run(shell: &Shell) -> Result<()> {
    // Ask first: the build may replace this program's file.
    let xtask = std::env::current_exe()?;
    cmd!(shell, "cargo fmt --all --check").run()?;
    cmd!(shell, "cargo check --workspace --locked").run()?;
    cmd!(shell, "cargo clippy --workspace --all-targets --all-features -- -D warnings").run()?;
    cmd!(shell, "cargo doc --workspace --no-deps --all-features").env("RUSTDOCFLAGS", "-D warnings").run()?;
    cmd!(shell, "cargo test --workspace").run()?;

    // With the tests selected, the programs share their build. `cargo run` would build most of it again with other features.
    cmd!(shell, "cargo build --workspace --bins --tests").run()?;
    let [fuzzer, experiments] = ["pc-fuzz", "experiments"].map(|name| xtask.with_file_name(name));
    cmd!(shell, "{fuzzer} --cases 1000").run()?;
    cmd!(shell, "{experiments} --quick").ignore_stdout().run()?;
    without_features(shell)
}

/// What a browser gets must build for it, and have none of the crates that it cannot run or afford.
fn without_features(shell: &Shell) -> Result<()> {
    const TARGET: &str = "wasm32-unknown-unknown";
    if !cmd!(shell, "rustup target list --installed").read()?.contains(TARGET) {
        cmd!(shell, "rustup target add {TARGET}").run()?;
    }
    let bare = ["--package", "pc-rows", "--no-default-features", "--target", TARGET];
    cmd!(shell, "cargo build {bare...}").run()?;
    cmd!(shell, "cargo clippy {bare...} -- -D warnings").run()?;
    let tree = cmd!(shell, "cargo tree {bare...} --edges normal --prefix none").read()?;
    for name in ["rayon", "tempfile", "libsqlite3-sys", "proj-core", "proj4rs"] {
        ensure!(!tree.lines().any(|line| line.starts_with(name)), "pc-rows with no features needs {name}");
    }
    cmd!(shell, "cargo test --package pc-crs --no-default-features").run()?;
    cmd!(shell, "cargo check --package pc-cli --no-default-features").run()?;
    Ok(())
}
