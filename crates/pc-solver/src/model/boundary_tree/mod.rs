//! A boundary at every level of detail.
//!
//! The boundary belongs to *bodies*, each with a margin of its own. The first is the container itself, which blocks
//! what is outside it; the others are obstacles, which block what is inside. Every ring has the free side on its left.
//! A line is a ring that runs out and back, and a point is a ring of one corner.
//!
//! Each ring is simplified as Douglas and Peucker do, and every step is kept. A search can then take a far or finely
//! drawn path as one fat segment, and look closer only where it must. Above the rings, holes and obstacles are grouped
//! by position.

mod build;
mod symmetry;
mod tree;

pub(crate) use build::{NEAR, TreeBuilder};
pub(crate) use tree::{BoundaryNode, BoundaryTree};
