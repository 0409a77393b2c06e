//! Where a copy touches its container.

use std::cell::Cell;

use itertools::Itertools;
use pc_geom::{ConvexPolygon, Point, Ring, Segment};

use crate::model::{Barrier, ContainerPart, Obstacle};

/// A vertex or an edge of a ring, numbered as in the input. Edge i runs from vertex i to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "lowercase"))]
pub enum Feature {
    /// The vertex of this index.
    Vertex(usize),
    /// The edge of this index.
    Edge(usize),
}

/// A place where a copy touches the container, or the line of its margin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Contact {
    /// The index of the shape's ring: 0 for its outline, and then the holes.
    pub shape_ring: usize,
    /// What touches, of that ring.
    pub shape: Feature,
    /// The index of the obstacle that is touched, if it is not the container's own boundary.
    pub obstacle: Option<usize>,
    /// The index of the container's part.
    pub part: usize,
    /// The index of the ring in that part: 0 for the outer one, and then the holes. An obstacle's rings are counted
    /// through all its parts, and a line is ring 0.
    pub ring: usize,
    /// What is touched, of that ring.
    pub container: Feature,
}

/// It is written as `{"shape": {"vertex": 2}, "container": {"part": 0, "ring": 0, "edge": 5}}`. A hole of the shape has its `ring`
/// too, and an obstacle is `"obstacle": {"index": 3}` in place of the container.
#[cfg(feature = "serde")]
impl serde::Serialize for Contact {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeMap;

        #[derive(serde::Serialize)]
        struct Place {
            #[serde(skip_serializing_if = "Option::is_none")]
            part: Option<usize>,
            #[serde(skip_serializing_if = "Option::is_none")]
            ring: Option<usize>,
            #[serde(flatten)]
            feature: Feature,
        }
        let mut map = serializer.serialize_map(Some(2))?;
        let ring = Some(self.shape_ring).filter(|&ring| ring > 0);
        map.serialize_entry("shape", &Place { part: None, ring, feature: self.shape })?;
        let container = Place { part: Some(self.part), ring: Some(self.ring), feature: self.container };
        match self.obstacle {
            Some(index) => {
                map.serialize_entry("obstacle", &std::collections::BTreeMap::from([("index", index)]))?;
            }
            None => map.serialize_entry("container", &container)?,
        }
        map.end()
    }
}

/// One vertex's contacts are taken as one if their sides' directions have a cosine above this. On a finely drawn
/// curve, many sides in a row are within any tolerance of the margin.
const SAME_DIRECTION: f64 = 0.9999;

/// So many sides that one vertex touches are a single corner, rounded too finely to tell. The search stops there, or a
/// list of n copies that touch it would take n² steps.
const SIDES_OF_A_CORNER: usize = 64;

/// The edges of a ring of points.
pub(super) fn edges(ring: &[Point]) -> impl Iterator<Item = Segment> {
    ring.iter().circular_tuple_windows().map(|(&start, &end)| Segment::new(start, end))
}

/// The contacts of a copy's `rings`: the places where it is within `tolerance` of a margin.
///
/// If the shape was placed `as_hull`, a corner that touches a side of the hull counts too.
pub(crate) fn contacts(
    part: &ContainerPart,
    rings: &[Vec<Point>],
    as_hull: bool,
    tolerance: f64,
) -> Vec<Contact> {
    let mut finder =
        Finder { part, tolerance: Cell::new(tolerance), near: Vec::new(), contacts: Vec::with_capacity(8) };
    for (index, ring) in rings.iter().enumerate() {
        for vertex in (0..ring.len()).dedup_by(|&a, &b| ring[a] == ring[b]) {
            finder.add_vertex_contacts(index, vertex, ring[vertex]);
        }
        // In a convex container, only a vertex of the copy can touch a vertex.
        if part.convex.is_none() {
            edges(ring).enumerate().for_each(|(edge, side)| finder.add_side_contacts(index, edge, side));
        }
    }
    if as_hull && let Ok(hull) = ConvexPolygon::hull(&rings[0]) {
        bridges(&rings[0], &hull).for_each(|(edge, side)| finder.add_side_contacts(0, edge, side));
    }
    finder.contacts.sort_unstable();
    finder.contacts.dedup();
    finder.contacts
}

/// The sides of the hull that span a dent of `outline`, each with the dent's first edge.
fn bridges<'a>(outline: &'a [Point], hull: &'a ConvexPolygon) -> impl Iterator<Item = (usize, Segment)> {
    let runs_with_hull =
        edges(outline).map(|edge| (edge.start - outline[0]).cross(edge.vector())).sum::<f64>() > 0.0;
    hull.ring().sides().filter_map(move |side| {
        let [first, last] = if runs_with_hull { [side.start, side.end] } else { [side.end, side.start] };
        let (index, edge) = edges(outline).find_position(|edge| edge.start == first && edge.end != first)?;
        (edge.end != last).then_some((index, side))
    })
}

struct Finder<'a> {
    part: &'a ContainerPart<'a>,
    tolerance: Cell<f64>,
    /// The sides that one vertex touches, each with its distance.
    near: Vec<(f64, Barrier)>,
    contacts: Vec<Contact>,
}

impl Finder<'_> {
    fn add_vertex_contacts(&mut self, ring: usize, vertex: usize, point: Point) {
        let reach = self.tolerance.clone();
        self.part.search_near(Segment::new(point, point), &reach, |side| {
            let distance = side.piece.distance(point);
            self.near.extend((distance <= side.margin + reach.get()).then_some((distance, side)));
            if self.near.len() == SIDES_OF_A_CORNER && self.near.iter().all(|near| near.1.margin == 0.0) {
                reach.set(f64::NEG_INFINITY);
            }
        });
        self.near.sort_by(|a, b| a.0.total_cmp(&b.0));
        let direction = |side: &Barrier| side.segment.vector().normalize();
        while let Some(&(_, side)) = self.near.first() {
            self.contacts.push(self.contact(ring, Feature::Vertex(vertex), &side, point));
            let is_alike = |other: &Barrier| {
                other.obstacle == side.obstacle && direction(other).dot(direction(&side)) >= SAME_DIRECTION
            };
            self.near.retain(|(_, other)| *other != side && !is_alike(other));
        }
    }

    /// Adds the corners that touch the middle of a side of the copy.
    fn add_side_contacts(&mut self, ring: usize, edge: usize, side: Segment) {
        let (length, direction, tolerance) =
            (side.vector().length(), side.vector().normalize(), self.tolerance.get());
        let mut contacts = std::mem::take(&mut self.contacts);
        self.part.search_near(side, &self.tolerance, |theirs| {
            let corner = theirs.segment.start;
            let is_beside = (tolerance..length - tolerance).contains(&direction.dot(corner - side.start));
            if is_beside && side.distance(corner) <= theirs.margin + tolerance {
                contacts.push(self.contact(ring, Feature::Edge(edge), &theirs, corner));
            }
        });
        self.contacts = contacts;
    }

    /// The contact of the shape with the point of `side` that is nearest to `point`.
    fn contact(&self, shape_ring: usize, shape: Feature, side: &Barrier, point: Point) -> Contact {
        let container = match side.obstacle {
            None => self.feature_of_ring(&self.part.rings[side.ring], side.side, point),
            Some(obstacle) => self.feature_of_obstacle(&self.part.obstacles[obstacle], side, point),
        };
        Contact {
            shape_ring,
            shape,
            obstacle: side.obstacle,
            part: self.part.index,
            ring: side.ring,
            container,
        }
    }

    /// Which end of `segment`, 0 or 1, is the nearest point to `point`, if either is.
    fn nearest_end(&self, segment: Segment, point: Point) -> Option<usize> {
        let direction = segment.vector().normalize();
        let (from_start, from_end) =
            (direction.dot(point - segment.start), direction.dot(segment.end - point));
        let is_within = from_start.min(from_end) > self.tolerance.get();
        (!is_within).then_some(usize::from(from_start > from_end))
    }

    /// The input's own name for the part of a side that is nearest to `point`.
    fn feature_of_ring(&self, ring: &Ring, side: usize, point: Point) -> Feature {
        match self.nearest_end(ring.side(side), point) {
            Some(end) => Feature::Vertex(ring.source(side + end)),
            None => nearest_edge(ring.edges_along(side).map(|edge| (edge, ring.edge(edge))), point),
        }
    }

    fn feature_of_obstacle(&self, obstacle: &Obstacle, side: &Barrier, point: Point) -> Feature {
        let points = obstacle.points(side.ring);
        let corner =
            self.nearest_end(side.segment, point).map(|end| [side.segment.start, side.segment.end][end]);
        match points.iter().position(|&given| Some(given) == corner) {
            Some(vertex) => Feature::Vertex(vertex),
            None => nearest_edge(
                edges(points).take(points.len() - usize::from(obstacle.is_line())).enumerate(),
                point,
            ),
        }
    }
}

fn nearest_edge(edges: impl Iterator<Item = (usize, Segment)>, point: Point) -> Feature {
    let measured =
        edges.filter(|(_, edge)| edge.start != edge.end).map(|(index, edge)| (index, edge.distance(point)));
    Feature::Edge(measured.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index))
}
