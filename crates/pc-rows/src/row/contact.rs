//! Where a copy touches, in the indices of the inputs.

use pc_solver::Feature;
use serde::Serialize;

/// A place where a copy touches, or is at just the distance that it must keep.
///
/// It serialises as `{"shape": {"vertex": 2}, "container": {"part": 0, "ring": 0, "edge": 5}}`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Contact {
    /// What touches.
    pub shape: ShapeFeature,
    /// What is touched.
    #[serde(flatten)]
    pub touched: Touched,
}

/// A vertex or an edge of a copy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct ShapeFeature {
    /// Its ring: 0 for the outline, which is not written, and then the holes.
    #[serde(skip_serializing_if = "is_outline")]
    pub ring: usize,
    /// Which vertex or edge of that ring it is.
    #[serde(flatten)]
    pub feature: Feature,
}

fn is_outline(ring: &usize) -> bool {
    *ring == 0
}

/// What a copy touches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Touched {
    /// The container's boundary.
    Container {
        /// The index of the part.
        part: usize,
        /// The ring: 0 for the outline of that part, and then the holes.
        ring: usize,
        /// Which vertex or edge of that ring.
        #[serde(flatten)]
        feature: Feature,
    },
    /// An obstacle.
    Obstacle {
        /// How many layers come before its own.
        input: usize,
        /// How many records come before its own in that layer.
        index: usize,
    },
}
