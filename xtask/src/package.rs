//! Uses the project as a stranger would: from its packages and from git, outside the checkout.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

const PUBLISHED: [&str; 9] = [
    "pc-geom",
    "pc-rangesearch",
    "pc-search",
    "pc-solver",
    "pc-outline",
    "pc-crs",
    "pc-io",
    "pc-rows",
    "pc-cli",
];
const VERSION: &str = env!("CARGO_PKG_VERSION");

pub(crate) fn run(shell: &Shell) -> Result<()> {
    // The path must be new, or cargo checks a crate against an old copy of its sibling.
    let scratch = shell.create_temp_dir()?;
    let (checkout, scratch) = (shell.current_dir().canonicalize()?, scratch.path());
    shell.set_var("CARGO_TARGET_DIR", scratch.join("target"));

    let packages = PUBLISHED.into_iter().flat_map(|name| ["--package", name]);
    cmd!(shell, "cargo package --locked --allow-dirty {packages...}").run()?;
    shell.change_dir(scratch);
    unpack(shell)?;

    cmd!(shell, "cargo install --debug --path pc-cli-{VERSION} --root from-packages").run()?;
    run_main_job(shell, &scratch.join("from-packages"), &checkout)?;
    run_consumer(shell, &checkout, "stabbing", &[""])?;
    run_consumer(shell, &checkout, "solver", &["", "geo-types-0_7", "nalgebra-0_35", "serde"])?;

    // Only what is committed counts here, and no patch may help.
    shell.remove_path(".cargo")?;
    let url = format!("file://{}", checkout.display());
    cmd!(shell, "cargo install --debug --locked --git {url} pc-cli --root from-git").run()?;
    run_main_job(shell, &scratch.join("from-git"), &checkout)?;
    println!("The packages, the git install and both consumers work.");
    Ok(())
}

/// Unpacks each crate, and lets it stand in for its published self in every folder below this one.
fn unpack(shell: &Shell) -> Result<()> {
    let mut patch = String::from("[patch.crates-io]\n");
    for name in PUBLISHED {
        let folder = format!("{name}-{VERSION}");
        cmd!(shell, "tar xzf target/package/{folder}.crate").run()?;
        for file in ["README.md", "LICENSE-APACHE", "LICENSE-MIT"] {
            let text = shell
                .read_file(Path::new(&folder).join(file))
                .with_context(|| format!("{name} lacks {file}"))?;
            // Where git cannot make links, it leaves a file that holds only the link's target.
            ensure!(text.lines().count() > 1, "the {file} of {name} is only one line");
        }
        patch += &format!("{name} = {{ path = \"{folder}\" }}\n");
    }
    Ok(shell.write_file(".cargo/config.toml", patch)?)
}

fn run_main_job(shell: &Shell, root: &Path, checkout: &Path) -> Result<()> {
    let (command, container) = (root.join("bin/polycontain"), checkout.join("samples/quadrilateral.txt"));
    let answer = cmd!(shell, "{command} largest 2x1 {container}").read()?;
    ensure!(answer.starts_with("scale 3.41967598 (proved optimal)"), "{} says: {answer}", command.display());
    Ok(())
}

/// Builds and runs a project of `xtask/consumers`, with each of `features` alone.
fn run_consumer(shell: &Shell, checkout: &Path, name: &str, features: &[&str]) -> Result<()> {
    let source = checkout.join("xtask/consumers").join(name);
    let _inside = shell.push_dir(shell.create_dir(name)?);
    // In the checkout the manifest has another name, so that cargo does not take it for a package.
    shell.copy_file(source.join("manifest.toml"), "Cargo.toml")?;
    shell.copy_file(source.join("main.rs"), shell.create_dir("src")?)?;
    for feature in features {
        cmd!(shell, "cargo run --quiet --features={feature}").run()?;
    }
    Ok(())
}
