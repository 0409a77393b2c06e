//! Copies with given contacts: the best of each of the paper's cases, and every one with four.

use pc_geom::{Angle, Bounds, Placement, Point};
#[cfg(feature = "parallel")]
use rayon::prelude::*;

use super::question::Query;
use crate::certify::{Contact, Feature, contacts};
use crate::engines::chan_hair::{Case, ChanHair, ContactPlacement, Listing};
use crate::model::{ContainerPart, EPS, Error, LocalShape, Stats, Work};

/// If rounding is more than this share of the container's width, nothing can be said of what touches.
const MAX_NOISE: f64 = 1e-6;

/// The placements inside a container that have four distinct vertices of the shape's hull on the boundary.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct FourContacts {
    placements: Vec<ContactCopy>,
    is_complete: bool,
    stats: Stats,
}

impl FourContacts {
    /// The placements, unmirrored ones first and then by angle. They are labelled: a square counts four times,
    /// once for each turn onto itself.
    pub fn placements(&self) -> &[ContactCopy] {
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

/// The largest copy of one [`Case`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Best {
    copy: Option<ContactCopy>,
    is_complete: bool,
    stats: Stats,
}

impl Best {
    /// The copy, unless none has such contacts.
    pub fn copy(&self) -> Option<&ContactCopy> {
        self.copy.as_ref()
    }

    /// Whether the search was finished. If not, the work limit was reached, and a larger copy may exist.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The work that it took.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }
}

/// A copy with certain vertices on the boundary, or on the line of the margin.
///
/// Touching has a tolerance, so it is not certified. It may overhang by 1e-12 of the container's size, or by
/// the rounding of the coordinates if that is more.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct ContactCopy {
    placement: Placement,
    polygon: Vec<Point>,
    contacts: Vec<Contact>,
    is_degenerate: bool,
}

impl ContactCopy {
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

    /// The vertices of the copy that are in corners of the container, or of the line of its margin.
    pub fn anchors(&self) -> impl Iterator<Item = Point> {
        self.contacts.chunk_by(|a, b| a.shape == b.shape).filter_map(|contacts| match *contacts {
            [Contact { container: Feature::Edge(_), .. }] => None,
            [Contact { shape: Feature::Vertex(vertex), .. }, ..] => Some(self.polygon[vertex]),
            _ => None,
        })
    }

    /// Whether this is the midpoint of a family along which the copy can slide and keep its contacts.
    pub fn is_degenerate(&self) -> bool {
        self.is_degenerate
    }
}

impl Query<'_> {
    pub(crate) fn four_contacts(&self) -> Result<FourContacts, Error> {
        let (mut placements, is_complete, stats) =
            self.contact_copies(|engine, noise, work| engine.four_contacts(noise, work))?;
        let key = |copy: &ContactCopy| {
            let (at, first) = (copy.placement, copy.polygon[0]);
            (at.is_mirrored(), at.angle().degrees(), first.x, first.y)
        };
        placements.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
        Ok(FourContacts { placements, is_complete, stats })
    }

    pub(crate) fn best_of_case(&self, case: Case) -> Result<Best, Error> {
        let (copies, is_complete, stats) =
            self.contact_copies(|engine, noise, work| engine.best_of_case(case, noise, work))?;
        // A mirror image must do better than rounding could make it.
        let is_larger =
            |a: &ContactCopy, b: &ContactCopy| a.placement.scale() > b.placement.scale() * (1.0 + 1e-12);
        let copy = copies.into_iter().reduce(|best, copy| if is_larger(&copy, &best) { copy } else { best });
        Ok(Best { copy, is_complete, stats })
    }

    /// Asks the engine about the shape and its mirror image. It is told how coarsely the input is rounded.
    fn contact_copies(
        &self,
        ask: impl Fn(&ChanHair, f64, &mut Work) -> Listing,
    ) -> Result<(Vec<ContactCopy>, bool, Stats), Error> {
        let part = self.space.convex_part()?;
        let (mut copies, mut is_complete, mut work) = (Vec::new(), true, self.space.options.work());
        if let Some(polar) = part.polar_polygon()? {
            for shape in self.local_shapes() {
                let shape_noise = EPS * self.shape.hull.bounds().magnitude().length() / shape.unit;
                let noise = part.rounding() / part.frame.unit() + part.inset_excess() + shape_noise;
                if noise * polar.polar_extent.length() > MAX_NOISE {
                    return Err(Error::ContainerTooThin);
                }
                let (placements, is_whole) =
                    ask(&ChanHair::new(&polar, &shape, self.space.options), noise, &mut work);
                #[cfg(feature = "parallel")]
                let placements = placements.par_iter().with_min_len(256);
                #[cfg(not(feature = "parallel"))]
                let placements = placements.iter();
                let placed = placements.map(|found| self.contact_copy(&part, &shape, found));
                copies.extend(placed.collect::<Result<Vec<_>, _>>()?);
                is_complete &= is_whole;
            }
        }
        Ok((copies, is_complete, work.stats))
    }

    fn contact_copy(
        &self,
        part: &ContainerPart,
        shape: &LocalShape,
        found: &ContactPlacement,
    ) -> Result<ContactCopy, Error> {
        let (angle, local_scale) = (self.named_or_own(Angle::of(found.z)), found.z.length());
        let place = |&point| part.frame.to_world(angle.rotate(shape.to_local(point)) * local_scale + found.w);
        let polygon: Vec<Point> = self.shape.rings[0].points().iter().map(place).collect();
        let scale = local_scale * (part.frame.unit() / shape.unit);
        let translation = part.frame.to_world(found.w) - angle.rotate(shape.origin) * scale;
        if !scale.is_normal() || !translation.is_finite() {
            return Err(Error::OutOfRange);
        }
        let size = Bounds::of(polygon.iter().copied()).size().length();
        let tolerance = (found.tolerance * part.frame.unit()).min(1e-3 * size);
        let contacts = contacts::contacts(part, std::slice::from_ref(&polygon), false, tolerance);
        let placement = Placement::new(scale, angle, translation).mirrored(shape.mirrored);
        Ok(ContactCopy { placement, polygon, contacts, is_degenerate: found.slides })
    }

    /// The quarter turn or the end of a range that `angle` is a rounding of, or else itself.
    fn named_or_own(&self, angle: Angle) -> Angle {
        let mut ends = self
            .space
            .options
            .rotation
            .intervals()
            .iter()
            .flat_map(|interval| [interval.start, interval.end]);
        ends.find(|end| (end.direction() - angle.direction()).length() < 1e-13).unwrap_or(angle)
    }
}
