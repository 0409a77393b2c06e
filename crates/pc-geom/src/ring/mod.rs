//! Closed paths: the points as they were given, and the corners that matter.

mod error;
mod scan;
mod turns;

use itertools::Itertools;

use crate::limits::{MAX_COORDINATE, MIN_EXTENT};
use crate::predicates::precedes;
use crate::{Bounds, Frame, Orientation, Point, Segment, orientation};
pub use error::{Fault, PolygonError, RingId};
use turns::{Turns, exact_winding, with_neighbours};

/// One closed path of a polygon's boundary.
///
/// It is seen in two ways. [`points`](Self::points) are the caller's own, by which results are numbered.
/// [`corners`](Self::corners) are what algorithms want: no repeated or collinear points, and the polygon on the left.
#[derive(Clone, Debug, PartialEq)]
pub struct Ring {
    points: Vec<Point>,
    /// The corners, unless the points are those already. That saves a copy of a large ring.
    tidied: Option<Tidied>,
    bounds: Bounds,
    area: f64,
    centroid: Point,
    /// The index of a point that shows that the ring is not convex.
    reflex_vertex: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
struct Tidied {
    corners: Vec<Point>,
    /// For each corner, its index among the points. Absent if the corners are all the points, reversed.
    sources: Option<Vec<usize>>,
    reversed: bool,
}

impl Ring {
    /// A ring whose corners wind as asked. It has an area and no spike, but may still cross itself.
    pub(crate) fn new(
        points: impl IntoIterator<Item = impl Into<Point>>,
        winding: Orientation,
    ) -> Result<Self, PolygonError> {
        let mut points: Vec<Point> = points.into_iter().map(Into::into).collect();
        while points.len() > 1 && points.first() == points.last() {
            points.pop();
        }
        let bounds = checked_bounds(&points)?;
        let (tidied, turns) = match Turns::of(&points) {
            Some(turns) => (None, turns),
            None => {
                let tidied = Tidied::of(&points)?;
                let turns = Turns::of(&tidied.corners).ok_or(Fault::NoArea)?;
                (Some(tidied), turns)
            }
        };
        let mut ring =
            Self { points, tidied, bounds, area: 0.0, centroid: Point::ORIGIN, reflex_vertex: None };
        let actual = ring.measure(&turns);
        ring.reflex_vertex = turns.reflex_vertex(actual).map(|corner| ring.source(corner));
        if actual != winding {
            ring.reverse();
        }
        Ok(ring)
    }

    /// **Requires** the strict corners of a convex polygon, counter-clockwise, and their checked bounds.
    pub(crate) fn of_hull(points: Vec<Point>, bounds: Bounds) -> Self {
        let mut ring =
            Self { points, tidied: None, bounds, area: 0.0, centroid: Point::ORIGIN, reflex_vertex: None };
        ring.measure(&Turns::default());
        ring
    }

    /// Finds the area and the centroid, and returns the winding.
    fn measure(&mut self, turns: &Turns) -> Orientation {
        let frame = Frame::around(self.bounds);
        let apex = frame.to_local(self.corners()[0]);
        let (doubled, moment) = scan::moments(self.corners(), frame.unit().recip());
        self.area = 0.5 * doubled.abs() * frame.unit() * frame.unit();
        let centroid = frame.to_world(apex + moment / (3.0 * doubled));
        self.centroid = if self.bounds.contains(centroid) { centroid } else { self.bounds.centre() };

        // Each of the n terms is at most 8, and so is off by at most 16 eps; the sums add up to 4 n eps each.
        let error_bound = (self.corners().len() as f64 + 4.0).powi(2) * 4.0 * f64::EPSILON;
        turns.unanimous().unwrap_or_else(|| {
            if doubled.abs() > error_bound {
                doubled.total_cmp(&0.0).into()
            } else {
                exact_winding(self.corners())
            }
        })
    }

    fn reverse(&mut self) {
        match &mut self.tidied {
            Some(Tidied { corners, sources, reversed }) => {
                corners.reverse();
                sources.iter_mut().for_each(|sources| sources.reverse());
                *reversed = true;
            }
            None => {
                let corners = self.points.iter().rev().copied().collect();
                self.tidied = Some(Tidied { corners, sources: None, reversed: true });
            }
        }
    }

    /// The points in the order given, without a closing repeat of the first.
    #[inline]
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The points at which the ring turns, with the polygon on the left: counter-clockwise, but clockwise round a hole.
    #[inline]
    pub fn corners(&self) -> &[Point] {
        self.tidied.as_ref().map_or(&self.points, |tidied| &tidied.corners)
    }

    /// The side that leads from this corner to the next. Indices wrap around.
    #[inline]
    pub fn side(&self, corner: usize) -> Segment {
        edge_of(self.corners(), corner)
    }

    /// Every side, in the order of the corners.
    pub fn sides(&self) -> impl ExactSizeIterator<Item = Segment> + Clone + '_ {
        (0..self.corners().len()).map(|corner| self.side(corner))
    }

    /// The edge that leads from this point to the next. Indices wrap around.
    #[inline]
    pub fn edge(&self, point: usize) -> Segment {
        edge_of(&self.points, point)
    }

    /// The index among the points of this corner. Indices wrap around.
    #[inline]
    pub fn source(&self, corner: usize) -> usize {
        let corner = wrapped(corner, self.corners().len());
        match &self.tidied {
            None => corner,
            Some(Tidied { sources: None, .. }) => self.points.len() - 1 - corner,
            Some(Tidied { sources: Some(sources), .. }) => sources[corner],
        }
    }

    /// The indices of the edges that make up this side: one, unless points were repeated or collinear.
    pub fn edges_along(&self, side: usize) -> impl Iterator<Item = usize> + use<> {
        let (mut from, mut to) = (self.source(side), self.source(side.wrapping_add(1)));
        if self.tidied.as_ref().is_some_and(|tidied| tidied.reversed) {
            (from, to) = (to, from);
        }
        let count = self.points.len();
        (from..if to > from { to } else { to + count }).map(move |edge| wrapped(edge, count))
    }

    /// The least box that holds the ring.
    #[inline]
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The area enclosed, rounded. It is never negative, and is infinite or 0 beyond the range of a double.
    pub fn area(&self) -> f64 {
        self.area
    }

    pub(crate) fn centroid(&self) -> Point {
        self.centroid
    }

    pub(crate) fn reflex_vertex(&self) -> Option<usize> {
        self.reflex_vertex
    }
}

#[inline]
pub(crate) fn wrapped(index: usize, count: usize) -> usize {
    match index {
        _ if index < count => index,
        _ if index - count < count => index - count,
        _ => index % count,
    }
}

#[inline]
fn edge_of(ring: &[Point], index: usize) -> Segment {
    let index = wrapped(index, ring.len());
    Segment::new(ring[index], *ring.get(index + 1).unwrap_or(&ring[0]))
}

/// The bounds of three or more points whose coordinates are within the limits.
pub(crate) fn checked_bounds(points: &[Point]) -> Result<Bounds, PolygonError> {
    let in_range = |point: &Point| point.x.abs() <= MAX_COORDINATE && point.y.abs() <= MAX_COORDINATE;
    let Some(bounds) = scan::bounds(points).filter(|bounds| in_range(&bounds.magnitude())) else {
        let (vertex, point) =
            points.iter().find_position(|point| !in_range(point)).ok_or(Fault::TooFewPoints(0))?;
        return Err(if point.is_finite() { Fault::TooLarge(vertex) } else { Fault::NotFinite(vertex) }.into());
    };
    if points.len() < 3 {
        return Err(Fault::TooFewPoints(points.len()).into());
    }
    match bounds.size() {
        Point { x: 0.0, .. } | Point { y: 0.0, .. } => Err(Fault::NoArea.into()),
        size if size.x.max(size.y) < MIN_EXTENT => Err(Fault::TooSmall.into()),
        _ => Ok(bounds),
    }
}

impl Tidied {
    fn of(points: &[Point]) -> Result<Self, PolygonError> {
        let (indices, distinct): (Vec<usize>, Vec<Point>) =
            points.iter().copied().enumerate().dedup_by(|a, b| a.1 == b.1).unzip();
        let (mut corners, mut sources) =
            (Vec::with_capacity(distinct.len()), Vec::with_capacity(distinct.len()));
        let mut spike = None;
        for (position, [before, point, after]) in with_neighbours(&distinct) {
            if orientation(before, point, after) != Orientation::Collinear {
                corners.push(point);
                sources.push(indices[position]);
            } else if precedes(before, point) != precedes(point, after) {
                spike = spike.or(Some(indices[position]));
            }
        }
        match spike {
            _ if corners.is_empty() => Err(Fault::NoArea.into()),
            Some(vertex) => Err(PolygonError::from(Fault::Spike(vertex)).at(points[vertex])),
            None => Ok(Self { corners, sources: Some(sources), reversed: false }),
        }
    }
}
