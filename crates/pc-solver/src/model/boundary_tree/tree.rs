//! The tree, and the questions that it answers.

use pc_geom::{Bounds, Point, Segment};

/// Sides of the boundary that all lie within `thickness` of the chord from one corner to another.
///
/// If the two corners differ, the sides are the path between them. If not, they are one or more whole rings.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BoundaryNode {
    pub(crate) from: u32,
    pub(crate) to: u32,
    /// The index of the first of its two halves, or 0 if it is a single side or point.
    pub(super) halves: u32,
    /// How many sides it has, if they are of one ring and so few that a scan is quicker than a search. Otherwise 0.
    pub(super) few_sides: u8,
    /// The body that it belongs to, or [`Self::SEVERAL_BODIES`].
    pub(crate) body: u32,
    /// Whether the boundary may be reflex at `from`, and so point into the free side.
    pub(crate) starts_reflex: bool,
    /// Whether `from` is the first corner of its ring.
    pub(crate) opens_ring: bool,
    /// Whether it is whole rings, none of which is the container's outer one.
    pub(crate) is_islands: bool,
    /// The chord's unit normal, pointing to the blocked side. It is zero if the chord is.
    pub(crate) normal: Point,
    pub(crate) thickness: f64,
    /// How far the whole container reaches beyond the chord. It is infinite off the container's outer ring.
    pub(crate) overhang: f64,
    /// The distance to keep from the corner `from`. No side of the node asks for more.
    pub(crate) margin: f64,
}

impl BoundaryNode {
    pub(crate) const SEVERAL_BODIES: u32 = u32::MAX;

    /// The indices of its halves in the order of the boundary, unless it is a single side or point.
    #[inline]
    pub(crate) fn halves(&self) -> Option<[u32; 2]> {
        (self.halves != 0).then_some([self.halves, self.halves + 1])
    }

    #[inline]
    pub(crate) fn is_path(&self) -> bool {
        self.from != self.to
    }
}

/// The container, an obstacle, or a shape.
#[derive(Clone, Copy, Debug)]
pub(super) struct Body {
    pub(super) root: u32,
    pub(super) margin: f64,
    pub(super) blocks_outside: bool,
}

/// A binary tree of nodes, in local coordinates.
#[derive(Clone, Debug, Default)]
pub(crate) struct BoundaryTree {
    /// The corners of all rings, one ring after another.
    pub(super) corners: Vec<Point>,
    /// The index of each ring's first corner.
    pub(super) ring_starts: Vec<usize>,
    pub(super) bodies: Vec<Body>,
    pub(super) nodes: Vec<BoundaryNode>,
    /// The greatest thickness of a single side. An obstacle that is kept far away has one, to cover its rounding.
    pub(crate) resolution: f64,
}

impl BoundaryTree {
    /// The index of the node that is the whole boundary.
    pub(crate) const ROOT: u32 = 0;

    /// The index of the body that is the container.
    pub(crate) const CONTAINER: u32 = 0;

    #[inline]
    pub(crate) fn node(&self, index: u32) -> &BoundaryNode {
        &self.nodes[index as usize]
    }

    #[inline]
    pub(crate) fn chord(&self, node: &BoundaryNode) -> Segment {
        Segment::new(self.corners[node.from as usize], self.corners[node.to as usize])
    }

    /// The index of the node that is all of this body.
    #[inline]
    pub(crate) fn root_of(&self, body: u32) -> u32 {
        self.bodies[body as usize].root
    }

    /// Whether there is more than the container's outer ring.
    pub(crate) fn has_islands(&self) -> bool {
        self.ring_starts.len() > 1
    }

    /// The ring, counted through all bodies, and its side that starts at this corner.
    pub(crate) fn side_from(&self, corner: u32) -> (usize, usize) {
        let ring = self.ring_starts.partition_point(|&start| start <= corner as usize) - 1;
        (ring, corner as usize - self.ring_starts[ring])
    }

    /// A box that holds the node's sides.
    #[inline]
    pub(crate) fn bounds(&self, node: &BoundaryNode) -> Bounds {
        let Segment { start, end } = self.chord(node);
        Bounds::of([start, end]).grown(node.thickness)
    }

    /// Calls `visit` with every single side below `index` that lies only in wanted nodes.
    pub(crate) fn search(
        &self,
        index: u32,
        is_wanted: &impl Fn(&BoundaryNode) -> bool,
        visit: &mut impl FnMut(&BoundaryNode),
    ) {
        let node = self.node(index);
        if is_wanted(node) {
            match node.halves() {
                Some(halves) => halves.into_iter().for_each(|half| self.search(half, is_wanted, visit)),
                None => visit(node),
            }
        }
    }

    /// Whether no body blocks a point that is off the boundary, exactly. Margins do not count.
    #[inline]
    pub(crate) fn is_free(&self, point: Point) -> bool {
        self.blocker(point).is_none()
    }

    /// Some body that blocks the point. Bodies overlap, so each has its own count of crossings.
    #[inline]
    pub(crate) fn blocker(&self, point: Point) -> Option<u32> {
        self.blocker_below(Self::ROOT, point, &|_| true)
    }

    /// The same among the wanted bodies below `index`.
    pub(crate) fn blocker_below(
        &self,
        index: u32,
        point: Point,
        is_wanted: &impl Fn(u32) -> bool,
    ) -> Option<u32> {
        match self.node(index) {
            node @ BoundaryNode { body: BoundaryNode::SEVERAL_BODIES, .. } => {
                let halves =
                    node.halves().filter(|_| !node.is_islands || self.bounds(node).contains(point))?;
                halves.into_iter().find_map(|half| self.blocker_below(half, point, is_wanted))
            }
            node => (is_wanted(node.body) && self.blocks(node.body, point)).then_some(node.body),
        }
    }

    /// Whether this body blocks a point that is off its boundary, exactly.
    #[inline]
    pub(crate) fn blocks(&self, body: u32, point: Point) -> bool {
        let Body { root, blocks_outside, .. } = self.bodies[body as usize];
        self.crosses_ray_oddly(root, point) != blocks_outside
    }

    /// A node that keeps clear of the point crosses its ray as often as its chord does, give or take pairs.
    /// So the ray need not look at every tooth of a comb.
    fn crosses_ray_oddly(&self, index: u32, point: Point) -> bool {
        let node = self.node(index);
        if node.few_sides > 0 {
            let corners = &self.corners[node.from as usize..][..node.few_sides.into()];
            let (mut end, mut is_odd) = (self.corners[node.to as usize], false);
            for &start in corners.iter().rev() {
                is_odd ^= Segment::new(start, std::mem::replace(&mut end, start)).crosses_ray_from(point);
            }
            return is_odd;
        }
        match node.halves().filter(|_| self.bounds(node).contains(point)) {
            Some([first, second]) => {
                self.crosses_ray_oddly(first, point) != self.crosses_ray_oddly(second, point)
            }
            None => self.chord(node).crosses_ray_from(point),
        }
    }

    /// How far `point` may move and still keep every margin. If it does not keep them, this is negative, and it must
    /// move at least that far. The answer is clamped to `low..=high`, which is quicker the nearer to 0 those are.
    pub(crate) fn slack(&self, point: Point, [low, high]: [f64; 2]) -> f64 {
        let within = |index: u32, most: f64| {
            let mut nearest = (most, Point::ORIGIN);
            self.approach(self.measured(index, point), point, &mut nearest);
            nearest.0
        };
        match self.blocker(point).map(|body| self.bodies[body as usize]) {
            None if high <= -self.node(Self::ROOT).margin => high,
            None => within(Self::ROOT, high).max(low),
            Some(Body { margin, .. }) if low >= -margin => low,
            Some(Body { root, margin, .. }) => (-within(root, -low - 2.0 * margin) - 2.0 * margin).min(high),
        }
    }

    /// Whether the [slack](Self::slack) of `point` is below `limit`.
    pub(crate) fn has_less_slack(&self, point: Point, limit: f64) -> bool {
        self.slack(point, [limit - 1e-9, limit]) < limit
    }

    /// Of the sides below `index`, the least distance from `point` less the margin, and the vector to that side.
    pub(crate) fn nearest(&self, index: u32, point: Point) -> (f64, Point) {
        let mut nearest = (f64::INFINITY, Point::ORIGIN);
        self.approach(self.measured(index, point), point, &mut nearest);
        nearest
    }

    /// A node, the least that any of its sides can give in [`Self::nearest`], and the vector to its chord.
    #[inline]
    fn measured(&self, index: u32, point: Point) -> (&BoundaryNode, f64, Point) {
        let node = self.node(index);
        let (chord, along) = (self.chord(node), node.normal.perp());
        let foot = along.dot(point - chord.start).min(along.dot(chord.vector())).max(0.0);
        let vector = chord.start - point + along * foot;
        (node, vector.length_squared().sqrt() - node.thickness - node.margin, vector)
    }

    fn approach(
        &self,
        (node, least, vector): (&BoundaryNode, f64, Point),
        point: Point,
        nearest: &mut (f64, Point),
    ) {
        if least >= nearest.0 {
            return;
        }
        let Some([first, second]) = node.halves() else { return *nearest = (least, vector) };
        let (first, second) = (self.measured(first, point), self.measured(second, point));
        for half in if first.1 <= second.1 { [first, second] } else { [second, first] } {
            self.approach(half, point, nearest);
        }
    }
}
