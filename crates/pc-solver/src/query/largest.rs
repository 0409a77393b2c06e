//! The largest copy.

use pc_geom::{Placement, Point};

use super::engine_choice::needs_convex;
use super::evidence::{Evidence, Reason};
use super::question::Query;
use crate::certify::{Contact, PlacedCopy};
use crate::engines::cell_search::CellSearch;
use crate::engines::contract::Goal;
use crate::model::{Algorithm, Error, Stats, Work};

const CONVEX_TOLERANCE: f64 = 1e-12;
pub(super) const BRANCHING_TOLERANCE: f64 = 1e-6;

/// Room that is narrower than the coordinates can resolve counts as none. Where it is this many times as wide and still
/// holds no copy, the fault is the shape's.
const AMPLE_ROOM: f64 = 1024.0;

/// The largest copy that was found, and a bound that none exceeds: `scale <= true optimum <= upper_bound`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Largest {
    copy: Option<PlacedCopy>,
    reason: Option<Reason>,
    touching_scale: Option<f64>,
    #[cfg_attr(feature = "serde", serde(flatten))]
    evidence: Evidence,
}

impl Largest {
    /// The copy, unless the margin leaves no room or the work ran out before any was found.
    pub fn copy(&self) -> Option<&PlacedCopy> {
        self.copy.as_ref()
    }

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
        self.copy.as_ref().map(|copy| copy.placement)
    }

    /// The shape's own outline, placed, in its own order and not closed; or nothing if there is no copy.
    ///
    /// All of it, edges and interior, lies in the closed container and keeps the margin, by exact tests.
    pub fn polygon(&self) -> &[Point] {
        self.copy.as_ref().map_or(&[], |copy| &copy.polygon)
    }

    /// Where the copy touches the container, or the line of its margin.
    pub fn contacts(&self) -> &[Contact] {
        self.copy.as_ref().map_or(&[], |copy| &copy.contacts)
    }

    /// The index of the container's part that holds the copy.
    pub fn part(&self) -> Option<usize> {
        self.copy.as_ref().map(|copy| copy.part)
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

    /// For the reason [`Tie`](Reason::Tie), the scale at which the shape touches.
    pub fn touching_scale(&self) -> Option<f64> {
        self.touching_scale
    }

    /// Whether the cell search, asked for by name, placed the shape as its hull although neither it nor the container
    /// is convex.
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

impl Query<'_> {
    pub(crate) fn largest(&self) -> Result<Largest, Error> {
        let is_convex = self.space.convex_part().is_ok_and(|part| needs_convex(self.engine_for(&part)));
        let asked = self.space.options.tolerance.unwrap_or(if is_convex {
            CONVEX_TOLERANCE
        } else {
            BRANCHING_TOLERANCE
        });
        // A quarter goes to ties and symmetry, and a quarter is left for the certifier to shrink by.
        let goal = Goal::largest(asked.min(1.0) / 2.0);
        let mut summary = self.search(goal, &|_| goal)?;

        let (mut copy, mut tolerance) = (None, asked);
        if let Some(leader) = &summary.leader {
            let placed = leader.certifier(self.shape.rings).largest(leader.incumbent(), &mut summary.work)?;
            if let Some(placed) = placed {
                tolerance = asked.max(0.75 * asked + summary.resolution());
                copy = Some(leader.with_contacts(placed, self.is_hulled(), 0.0));
            }
        }
        if copy.is_none()
            && summary.bound > 0.0
            && !summary.work.ran_out
            && self.lacks_room(&mut summary.work)?
        {
            summary.bound = 0.0;
        }
        let scale = copy.as_ref().map_or(0.0, |copy| copy.placement.scale());
        let is_optimal = match copy {
            Some(_) => summary.bound.is_finite() && summary.bound - scale <= tolerance * summary.bound,
            None => summary.bound == 0.0,
        };
        let reason = (!is_optimal).then(|| self.reason(&summary));
        let touching_scale = summary.touching_scale().filter(|_| reason == Some(Reason::Tie));
        Ok(Largest { copy, reason, touching_scale, evidence: self.evidence(summary, tolerance) })
    }

    /// Explains a finished search that placed no copy. Returns whether margins and obstacles leave no room, as opposed
    /// to so little that rounding keeps every copy out of it.
    fn lacks_room(&self, work: &mut Work) -> Result<bool, Error> {
        let mut lacks_room = true;
        for part in self.space.parts() {
            if !CellSearch::lacks_room(&part, 1.0, work)? {
                lacks_room = false;
                let is_convex = needs_convex(self.engine_for(&part));
                if !is_convex && !CellSearch::lacks_room(&part, AMPLE_ROOM, work)? && !work.ran_out {
                    return Err(Error::ShapeTooThin);
                }
            }
            lacks_room &= part.can_neglect(part.unresolved_room());
        }
        self.space
            .parts()
            .any(|part| part.may_lack_room())
            .then_some(lacks_room)
            .ok_or(Error::ContainerTooThin)
    }
}
