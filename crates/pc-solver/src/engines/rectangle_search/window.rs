//! A convex polygon that holds every rectangle of a cell, together with the container's margin.
//!
//! It starts as the container's hull, and its sides are constraints. Clipping it by what a cell has decided, and taking
//! the hull of what is left of the container, turns the walls of a bay into constraints with no branching.

use pc_geom::scalar::{greater, lesser};
use pc_geom::{ConvexPolygon, Point, Segment};

use super::constraint::{Constraint, PAD, Rectangle};
use super::sizes::Cut;
use crate::model::{BoundaryNode, BoundaryTree, MapInline, in_axes};

/// Of a window with more sides, only so many are constraints from the start. The others are added when violated.
const EAGER_SIDES: usize = 24;

#[derive(Debug)]
pub(super) struct Window {
    /// The sides, counter-clockwise. Each starts at its `point`.
    sides: Vec<Constraint>,
    /// The same corners, if there are too many to scan. Its search is exact, where a climb could stall on corners
    /// that rounding has left in a cluster.
    polygon: Option<ConvexPolygon>,
    /// The parts of the container's sides that lie within it.
    boundary: Vec<Segment>,
    /// How many of a cell's constraints it was clipped by.
    pub(super) constraint_count: usize,
}

impl Window {
    /// The hull of a container, whose `boundary` may be left out if the window is never to be narrowed.
    pub(super) fn new(hull: &[Point], boundary: Vec<Segment>, margin: f64) -> Self {
        let side = |(index, &start): (usize, &Point)| {
            let end = *hull.get(index + 1).unwrap_or(&hull[0]);
            Constraint::behind(-(end - start).normalize().perp(), start, margin)
        };
        let polygon = (hull.len() > EAGER_SIDES).then(|| ConvexPolygon::new(hull).ok()).flatten();
        Self { sides: hull.iter().enumerate().map(side).collect(), polygon, boundary, constraint_count: 0 }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.sides) + size_of_val(&*self.boundary)
    }

    /// The sides that are constraints from the start.
    pub(super) fn eager_sides(&self) -> impl Iterator<Item = Constraint> {
        self.sides.iter().step_by(self.sides.len().div_ceil(EAGER_SIDES)).copied()
    }

    /// For each corner of `rectangle`, a side that it is beyond, if one is found. Missing one only costs a branch.
    pub(super) fn violated_sides(&self, rectangle: &Rectangle) -> impl Iterator<Item = Constraint> {
        let corners = (self.sides.len() > EAGER_SIDES).then(|| rectangle.corners());
        corners.into_iter().flatten().filter_map(|corner| {
            let (side, excess) = self.climb(|side| side.normal.dot(corner - side.point) + side.gap);
            (excess > 5.0 * PAD).then_some(*side)
        })
    }

    /// The greatest `direction · x` in the window.
    pub(super) fn support(&self, direction: Point) -> f64 {
        match &self.polygon {
            None => self.sides.iter().map(|side| direction.dot(side.point)).fold(f64::MIN, greater),
            Some(polygon) => {
                direction.dot(polygon.vertices()[polygon.extreme_vertex(direction)])
                    + PAD * direction.length()
            }
        }
    }

    /// No less than the short side of any rectangle in the window.
    pub(super) fn width(&self) -> f64 {
        let across = |side: Constraint| self.support(-side.normal) + side.normal.dot(side.point);
        self.eager_sides().map(across).fold(f64::MAX, lesser) - 2.0 * self.sides[0].gap + 4.0 * PAD
    }

    /// What follows for the half sides, at any direction between `ends`, from the depth that is left of the window
    /// behind a constraint that [bounds all](Constraint::bounds_all) of the rectangle.
    pub(super) fn depth_behind(&self, constraint: &Constraint, ends: [Point; 2]) -> Cut {
        let depth = |normal: Point| self.support(-normal) + normal.dot(constraint.point);
        let (normal, depth) = if constraint.corner.is_some() {
            // A direction is a sum of the two ends, whose weights add up to at least 1 and at most this.
            let [first, last] = ends.each(|end| depth(constraint.normal_at(end)));
            let (depth, most) = (greater(first, last), 2.0 / (1.0 + ends[0].dot(ends[1])));
            (constraint.normal.abs(), greater(depth, depth * most))
        } else {
            let [first, last] = ends.each(|end| in_axes(end, constraint.normal));
            let least = |a: f64, b: f64| greater(0.0, greater(lesser(a, b), -greater(a, b)));
            (Point::new(least(first.x, last.x), least(first.y, last.y)), depth(constraint.normal))
        };
        Cut { normal: normal * 2.0, limit: depth - constraint.gap - self.sides[0].gap + 4.0 * PAD }
    }

    /// The side at which `value` is greatest, if it rises and falls once round the window. **Takes** O(log n) time.
    fn climb(&self, value: impl Fn(&Constraint) -> f64) -> (&Constraint, f64) {
        let (count, mut stride) = (self.sides.len(), self.sides.len().div_ceil(EAGER_SIDES));
        let better = |best: (usize, f64), index: usize| match value(&self.sides[index]) {
            other if other > best.1 => (index, other),
            _ => best,
        };
        let mut best = (0..count).step_by(stride).fold((0, f64::MIN), better);
        while stride > 1 {
            stride = stride.div_ceil(2);
            best =
                [(best.0 + stride) % count, (best.0 + count - stride) % count].into_iter().fold(best, better);
        }
        (&self.sides[best.0], best.1)
    }

    /// The window for the rectangles that obey `constraints` at a direction between `ends`, if it has any area.
    pub(super) fn narrowed(
        &self,
        constraints: &[Constraint],
        ends: [Point; 2],
        tree: &BoundaryTree,
    ) -> Option<Self> {
        let (mut rest, middle) = (Remainder::of(self), (ends[0] + ends[1]).normalize());
        for (index, constraint) in
            constraints.iter().enumerate().filter(|(_, constraint)| constraint.bounds_all())
        {
            let (normal, reach) = (constraint.normal_at(middle), rest.margin - constraint.gap);
            let limit = match constraint.corner {
                None if index < self.constraint_count => continue,
                None => normal.dot(constraint.point) + reach,
                // What is behind the line at some direction of the range is behind it at one of the two ends.
                Some(_) => {
                    let reach = reach.max(reach * middle.dot(ends[0])) + PAD;
                    let [first, last] = ends.each(|end| constraint.normal_at(end)).each(|line| {
                        let kept = rest.behind(line, line.dot(constraint.point) + reach);
                        kept.map(|(corner, _)| normal.dot(corner)).fold(f64::MIN, greater)
                    });
                    first.max(last)
                }
            };
            rest.clip(normal, limit + PAD);
        }
        rest.into_window(tree).map(|window| Self { constraint_count: constraints.len(), ..window })
    }

    /// The window less each cap that lies wholly within the setback of one obstacle, as the front of a lot lies within
    /// that of its street. `None` if there is no such cap, or nothing else.
    pub(super) fn set_back(&self, tree: &BoundaryTree) -> Option<Self> {
        let (mut rest, mut is_clipped) = (Remainder::of(self), false);
        let mut pending = vec![BoundaryTree::ROOT];
        while let Some(node) = pending.pop().map(|index| tree.node(index)) {
            if node.body != BoundaryTree::CONTAINER {
                is_clipped |= node.normal != Point::ORIGIN && rest.clip_cap(node, tree.chord(node));
                pending.extend(node.halves().into_iter().flatten());
            }
        }
        is_clipped.then(|| rest.into_window(tree)).flatten()
    }
}

/// A window that is being clipped.
struct Remainder {
    /// Each corner, and whether it is known to be in the container.
    corners: Vec<(Point, bool)>,
    boundary: Vec<Segment>,
    margin: f64,
}

impl Remainder {
    fn of(window: &Window) -> Self {
        let corners = window.sides.iter().map(|side| (side.point, true)).collect();
        Self { corners, boundary: window.boundary.clone(), margin: window.sides[0].gap }
    }

    /// The corners of the part where `normal · x <= limit`.
    fn behind(&self, normal: Point, limit: f64) -> impl Iterator<Item = (Point, bool)> {
        self.corners.iter().enumerate().flat_map(move |(index, &(from, mark))| {
            let to = self.corners.get(index + 1).unwrap_or(&self.corners[0]).0;
            let (here, there) = (normal.dot(from) - limit, normal.dot(to) - limit);
            let crossing = ((here <= 0.0) != (there <= 0.0))
                .then(|| (from + (to - from) * (here / (here - there)), false));
            (here <= 0.0).then_some((from, mark)).into_iter().chain(crossing)
        })
    }

    /// Keeps that part. Returns whether there was any other.
    fn clip(&mut self, normal: Point, limit: f64) -> bool {
        let is_cut = self.corners.iter().any(|&(corner, _)| normal.dot(corner) > limit);
        if is_cut {
            let mut corners = Vec::with_capacity(self.corners.len() + 1);
            self.behind(normal, limit).for_each(|corner| corners.push(corner));
            self.corners = corners;
            self.boundary.retain_mut(|side| clip_segment(side, normal, limit));
        }
        is_cut
    }

    /// Clips along the near edge of a node's setback, if all beyond that edge is within the setback.
    ///
    /// Each point of the chord has a point of the path within the node's thickness. And a point of a rectangle is still
    /// in the window when it is moved by the margin along the normal.
    fn clip_cap(&mut self, node: &BoundaryNode, Segment { start, end }: Segment) -> bool {
        let (normal, along) = (node.normal, node.normal.perp());
        let (line, depth) = (normal.dot(start) + self.margin, node.margin - node.thickness - PAD);
        let is_within = |(corner, _): (Point, bool)| {
            normal.dot(corner) < line + depth
                && (along.dot(start)..along.dot(end)).contains(&along.dot(corner))
        };
        self.behind(-normal, depth - line).all(is_within) && self.clip(normal, line - depth)
    }

    /// The hull of what is left of the container, if that has any area.
    fn into_window(self, tree: &BoundaryTree) -> Option<Window> {
        let is_inside =
            |&(corner, is_known): &(Point, bool)| is_known || !tree.blocks(BoundaryTree::CONTAINER, corner);
        let mut points = Vec::with_capacity(self.corners.len() + 2 * self.boundary.len());
        for side in &self.boundary {
            points.extend((points.last() != Some(&side.start)).then_some(side.start));
            points.push(side.end);
        }
        points.extend(self.corners.into_iter().filter(is_inside).map(|(corner, _)| corner));
        let hull = pc_geom::hull_corners(points);
        (hull.len() >= 3).then(|| Window::new(&hull, self.boundary, self.margin))
    }
}

/// Cuts a segment down to where `normal · x <= limit`. Returns whether anything is left.
fn clip_segment(segment: &mut Segment, normal: Point, limit: f64) -> bool {
    let (start, end) = (normal.dot(segment.start) - limit, normal.dot(segment.end) - limit);
    if (start <= 0.0) != (end <= 0.0) {
        let crossing = segment.start + segment.vector() * (start / (start - end));
        *if start > 0.0 { &mut segment.start } else { &mut segment.end } = crossing;
    }
    start <= 0.0 || end <= 0.0
}
