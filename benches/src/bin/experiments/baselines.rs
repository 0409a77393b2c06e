//! What one would do without this project. None shares code with the engines.

pub(crate) mod grid;
pub(crate) mod qhull;
pub(crate) mod quadratic;
