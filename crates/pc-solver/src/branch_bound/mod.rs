//! What the branch-and-bound engines share: the queue of open cells, the loop that empties it, and a small simplex.

mod queue;
mod scaled;
mod search;
mod simplex;

pub(crate) use queue::{OpenCell, Queue};
pub(crate) use scaled::{Scaled, Terms};
pub(crate) use search::Branching;
pub(crate) use simplex::Simplex;
