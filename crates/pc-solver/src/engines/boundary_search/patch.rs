//! How high the boundary rises in the small rectangle that one point can reach.

use pc_geom::scalar::{greater, lesser};
use pc_geom::{Point, Segment};

use crate::model::{BoundaryNode, BoundaryTree, Count, MapInline, Work, clip_shares, in_axes};

/// What it costs in steps to find one height.
const HEIGHT_STEPS: usize = 40;

/// A side that is shorter than this many times a patch's half width says little of the height in it.
const LEAST_COVER: f64 = 1.0;

/// A rectangle that reaches `half.x` along the unit vector `up`, and `half.y` across it.
pub(super) struct Patch {
    pub(super) centre: Point,
    pub(super) up: Point,
    pub(super) half: Point,
    /// A node that is no thicker than this is taken as a fat segment.
    pub(super) detail: f64,
}

impl Patch {
    /// A height above the centre beyond which the body of `near` blocks all of the patch, if there is one.
    /// It looks only if that node, whose normal is `up`, faces the patch.
    #[inline]
    pub(super) fn height_near(
        &self,
        tree: &BoundaryTree,
        near: &BoundaryNode,
        work: &mut Work,
    ) -> Option<f64> {
        let [start, end] = self.ends(tree.chord(near));
        if start.x > self.half.x + near.thickness
            || start.y > self.half.y
            || end.y < -self.half.y
            || near.normal == Point::ORIGIN
        {
            return None;
        }
        if near.overhang <= near.thickness {
            return Some(start.x + near.overhang);
        }
        if end.y - start.y < LEAST_COVER * self.half.y || start.x + near.thickness >= self.half.x {
            return None;
        }
        work.add(Count::Steps, HEIGHT_STEPS);
        let mut height = start.x + near.thickness;
        self.climb(tree, tree.root_of(near.body), &mut height);
        let above = self.centre + self.up * greater(height, -self.half.x).midpoint(self.half.x);
        (height < self.half.x && tree.blocks(near.body, above)).then_some(greater(height, -2.0 * self.half.x))
    }

    #[inline]
    fn ends(&self, chord: Segment) -> [Point; 2] {
        [in_axes(self.up, chord.start - self.centre), in_axes(self.up, chord.end - self.centre)]
    }

    /// Raises `height` to that of the sides below `index` that are in the patch, or until it is above the patch.
    fn climb(&self, tree: &BoundaryTree, index: u32, height: &mut f64) {
        let node = tree.node(index);
        let ([start, end], width) = (self.ends(tree.chord(node)), self.half.y + node.thickness);
        let reach = node.thickness + self.half.x;
        if (greater(start.x, end.x) + node.thickness <= *height)
            | (lesser(start.x, end.x) > reach)
            | (greater(start.x, end.x) < -reach)
        {
            return;
        }
        let Some(shares) = clip_shares([start.y, end.y], [-width, width]) else { return };
        let [a, b] = shares.each(|share| start.x + share * (end.x - start.x));
        let (low, high) = (lesser(a, b) - node.thickness, greater(a, b) + node.thickness);
        if *height < self.half.x && high > *height && high >= -self.half.x && low <= self.half.x {
            match node.halves().filter(|_| node.thickness > self.detail || !node.is_path()) {
                Some(halves) => halves.into_iter().for_each(|half| self.climb(tree, half, height)),
                None => *height = high,
            }
        }
    }
}
