//! What a copy must keep away from, beside the container's boundary.

use std::sync::Arc;

use pc_geom::limits::MAX_COORDINATE;
use pc_geom::{Bounds, Fault, Point, PolygonError, Region};

use super::error::{Error, check_distance};

/// A polygon, a line or a point, and the distance that a copy must keep from it.
///
/// Obstacles may overlap each other, cross the container's boundary or lie outside it. The distance is Euclidean, so it
/// is round at a corner. At a distance of 0 a copy may touch. Cloning is cheap, so one can serve many containers.
#[derive(Clone, Debug, PartialEq)]
pub struct Obstacle {
    figure: Arc<Figure>,
    bounds: Bounds,
    distance: f64,
}

#[derive(Debug, PartialEq)]
enum Figure {
    Polygon(Region),
    Line(Vec<Point>),
}

impl Obstacle {
    /// An obstacle that blocks all of a polygon. A copy may lie in one of its holes.
    pub fn polygon(polygon: impl Into<Region>, distance: f64) -> Result<Self, Error> {
        let region = polygon.into();
        Self::new(region.bounds(), Figure::Polygon(region), distance)
    }

    /// A path through one or more points. It may cross itself, and a closed one is hollow.
    pub fn line(points: impl IntoIterator<Item = impl Into<Point>>, distance: f64) -> Result<Self, Error> {
        let points: Vec<Point> = points.into_iter().map(Into::into).collect();
        let is_in_range = |point: &Point| point.x.abs() <= MAX_COORDINATE && point.y.abs() <= MAX_COORDINATE;
        let fault = match points.iter().position(|point| !is_in_range(point)) {
            Some(vertex) if points[vertex].is_finite() => Fault::TooLarge(vertex),
            Some(vertex) => Fault::NotFinite(vertex),
            None if points.is_empty() => Fault::TooFewPoints(0),
            None => return Self::new(Bounds::of(points.iter().copied()), Figure::Line(points), distance),
        };
        Err(PolygonError::from(fault).into())
    }

    /// A single point, such as a tree's trunk.
    pub fn point(point: impl Into<Point>, distance: f64) -> Result<Self, Error> {
        Self::line([point], distance)
    }

    fn new(bounds: Bounds, figure: Figure, distance: f64) -> Result<Self, Error> {
        check_distance("distance from an obstacle", distance)?;
        Ok(Self { figure: Arc::new(figure), bounds, distance })
    }

    /// The same figure, to be kept at another distance. The two share their points.
    pub fn with_distance(&self, distance: f64) -> Result<Self, Error> {
        check_distance("distance from an obstacle", distance)?;
        Ok(Self { distance, ..self.clone() })
    }

    /// The distance to keep.
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// The least box that holds the obstacle, without its distance.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The points of a ring as they were given. Rings are numbered through all parts, and a line is ring 0.
    pub(crate) fn points(&self, ring: usize) -> &[Point] {
        match &*self.figure {
            Figure::Line(points) => points,
            Figure::Polygon(region) => region
                .parts()
                .iter()
                .flat_map(|part| part.rings())
                .nth(ring)
                .map_or(&[], |ring| ring.points()),
        }
    }

    pub(crate) fn is_line(&self) -> bool {
        matches!(*self.figure, Figure::Line(_))
    }

    /// The rings that matter within `window`, each with its number, the free side on its left, and few corners outside.
    pub(crate) fn rings_within(&self, window: Bounds) -> Vec<(usize, Vec<Point>)> {
        let mut rings = match &*self.figure {
            _ if zone(self.bounds.min, window) & zone(self.bounds.max, window) != 0 => Vec::new(),
            Figure::Line(points) => {
                let mut path = abridged(points.iter().copied(), window);
                path.extend_from_within(1.min(path.len() - 1)..path.len() - 1);
                let turn = path.len() / 2 + 1;
                path[turn..].reverse();
                vec![(0, path)]
            }
            Figure::Polygon(region) => {
                let rings = region.parts().iter().flat_map(|part| part.rings());
                rings.map(|ring| abridged(ring.corners().iter().rev().copied(), window)).enumerate().collect()
            }
        };
        rings.retain(|(_, ring)| ring.iter().fold(!0, |shared, &corner| shared & zone(corner, window)) == 0);
        rings
    }
}

/// A bit for each side of `window` that the point is beyond, as in Cohen and Sutherland's clipping.
fn zone(point: Point, Bounds { min, max }: Bounds) -> u8 {
    u8::from(point.x < min.x)
        | u8::from(point.x > max.x) << 1
        | u8::from(point.y < min.y) << 2
        | u8::from(point.y > max.y) << 3
}

/// The path without repeats, and with each run that stays beyond one side of `window` cut down to its two ends.
///
/// Within the window nothing changes, not even what a ring encloses, and no new point is computed.
fn abridged(path: impl Iterator<Item = Point>, window: Bounds) -> Vec<Point> {
    let mut kept: Vec<Point> = Vec::new();
    for point in path {
        while let [.., before, last] = kept[..]
            && zone(before, window) & zone(last, window) & zone(point, window) != 0
        {
            kept.pop();
        }
        kept.extend((kept.last() != Some(&point)).then_some(point));
    }
    kept
}

/// A region with obstacles.
///
/// ```
/// use pc_solver::{Container, ConvexPolygon, Obstacle, Rotation, Solver};
///
/// let street = Obstacle::line([[-50.0, 0.0], [150.0, 0.0]], 6.0)?;
/// let lot = Container::new(ConvexPolygon::rectangle(100.0, 40.0)?, [street]);
/// let solver = Solver::new().margin(1.5).rotation(Rotation::NONE);
/// assert_eq!(solver.largest(&ConvexPolygon::rectangle(1.0, 1.0)?, &lot)?.scale(), 32.5);
/// # Ok::<(), pc_solver::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Container {
    region: Region,
    obstacles: Vec<Obstacle>,
}

impl Container {
    /// What is left of `region` by `obstacles`. Contacts name an obstacle by its place in this list.
    pub fn new(region: impl Into<Region>, obstacles: impl IntoIterator<Item = Obstacle>) -> Self {
        Self { region: region.into(), obstacles: obstacles.into_iter().collect() }
    }

    /// The region, without its obstacles.
    pub fn region(&self) -> &Region {
        &self.region
    }

    /// The obstacles, in the order given.
    pub fn obstacles(&self) -> &[Obstacle] {
        &self.obstacles
    }
}
