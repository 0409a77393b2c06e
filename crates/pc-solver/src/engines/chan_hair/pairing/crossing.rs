//! Lemma 1, and the searches on arcs that it is made of.
//!
//! The arcs here turn by less than π. The paper cuts them to π/3, which is not needed. An arc is extended
//! along its first and last sides, and its *inside* is that of all its sides' lines.

use std::ops::Range;

use num_complex::Complex;
use pc_geom::{Arc, Perimeter, Point};

use crate::engines::chan_hair::problem::times;
use crate::model::partition_point_near;

/// An arc of a perimeter that has grown by a factor about its centroid.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ExtendedArc<'a> {
    pub(crate) perimeter: &'a Perimeter,
    pub(crate) arc: Arc,
    pub(crate) growth: f64,
}

/// The image of an arc under `x -> offset + factor * x`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Image {
    pub(crate) arc: Arc,
    pub(crate) offset: Point,
    pub(crate) factor: Complex<f64>,
    /// Whether it crosses the other arc from outside to inside. That follows from the order of the headings, and
    /// must never be taken from a cross product, which may be zero.
    pub(crate) is_entering: bool,
}

impl ExtendedArc<'_> {
    /// Whether `point` is inside. Only the first side, the last, and the one that faces the point can exclude it.
    #[inline(always)]
    pub(crate) fn holds(&self, point: Point) -> bool {
        let Arc { start, end } = self.arc;
        let is_inside = |side| self.perimeter.side(side).depth(point, self.growth) >= 0.0;
        let is_inside_facing = || {
            let (side, count) = (self.perimeter.facing(point), self.perimeter.side_count());
            let side = if side < start { side + count } else { side };
            !self.arc.sides().contains(&side) || is_inside(side)
        };
        is_inside(start) && is_inside(end - 1) && (self.arc.len() <= 2 || is_inside_facing())
    }

    /// The side that a line through `point` meets, or the end side nearest to it. Every side runs to the left of
    /// `direction`. The search starts at the side `hint`.
    #[inline]
    pub(crate) fn hit(&self, point: Point, direction: Point, hint: usize) -> usize {
        let is_passed = |vertex| direction.cross(self.perimeter.vertex(vertex) * self.growth - point) <= 0.0;
        let Arc { start, end } = self.arc;
        start
            + partition_point_near(end - start - 1, hint.saturating_sub(start), |offset| {
                is_passed(start + 1 + offset)
            })
    }

    /// **Lemma 1.** An image whose sides are nowhere parallel to this arc's crosses it once. Returns the side of the
    /// image on which it does, or the end side nearest to that.
    ///
    /// **Takes** O(log n) time, and less if that side is near `hint`.
    #[inline]
    pub(crate) fn cut(&self, image: &Image, hint: usize) -> usize {
        self.first_past(image, image.arc.start + 1..image.arc.end, hint + 1) - 1
    }

    /// The same search, among `vertices` of the image alone: the first that is past the crossing, or their end.
    #[inline]
    pub(crate) fn first_past(&self, image: &Image, vertices: Range<usize>, hint: usize) -> usize {
        let is_before = |offset| self.is_before_crossing(image, vertices.start + offset);
        vertices.start + partition_point_near(vertices.len(), hint.saturating_sub(vertices.start), is_before)
    }

    #[inline(always)]
    fn is_before_crossing(&self, image: &Image, vertex: usize) -> bool {
        self.holds(image.offset + times(image.factor, self.perimeter.vertex(vertex))) != image.is_entering
    }

    /// The side of the [`cut`](Self::cut), and the side of this arc that it crosses. There is a hint for each.
    #[inline]
    pub(crate) fn crossing(&self, image: &Image, hints: [usize; 2]) -> [usize; 2] {
        let theirs = self.cut(image, hints[0]);
        let side = self.perimeter.side(theirs);
        let direction = times(image.factor, side.direction);
        let point = image.offset + times(image.factor, side.start);
        [theirs, self.hit(point, if image.is_entering { -direction } else { direction }, hints[1])]
    }
}
