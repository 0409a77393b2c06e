//! What can be wrong with the input, and the checks that find it.

use std::fmt;
use std::ops::Range;

use pc_geom::{Ellipse, Point};

/// The greatest magnitude of a coordinate or a coefficient.
///
/// A value is a sum of products of two such numbers and is squared on the way, so nothing overflows.
pub const MAX_MAGNITUDE: f64 = 1e60;

/// Why a structure could not be built or a question could not be asked.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is NaN or infinite.
    #[error("{0} is NaN or infinite")]
    NotFinite(Input),
    /// A number lies beyond [`MAX_MAGNITUDE`].
    #[error("{0} has a number beyond ±{MAX_MAGNITUDE:e}; scale the input down")]
    TooLarge(Input),
    /// A number that is a distance lies below zero.
    #[error("{0} is negative")]
    Negative(Input),
    /// The chain bends the wrong way, runs backwards or winds more than once.
    #[error("the chain is not convex at point {index}")]
    NotConvex {
        /// A point at which it shows.
        index: usize,
    },
    /// An interval ends before it starts. An empty one is no error.
    #[error("{input} is inverted: {range:?} ends before it starts")]
    Inverted {
        /// Whose interval it is.
        input: Input,
        /// The interval.
        range: Range<usize>,
    },
    /// A position names no point.
    #[error("there is no position {position} among {points} points")]
    NoSuchPosition {
        /// The last position asked for.
        position: usize,
        /// How many points there are.
        points: usize,
    },
    /// The key intervals do not match the points one for one.
    #[error("{intervals} key intervals were given for {points} points")]
    KeyCount {
        /// How many intervals there are.
        intervals: usize,
        /// How many points there are.
        points: usize,
    },
    /// A selection of positions does not strictly ascend.
    #[error("selected positions must ascend, but entry {index} does not")]
    NotAscending {
        /// The first entry that is no greater than the one before.
        index: usize,
    },
    /// There are more ellipses than 32 bits can number.
    #[error("more than {} ellipses", u32::MAX)]
    TooManyEllipses,
    /// A structure failed its own audit, which is a bug in this crate.
    #[error("broken invariant: {0}")]
    Invariant(&'static str),
}

/// The part of the input that an [`Error`] is about. Numbers count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// The ellipse or region with this number.
    Ellipse(usize),
    /// The half-plane at this place in its list.
    HalfPlane(usize),
    /// The point at this position.
    Point(usize),
    /// The positions of the region or range with this number.
    Positions(usize),
    /// The keys of the point at this position.
    Keys(usize),
    /// The point of a single query.
    QueryPoint,
    /// The keys of a single query.
    QueryKeys,
    /// The part of a chain that was asked for.
    Slice,
    /// The radius, or a floor or bound on it.
    Radius,
    /// The bound on the coordinates of queries.
    Reach,
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ellipse(index) => write!(f, "ellipse {index}"),
            Self::HalfPlane(index) => write!(f, "half-plane {index}"),
            Self::Point(index) => write!(f, "point {index}"),
            Self::Positions(index) => write!(f, "the position interval of entry {index}"),
            Self::Keys(index) => write!(f, "the key interval of point {index}"),
            Self::QueryPoint => f.write_str("the query point"),
            Self::QueryKeys => f.write_str("the query's key interval"),
            Self::Slice => f.write_str("the slice of the chain"),
            Self::Radius => f.write_str("the radius"),
            Self::Reach => f.write_str("the reach"),
        }
    }
}

impl Input {
    #[inline]
    pub(crate) fn check_finite(self, number: f64) -> Result<(), Error> {
        if number.is_finite() { Ok(()) } else { Err(Error::NotFinite(self)) }
    }

    #[inline]
    pub(crate) fn check_numbers(self, numbers: &[f64]) -> Result<(), Error> {
        if numbers.iter().all(|number| number.abs() <= MAX_MAGNITUDE) {
            return Ok(());
        }
        numbers.iter().try_for_each(|&number| self.check_finite(number))?;
        Err(Error::TooLarge(self))
    }

    #[inline]
    pub(crate) fn check_range(self, range: &Range<usize>) -> Result<(), Error> {
        if range.start <= range.end {
            Ok(())
        } else {
            Err(Error::Inverted { input: self, range: range.clone() })
        }
    }
}

#[inline]
pub(crate) fn check_ellipse(index: usize, ellipse: &Ellipse) -> Result<(), Error> {
    if index >= u32::MAX as usize {
        return Err(Error::TooManyEllipses);
    }
    let ([[a, b], [c, d]], offset) = (ellipse.matrix(), ellipse.offset());
    Input::Ellipse(index).check_numbers(&[a, b, c, d, offset.x, offset.y])
}

#[inline]
pub(crate) fn check_points(points: &[Point]) -> Result<(), Error> {
    points.iter().enumerate().try_for_each(|(index, p)| Input::Point(index).check_numbers(&[p.x, p.y]))
}

/// Checks that the positions before `end` all name one of `points` points.
#[inline]
pub(crate) fn check_end(end: usize, points: usize) -> Result<(), Error> {
    if end <= points { Ok(()) } else { Err(Error::NoSuchPosition { position: end - 1, points }) }
}

/// One clause of an audit.
pub(crate) fn ensure(holds: bool, invariant: &'static str) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::Invariant(invariant)) }
}
