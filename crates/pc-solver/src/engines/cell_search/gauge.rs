//! The shape, about its centroid, as a measure of distance.

use pc_geom::scalar::greater;
use pc_geom::{Angle, ConvexPolygon, Point, Segment};

use super::fan::Fan;
use crate::model::{Error, LocalShape, in_axes};

/// In a shape that is narrower than this, for a length of about 1, rounding could put the centroid far off.
const LEAST_INRADIUS: f64 = 1e-13;

/// Up to so many vertices, to look at them all is faster than to look up the few that matter.
const FEW_VERTICES: usize = 10;

/// A side of the shape.
#[derive(Clone, Copy, Debug)]
pub(super) struct Facet {
    pub(super) side: Segment,
    /// The outward unit normal.
    pub(super) normal: Point,
    /// The distance from the centroid.
    pub(super) distance: f64,
    /// The normal over the distance.
    pub(super) polar: Point,
    /// The length of the polar point.
    pub(super) steepness: f64,
    /// How far the shape reaches to either side of the normal.
    pub(super) lever: f64,
}

/// A shape with its centroid at the origin, laid so that its nearest side is horizontal.
///
/// Its *gauge* at a point u is the least scale at which it reaches u: the greatest `polar · u` of any facet.
/// Cells are boxes in these same axes, so trimming can leave them long where a copy can slide along its side.
#[derive(Clone, Debug)]
pub(crate) struct Gauge {
    /// The centroid, in the shape's coordinates.
    pub(super) centre: Point,
    /// The direction of the x axis, in the shape's coordinates.
    pub(super) tilt: Angle,
    pub(super) vertices: Vec<Point>,
    pub(super) facets: Vec<Facet>,
    index: Option<Box<Index>>,
    inradius: f64,
    pub(super) radius: f64,
}

/// Finds by direction the few facets or vertices that matter, of a shape that has many.
#[derive(Clone, Debug)]
struct Index {
    /// The fan of the vertices. Its sector i holds facet i.
    by_vertex: Fan,
    /// The fan of the normals. In its sector i, vertex i + 1 is farthest.
    by_normal: Fan,
    /// The facets twice round, and the vertices three times, so that any run of them is a slice.
    facets: Vec<Facet>,
    vertices: Vec<Point>,
}

impl Gauge {
    pub(crate) fn new(shape: &LocalShape) -> Result<Self, Error> {
        let hull = ConvexPolygon::hull(&shape.vertices).map_err(|_| Error::ShapeTooThin)?;
        let centre = hull.centroid();
        let nearest = hull.ring().sides().min_by(|a, b| a.distance(centre).total_cmp(&b.distance(centre)));
        let tilt = nearest.map_or(Angle::ZERO, |side| Angle::of(side.vector()));
        let aligned = |&vertex: &Point| in_axes(tilt.direction(), vertex - centre);
        let laid =
            ConvexPolygon::hull(hull.vertices().iter().map(aligned)).map_err(|_| Error::ShapeTooThin)?;
        Some(Self::of_laid(&laid, centre, tilt))
            .filter(|gauge| gauge.inradius > LEAST_INRADIUS)
            .ok_or(Error::ShapeTooThin)
    }

    /// The gauge of an axis-aligned square of side 2.
    pub(super) fn square() -> Self {
        let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
        Self::of_laid(&ConvexPolygon::new(corners).expect("a square is convex"), Point::ORIGIN, Angle::ZERO)
    }

    fn of_laid(laid: &ConvexPolygon, centre: Point, tilt: Angle) -> Self {
        let facets: Vec<Facet> = laid.ring().sides().map(|side| Facet::new(side, laid)).collect();
        let index = (facets.len() > FEW_VERTICES).then(|| Index {
            by_vertex: Fan::new(laid.vertices()),
            by_normal: Fan::new(&facets.iter().map(|facet| facet.normal).collect::<Vec<_>>()),
            facets: facets.repeat(2),
            vertices: laid.vertices().repeat(3),
        });
        Self {
            centre,
            tilt,
            index: index.map(Box::new),
            vertices: laid.vertices().to_vec(),
            inradius: facets.iter().map(|facet| facet.distance).fold(f64::INFINITY, f64::min),
            radius: laid.vertices().iter().map(|vertex| vertex.length()).fold(0.0, f64::max),
            facets,
        }
    }

    /// The distance from the centroid to the nearest side.
    pub(crate) fn inradius(&self) -> f64 {
        self.inradius
    }

    /// About how many vertices or facets are looked at for each segment.
    pub(super) fn cost(&self) -> usize {
        self.vertices.len().min(FEW_VERTICES + self.vertices.len() / 16)
    }

    /// Whether the methods below pick out a few facets or vertices, and do not just give them all.
    #[inline]
    pub(super) fn is_indexed(&self) -> bool {
        self.index.is_some()
    }

    /// Facets among which are all that a ray from the centroid meets, at an angle from `point` of up to this sine.
    #[inline]
    pub(super) fn facets_towards(&self, point: Point, sine: impl FnOnce() -> f64) -> &[Facet] {
        self.index
            .as_ref()
            .map_or(&self.facets, |index| &index.facets[index.by_vertex.sectors(point, sine())])
    }

    /// Vertices among which are all that lie farthest in some direction, at an angle from `direction` of up to this
    /// sine, and their two neighbours. No other can touch a side that has `direction` for its normal.
    #[inline]
    pub(super) fn leading(&self, direction: Point, sine: f64) -> &[Point] {
        let Some(index) = &self.index else { return &self.vertices };
        let sectors = index.by_normal.sectors(direction, sine);
        &index.vertices[sectors.start..][..(sectors.len() + 2).min(self.vertices.len())]
    }

    /// The gauge at `point`.
    #[inline]
    pub(super) fn at(&self, point: Point) -> f64 {
        self.facets_towards(point, || 0.0).iter().map(|facet| facet.polar.dot(point)).fold(0.0, greater)
    }

    /// No less than the greatest gauge in the box of these half widths about the origin.
    #[inline]
    pub(super) fn across(&self, half: Point) -> f64 {
        if self.is_indexed() {
            return half.length() / self.inradius;
        }
        self.facets.iter().map(|facet| facet.polar.abs().dot(half)).fold(0.0, greater)
    }

    /// The vertex that lies farthest in `direction`.
    #[inline]
    pub(super) fn extreme(&self, direction: Point) -> Point {
        if let Some(index) = &self.index {
            return index.vertices[index.by_normal.sector(direction) + 1];
        }
        let farther = |a: Point, &b: &Point| if direction.dot(b) > direction.dot(a) { b } else { a };
        self.vertices[1..].iter().fold(self.vertices[0], farther)
    }
}

impl Facet {
    fn new(side: Segment, shape: &ConvexPolygon) -> Self {
        let along = side.vector().normalize();
        let normal = -along.perp();
        let distance = normal.dot(side.start);
        let reach = |direction: Point| direction.dot(shape.vertices()[shape.extreme_vertex(direction)]);
        let lever = reach(along).max(reach(-along));
        Self { side, normal, distance, polar: normal / distance, steepness: distance.recip(), lever }
    }
}
