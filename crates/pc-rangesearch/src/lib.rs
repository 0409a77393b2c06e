//! Range stabbing with ellipses.

mod batch;
mod bisect;
mod chain;
mod counts;
mod envelope;
mod error;
mod range_tree;
mod regions;
mod stabber;

pub use batch::{Batch, Pair, Shortcuts, Simulation};
pub use chain::{ChainSlice, ConvexChain};
pub use counts::Counts;
pub use envelope::{BoundaryArc, Envelope, Hit, Side};
pub use error::{Error, Input, MAX_MAGNITUDE};
pub use pc_geom::{Ellipse, HalfPlane, Point};
pub use range_tree::RangeTree;
pub use regions::Regions;
pub use stabber::Stabber;
