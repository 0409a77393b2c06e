//! From decision to optimisation.

mod best_pair;
mod error;
mod parametric;
mod problem;
mod random;
mod randomized;
mod sampling;
mod search;

pub use best_pair::{BestPair, Method};
pub use error::Error;
pub use parametric::{Simulate, Step};
pub use pc_rangesearch::{Batch, Counts, Pair, Regions, Shortcuts};
pub use problem::{Candidate, Decide, Outcome};
pub use randomized::{Parts, Split};
pub use sampling::Sample;
pub use search::Search;
