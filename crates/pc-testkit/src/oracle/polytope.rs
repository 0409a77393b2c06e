//! The polytope of the placements of one convex polygon in another.

use itertools::{Itertools, iproduct};

use super::Scale;
use super::basis::{Row, Vertex, vertices};
use crate::Point;
use crate::dyadic::{Dyadic, Vector};
use crate::exact::is_strictly_convex;

/// All extreme placements of a shape in a container. Build it once to ask several questions.
#[derive(Clone, Debug)]
pub struct Polytope {
    shape: Normalised,
    container: Normalised,
    /// In terms of the normalised polygons. Row `i n + j` keeps vertex `i` inside edge `j`.
    pub(super) vertices: Vec<Vertex>,
}

impl Polytope {
    /// Lists the vertices of the polytope. **Requires** strictly convex counter-clockwise rings.
    pub fn new(shape: &[Point], container: &[Point]) -> Self {
        Self::restricted(shape, container, &[])
    }

    /// The part of the polytope in which `z` makes no obtuse angle with any of `normals`.
    pub(super) fn restricted(shape: &[Point], container: &[Point], normals: &[Point]) -> Self {
        let (shape, container) = (Normalised::new(shape), Normalised::new(container));
        let edges = container.points.iter().circular_tuple_windows().collect_vec();
        let inside = iproduct!(&shape.points, edges).map(|(point, (from, to))| inside_edge(point, from, to));
        let facing = normals.iter().map(|&[x, y]| [x, y, 0.0, 0.0, 0.0].map(Dyadic::from));
        let vertices = vertices(&inside.chain(facing).map(scaled_down).collect_vec());
        Self { shape, container, vertices }
    }

    /// The largest scale of any placement.
    pub fn optimum(&self) -> Scale {
        let scales = self.vertices.iter().map(|vertex| self.scale(&vertex.point));
        scales.max().expect("a copy of no size fits at each corner")
    }

    /// For each vertex of the shape, whether it is on each edge of the container.
    pub(super) fn touches<'a>(&self, tight: &'a [bool]) -> impl Iterator<Item = &'a [bool]> + use<'a> {
        tight.chunks(self.container.points.len()).take(self.shape.points.len())
    }

    pub(super) fn scale(&self, point: &Row) -> Scale {
        let z = self.homogeneous_z(point);
        Scale::root_of(z.dot(&z), &point[4] * &point[4])
    }

    /// `z` and `w` between the caller's own polygons, each coordinate rounded once.
    pub(super) fn pose(&self, point: &Row) -> (Point, Point) {
        let [_, _, x, y, weight] = point.clone();
        let z = self.homogeneous_z(point);
        let first_vertex =
            Vector { x, y }.shifted(self.container.power) + self.container.origin.scaled(&weight);
        let w = &first_vertex - &z.times(&self.shape.origin);
        (z.over(&weight), w.over(&weight))
    }

    fn homogeneous_z(&self, [x, y, ..]: &Row) -> Vector {
        Vector { x: x.clone(), y: y.clone() }.shifted(self.container.power - self.shape.power)
    }
}

/// A ring measured from its first vertex in units of `2^power`, so that the screen in doubles neither
/// overflows nor loses a small polygon to its distance from the origin.
#[derive(Clone, Debug)]
struct Normalised {
    points: Vec<Vector>,
    origin: Vector,
    power: i64,
}

impl Normalised {
    fn new(ring: &[Point]) -> Self {
        assert!(is_strictly_convex(ring), "not strictly convex and counter-clockwise: {ring:?}");
        let offsets = ring.iter().map(|&point| Vector::between(ring[0], point)).collect_vec();
        let power = magnitude(offsets.iter().flat_map(|offset| [&offset.x, &offset.y]));
        let points = offsets.iter().map(|offset| offset.shifted(-power)).collect();
        Self { points, origin: ring[0].into(), power }
    }
}

/// The inequality `cross(to - from, z point + w - from) >= 0`.
fn inside_edge(point: &Vector, from: &Vector, to: &Vector) -> Row {
    let edge = to - from;
    [edge.cross(point), edge.dot(point), -edge.y.clone(), edge.x.clone(), from.cross(&edge)]
}

fn scaled_down(row: Row) -> Row {
    let power = magnitude(row.iter());
    row.map(|entry| entry.shifted(-power))
}

fn magnitude<'a>(numbers: impl Iterator<Item = &'a Dyadic>) -> i64 {
    numbers.filter_map(Dyadic::magnitude).max().expect("some number is not zero")
}
