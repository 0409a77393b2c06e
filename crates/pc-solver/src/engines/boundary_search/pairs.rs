//! The pairs of a path of the shape and a path of the container that may meet in a cell.

use pc_geom::scalar::{greater, lesser};
use pc_geom::{Point, Segment};

use super::cell::{Linearised, Pair};
use super::problem::BoundarySearch;
use crate::model::{BoundaryNode, BoundaryTree, Count, MapInline, Work};

/// What it costs in steps to look at a pair.
const PAIR_STEPS: usize = 8;

/// How the two nodes of a pair lie throughout a cell.
enum Relation {
    Apart,
    Crossing,
    Unknown,
}

impl BoundarySearch<'_> {
    /// Pairs that stand for all of both boundaries.
    pub(super) fn all_pairs(&self) -> impl Iterator<Item = Pair> {
        self.outline.paths.iter().map(|&shape| Pair { shape, container: BoundaryTree::ROOT })
    }

    /// Fills `near` with the parts of `pairs` that may come within the margin, opened until no node is thicker than
    /// `detail`. Returns `None` if two paths cross, by more than `depth`, at every pose.
    pub(super) fn gather(
        &self,
        cell: &Linearised,
        pairs: &[Pair],
        (detail, depth): (f64, f64),
        near: &mut Vec<Pair>,
        work: &mut Work,
    ) -> Option<()> {
        near.clear();
        let mut gathering = Gathering { search: self, cell, detail, depth, near, looked_at: 0 };
        let outcome = pairs.iter().try_for_each(|&pair| gathering.visit(pair));
        work.add(Count::Steps, PAIR_STEPS * gathering.looked_at);
        outcome
    }
}

struct Gathering<'a> {
    search: &'a BoundarySearch<'a>,
    cell: &'a Linearised,
    detail: f64,
    depth: f64,
    near: &'a mut Vec<Pair>,
    looked_at: usize,
}

impl Gathering<'_> {
    fn visit(&mut self, pair: Pair) -> Option<()> {
        self.looked_at += 1;
        let (ours, theirs) =
            (self.search.outline.tree.node(pair.shape), self.search.tree.node(pair.container));
        match self.relation(ours, theirs) {
            Relation::Apart => return Some(()),
            Relation::Crossing => return None,
            Relation::Unknown => {}
        }
        let our_thickness = ours.thickness * self.cell.high;
        // The outer ring's sides may settle even the first cell, so it never stays whole.
        let is_coarse = theirs.thickness > self.detail || !theirs.is_path() && !theirs.is_islands;
        match (ours.halves().filter(|_| our_thickness > self.detail), theirs.halves().filter(|_| is_coarse)) {
            (Some(halves), others) if others.is_none() || our_thickness > theirs.thickness => {
                halves.into_iter().try_for_each(|shape| self.visit(Pair { shape, ..pair }))
            }
            (_, Some(halves)) => {
                halves.into_iter().try_for_each(|container| self.visit(Pair { container, ..pair }))
            }
            _ => {
                self.near.push(pair);
                Some(())
            }
        }
    }

    #[inline]
    fn relation(&self, ours: &BoundaryNode, theirs: &BoundaryNode) -> Relation {
        let (search, cell) = (self.search, self.cell);
        let (side, Segment { start, end }) = (search.outline.tree.chord(ours), search.tree.chord(theirs));
        let (arms, ends) =
            ([cell.arm(side.start), cell.arm(side.end)], [start - cell.centre, end - cell.centre]);
        let gap = ours.thickness * cell.high
            + theirs.thickness
            + theirs.margin
            + search.extra_margin
            + search.overhang;
        // The range that one end of our chord can take along a direction, but for the translation.
        let range = |arm: Point, direction: Point| {
            let (along, across) = (arm.dot(direction), arm.cross(direction));
            let spread = cell.sigma * along.abs() + cell.tau * across.abs();
            [cell.scale * along - spread, cell.scale * along + spread]
        };
        let separates = |direction: Point| {
            let ([a, b], gap) =
                ([range(arms[0], direction), range(arms[1], direction)], gap + cell.drift(direction));
            let (c, d) = (ends[0].dot(direction), ends[1].dot(direction));
            (greater(a[1], b[1]) + gap < lesser(c, d)) | (lesser(a[0], b[0]) - gap > greater(c, d))
        };
        let (our_normal, normal) = (cell.arm(ours.normal), theirs.normal);
        if separates(normal)
            || separates(our_normal)
            || separates(normal.perp())
            || separates(our_normal.perp())
        {
            return Relation::Apart;
        }

        // Two paths cross if the ends of each lie on opposite sides of the other's strip.
        let (line, depth) = (ends[0].dot(normal), cell.drift(normal) + theirs.thickness + self.depth);
        let [a, b] = arms.each(|arm| range(arm, normal));
        let straddles_theirs = greater(a[0], b[0]) > line + depth && lesser(a[1], b[1]) < line - depth;
        let side_of_ours = |end: Point| {
            let end = cell.unplace(end);
            let height = (end - side.start).dot(ours.normal);
            let depth = cell.reach_in_shape(end, ours.normal).x + ours.thickness + self.depth / cell.low;
            i32::from(height > depth) - i32::from(height < -depth)
        };
        if straddles_theirs && side_of_ours(start) * side_of_ours(end) < 0 {
            Relation::Crossing
        } else {
            Relation::Unknown
        }
    }
}
