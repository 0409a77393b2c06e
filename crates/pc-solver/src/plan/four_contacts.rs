//! Every placement with four vertices on the boundary.

use pc_geom::{Placement, Point};

use super::Plan;
use crate::{Contact, Error, Stats};

/// The placements inside a container that have four distinct vertices of the shape's hull on the boundary.
#[derive(Clone, Debug, PartialEq)]
pub struct FourContacts {
    placements: Vec<FourContact>,
    is_complete: bool,
    stats: Stats,
}

impl FourContacts {
    /// The placements, unmirrored ones first and then by angle. They are labelled: a square counts four times,
    /// once for each turn onto itself.
    pub fn placements(&self) -> &[FourContact] {
        &self.placements
    }

    /// Whether these are all. If not, the work limit was reached.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The work that it took.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }
}

/// A placement with four vertices on the boundary, or on the line of the margin.
///
/// Touching has a tolerance, so it is not certified: it may overhang by up to 1e-9 of the container's size.
#[derive(Clone, Debug, PartialEq)]
pub struct FourContact {
    placement: Placement,
    polygon: Vec<Point>,
    contacts: Vec<Contact>,
    is_degenerate: bool,
}

impl FourContact {
    /// Where the copy is.
    pub fn placement(&self) -> Placement {
        self.placement
    }

    /// The shape's own outline, placed, in its own order and not closed.
    pub fn polygon(&self) -> &[Point] {
        &self.polygon
    }

    /// Where the copy touches.
    pub fn contacts(&self) -> &[Contact] {
        &self.contacts
    }

    /// Whether this is the midpoint of a family along which the copy can slide and keep its contacts.
    pub fn is_degenerate(&self) -> bool {
        self.is_degenerate
    }
}

impl Plan<'_> {
    pub(crate) fn four_contacts(&self) -> Result<FourContacts, Error> {
        self.convex_site()?;
        Ok(FourContacts { placements: Vec::new(), is_complete: false, stats: Stats::default() })
    }
}
