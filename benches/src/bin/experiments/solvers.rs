//! The solver as a method of a sweep.

use anyhow::{Result, ensure};
use pc_benches::families::Pair;
use pc_solver::{Algorithm, Largest, Solver};

use crate::sweep::{Method, Reading};

/// A bracket must be this narrow for agreement with it to mean anything. The cell search stops at half of it.
const WIDEST_BRACKET: f64 = 2e-6;

/// One engine alone, with no work limit.
pub(crate) fn engine(algorithm: Algorithm) -> Solver {
    Solver::new().algorithm(algorithm).work_limit(None)
}

/// Chan and Hair's algorithm, with or without its shortcuts.
pub(crate) fn paper(shortcuts: bool) -> Solver {
    engine(Algorithm::ChanHair).shortcuts(shortcuts)
}

/// The largest copy, certified.
pub(crate) fn largest(name: &str, solver: Solver) -> Method<'static, Pair> {
    Method::new(name, "steps", move |pair: &Pair| bracket(&solver.largest(&pair.shape, &pair.container)?))
}

pub(crate) fn bracket(best: &Largest) -> Result<Reading> {
    let (scale, bound) = (best.scale(), best.upper_bound());
    ensure!(bound - scale <= WIDEST_BRACKET * bound, "the scale {scale} is far from its bound {bound}");
    Ok(Reading::counting(best.stats().count("steps")).between(scale, bound))
}
