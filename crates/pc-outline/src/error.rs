//! What can be wrong with an outline.

use pc_geom::{Point, PolygonError};

/// Why some curves or rings make no polygon.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The rings are invalid in a way that no repair mends.
    #[error("{0}")]
    Polygon(#[from] PolygonError),
    /// The numbers do not describe a curve.
    #[error("{0}")]
    Malformed(String),
    /// A number is not finite, or is out of range.
    #[error("{0}")]
    BadCoordinate(String),
    /// There is no area.
    #[error("{0}")]
    Degenerate(String),
    /// Outlines branch or overlap.
    #[error("{0}")]
    Invalid(String),
    /// The rings have several readings, among which a forced [`repair`](crate::repair) chooses.
    #[error("{0}")]
    Ambiguous(String),
    /// An outline has a gap of this width at this place, which a wider [`SnapTolerance`](crate::SnapTolerance) closes.
    #[error("the outline has a gap of {0:.2e} at {1}")]
    Gap(f64, Point),
    /// There are more than so many of these things.
    #[error("more than {0} {1}, which is the limit")]
    TooLarge(usize, &'static str),
}

impl Error {
    /// The kind of error in a word, such as `malformed` or `too-large`.
    pub fn code(&self) -> &'static str {
        match self {
            Self::Polygon(error) => error.code(),
            Self::Malformed(_) => "malformed",
            Self::BadCoordinate(_) => "bad-coordinate",
            Self::Degenerate(_) => "degenerate",
            Self::Invalid(_) | Self::Ambiguous(_) | Self::Gap(..) => "invalid",
            Self::TooLarge(..) => "too-large",
        }
    }
}
