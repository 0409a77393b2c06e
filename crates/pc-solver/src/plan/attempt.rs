//! The search of one part of the container with one piece.

use pc_geom::Bounds;

use super::Plan;
use crate::angle_search::AngleSearch;
use crate::cell_search::{CellSearch, Gauge};
use crate::certify::{Certifier, Placed};
use crate::engine::{Goal, Pose, Record};
use crate::outcome::Found;
use crate::piece::Piece;
use crate::precision::Precision;
use crate::site::Site;
use crate::stats::Work;
use crate::{Algorithm, Error, touching};

/// Sets the goal, in the world's scales, for a search in which a copy of scale 1 has this precision.
pub(super) type Aim<'a> = &'a dyn Fn(&Precision) -> Goal;

/// What the search of one site with one piece came to.
#[derive(Debug)]
pub(super) struct Attempt<'a> {
    pub(super) site: Site<'a>,
    piece: Piece,
    pub(super) record: Record,
    /// That of the best pose.
    precision: Precision,
    pub(super) algorithm: Algorithm,
    /// In the world's scales, and true of the shape itself.
    pub(super) bound: f64,
    /// The relative gap that rounding alone can leave below the bound.
    pub(super) resolution: f64,
}

impl<'a> Plan<'a> {
    /// Searches one site with one piece, which has to beat the world's scale `known`. `None` means no room.
    pub(super) fn attempt(
        &self,
        site: Site<'a>,
        piece: Piece,
        aim: Aim,
        known: f64,
        work: &mut Work,
    ) -> Result<Option<Attempt<'a>>, Error> {
        let to_local = piece.unit / site.frame.unit();
        if !to_local.is_normal() || !to_local.recip().is_normal() {
            return Err(Error::OutOfRange);
        }
        let start = |precision: &Precision| Record::new(aim(precision).times(to_local), known * to_local);
        let (record, precision, algorithm, bound, resolution) = if self.solver.uses_cells(&site) {
            let gauge = Gauge::new(&piece)?;
            let precision_at = |scale: f64| Precision::for_inradius(&site, scale * gauge.inradius());
            let mut record = start(&precision_at(to_local));
            let bound = self.run(&CellSearch::new(&site, &gauge)?, &piece, &mut record, work);
            let Some(bound) = self.bound_for_outline(bound, &site, &piece, &record, work)? else {
                return Ok(None);
            };
            let precision = precision_at(record.top());
            (record, precision, Algorithm::CellSearch, bound, precision_at(bound).resolution())
        } else {
            let Some(room) = site.room()? else { return Ok(None) };
            let precision = Precision::in_room(&site, &room, &piece);
            let mut record = start(&precision);
            let (bound, algorithm) = self.search_room(&room, &piece, &mut record, work);
            (record, precision, algorithm, bound, precision.resolution())
        };
        Ok(Some(Attempt { site, piece, record, precision, algorithm, bound: bound / to_local, resolution }))
    }

    /// Turns the cell search's bound, which is for the shape's hull, into one for the shape. `None` means no room.
    ///
    /// In the container's hull, a shape with dents does no better than its own hull.
    fn bound_for_outline(
        &self,
        bound: f64,
        site: &Site,
        piece: &Piece,
        record: &Record,
        work: &mut Work,
    ) -> Result<Option<f64>, Error> {
        if self.shape.is_convex || site.convex.is_some() {
            return Ok(Some(bound));
        }
        if record.best().is_none() && site.margin > 0.0 && CellSearch::lacks_room(site, 1.0, work)? {
            return Ok(None);
        }
        let search = |room| self.run(&AngleSearch(&room), piece, &mut Record::new(record.goal(), 0.0), work);
        Ok(site.room()?.map(search))
    }

    pub(super) fn certifier<'b>(&'b self, leader: &'b Attempt) -> Certifier<'b> {
        let Attempt { site, piece, precision, .. } = leader;
        Certifier {
            site,
            piece,
            outline: self.shape.outline.points(),
            precision: *precision,
            coarseness: leader.coarseness(),
        }
    }
}

impl Attempt<'_> {
    /// The world's scale for a local one.
    pub(super) fn to_world(&self, scale: f64) -> f64 {
        scale * (self.site.frame.unit() / self.piece.unit)
    }

    /// How far the best pose may be from a local optimum, relatively, beyond rounding.
    fn coarseness(&self) -> f64 {
        if self.algorithm == Algorithm::CellSearch { self.record.goal().gap.min(1e-6) } else { 0.0 }
    }

    /// Whether the best pose meets the goal's least scale, or misses it by less than the search can tell.
    pub(super) fn reaches_least(&self) -> bool {
        let Goal { least, gap, .. } = self.record.goal();
        let reaches = |pose: Pose| {
            let doubt =
                self.precision.sure_room().max(4.0 * self.precision.pose_error(pose.scale, pose.angle));
            self.record.top() >= least * (1.0 - 2.0 * gap - doubt.min(1.0 - self.to_world(least)))
        };
        self.record.best().is_some_and(reaches)
    }

    /// A certified copy, with its contacts.
    pub(super) fn found(&self, placed: Placed) -> Found {
        /// Within this much of the copy's size, near counts as touching.
        const TOUCHING: f64 = 1e-9;
        let size = Bounds::of(placed.polygon.iter().copied()).size().length();
        let tolerance =
            2.0 * placed.retreat + (TOUCHING + self.coarseness()) * size + 4.0 * self.site.rounding();
        let contacts = touching::contacts(&self.site, &placed.polygon, tolerance);
        Found { placement: placed.placement, polygon: placed.polygon, contacts, part: self.site.part }
    }
}
