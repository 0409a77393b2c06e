//! Building the tree, in O(n log n) time.

use std::ops::Range;

use pc_geom::scalar::{greater, lesser};
use pc_geom::{Bounds, Orientation, Point, Segment, orientation};

use super::tree::{Body, BoundaryNode, BoundaryTree};
use crate::model::numeric::{EPS, MapInline};

/// A run of more sides than this is split within its middle half, which keeps the tree's depth logarithmic.
const FREELY_SPLIT_SIDES: usize = 32;

/// Up to so many sides are quicker to scan than to search.
const FEW_SIDES: usize = 24;

/// No local coordinate of a container is greater. An obstacle's is so only by the distance at which it is kept.
pub(crate) const NEAR: f64 = 4.0;

/// Covers the rounding of a distance between points whose coordinates are up to [`NEAR`].
const ROUNDING: f64 = 16.0 * EPS;

/// Takes bodies and their rings, one after another.
pub(crate) struct TreeBuilder<'a> {
    tree: BoundaryTree,
    rings: Vec<RingSummary>,
    /// How far the container reaches in a direction. A shape's tree has no container.
    support: Option<&'a dyn Fn(Point) -> f64>,
}

struct RingSummary {
    corners: Range<usize>,
    bounds: Bounds,
    body: u32,
}

impl<'a> TreeBuilder<'a> {
    pub(crate) fn new(support: Option<&'a dyn Fn(Point) -> f64>) -> Self {
        Self { tree: BoundaryTree::default(), rings: Vec::new(), support }
    }

    /// Starts a body. It must get a ring, and its first ring must be an outer one.
    pub(crate) fn add_body(&mut self, margin: f64) {
        let blocks_outside = self.support.is_some() && self.tree.bodies.is_empty();
        self.tree.bodies.push(Body { root: 0, margin, blocks_outside });
    }

    /// Adds a ring to the last body. It has the free side on its left, and is not closed.
    pub(crate) fn add_ring(&mut self, corners: impl Iterator<Item = Point>) {
        let start = self.tree.corners.len();
        self.tree.corners.extend(corners);
        self.tree.ring_starts.push(start);
        self.rings.push(RingSummary {
            corners: start..self.tree.corners.len(),
            bounds: Bounds::of(self.tree.corners[start..].iter().copied()),
            body: self.tree.bodies.len() as u32 - 1,
        });
    }

    pub(crate) fn build(mut self) -> BoundaryTree {
        let mut next = 0;
        let numbered = |rings: &[RingSummary]| {
            next += rings.len();
            next - rings.len()..next
        };
        let mut bodies: Vec<_> = self.rings.chunk_by(|a, b| a.body == b.body).map(numbered).collect();
        self.tree.nodes.reserve(2 * self.tree.corners.len());
        let root = self.reserve(1);
        self.build_bodies(root, &mut bodies);
        self.tree
    }

    /// Makes room for nodes that are yet to be built, and returns the index of the first.
    fn reserve(&mut self, count: usize) -> u32 {
        let first = self.tree.nodes.len();
        self.tree.nodes.resize(first + count, self.whole_rings(0));
        first as u32
    }

    /// A node of whole rings, with no halves yet, for which the first corner of `ring` stands.
    fn whole_rings(&self, ring: usize) -> BoundaryNode {
        let RingSummary { ref corners, body, .. } = self.rings[ring];
        BoundaryNode {
            from: corners.start as u32,
            to: corners.start as u32,
            halves: 0,
            few_sides: 0,
            body,
            starts_reflex: true,
            opens_ring: true,
            is_islands: ring != 0,
            normal: Point::ORIGIN,
            thickness: 0.0,
            overhang: f64::INFINITY,
            margin: self.tree.bodies[body as usize].margin,
        }
    }

    /// Builds at `index` the node of some whole bodies, each given as the range of its rings.
    fn build_bodies(&mut self, index: u32, bodies: &mut [Range<usize>]) {
        if let [rings] = bodies {
            self.tree.bodies[self.rings[rings.start].body as usize].root = index;
            return match rings.len() {
                1 => self.build_rings(index, bodies),
                _ => self.build_rings(index, &mut rings.map(|ring| ring..ring + 1).collect::<Vec<_>>()),
            };
        }
        self.build_group(index, bodies, Self::build_bodies);
        self.tree.nodes[index as usize].body = BoundaryNode::SEVERAL_BODIES;
    }

    /// Builds at `index` the node of some rings of one body.
    fn build_rings(&mut self, index: u32, rings: &mut [Range<usize>]) {
        match rings {
            [ring] => self.build_ring(index, ring.start),
            _ => self.build_group(index, rings, Self::build_rings),
        }
    }

    /// Halves several members by position, but sets the one with the container's outer ring apart. That comes first.
    fn build_group(
        &mut self,
        index: u32,
        members: &mut [Range<usize>],
        build_half: fn(&mut Self, u32, &mut [Range<usize>]),
    ) {
        let rings = members.iter().flat_map(|rings| &self.rings[rings.clone()]);
        let bounds = rings.map(|ring| ring.bounds).fold(Bounds::EMPTY, Bounds::union);
        let is_islands = members[0].start != 0;
        let middle = if is_islands { self.halve_by_position(members, bounds) } else { 1 };
        // The corner that stands for them all has the greatest margin, and is as central as can be.
        let rank = |node: &BoundaryNode| {
            (node.margin, -(self.tree.corners[node.from as usize] - bounds.centre()).length_squared())
        };
        let wider = |a: BoundaryNode, b: BoundaryNode| if rank(&b) > rank(&a) { b } else { a };
        let nodes = members.iter().map(|rings| self.whole_rings(rings.start));
        let node = nodes.fold(self.whole_rings(members[middle].start), wider);
        let reach = bounds.corners().map(|far| (far - self.tree.corners[node.from as usize]).length());
        let thickness = reach.into_iter().fold(0.0, f64::max) + rounding_within(bounds);
        let halves = self.reserve(2);
        self.tree.nodes[index as usize] = BoundaryNode { halves, thickness, is_islands, ..node };
        let (first, second) = members.split_at_mut(middle);
        build_half(self, halves, first);
        build_half(self, halves + 1, second);
    }

    fn halve_by_position(&self, members: &mut [Range<usize>], bounds: Bounds) -> usize {
        let axis =
            if bounds.size().x >= bounds.size().y { Point::new(1.0, 0.0) } else { Point::new(0.0, 1.0) };
        let position =
            |rings: &Range<usize>| self.tree.corners[self.rings[rings.start].corners.start].dot(axis);
        let middle = members.len() / 2;
        members.select_nth_unstable_by(middle, |a, b| {
            position(a).total_cmp(&position(b)).then(a.start.cmp(&b.start))
        });
        middle
    }

    /// Builds at `index` the node of one whole ring.
    fn build_ring(&mut self, index: u32, ring: usize) {
        let (model, RingSummary { corners, bounds, .. }) = (self.whole_rings(ring), &self.rings[ring]);
        let (rounding, corners) = (rounding_within(*bounds), &self.tree.corners[corners.clone()]);
        let support = self.support.filter(|_| ring == 0);
        let mut paths = PathBuilder { nodes: &mut self.tree.nodes, corners, model, rounding, support };
        paths.build(index, 0, corners.len(), paths.is_reflex(0));
        self.tree.nodes[index as usize].is_islands = model.is_islands;
        self.tree.resolution = self.tree.resolution.max(rounding - ROUNDING);
    }
}

/// Builds the paths of one ring.
struct PathBuilder<'a> {
    nodes: &'a mut Vec<BoundaryNode>,
    corners: &'a [Point],
    /// The node of the whole ring, with no halves.
    model: BoundaryNode,
    rounding: f64,
    support: Option<&'a dyn Fn(Point) -> f64>,
}

impl PathBuilder<'_> {
    fn wrapped(&self, corner: usize) -> usize {
        if corner == self.corners.len() { 0 } else { corner }
    }

    fn is_reflex(&self, corner: usize) -> bool {
        let before = corner.checked_sub(1).unwrap_or(self.corners.len() - 1);
        let [before, at, after] = [before, corner, self.wrapped(corner + 1)].each(|at| self.corners[at]);
        orientation(before, at, after) != Orientation::CounterClockwise
    }

    /// Builds at `index` the node from one corner to a later one, which may be the first again.
    fn build(&mut self, index: u32, first: usize, last: usize, starts_reflex: bool) {
        let chord = Segment::new(self.corners[first], self.corners[self.wrapped(last)]);
        let (length, base) = (chord.vector().length(), self.model.from);
        let normal = if length > 0.0 { -(chord.vector() / length).perp() } else { Point::ORIGIN };
        let beyond = |reach: &dyn Fn(Point) -> f64| overhang(reach(normal) - normal.dot(chord.start));
        let mut node = BoundaryNode {
            from: base + first as u32,
            to: base + self.wrapped(last) as u32,
            few_sides: if last - first <= FEW_SIDES { (last - first) as u8 } else { 0 },
            starts_reflex,
            opens_ring: first == 0,
            is_islands: false,
            normal,
            thickness: self.rounding - ROUNDING,
            overhang: self.support.filter(|_| length > 0.0).map_or(f64::INFINITY, beyond),
            ..self.model
        };
        if last - first > 1 {
            let (split, farthest) =
                split_of(&self.corners[first + 1..last], chord.start, normal.perp(), length);
            (node.thickness, node.halves) =
                (farthest + 2.0 * self.rounding - ROUNDING, self.nodes.len() as u32);
            self.nodes.extend([node; 2]);
            self.build(node.halves, first, first + 1 + split, starts_reflex);
            self.build(node.halves + 1, first + 1 + split, last, self.is_reflex(first + 1 + split));
        }
        self.nodes[index as usize] = node;
    }
}

/// A chord of the hull has no overhang, whatever rounding makes of it. The engines' padding covers the difference.
fn overhang(computed: f64) -> f64 {
    if computed > 4.0 * EPS { computed } else { 0.0 }
}

/// Covers the rounding of a distance between points of this box.
fn rounding_within(bounds: Bounds) -> f64 {
    let Point { x, y } = bounds.magnitude();
    ROUNDING * (x.max(y) / NEAR).max(1.0)
}

/// The corner at which to split a path, and the greatest distance of any from its chord, which runs from `start`.
fn split_of(inner: &[Point], start: Point, direction: Point, length: f64) -> (usize, f64) {
    let squared_distance = |corner: Point| {
        let offset = corner - start;
        (offset - direction * lesser(greater(direction.dot(offset), 0.0), length)).length_squared()
    };
    let skipped = if inner.len() < FREELY_SPLIT_SIDES { 0 } else { inner.len() / 4 };
    let (mut split, mut split_distance, mut farthest) = (skipped, -1.0, 0.0_f64);
    for (index, &corner) in inner.iter().enumerate() {
        let distance = squared_distance(corner);
        farthest = greater(farthest, distance);
        if distance > split_distance && (skipped..inner.len() - skipped).contains(&index) {
            (split, split_distance) = (index, distance);
        }
    }
    (split, farthest.sqrt())
}
