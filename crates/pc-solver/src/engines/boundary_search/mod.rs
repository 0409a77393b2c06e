//! The engine for any polygon in any polygon: a branch and bound over position, rotation and scale.
//!
//! A copy that fits may not fit when shrunk, for a ring round a hole needs its size. So the scale is a fourth axis of
//! each [`cell`], and one rule gives every bound: *each point of either polygon stays on its own side of the other*.
//! Any choice of points is valid. A cell keeps the [`pairs`] of sides that may meet, turns them into linear
//! [`constraints`], and is trimmed by a linear programme ([`lp`]). What the constraints miss, [`overlap`] finds.
//!
//! Nor can the certifier shrink a copy to make it pass. So the search tells a pose that is *clear*, by more than
//! rounding, from one that only *touches*, to within a length called the *overhang*. Both raise the cutoff, but only a
//! clear one is an answer. Where the two lag far apart, the optimum is an isolated tie, such as a U in its own outline.
//!
//! # Why no pose is lost
//!
//! Every test that drops or trims a cell first grants half the overhang. That is at least twice the *clearance*, which
//! covers the rounding of a placed point: of the container's coordinates, of 48 ulps, and of any far obstacle.
//!
//! | Constant or clip | Why it cannot empty a set that holds a pose |
//! |---|---|
//! | The least scale | It is a cutoff, and so part of the bound. At a fixed scale there is none |
//! | The greatest scale | It is the bound in the container's hull, or one at which the copy is longer than the container |
//! | A cell too small to halve | Its bound stands, and the answer is not a no |
//! | The simplex's `MAX_PIVOTS` and `VIOLATION` | A range or an empty set is believed only from a sum of constraints, which is loosened at each term |
//! | A constraint that is left out, by `MAX_MOTION`, `MAX_SCALE_RATIO`, `NECK_PAIRS`, `LEAST_COVER` or the detail | Fewer constraints leave more poses |
//! | The sum of two constraints at a neck | The normals need not be opposite: what is left of their sum stays in it |
//! | Trimming | Ranges are widened by 4 ulps and slopes by 8. Two directions in an order that rounding could have made leave the rotations as they were |
//! | The clamps on a slack | The lower one only raises it. At the upper one, which is above what the disc needs, nothing is cut |
//! | The cap on a margin | It is lowered only to what still blocks the whole container |
//! | Symmetry | Each polygon may be amiss by an eighth of the overhang |
//! | `LEAST_INRADIUS` | A thinner shape is refused |
//! | `TIE_STEPS` | No bound rests on the searches that it limits |

mod branching;
mod cell;
mod constraints;
mod lp;
mod overlap;
mod pairs;
mod patch;
mod problem;
mod search;
mod shape_tree;
#[cfg(test)]
mod tests;

pub(crate) use problem::{BoundarySearch, Scales};
pub(crate) use shape_tree::ShapeTree;
