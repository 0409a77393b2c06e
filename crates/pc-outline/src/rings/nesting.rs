//! Parts from rings that come in no order, as Esri's formats and drawings have them.

use std::collections::BinaryHeap;
use std::iter::successors;
use std::slice;

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use itertools::Itertools;
use pc_geom::{Bounds, Point, Segment};
use rstar::primitives::{GeomWithData, Line, Rectangle};
use rstar::{AABB, RTree};

use super::clip::clipped_path;
use super::measures::{perimeter, signed_area};
use super::overlay::{area, is_tractable, overlay};
use crate::error::Error;
use crate::polygons::{Part, Ring};

const MOST_RINGS: usize = 50_000;

/// Where some rings cross, each is compared with the larger ones whose boxes meet its own. So many comparisons take
/// about a second.
const MOST_COMPARISONS: usize = 20_000_000;

/// An overlay of two small rings costs as much as so many comparisons.
const OVERLAY_COST: usize = 100;

/// A ring with more edges than this has them in an index.
const FEW_EDGES: usize = 256;

/// Rings only touch if what they overlap by is thinner than this share of the larger one's size. Rounding leaves such
/// slivers, and so do the chords that stand for a curve.
const SLIVER: f64 = 5e-4;

/// But not thicker than this share of the smaller one's size, lest a small flaw in a large sheet be all sliver.
const LOCAL_SLIVER: f64 = 0.05;

/// A ring inside an even number of others is an outline, and those directly inside it are its holes. The way that
/// a ring runs counts only if it crosses an outline, since writers get it wrong. Outlines keep their order, as do the
/// holes of each.
///
/// **Takes** O(n log n) time for n vertices, if no two edges cross or overlap.
///
/// # Errors
/// If there are more than 50,000 rings, or some cross and thousands lie in each other's boxes.
pub fn nest_rings(mut rings: Vec<Ring>) -> Result<Vec<Part>, Error> {
    rings.retain(|ring| !ring.is_empty());
    if rings.len() <= 1 {
        return Ok(Vec::from_iter((!rings.is_empty()).then_some(rings)));
    }
    let is_hole = |crossing: &Crossing| crossing.is_defect() || crossing.runs_against;
    let groups = nest(&rings, |_, _| true, is_hole)?.into_iter();
    Ok(groups
        .map(|group| group.rings.iter().map(|&ring| std::mem::take(&mut rings[ring])).collect())
        .collect())
}

pub(crate) fn check_ring_count(count: usize) -> Result<(), Error> {
    if count > MOST_RINGS {
        Err(Error::TooLarge(MOST_RINGS, "rings that are not grouped into parts"))
    } else {
        Ok(())
    }
}

/// An outline with its holes.
#[derive(Default)]
pub(crate) struct Group {
    /// Their indices, the outline's first.
    pub rings: Vec<usize>,
    /// A place where it overlaps another outline.
    pub overlap: Option<Point>,
}

/// How a ring lies across a larger one. No measure depends on where the rings start, or on how the plane is turned.
pub(crate) struct Crossing {
    /// The share of its area that is inside the other.
    share_inside: f64,
    /// Its area over the other's.
    relative_area: f64,
    /// Whether one runs clockwise and the other does not.
    runs_against: bool,
    /// A corner of the area that they have in common.
    place: Point,
}

impl Crossing {
    /// Whether it can only be a flaw at the edge of the other, like a knot in a board: it is small, and well inside.
    pub(crate) fn is_defect(&self) -> bool {
        self.relative_area <= 0.25 && self.share_inside >= 0.2
    }
}

/// [Nests](nest_rings) rings that are not empty. Two are compared only if they `are_related`. One that crosses a
/// single outline is a hole in that if `is_hole` says so, and else an outline that overlaps it.
pub(crate) fn nest(
    rings: &[Ring],
    are_related: impl Fn(usize, usize) -> bool,
    is_hole: impl Fn(&Crossing) -> bool,
) -> Result<Vec<Group>, Error> {
    check_ring_count(rings.len())?;
    let mut groups = rings.iter().map(|_| Group::default()).collect_vec();
    let outlines = match pc_geom::enclosing_rings(rings) {
        Some(enclosing) => outlines_by_depth(&enclosing, are_related),
        None => outlines_by_pairs(rings, are_related, is_hole, &mut groups)?,
    };
    for (index, outline) in outlines.into_iter().enumerate() {
        match outline {
            Some(outline) => groups[outline].rings.push(index),
            None => groups[index].rings.insert(0, index),
        }
    }
    groups.retain(|group| !group.rings.is_empty());
    Ok(groups)
}

/// The outline of each ring that is a hole, from the least ring `enclosing` each.
fn outlines_by_depth(
    enclosing: &[Option<usize>],
    are_related: impl Fn(usize, usize) -> bool,
) -> Vec<Option<usize>> {
    let holder = |ring: usize| {
        successors(enclosing[ring], |&outer| enclosing[outer]).find(|&outer| are_related(ring, outer))
    };
    let holders = (0..enclosing.len()).map(holder).collect_vec();
    let mut outlines: Vec<Option<Option<usize>>> = vec![None; holders.len()];
    for ring in 0..holders.len() {
        let unsettled =
            successors(Some(ring), |&inner| holders[inner]).take_while(|&inner| outlines[inner].is_none());
        for inner in unsettled.collect_vec().into_iter().rev() {
            outlines[inner] = Some(holders[inner].filter(|&holder| outlines[holder] == Some(None)));
        }
    }
    outlines.into_iter().map(Option::flatten).collect()
}

/// The same for rings that may cross. It notes in `groups` where outlines overlap.
fn outlines_by_pairs(
    rings: &[Ring],
    are_related: impl Fn(usize, usize) -> bool,
    is_hole: impl Fn(&Crossing) -> bool,
    groups: &mut [Group],
) -> Result<Vec<Option<usize>>, Error> {
    let rings = rings.iter().map(Measured::new).collect_vec();
    let by_area = (0..rings.len()).sorted_by(|&a, &b| rings[b].area.abs().total_cmp(&rings[a].area.abs()));
    let by_area = by_area.collect_vec();
    let entry = |(rank, &index): (usize, &usize)| {
        Some(GeomWithData::new(Rectangle::from_aabb(rings[index].envelope()?), rank))
    };
    let boxes = RTree::bulk_load(by_area.iter().enumerate().filter_map(entry).collect());
    let (mut outlines, mut comparisons) = (vec![None; rings.len()], 0);
    for (rank, &index) in by_area.iter().enumerate() {
        let (ring, mut holder, mut crossed) = (&rings[index], None, Vec::new());
        let near = ring.envelope().into_iter().flat_map(|own| boxes.locate_in_envelope_intersecting(own));
        let near = near.map(|entry| entry.data).inspect(|_| comparisons += 1);
        let mut larger: BinaryHeap<usize> = near.filter(|&other| other < rank).collect();
        while let Some(other) = larger.pop().map(|rank| by_area[rank]) {
            // Holes may cross each other freely, and one that overlaps twice need not be told of a third.
            let can_matter = match outlines[other] {
                Some(_) => rings[other].may_hold(ring),
                None => crossed.len() < 2 || groups[other].overlap.is_none(),
            };
            let relation = || ring.relation_to(&rings[other], &mut comparisons);
            match (can_matter && are_related(index, other)).then(relation) {
                Some(Relation::Inside) => {
                    holder = Some(other);
                    break;
                }
                Some(Relation::Across(crossing)) if outlines[other].is_none() => {
                    crossed.push((other, crossing));
                }
                _ => {}
            }
        }
        if comparisons > MOST_COMPARISONS {
            return Err(Error::TooLarge(MOST_COMPARISONS, "comparisons among rings of which some cross"));
        }
        outlines[index] = match &crossed[..] {
            [(outline, crossing)] if is_hole(crossing) => Some(*outline),
            _ => holder.filter(|&holder| outlines[holder].is_none()),
        };
        for (other, crossing) in crossed.iter().filter(|_| outlines[index].is_none()) {
            [index, *other].into_iter().for_each(|either| groups[either].overlap = Some(crossing.place));
        }
    }
    Ok(outlines)
}

enum Relation {
    Apart,
    Inside,
    Across(Crossing),
}

struct Measured<'a> {
    ring: &'a Ring,
    /// Positive if it runs counter-clockwise.
    area: f64,
    bounds: Bounds,
    /// The thickness of a [sliver](SLIVER) along it.
    slack: f64,
    is_tractable: bool,
    /// Its edges, if they are many.
    index: Option<RTree<Line<[f64; 2]>>>,
}

impl<'a> Measured<'a> {
    fn new(ring: &'a Ring) -> Self {
        let bounds = Bounds::of(ring.iter().copied());
        let (slack, is_tractable) = (SLIVER * bounds.size().length(), is_tractable(slice::from_ref(ring)));
        let edges =
            || ring.iter().circular_tuple_windows().map(|(&a, &b)| Line::new(a.into(), b.into())).collect();
        let index = (is_tractable && ring.len() > FEW_EDGES).then(|| RTree::bulk_load(edges()));
        Self { ring, area: signed_area(ring), bounds, slack, is_tractable, index }
    }

    /// The edges whose boxes meet `bounds`.
    fn edges_near(&self, bounds: Bounds) -> impl Iterator<Item = Segment> {
        let envelope = AABB::from_corners(bounds.min.into(), bounds.max.into());
        let found = self.index.iter().flat_map(move |index| index.locate_in_envelope_intersecting(envelope));
        let scanned = self.ring.iter().circular_tuple_windows().take_while(|_| self.index.is_none());
        let scanned = scanned.filter(move |&(&a, &b)| meet(bounds, Bounds::of([a, b])));
        (found.map(|edge| Segment::new(edge.from.into(), edge.to.into())))
            .chain(scanned.map(|(&a, &b)| Segment::new(a, b)))
    }

    fn encloses(&self, point: Point) -> bool {
        let ray = Bounds { min: point, max: Point::new(self.bounds.max.x.max(point.x), point.y) };
        self.edges_near(ray).filter(|edge| edge.crosses_ray_from(point)).count() % 2 == 1
    }

    /// Its box, unless that is out of all range. Such a ring holds no other, and is in none.
    fn envelope(&self) -> Option<AABB<[f64; 2]>> {
        let Bounds { min, max } = self.bounds;
        (min.dot(min) + max.dot(max)).is_finite().then(|| AABB::from_corners(min.into(), max.into()))
    }

    fn may_hold(&self, other: &Self) -> bool {
        let is_near = |&corner: &Point| self.bounds.gap_to(corner).length() <= 2.0 * self.slack;
        other.bounds.corners().iter().all(is_near)
    }

    fn relation_to(&self, larger: &Self, comparisons: &mut usize) -> Relation {
        let side_of = |is_inside| if is_inside { Relation::Inside } else { Relation::Apart };
        if !(self.is_tractable && larger.is_tractable && larger.edges_near(self.bounds).next().is_some()) {
            return side_of(larger.encloses(self.ring[0]));
        }
        *comparisons += OVERLAY_COST + self.ring.len() + larger.ring.len() / 16;
        let nearby = [clipped_path(larger.ring.clone(), true, self.bounds)];
        let [inside, outside] = [OverlayRule::Intersect, OverlayRule::Difference]
            .map(|rule| overlay(slice::from_ref(self.ring), &nearby, rule, FillRule::NonZero));
        let slack = larger.slack.min(LOCAL_SLIVER * self.bounds.size().length());
        let is_sliver = |piece: &Part| {
            2.0 * area(slice::from_ref(piece))
                <= slack * piece.iter().map(|ring| perimeter(ring)).sum::<f64>()
        };
        let is_mostly_inside = area(&inside) > area(&outside);
        let lesser = if is_mostly_inside { &outside } else { &inside };
        if lesser.iter().all(is_sliver) {
            // A ring with no area leaves no piece on either side.
            return side_of(is_mostly_inside || (outside.is_empty() && larger.encloses(self.ring[0])));
        }
        Relation::Across(Crossing {
            share_inside: area(&inside) / (area(&inside) + area(&outside)),
            relative_area: (self.area / larger.area).abs(),
            runs_against: (self.area > 0.0) != (larger.area > 0.0),
            place: inside[0][0][0],
        })
    }
}

fn meet(a: Bounds, b: Bounds) -> bool {
    a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y
}
