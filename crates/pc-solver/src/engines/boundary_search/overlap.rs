//! Overlaps that linear constraints do not see, and the test of a single pose.
//!
//! A point is *lost* if it is on the wrong side of the other polygon, or within a margin, at every pose of a cell.

use pc_geom::{Point, Segment};

use super::cell::{Linearised, Pair};
use super::problem::BoundarySearch;
use crate::model::{BoundaryNode, BoundaryTree, Count, Work};

/// What it costs in steps to test one point.
const POINT_STEPS: usize = 40;

/// How a single pose lies in the container.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Standing {
    Clear,
    Touching,
    Outside,
}

/// A place on a node's chord.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Cut {
    is_on_shape: bool,
    node: u32,
    share: f64,
}

impl BoundarySearch<'_> {
    /// No less than the slack of a point of the shape at any pose, but clamped to `range`.
    pub(super) fn greatest_slack(
        &self,
        cell: &Linearised,
        point: Point,
        range: [f64; 2],
        work: &mut Work,
    ) -> f64 {
        work.add(Count::Steps, POINT_STEPS);
        let spare = cell.displacement(point.length()) - self.extra_margin;
        self.tree.slack(cell.place(point), range.map(|end| end - spare)) + spare
    }

    /// Whether a point of the shape is lost by more than `depth`.
    fn is_outside(&self, cell: &Linearised, point: Point, depth: f64, work: &mut Work) -> bool {
        work.add(Count::Steps, POINT_STEPS);
        self.tree
            .has_less_slack(cell.place(point), self.extra_margin - depth - cell.displacement(point.length()))
    }

    /// Whether a point of the container, on a side with this margin, is lost by more than `depth`.
    fn is_covered(&self, cell: &Linearised, point: Point, margin: f64, depth: f64, work: &mut Work) -> bool {
        let point = cell.unplace(point);
        let (distance, margin) = (point.length(), (margin + self.extra_margin) / cell.high);
        let limit = margin - (cell.displacement(distance) + depth) / cell.low;
        distance - self.outline.radius < limit && {
            work.add(Count::Steps, POINT_STEPS);
            self.outline.tree.has_less_slack(point, limit)
        }
    }

    /// Whether the first corner of some ring below `index` is lost. That is how a covered hole shows.
    pub(super) fn covers_ring(&self, cell: &Linearised, index: u32, depth: f64, work: &mut Work) -> bool {
        let node = self.tree.node(index);
        let corner = self.tree.chord(node).start;
        let Some(halves) = node.halves().filter(|halves| !self.tree.node(halves[0]).is_path()) else {
            return self.is_covered(cell, corner, node.margin, depth, work);
        };
        let reach =
            cell.high * self.outline.radius + node.margin + self.extra_margin - cell.displacement(0.0);
        work.add(Count::Steps, 2);
        (corner - cell.centre).length() - node.thickness < reach
            && halves.into_iter().any(|half| self.covers_ring(cell, half, depth, work))
    }

    /// Cuts each side where the other boundary meets it or is nearest at the middle pose. Returns whether an end or the
    /// middle of some piece is lost by more than `depth`.
    ///
    /// The programme is drawn to overlaps whose corners all lie on the boundaries, and only this sees those.
    pub(super) fn has_lost_piece(
        &self,
        cell: &Linearised,
        pairs: &[Pair],
        depth: f64,
        work: &mut Work,
    ) -> bool {
        let mut cuts = Vec::with_capacity(10 * pairs.len());
        for &pair in pairs {
            let (ours, theirs, _) = self.chords(cell, pair);
            for (is_on_shape, node, own, other) in
                [(true, pair.shape, ours, theirs), (false, pair.container, theirs, ours)]
            {
                let shares = [0.0, 1.0, foot(own, other.start), foot(own, other.end)]
                    .into_iter()
                    .chain(crossing(own, other));
                cuts.extend(shares.map(|share| Cut { is_on_shape, node, share }));
            }
        }
        cuts.sort_unstable_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        cuts.dedup();
        cuts.iter().enumerate().any(|(index, cut)| {
            let tree = if cut.is_on_shape { &self.outline.tree } else { self.tree };
            let (node, chord) = (tree.node(cut.node), tree.chord(tree.node(cut.node)));
            let mut is_lost = |share: f64| match chord.start + chord.vector() * share {
                point if cut.is_on_shape => self.is_outside(cell, point, depth, work),
                point => self.is_covered(cell, point, node.margin, depth, work),
            };
            // Only the ends of a chord are sure to be on its path.
            let next = cuts.get(index + 1).filter(|_| cut.share < 1.0 && node.halves().is_none());
            (cut.share == 0.0 || cut.share == 1.0) && is_lost(cut.share)
                || next.is_some_and(|next| is_lost(cut.share.midpoint(next.share)))
        })
    }

    /// Tests a pose of a cell whose pairs are `pairs`. It stands in for the certifier, in doubles.
    pub(super) fn standing(
        &self,
        pose: &Linearised,
        pairs: &[Pair],
        near: &mut Vec<Pair>,
        work: &mut Work,
    ) -> Standing {
        if self.gather(pose, pairs, (0.0, self.overhang), near, work).is_none() {
            return Standing::Outside;
        }
        let spare = |&pair: &Pair| {
            let (ours, theirs, node) = self.chords(pose, pair);
            let distance = match crossing(ours, theirs) {
                Some(_) => 0.0,
                None => ours.distance(theirs.start).min(theirs.distance(ours.start)),
            };
            distance - node.margin - self.extra_margin
        };
        let spare = near.iter().map(spare).fold(f64::INFINITY, f64::min);
        if spare < -self.overhang
            || !self.tree.is_free(pose.place(self.outline.incentre))
            || self.covers_ring(pose, BoundaryTree::ROOT, self.overhang, work)
        {
            Standing::Outside
        } else if spare >= self.clearance && !self.covers_ring(pose, BoundaryTree::ROOT, 0.0, work) {
            Standing::Clear
        } else if self.has_lost_piece(pose, near, self.overhang, work) {
            Standing::Outside
        } else {
            Standing::Touching
        }
    }

    /// The two chords of a pair at the middle pose, and the container's node.
    fn chords(&self, cell: &Linearised, pair: Pair) -> (Segment, Segment, &BoundaryNode) {
        let (ours, theirs) =
            (self.outline.tree.chord(self.outline.tree.node(pair.shape)), self.tree.node(pair.container));
        (Segment::new(cell.place(ours.start), cell.place(ours.end)), self.tree.chord(theirs), theirs)
    }
}

/// The share of the way along `segment` at which it is nearest to `point`.
fn foot(segment: Segment, point: Point) -> f64 {
    let along = segment.vector();
    (along.dot(point - segment.start) / along.length_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
}

/// The share of the way along `segment` at which `other` crosses it, if it does.
fn crossing(segment: Segment, other: Segment) -> Option<f64> {
    let heights =
        |line: Segment, of: Segment| [of.start, of.end].map(|end| line.vector().cross(end - line.start));
    let ([a, b], [c, d]) = (heights(other, segment), heights(segment, other));
    (a * b < 0.0 && c * d < 0.0).then(|| a / (a - b))
}
