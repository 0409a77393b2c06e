//! One part of a container, with its margin and obstacles, and what has been worked out about it.

use std::cell::Cell;
use std::sync::OnceLock;

use pc_geom::scalar::greater;
use pc_geom::{Bounds, ConvexPolygon, Frame, Point, Ring, Segment};

use super::boundary_tree::{BoundaryNode, BoundaryTree, NEAR, TreeBuilder};
use super::clamp::{ClampedCorner, clamped};
use super::error::Error;
use super::input::ContainerRef;
use super::numeric::EPS;
use super::obstacle::Obstacle;
use super::polar_polygon::PolarPolygon;

/// An obstacle may be kept at this many times the size of a part. Beyond, the rounding of that distance hides the part.
const MAX_OBSTACLE_REACH: f64 = 1e12;

/// What a part needs whatever the shape. Each item is made when first asked for.
#[derive(Clone, Debug, Default)]
pub(crate) struct PartCache {
    obstacle_rings: OnceLock<Vec<ObstacleRing>>,
    hull: OnceLock<Option<Box<ConvexPolygon>>>,
    inset: OnceLock<Option<Box<Inset>>>,
    tree: OnceLock<BoundaryTree>,
}

/// A ring of an obstacle within reach of the part, in the world's coordinates.
#[derive(Clone, Debug)]
struct ObstacleRing {
    obstacle: usize,
    ring: usize,
    corners: Vec<Point>,
    /// What the engines see of it.
    clamped: Vec<ClampedCorner>,
}

/// A polygon in local coordinates that holds all the room which the margin leaves in the hull.
#[derive(Clone, Debug)]
struct Inset {
    polygon: ConvexPolygon,
    /// By how much it may be too large, all round.
    excess: f64,
}

/// A side of the part or of an obstacle, in the world, with the free side on its left. A point is a side of no length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Barrier {
    pub(crate) segment: Segment,
    /// A piece of it that is near the part, or that stands in for a far one. A distance from that keeps its digits.
    /// A long side is met once for each of its pieces, one after another.
    pub(crate) piece: Segment,
    /// The distance to keep from it.
    pub(crate) margin: f64,
    pub(crate) obstacle: Option<usize>,
    pub(crate) ring: usize,
    /// Its place among the sides of its ring.
    pub(crate) side: usize,
}

/// One part of a container.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ContainerPart<'a> {
    /// Its place among the container's parts.
    pub(crate) index: usize,
    /// The outer ring, then the holes.
    pub(crate) rings: &'a [Ring],
    /// The same polygon, if it is convex and no obstacle is within reach.
    pub(crate) convex: Option<&'a ConvexPolygon>,
    pub(crate) frame: Frame,
    /// The margin, in the world's units.
    pub(crate) margin: f64,
    pub(crate) obstacles: &'a [Obstacle],
    obstacle_rings: &'a [ObstacleRing],
    /// What is added to the distance of every obstacle. The margin includes it.
    spare: f64,
    cache: &'a PartCache,
}

impl<'a> ContainerPart<'a> {
    /// The part with `spare` more than every distance asked for. `cache` must never have served other arguments.
    pub(crate) fn new(
        container: ContainerRef<'a>,
        index: usize,
        margin: f64,
        spare: f64,
        cache: &'a PartCache,
    ) -> Self {
        let ((rings, convex), obstacles) = (container.part(index), container.obstacles());
        let bounds = rings[0].bounds();
        let frame = Frame::around(bounds);
        let within_reach = |(index, obstacle): (usize, &Obstacle)| {
            // Generous, so that the sides which stand in for far ones are well out of reach.
            let reach = (obstacle.distance() + spare) * 1.001 + 1e-3 * bounds.size().length();
            let window = bounds.grown(reach);
            let precise =
                window.union(Bounds::of([frame.to_world(Point::ORIGIN)]).grown(NEAR * frame.unit()));
            obstacle.rings_within(window).into_iter().map(move |(ring, corners)| ObstacleRing {
                obstacle: index,
                ring,
                clamped: clamped(&corners, precise, frame),
                corners,
            })
        };
        let obstacle_rings: &[_] = match obstacles {
            [] => &[],
            _ => cache
                .obstacle_rings
                .get_or_init(|| obstacles.iter().enumerate().flat_map(within_reach).collect()),
        };
        let convex = convex.filter(|_| obstacle_rings.is_empty());
        Self { index, rings, convex, frame, margin: margin + spare, obstacles, obstacle_rings, spare, cache }
    }

    pub(crate) fn bounds(&self) -> Bounds {
        self.rings[0].bounds()
    }

    /// How many corners it has, with those of the obstacles within reach.
    pub(crate) fn corner_count(&self) -> usize {
        let own = self.rings.iter().map(|ring| ring.corners().len());
        own.chain(self.obstacle_rings.iter().map(|ring| ring.corners.len())).sum()
    }

    /// Whether a margin or obstacles might leave nothing of it.
    pub(crate) fn may_lack_room(&self) -> bool {
        self.margin > 0.0 || self.has_obstacles()
    }

    /// Whether any obstacle is within reach.
    pub(crate) fn has_obstacles(&self) -> bool {
        !self.obstacle_rings.is_empty()
    }

    fn margin_of(&self, ring: &ObstacleRing) -> f64 {
        self.obstacles[ring.obstacle].distance() + self.spare
    }

    pub(crate) fn hull(&self) -> Result<&'a ConvexPolygon, Error> {
        let build = || ConvexPolygon::hull(self.rings[0].corners()).ok().map(Box::new);
        self.convex.or_else(|| self.cache.hull.get_or_init(build).as_deref()).ok_or(Error::ContainerTooThin)
    }

    /// The hull, inset by the margin, or `None` if less is left of it than rounding can resolve.
    pub(crate) fn polar_polygon(&self) -> Result<Option<PolarPolygon<'a>>, Error> {
        let hull = self.hull()?;
        if self.margin == 0.0 {
            return PolarPolygon::new(hull, self.frame).map(Some);
        }
        let inset = self.cache.inset.get_or_init(|| self.inset(hull).map(Box::new));
        Ok(inset.as_ref().and_then(|inset| PolarPolygon::new(&inset.polygon, Frame::IDENTITY).ok()))
    }

    fn inset(&self, hull: &ConvexPolygon) -> Option<Inset> {
        // Near the origin, so that its vertices round at the container's size and not at its position.
        let local =
            ConvexPolygon::new(hull.vertices().iter().map(|&vertex| self.frame.to_local(vertex))).ok()?;
        let error = local.inset_error();
        Some(Inset { polygon: local.inset(self.margin / self.frame.unit() - error)?, excess: 2.0 * error })
    }

    /// By how much the [`polar_polygon`](Self::polar_polygon) may be too large, in local units.
    pub(crate) fn inset_excess(&self) -> f64 {
        self.cache.inset.get().and_then(Option::as_ref).map_or(0.0, |inset| inset.excess)
    }

    /// The boundary of the part and of its obstacles, in local coordinates.
    pub(crate) fn tree(&self) -> Result<&'a BoundaryTree, Error> {
        if let Some(tree) = self.cache.tree.get() {
            return Ok(tree);
        }
        let (hull, frame) = (self.hull()?, self.frame);
        let vertices: Vec<Point> = hull.vertices().iter().map(|&vertex| frame.to_local(vertex)).collect();
        let support = |direction: Point| match vertices.len() {
            // A scan of a few is quicker than the exact search, and its error is within the engines' padding.
            ..=16 => vertices.iter().map(|&vertex| direction.dot(vertex)).fold(f64::MIN, greater),
            _ => direction.dot(vertices[hull.extreme_vertex(direction)]),
        };
        let mut builder = TreeBuilder::new(Some(&support));
        // Nothing fits under a margin of 4, and a greater one could overflow.
        builder.add_body((self.margin / frame.unit()).min(4.0));
        for ring in self.rings {
            builder.add_ring(ring.corners().iter().map(|&corner| frame.to_local(corner)));
        }
        for rings in self.obstacle_rings.chunk_by(|a, b| a.obstacle == b.obstacle) {
            let corners = |ring: &'a ObstacleRing| ring.clamped.iter().map(|corner| corner.local);
            let reach = Bounds::of(rings.iter().flat_map(corners)).magnitude().length();
            if reach > MAX_OBSTACLE_REACH {
                return Err(Error::ObstacleTooLarge(rings[0].obstacle));
            }
            builder.add_body((self.margin_of(&rings[0]) / frame.unit()).min(reach + 8.0));
            rings.iter().for_each(|ring| builder.add_ring(corners(ring)));
        }
        Ok(self.cache.tree.get_or_init(|| builder.build()))
    }

    /// How far a rounding can move a point of the part, in the world's units.
    pub(crate) fn rounding(&self) -> f64 {
        let magnitude = self.bounds().magnitude();
        EPS * (magnitude.x + magnitude.y)
    }

    /// The radius, in local units, of the largest disc that may lie unseen where a search has found no room.
    pub(crate) fn unresolved_room(&self) -> f64 {
        let resolution = self.cache.tree.get().map_or(0.0, |tree| tree.resolution);
        4.0 * (96.0 * EPS + 4.0 * resolution + self.rounding() / self.frame.unit())
    }

    /// Whether room of this radius, in local units, counts as none: it is under a millionth of the part's width.
    pub(crate) fn can_neglect(&self, radius: f64) -> bool {
        let least_width = 1e6 * radius * self.frame.unit();
        let is_wide = |hull: &ConvexPolygon| {
            let centroid = hull.centroid();
            hull.ring().sides().all(|side| 2.0 * side.distance(centroid) >= least_width)
        };
        // A part that is narrower than its margin has no room at all.
        self.margin >= least_width || self.hull().is_ok_and(is_wide)
    }

    /// A side of the tree, in a ring that is counted through the part's own and then those of its obstacles. Sides wrap around.
    fn barrier(&self, ring: usize, side: usize) -> Barrier {
        let Some(near) = ring.checked_sub(self.rings.len()).map(|ring| &self.obstacle_rings[ring]) else {
            let segment = self.rings[ring].side(side);
            return Barrier { segment, piece: segment, margin: self.margin, obstacle: None, ring, side };
        };
        let [from, to] = [side, side + 1].map(|corner| near.clamped[corner % near.clamped.len()]);
        let [start, end] = [from.side, from.side + 1].map(|corner| near.corners[corner % near.corners.len()]);
        Barrier {
            segment: Segment::new(start, end),
            piece: Segment::new(from.world, to.world),
            margin: self.margin_of(near),
            obstacle: Some(near.obstacle),
            ring: near.ring,
            side: from.side,
        }
    }

    /// Whether the side is of a line or a point, which is free on both sides.
    pub(crate) fn is_line(&self, barrier: &Barrier) -> bool {
        barrier.obstacle.is_some_and(|obstacle| self.obstacles[obstacle].is_line())
    }

    /// The corner that comes before the start of a side.
    pub(crate) fn corner_before(&self, barrier: &Barrier) -> Point {
        let is_its =
            |ring: &&ObstacleRing| Some(ring.obstacle) == barrier.obstacle && ring.ring == barrier.ring;
        let near = self.obstacle_rings.iter().find(is_its);
        let corners = near.map_or_else(|| self.rings[barrier.ring].corners(), |ring| &ring.corners);
        corners[barrier.side.checked_sub(1).unwrap_or(corners.len() - 1)]
    }

    /// Calls `visit` with every side that lies only in wanted boxes, and perhaps with others.
    ///
    /// The boxes are in the world, and may be off by a [`rounding`](Self::rounding). Each comes with the greatest
    /// margin of the sides in it.
    pub(crate) fn search_sides(
        &self,
        is_wanted: impl Fn(Bounds, f64) -> bool,
        mut visit: impl FnMut(Barrier),
    ) {
        if let Some(polygon) = self.convex {
            polygon
                .search_sides(|bounds| is_wanted(bounds, self.margin), |side| visit(self.barrier(0, side)));
        } else if let Ok(tree) = self.tree() {
            let is_wanted = |node: &BoundaryNode| {
                let (Bounds { min, max }, frame) = (tree.bounds(node), self.frame);
                is_wanted(
                    Bounds { min: frame.to_world(min), max: frame.to_world(max) },
                    node.margin * frame.unit(),
                )
            };
            tree.search(BoundaryTree::ROOT, &is_wanted, &mut |node| {
                let (ring, side) = tree.side_from(node.from);
                visit(self.barrier(ring, side));
            });
        }
    }

    /// Calls `visit` with every side that is within its margin and `extra` of `segment`, and perhaps with others.
    /// It may lower `extra`.
    pub(crate) fn search_near(&self, segment: Segment, extra: &Cell<f64>, visit: impl FnMut(Barrier)) {
        let (middle, half) = ((segment.start + segment.end) * 0.5, segment.vector() * 0.5);
        let direction = if half == Point::ORIGIN { half } else { half.normalize() };
        let (across, error_bound) = (direction.perp().abs(), 16.0 * self.rounding());
        let is_near = |bounds: Bounds, margin: f64| {
            let radius = margin * (1.0 + 16.0 * EPS) + extra.get() + error_bound;
            let (offset, spread) = (bounds.centre() - middle, bounds.size() * 0.5);
            let gap = offset.abs() - spread - half.abs();
            // A square window would take in much of a finely drawn curve, where a round one takes a few sides.
            gap.x <= radius
                && gap.y <= radius
                && (gap.x <= 0.0 || gap.y <= 0.0 || gap.length() <= radius)
                && direction.cross(offset).abs() - across.dot(spread) <= radius
        };
        self.search_sides(is_near, visit);
    }
}
