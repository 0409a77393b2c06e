//! The answers.

use std::fmt;

use pc_geom::{Placement, Point};

use crate::{Algorithm, Contact, Stats};

/// Why a scale is not proved optimal, or a fit is not decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// The search reached the work limit.
    WorkLimit,
    /// A shape that is not convex was placed as its hull, and might do better as it is.
    Hull,
    /// Doubles cannot resolve the question in this container.
    Rounding,
}

impl Reason {
    /// The name: `work-limit`, `hull` or `rounding`.
    pub fn name(self) -> &'static str {
        match self {
            Self::WorkLimit => "work-limit",
            Self::Hull => "hull",
            Self::Rounding => "rounding",
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A copy in its container.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Found {
    pub(crate) placement: Placement,
    pub(crate) polygon: Vec<Point>,
    pub(crate) contacts: Vec<Contact>,
    pub(crate) part: usize,
}

/// What every answer tells of the search behind it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Evidence {
    pub(crate) upper_bound: f64,
    pub(crate) tolerance: f64,
    pub(crate) hulled: bool,
    pub(crate) algorithm: Algorithm,
    pub(crate) stats: Stats,
}

/// The largest copy that was found, and a bound that none exceeds: `scale <= true optimum <= upper_bound`.
#[derive(Clone, Debug, PartialEq)]
pub struct Largest {
    pub(crate) found: Option<Found>,
    pub(crate) reason: Option<Reason>,
    pub(crate) evidence: Evidence,
}

impl Largest {
    /// The scale of the copy, or 0 if there is none.
    pub fn scale(&self) -> f64 {
        self.placement().map_or(0.0, |placement| placement.scale())
    }

    /// A scale that no copy exceeds. It is 0 if the margin leaves no room.
    pub fn upper_bound(&self) -> f64 {
        self.evidence.upper_bound
    }

    /// Where the copy is, unless the margin leaves no room or the work ran out before any was found.
    ///
    /// Applying it to the shape rounds again, and may overhang. What is certified is the [`polygon`](Self::polygon).
    pub fn placement(&self) -> Option<Placement> {
        self.found.as_ref().map(|found| found.placement)
    }

    /// The shape's own outline, placed, in its own order and not closed; or nothing if there is no copy.
    ///
    /// All of it, edges and interior, lies in the closed container and keeps the margin, by exact tests.
    pub fn polygon(&self) -> &[Point] {
        self.found.as_ref().map_or(&[], |found| &found.polygon)
    }

    /// Where the copy touches the container, or the line of its margin.
    pub fn contacts(&self) -> &[Contact] {
        self.found.as_ref().map_or(&[], |found| &found.contacts)
    }

    /// The index of the container's part that holds the copy.
    pub fn part(&self) -> Option<usize> {
        self.found.as_ref().map(|found| found.part)
    }

    /// Whether `upper_bound - scale <= tolerance * upper_bound`.
    pub fn is_optimal(&self) -> bool {
        self.reason.is_none()
    }

    /// The tolerance that was asked for, raised to what the coordinates can resolve.
    pub fn tolerance(&self) -> f64 {
        self.evidence.tolerance
    }

    /// Why the copy is not proved optimal, if it is not.
    pub fn reason(&self) -> Option<Reason> {
        self.reason
    }

    /// Whether the shape was placed as its hull although neither it nor the container is convex.
    ///
    /// The contacts are then the hull's, but the bound holds for the shape itself.
    pub fn is_hulled(&self) -> bool {
        self.evidence.hulled
    }

    /// The engine that gave the answer. It is never [`Algorithm::Auto`].
    pub fn algorithm(&self) -> Algorithm {
        self.evidence.algorithm
    }

    /// The work that it took.
    pub fn stats(&self) -> &Stats {
        &self.evidence.stats
    }
}

/// Whether a shape fits at its own size. Scales within the [`tolerance`](Self::tolerance) of 1 count as 1.
#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    /// A copy of scale 1 - tolerance or more was found.
    Fits(Fit),
    /// No such copy exists.
    DoesNotFit(Misfit),
    /// Neither could be shown.
    Undecided(Doubt),
}

impl Verdict {
    /// Whether the shape fits, if that is decided.
    pub fn fits(&self) -> Option<bool> {
        match self {
            Self::Fits(_) => Some(true),
            Self::DoesNotFit(_) => Some(false),
            Self::Undecided(_) => None,
        }
    }

    /// A scale that no copy exceeds, if one was proved on the way. To rank near misses, ask for the largest copy.
    pub fn upper_bound(&self) -> Option<f64> {
        Some(self.evidence().upper_bound).filter(|bound| bound.is_finite())
    }

    /// How near to 1 a scale counts as 1: 1e-9, raised to what the coordinates can resolve.
    pub fn tolerance(&self) -> f64 {
        self.evidence().tolerance
    }

    /// See [`Largest::is_hulled`]. The clearance is the hull's too, and a no is never given for the hull alone.
    pub fn is_hulled(&self) -> bool {
        self.evidence().hulled
    }

    /// The engine that gave the answer. It is never [`Algorithm::Auto`].
    pub fn algorithm(&self) -> Algorithm {
        self.evidence().algorithm
    }

    /// The work that it took.
    pub fn stats(&self) -> &Stats {
        &self.evidence().stats
    }

    fn evidence(&self) -> &Evidence {
        match self {
            Self::Fits(Fit { evidence, .. })
            | Self::DoesNotFit(Misfit { evidence })
            | Self::Undecided(Doubt { evidence, .. }) => evidence,
        }
    }
}

/// A copy at the shape's own size.
#[derive(Clone, Debug, PartialEq)]
pub struct Fit {
    pub(crate) found: Found,
    pub(crate) tight: bool,
    pub(crate) clearance: f64,
    pub(crate) evidence: Evidence,
}

impl Fit {
    /// Where the copy is. Its scale is 1.
    pub fn placement(&self) -> Placement {
        self.found.placement
    }

    /// The shape's own outline, placed, in its own order and not closed. Unless the fit is tight, it is exactly inside.
    pub fn polygon(&self) -> &[Point] {
        &self.found.polygon
    }

    /// Where the copy touches the container, or the line of its margin. A loose fit may touch nowhere.
    pub fn contacts(&self) -> &[Contact] {
        &self.found.contacts
    }

    /// The index of the container's part that holds the copy.
    pub fn part(&self) -> usize {
        self.found.part
    }

    /// Whether no copy above 1 + tolerance exists, or was found within the work limit.
    /// Only then may the copy overhang, and by no more than the tolerance.
    pub fn is_tight(&self) -> bool {
        self.tight
    }

    /// The distance of this copy from the real boundary, margin included. Another copy may have more.
    pub fn clearance(&self) -> f64 {
        self.clearance
    }
}

/// The proof that a shape does not fit.
#[derive(Clone, Debug, PartialEq)]
pub struct Misfit {
    pub(crate) evidence: Evidence,
}

impl Misfit {
    /// A scale below 1 that no copy exceeds.
    pub fn upper_bound(&self) -> f64 {
        self.evidence.upper_bound
    }
}

/// A fit that is neither found nor ruled out.
#[derive(Clone, Debug, PartialEq)]
pub struct Doubt {
    pub(crate) reason: Reason,
    pub(crate) evidence: Evidence,
}

impl Doubt {
    /// Why it is not decided.
    pub fn reason(&self) -> Reason {
        self.reason
    }
}
