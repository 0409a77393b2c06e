//! Checks the Python package as users get it: a wheel, in an environment that has nothing else of ours.

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

pub(crate) fn run(shell: &Shell) -> Result<()> {
    // The tests compare with the command. Ask first: the build may replace this program's file.
    let command = std::env::current_exe()?.with_file_name("polycontain");
    cmd!(shell, "cargo build --quiet --workspace --bins --tests").run()?;

    let scratch = shell.create_temp_dir()?;
    let [environment, wheels] = ["environment", "wheels"].map(|name| scratch.path().join(name));
    let [python, uv, maturin, ruff] =
        ["python", "uv", "maturin", "ruff"].map(|name| environment.join("bin").join(name));
    cmd!(shell, "python3 -m venv {environment}").run()?;
    cmd!(shell, "{python} -m pip install --quiet uv").run()?;
    shell.set_var("VIRTUAL_ENV", &environment);
    shell.set_var("UV_SYSTEM_CERTS", "true");
    cmd!(shell, "{uv} pip install --quiet --group dev").run()?;

    cmd!(shell, "{maturin} build --quiet --profile dev --interpreter {python} --out {wheels}").run()?;
    let wheel = shell.read_dir(&wheels)?.pop().context("maturin built no wheel")?;
    cmd!(shell, "{uv} pip install --quiet {wheel}").run()?;

    cmd!(shell, "{ruff} format --check").run()?;
    cmd!(shell, "{ruff} check").run()?;
    cmd!(shell, "{python} -m mypy").run()?;
    cmd!(shell, "{python} -m pytest --quiet").env("POLYCONTAIN", command).run()?;
    Ok(())
}
