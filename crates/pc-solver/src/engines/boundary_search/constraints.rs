//! The linear constraints of a cell.
//!
//! Take a point x of the copy, a unit vector n, and a body with the margin D. Then `x + D n` is free of that body, and
//! over the cell it stays within a rectangle that is aligned with n. Let H be the greatest height along n of the body's
//! boundary in that rectangle. The strip above H holds no boundary, so one point tells whether the body blocks it.
//! If it does, `n·x + D <= H`. At a reflex vertex H just rises, so no case needs a choice of sides.
//!
//! The same holds for a point of the container, seen from the shape.

use itertools::Itertools;
use pc_geom::Point;
use pc_geom::scalar::greater;

use super::cell::{Linearised, Pair};
use super::lp::{Inequality, Programme};
use super::patch::Patch;
use super::problem::BoundarySearch;
use crate::model::{BoundaryNode, BoundaryTree, Count, MapInline, Work, clip_shares, in_axes};

/// Seen from the shape, a point of the container moves too far from linearly where the scales span more than this
/// ratio.
const MAX_SCALE_RATIO: f64 = 3.0;

/// In a cell that moves the copy by more than so many radii, only supporting lines are worth their cost.
const MAX_MOTION: f64 = 1.25;

/// A copy that is near more sides than this is at no neck.
const NECK_PAIRS: usize = 12;

/// Derives the constraints of one cell.
pub(super) struct Constraints<'a> {
    pub(super) search: &'a BoundarySearch<'a>,
    pub(super) cell: &'a Linearised,
    /// A node that is no thicker than this need not be opened.
    pub(super) detail: f64,
    pub(super) programme: &'a mut Programme,
    pub(super) notes: &'a mut Notes,
    pub(super) work: &'a mut Work,
}

/// What the constraints so far leave for the next ones. It is reused from cell to cell.
#[derive(Debug, Default)]
pub(super) struct Notes {
    /// The nodes that have given their supporting line.
    supporting: Vec<u32>,
    /// The vertex of the shape's hull that led towards the last of those. The next one's is seldom far off.
    leader: usize,
    /// The constraints of the container's corners.
    corners: Vec<Inequality>,
}

impl Constraints<'_> {
    /// Returns whether the copy is [at a neck](super::cell::Cell::is_at_neck).
    pub(super) fn add_all(&mut self, pairs: &[Pair]) -> bool {
        self.notes.supporting.clear();
        self.notes.corners.clear();
        let radius = self.search.outline.radius;
        let is_small = self.cell.displacement(radius) < MAX_MOTION * self.cell.high * radius;
        for pair in pairs {
            let (ours, theirs) =
                (self.search.outline.tree.node(pair.shape), self.search.tree.node(pair.container));
            if theirs.overhang.is_finite() && !self.notes.supporting.contains(&pair.container) {
                self.notes.supporting.push(pair.container);
                self.add_supporting_line(theirs);
            }
            if is_small {
                self.add_pair(ours, theirs);
            }
        }
        pairs.len() <= NECK_PAIRS && self.add_necks()
    }

    /// Keeps the shape's hull behind a line that supports the whole container. That holds in a cell of any size.
    fn add_supporting_line(&mut self, theirs: &BoundaryNode) {
        let (cell, normal) = (self.cell, theirs.normal);
        let room = normal.dot(self.search.tree.chord(theirs).start - cell.centre) + theirs.overhang
            - self.margin(theirs);
        let (hull, direction) = (&self.search.outline.hull, in_axes(cell.rotation, normal));
        // Three vertices stand for all: those that lead at the middle rotation and at both ends of the range.
        let middle = leader_from(self.notes.leader, hull, direction);
        let [first, last] = [-cell.tau, cell.tau]
            .each(|tilt| leader_from(middle, hull, direction * cell.scale + direction.perp() * tilt));
        self.notes.leader = middle;
        self.work.add(Count::Steps, 8 + hull.len() / 8);
        for (rank, vertex) in [middle, first, last].into_iter().enumerate() {
            if rank == 0 || vertex != middle {
                let arm = cell.arm(hull[vertex]);
                self.keep_behind(arm, normal, room - cell.scale * arm.dot(normal), 0.0);
            }
        }
    }

    fn add_pair(&mut self, ours: &BoundaryNode, theirs: &BoundaryNode) {
        let (cell, margin, normal) = (self.cell, self.margin(theirs), theirs.normal);
        let (side, chord) = (self.search.outline.tree.chord(ours), self.search.tree.chord(theirs));
        if theirs.starts_reflex && cell.high < MAX_SCALE_RATIO * cell.low {
            self.add_container_corner(chord.start, margin, ours);
        }
        if ours.starts_reflex && theirs.starts_reflex && margin > 0.0 {
            self.add_disc(side.start, chord.start, margin);
        }
        if normal == Point::ORIGIN {
            return;
        }
        // The shape's tree is reversed, so its reflex vertices are the shape's convex ones.
        if ours.starts_reflex {
            self.add_shape_point(side.start, 0.0, theirs);
        }
        // Where our side runs past an end of theirs, its last point that cannot do so holds two flush sides together.
        let (arms, along) = ([cell.arm(side.start), cell.arm(side.end)], normal.perp());
        let inset = greater(cell.reach(arms[0], along), cell.reach(arms[1], along))
            + ours.thickness * cell.high
            + 4.0 * self.search.overhang;
        let span = [along.dot(chord.start - cell.centre) + inset, along.dot(chord.end - cell.centre) - inset];
        let Some(shares) = clip_shares(arms.each(|arm| cell.scale * along.dot(arm)), span) else { return };
        for share in shares.into_iter().filter(|&share| 0.0 < share && share < 1.0) {
            self.add_shape_point(side.start + side.vector() * share, ours.thickness, theirs);
        }
        if theirs.body != BoundaryTree::CONTAINER {
            self.add_uncrossed(
                shares.each(|share| side.start + side.vector() * share),
                ours.thickness,
                theirs,
            );
        }
    }

    fn margin(&self, theirs: &BoundaryNode) -> f64 {
        theirs.margin + self.search.extra_margin
    }

    /// Adds that the point of this arm moves no more than `room` along `normal` from where the middle pose has it.
    #[inline]
    fn keep_behind(&mut self, arm: Point, normal: Point, room: f64, allowance: f64) {
        let row = Inequality {
            translation: normal,
            tau: arm.cross(normal),
            sigma: arm.dot(normal),
            limit: room,
            allowance,
        };
        self.programme.push(self.cell, row);
    }

    /// Keeps some point of the shape, which is within `thickness` of `point`, off the body of `theirs`.
    fn add_shape_point(&mut self, point: Point, thickness: f64, theirs: &BoundaryNode) {
        let (cell, normal, arm) = (self.cell, theirs.normal, self.cell.arm(point));
        let (thickness, overhang) = (thickness * cell.high, self.search.overhang);
        let reach = Point::new(cell.reach(arm, normal) + overhang, cell.reach(arm, normal.perp()));
        let patch = Patch {
            centre: cell.centre + arm * cell.scale + normal * self.margin(theirs),
            up: normal,
            half: reach + Point::new(1.0, 1.0) * (thickness + overhang),
            detail: self.detail,
        };
        if let Some(height) = patch.height_near(self.search.tree, theirs, self.work) {
            self.keep_behind(arm, normal, height + thickness, 0.0);
        }
    }

    /// Keeps a side of the shape from crossing an obstacle's side, where both `ends` are always alongside it.
    /// This serves a line, which has no blocked side: if one end is surely before it, so is the other.
    fn add_uncrossed(&mut self, ends: [Point; 2], thickness: f64, theirs: &BoundaryNode) {
        let (cell, normal, margin) = (self.cell, theirs.normal, self.margin(theirs));
        let (line, thickness) = (
            normal.dot(self.search.tree.chord(theirs).start - cell.centre),
            thickness * cell.high + theirs.thickness,
        );
        let arms = ends.each(|end| cell.arm(end));
        let gaps = arms.each(|arm| line - cell.scale * arm.dot(normal));
        let is_before = |end: usize| {
            gaps[end] + margin > cell.reach(arms[end], normal) + thickness + self.search.overhang
        };
        if is_before(0) || is_before(1) {
            (0..2).for_each(|end| self.keep_behind(arms[end], normal, gaps[end] + thickness - margin, 0.0));
        }
    }

    /// Keeps a corner b of the container out of the shape, near `ours`.
    ///
    /// With the copy's factor z, its centre w and the shape's inward normal k, the corner is at `(b - w) / z` in the
    /// shape's coordinates. So `(z k)·(b - w) + D |z| <= H |z|²`. The allowance covers the terms of second order.
    fn add_container_corner(&mut self, corner: Point, margin: f64, ours: &BoundaryNode) {
        let (cell, inward, point) = (self.cell, ours.normal, self.cell.unplace(corner));
        let (overhang, shifts) = (self.search.overhang, [margin / cell.high, margin / cell.low]);
        let padding =
            Point::new(0.5 * (shifts[1] - shifts[0]) + 2.0 * overhang / cell.low, overhang / cell.low);
        let centre = point + inward * shifts[0].midpoint(shifts[1]);
        let patch = Patch {
            centre,
            up: inward,
            half: cell.reach_in_shape(point, inward) + padding,
            detail: self.detail / cell.high,
        };
        let Some(height) = patch.height_near(&self.search.outline.tree, ours, self.work) else { return };
        let (height, normal) = (height + inward.dot(centre), cell.arm(inward));
        let second_order =
            cell.bilinear(normal) + greater(height, 0.0) * (cell.sigma * cell.sigma + cell.tau * cell.tau);
        let row = Inequality {
            translation: -normal,
            tau: inward.cross(point),
            sigma: inward.dot(point) + margin / cell.scale - 2.0 * height,
            limit: cell.scale * (height - inward.dot(point)) - margin,
            allowance: (second_order + cell.sigma * overhang) / cell.scale,
        };
        self.programme.push(cell, row);
        self.notes.corners.push(row);
    }

    /// Adds the sum of the constraints of two corners that hold parallel sides of the copy between them, and returns
    /// whether there are such. Their products with the translation cancel, so one cell can hold the whole slide.
    fn add_necks(&mut self) -> bool {
        let (cell, mut is_at_neck) = (self.cell, false);
        for [a, b] in self.notes.corners.iter().array_combinations() {
            let translation = a.translation + b.translation;
            if translation.length_squared() < 1e-8 {
                let [first, second, sum] =
                    [a.translation, b.translation, translation].each(|normal| cell.bilinear(normal));
                let allowance =
                    a.allowance + b.allowance - (first + second - sum) * (1.0 - 1e-9) / cell.scale;
                let limit = a.limit + b.limit + 0.5 * self.search.overhang;
                let (tau, sigma) = (a.tau + b.tau, a.sigma + b.sigma);
                is_at_neck |=
                    self.programme.push(cell, Inequality { translation, tau, sigma, limit, allowance });
            }
        }
        is_at_neck
    }

    /// Keeps a vertex of the shape out of the margin's disc round a corner: it stays behind a chord of that disc.
    fn add_disc(&mut self, vertex: Point, corner: Point, margin: f64) {
        let (cell, arm, vector) = (self.cell, self.cell.arm(vertex), corner - self.cell.place(vertex));
        let (normal, radius) = (vector.normalize(), margin - 0.5 * self.search.overhang);
        let aside = cell.reach(arm, normal.perp());
        let depth = (radius * radius - aside * aside).sqrt();
        if aside < radius && cell.reach(arm, normal) < vector.length() + depth {
            self.keep_behind(arm, normal, vector.length() - margin, radius - depth);
        }
    }
}

/// The vertex of a convex polygon that is farthest along `direction`, by a walk from the vertex `start`.
#[inline]
fn leader_from(start: usize, hull: &[Point], direction: Point) -> usize {
    let (mut leader, mut reach) = (start, direction.dot(hull[start]));
    for step in [1, hull.len() - 1] {
        loop {
            let next = if leader + step < hull.len() { leader + step } else { leader + step - hull.len() };
            match direction.dot(hull[next]) {
                farther if farther > reach => (leader, reach) = (next, farther),
                _ => break,
            }
        }
    }
    leader
}
