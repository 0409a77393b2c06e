//! Why a question has no answer.

use pc_geom::PolygonError;

use super::algorithm::Algorithm;
use super::rotation::RotationError;

/// Why the solver gives no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Some points are not a valid polygon.
    #[error(transparent)]
    Polygon(#[from] PolygonError),
    /// A set of rotations is malformed.
    #[error(transparent)]
    Rotation(#[from] RotationError),
    /// An option has a value that means nothing.
    #[error("the {name} must be {expected}, not {value:?}")]
    #[non_exhaustive]
    BadOption {
        /// Which option.
        name: &'static str,
        /// What it may be.
        expected: &'static str,
        /// What it is.
        value: f64,
    },
    /// The algorithm that was asked for works only in convex containers.
    #[error(
        "the container is not convex, and {0} needs one that is; auto, cell-search and boundary-search take any"
    )]
    AlgorithmNeedsConvex(Algorithm),
    /// The algorithm that was asked for places a given shape, and cannot choose a rectangle's proportions.
    #[error("{0} needs a shape to place; auto and rectangle-search find a rectangle")]
    AlgorithmNeedsShape(Algorithm),
    /// The rectangle search was asked to place another shape.
    #[error("the shape is not a rectangle with sides along its axes, and rectangle-search needs one that is")]
    ShapeNotRectangle,
    /// The question is defined only for a convex container.
    #[error("the container must be one convex polygon, with no dent, hole, obstacle or second part")]
    ContainerNotConvex,
    /// Rounding the container's coordinates moves its sides by much of its width.
    #[error("the container is too thin for its coordinates: their rounding is of the order of its width")]
    ContainerTooThin,
    /// Rounding hides the shape's width, which matters where a container has dents or holes.
    #[error("the shape is too thin for its coordinates to be placed in a container that is not convex")]
    ShapeTooThin,
    /// Every rectangle that is asked for is narrower than the rounding of the container's coordinates.
    #[error(
        "the rectangle would be too thin for the container's coordinates: their rounding is more than its width"
    )]
    RectangleTooThin,
    /// The obstacle of this index is to be kept so far away that the rounding of that distance hides the container.
    #[error("obstacle {0} and its distance are over 10^12 times as large as the container")]
    ObstacleTooLarge(usize),
    /// The polygons differ so much in size that no double holds the answer.
    #[error("the scale or the translation is beyond the range of a double")]
    OutOfRange,
}

impl Error {
    /// A fixed word for the kind of error: one of [`PolygonError::code`], or `bad-option`.
    pub fn code(&self) -> &'static str {
        match self {
            Self::Polygon(error) => error.code(),
            Self::Rotation(_) | Self::BadOption { .. } => "bad-option",
            Self::AlgorithmNeedsConvex(_)
            | Self::AlgorithmNeedsShape(_)
            | Self::ShapeNotRectangle
            | Self::ContainerNotConvex => "unsupported",
            Self::ContainerTooThin | Self::ShapeTooThin | Self::RectangleTooThin => "too-thin",
            Self::OutOfRange | Self::ObstacleTooLarge(_) => "too-large",
        }
    }
}

/// Refuses a value that is negative or not finite.
pub(crate) fn check_distance(name: &'static str, value: f64) -> Result<(), Error> {
    let is_valid = (0.0..f64::INFINITY).contains(&value);
    is_valid.then_some(()).ok_or(Error::BadOption { name, expected: "a finite number, 0 or more", value })
}
