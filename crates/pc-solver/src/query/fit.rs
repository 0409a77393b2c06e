//! Whether the shape fits at its own size.

use pc_geom::{Placement, Point};

use super::evidence::{Evidence, Reason};
use super::question::Query;
use crate::certify::{Contact, PlacedCopy, clearance, spare};
use crate::engines::contract::Goal;
use crate::model::{Algorithm, Error, Stats};

/// How near to 1 a scale counts as 1, unless the coordinates cannot resolve that.
pub(super) const FIT_TOLERANCE: f64 = 1e-9;

/// Whether a shape fits at its own size. Scales within the [`tolerance`](Self::tolerance) of 1 count as 1.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(tag = "verdict", rename_all = "kebab-case"))]
pub enum Verdict {
    /// A copy of scale 1 - tolerance or more was placed.
    Fits(Fit),
    /// No such copy exists.
    DoesNotFit(Misfit),
    /// Neither could be shown.
    Undecided(Doubt),
}

impl Verdict {
    /// The copy, if the shape fits.
    pub fn copy(&self) -> Option<&PlacedCopy> {
        if let Self::Fits(fit) = self { Some(&fit.copy) } else { None }
    }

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

    /// See [`Largest::is_hulled`](crate::Largest::is_hulled). The clearance is the hull's too, and a no is never given
    /// for the hull alone.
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
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Fit {
    copy: PlacedCopy,
    tight: bool,
    clearance: f64,
    spare: f64,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub(super) reason: Option<Reason>,
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub(super) evidence: Evidence,
}

impl Fit {
    /// The copy. Its scale is 1.
    pub fn copy(&self) -> &PlacedCopy {
        &self.copy
    }

    /// Where the copy is. Its scale is 1.
    pub fn placement(&self) -> Placement {
        self.copy.placement
    }

    /// The shape's own outline, placed, in its own order and not closed. Unless the fit is tight, it is exactly inside.
    pub fn polygon(&self) -> &[Point] {
        &self.copy.polygon
    }

    /// Where the copy touches the container, or the line of its margin. A loose fit may touch nowhere.
    pub fn contacts(&self) -> &[Contact] {
        &self.copy.contacts
    }

    /// The index of the container's part that holds the copy.
    pub fn part(&self) -> usize {
        self.copy.part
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

    /// The same copy, found under wider margins than the caller's, and so touching none of those.
    pub(super) fn released(mut self) -> Self {
        self.copy.contacts.clear();
        self
    }

    /// The least by which this copy exceeds a distance that it must keep, from the boundary or from an obstacle.
    /// With [`roomiest`](crate::Solver::roomiest), no copy has much more, unless there is a [`reason`](Self::reason).
    pub fn spare(&self) -> f64 {
        self.spare
    }

    /// Why the search for the [`roomiest`](crate::Solver::roomiest) copy stopped early, if it did. This copy fits all
    /// the same.
    pub fn reason(&self) -> Option<Reason> {
        self.reason
    }
}

/// The proof that a shape does not fit.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Misfit {
    #[cfg_attr(feature = "serde", serde(flatten))]
    evidence: Evidence,
}

impl Misfit {
    /// A scale that no copy exceeds. It is below 1, unless a shape with dents or holes might fit at a larger size:
    /// a frame may be too small to go round a knot.
    pub fn upper_bound(&self) -> f64 {
        self.evidence.upper_bound
    }
}

/// A fit that is neither found nor ruled out.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Doubt {
    reason: Reason,
    #[cfg_attr(feature = "serde", serde(flatten))]
    evidence: Evidence,
}

impl Doubt {
    /// Why it is not decided.
    pub fn reason(&self) -> Reason {
        self.reason
    }
}

impl Query<'_> {
    /// The verdict with the first copy that is found.
    pub(super) fn first_fit(&self) -> Result<Verdict, Error> {
        let plain = Goal::about_one(FIT_TOLERANCE);
        let mut summary =
            self.search(plain, &|precision| Goal::about_one(FIT_TOLERANCE.max(precision.sure_slack())))?;
        let fitting = summary.leader.as_ref().filter(|leader| leader.reaches_least());
        let least = fitting.map_or(summary.least, |leader| leader.to_world(leader.incumbent().goal().least));
        let tolerance = if least < plain.least { 1.0 - least } else { FIT_TOLERANCE };
        if summary.falls_short {
            return Ok(Verdict::DoesNotFit(Misfit { evidence: self.evidence(summary, tolerance) }));
        }
        let Some((leader, best)) = fitting.and_then(|leader| Some((leader, leader.incumbent().best()?)))
        else {
            let reason = self.reason(&summary);
            return Ok(Verdict::Undecided(Doubt { reason, evidence: self.evidence(summary, tolerance) }));
        };
        let (placed, is_inside) =
            leader.certifier(self.shape.rings).own_size(leader.incumbent(), &best, &mut summary.work)?;
        let tight = !(leader.incumbent().is_satisfied() && is_inside);
        let clearance = clearance(&leader.part, &placed.rings);
        let spare = match leader.part.obstacles {
            [] => (clearance - leader.part.margin).max(0.0),
            _ => spare(&leader.part, &placed.rings),
        };
        let copy = leader.with_contacts(placed, self.is_hulled(), spare);
        let spare = spare + self.space.spare;
        let evidence = self.evidence(summary, tolerance);
        Ok(Verdict::Fits(Fit { copy, tight, clearance, spare, reason: None, evidence }))
    }
}
