//! Lemmas 3 and 5: the copies with given contacts, as regions for the anchor to stab.
//!
//! With the slider on one side and a follower on another, the whole copy is an affine function of the anchor. So the
//! anchors at which it is valid lie in some half-planes, and its scale exceeds a value outside an ellipse.

use std::ops::Range;

use pc_geom::{Arc, Ellipse, HalfPlane, Point, Side};
use pc_rangesearch::{Batch, ConvexChain, Counts, Regions, Shortcuts};

use super::chase::Hunt;
use super::problem::{Base, Follower, complex, times};
use crate::stats::Count;

/// A region whose follower crosses its side at a smaller sine than this is a sliver, and its numbers are mostly noise.
const SLIVER: f64 = 1e-5;

/// A sliver's anchors are tried one by one if they are no more than this. That is for safety, not for speed.
const FEW_ANCHORS: usize = 8;

const REGION_STEPS: usize = 30;

/// The function `gradient · anchor + slope * t + constant`, where the slider is t along its side.
#[derive(Clone, Copy, Debug)]
pub(super) struct Form {
    gradient: Point,
    pub(super) slope: f64,
    constant: f64,
}

impl Form {
    /// `sign * (t - limit)`.
    pub(super) fn past(limit: f64, sign: f64) -> Self {
        Self { gradient: Point::ORIGIN, slope: sign, constant: -sign * limit }
    }

    /// `direction · (follower - origin)`, with the slider on `side`.
    #[inline]
    pub(super) fn along(direction: Point, origin: Point, follower: &Follower, side: &Side) -> Self {
        Self {
            gradient: times(follower.first.conj(), direction),
            slope: direction.dot(times(follower.second, side.direction)),
            constant: direction.dot(times(follower.second, side.start) - origin),
        }
    }

    /// The depth of `follower` inside the line of `wall`, grown by `growth`, with the slider on `side`.
    #[inline]
    pub(super) fn depth(wall: &Side, growth: f64, follower: &Follower, side: &Side) -> Self {
        Self::along(Point::new(-wall.direction.y, wall.direction.x), wall.start * growth, follower, side)
    }

    /// The value where t is 0.
    #[inline]
    pub(super) fn at(&self, anchor: Point) -> f64 {
        self.gradient.dot(anchor) + self.constant
    }

    /// `limit - self`.
    pub(super) fn below(self, limit: f64) -> Self {
        Self { gradient: -self.gradient, slope: -self.slope, constant: limit - self.constant }
    }

    pub(super) fn plus(self, constant: f64) -> Self {
        Self { constant: self.constant + constant, ..self }
    }

    /// The form with t replaced by a function of the anchor alone.
    #[inline]
    fn given(&self, t: &Self) -> Self {
        Self {
            gradient: self.gradient + t.gradient * self.slope,
            slope: 0.0,
            constant: self.constant + t.constant * self.slope,
        }
    }
}

/// The copies in which the slider is on `side`, at the place where `contact` is zero and no limit is negative.
#[derive(Clone, Copy, Debug)]
pub(super) struct Family<'a> {
    pub(super) side: &'a Side,
    pub(super) contact: Form,
    pub(super) limits: &'a [Form],
}

/// The regions for the anchors of one arc. A region carries a `Tag`, by which its copies are checked.
#[derive(Debug)]
pub(super) struct Stabbing<Tag> {
    anchors: Arc,
    chain: ConvexChain,
    base: Base,
    /// How far a depth may be off.
    tolerance: f64,
    regions: Regions,
    pub(super) tags: Vec<Tag>,
    /// The anchors, with a tag, that lie in slivers.
    loose: Vec<(usize, Tag)>,
    half_planes: Vec<HalfPlane>,
    ranges: Vec<Range<usize>>,
}

impl<Tag: Copy> Stabbing<Tag> {
    /// `None`, and the hunt gives up, if rounding has left the anchors far from convex.
    pub(super) fn new(hunt: &mut Hunt, anchors: Arc, base: Base, tolerance: f64) -> Option<Self> {
        hunt.work.add(Count::Steps, 20 + 4 * anchors.len());
        let chain = ConvexChain::new(anchors.sides().map(|vertex| hunt.problem.perimeter.vertex(vertex)));
        let chain = chain.inspect_err(|_| hunt.give_up()).ok()?;
        let (tags, loose, half_planes, ranges) = Default::default();
        Some(Self {
            anchors,
            chain,
            base,
            tolerance,
            regions: Regions::new(),
            tags,
            loose,
            half_planes,
            ranges,
        })
    }

    /// Adds a family's region, once for each range of allowed turns.
    pub(super) fn push(&mut self, hunt: &mut Hunt, family: &Family, tag: Tag) {
        let Family { side, contact, limits } = *family;
        hunt.work.charge(Count::Regions, REGION_STEPS + 4 * limits.len());
        let t = Form {
            gradient: contact.gradient / -contact.slope,
            slope: 0.0,
            constant: contact.constant / -contact.slope,
        };
        // The chord from the anchor to the slider, along the side and across it.
        let normal = Point::new(-side.direction.y, side.direction.x);
        let [along, across] = [(side.direction, 1.0), (normal, 0.0)]
            .map(|(axis, slope)| Form { gradient: -axis, slope, constant: axis.dot(side.start) }.given(&t));
        let [a, b] = [self.trust(hunt, side, contact.slope), 1.0].map(|factor| factor / self.base.length);
        let rows = [along.gradient * a, across.gradient * b].map(<[f64; 2]>::from);
        let ellipse = Ellipse::new(rows, [along.constant * a, across.constant * b]);

        let half_plane = |form: Form| HalfPlane::new(-form.gradient, form.constant);
        self.half_planes.clear();
        self.half_planes.extend(limits.iter().map(|limit| half_plane(limit.given(&t))));
        let is_sliver = contact.slope.abs() < SLIVER;
        let Some(wedges) = hunt.problem.wedges else {
            return self.push_within(hunt, ellipse, is_sliver, tag);
        };
        let [z_along, z_across] = [side.direction, normal].map(|axis| complex(self.base.z(axis)));
        for wedge in wedges.iter().filter(|wedge| wedge.start != wedge.end) {
            self.half_planes.truncate(limits.len());
            self.half_planes.extend(wedge.half_planes().map(|inward| {
                let [a, b] = [z_along, z_across].map(|z| (z.conj() * complex(inward)).re);
                HalfPlane::new(
                    -along.gradient * a - across.gradient * b,
                    along.constant * a + across.constant * b,
                )
            }));
            self.push_within(hunt, ellipse, is_sliver, tag);
        }
    }

    /// The share of the chord's length along the side that a region may count.
    ///
    /// Where a follower nearly slides along its wall, an error in its depth moves the slider by that over the slope,
    /// and the region would promise copies that do not exist. But at the optimum the forces balance, so the scale
    /// changes with t only in proportion to the slope. Counting this much less of it takes no more than the tolerance
    /// from the optimum, and leaves no more than the tolerance of false promise in any other copy.
    fn trust(&self, hunt: &Hunt, side: &Side, slope: f64) -> f64 {
        if hunt.case.is_some() {
            return 1.0;
        }
        let (problem, ends) = (hunt.problem, Arc::new(self.anchors.start..self.anchors.end - 1));
        let reach = |vertex| (problem.perimeter.vertex(vertex) - side.start).length();
        let chord = (reach(ends.start).max(reach(ends.end)) + problem.perimeter.sag(ends) + side.length)
            .min(2.0 * problem.radius);
        (1.0 - 0.5 * self.tolerance * problem.inradius / (slope * chord).powi(2)).max(0.0)
    }

    fn push_within(&mut self, hunt: &mut Hunt, ellipse: Ellipse, is_sliver: bool, tag: Tag) {
        if self.chain.within(&self.half_planes, &mut self.ranges).is_err() {
            return hunt.give_up();
        }
        if is_sliver && self.ranges.iter().map(Range::len).sum::<usize>() <= FEW_ANCHORS {
            self.loose.extend(
                self.ranges.iter().cloned().flatten().map(|position| (self.anchors.start + position, tag)),
            );
        } else if !self.ranges.is_empty() {
            match self.regions.push_ranges(ellipse, &self.ranges) {
                Ok(_) => self.tags.push(tag),
                Err(_) => hunt.give_up(),
            }
        }
    }

    /// Finds the best pair of an anchor and a region, among the regions that `keys` allows each anchor.
    ///
    /// Regions only propose: `check` offers the true copies of an anchor and a tag. If they fall short of the promise,
    /// that anchor is checked with all its regions and taken out, and the search runs again.
    pub(super) fn solve(
        self,
        hunt: &mut Hunt,
        mut keys: Vec<Range<usize>>,
        check: impl Fn(&mut Hunt, usize, Tag),
    ) {
        self.loose.iter().for_each(|&(anchor, tag)| check(hunt, anchor, tag));
        while !self.regions.is_empty() && !hunt.is_over() {
            let Some(found) = self.best_pair(hunt, &keys) else { return hunt.give_up() };
            let Some(pair) = found else { return };
            let anchor = self.anchors.start + pair.point;
            check(hunt, anchor, self.tags[pair.region]);
            if hunt.has_reached(pair.value) {
                return hunt.concede(pair.value);
            }
            hunt.work.charge(Count::Retries, keys[pair.point].len());
            for key in std::mem::take(&mut keys[pair.point]) {
                if self.regions.positions(key).any(|range| range.contains(&pair.point)) {
                    check(hunt, anchor, self.tags[key]);
                }
            }
        }
    }

    /// `None` if the numbers are out of the search's range.
    fn best_pair(&self, hunt: &mut Hunt, keys: &[Range<usize>]) -> Option<Option<pc_rangesearch::Pair>> {
        let batch = Batch::new(&self.regions, self.chain.points()).ok()?.with_keys(keys).ok()?;
        let batch = if hunt.problem.shortcuts { batch } else { batch.with_shortcuts(Shortcuts::NONE) };
        let found =
            hunt.problem.search.floor(hunt.threshold).gap(super::chase::LEAST_GAIN).best_pair(&batch).ok()?;
        charge(hunt, &found.counts, batch.size());
        Some(found.pair)
    }
}

fn charge(hunt: &mut Hunt, counts: &Counts, size: usize) {
    let steps = 4 * counts.decided_size
        + 40 * (counts.enveloped + counts.duels)
        + 8 * counts.nodes_visited
        + counts.pairs_scanned / 3;
    hunt.work.charge(Count::BestPairs, size + steps as usize);
    for (count, amount) in [
        (Count::Decisions, counts.decisions),
        (Count::RangeTreeBlocks, counts.blocks),
        (Count::Envelopes, counts.envelopes),
        (Count::EnvelopeQueries, counts.queries),
        (Count::PairsScanned, counts.pairs_scanned),
    ] {
        hunt.work.add(count, amount as usize);
    }
}
