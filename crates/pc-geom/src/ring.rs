//! Closed paths: the points as they were given, and the corners that matter.

use itertools::Itertools;

use crate::dyadic::{Dyadic, ExactVector};
use crate::limits::{MAX_COORDINATE, MIN_EXTENT};
use crate::predicates::precedes;
use crate::{Bounds, Fault, Frame, Orientation, Point, PolygonError, Segment, orientation};

/// One closed path of a polygon's boundary.
///
/// It is seen in two ways. [`points`](Self::points) are the caller's own, by which results are numbered.
/// [`corners`](Self::corners) are what algorithms want: no repeated or collinear points, and the polygon on the left.
#[derive(Clone, Debug, PartialEq)]
pub struct Ring {
    points: Vec<Point>,
    /// Absent if the points are the corners already, which saves a copy of a large ring.
    tidied: Option<Tidied>,
    bounds: Bounds,
    area: f64,
    centroid: Point,
    /// The index of a point that shows that the ring is not convex.
    dent: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
struct Tidied {
    corners: Vec<Point>,
    /// For each corner, its index among the points.
    sources: Vec<usize>,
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
        let mut ring = Self { points, tidied, bounds, area: 0.0, centroid: Point::ORIGIN, dent: None };
        let actual = ring.measure(&turns);
        ring.dent = turns.dent(actual).map(|corner| ring.source(corner));
        if actual != winding {
            ring.reverse();
        }
        Ok(ring)
    }

    /// Finds the area and the centroid, and returns the winding.
    fn measure(&mut self, turns: &Turns) -> Orientation {
        let frame = Frame::around(self.bounds);
        let apex = frame.to_local(self.corners()[0]);
        let spokes = self.corners()[1..].iter().map(|&corner| frame.to_local(corner) - apex);
        let (doubled, moment) =
            spokes.tuple_windows().fold((0.0, Point::ORIGIN), |(doubled, moment), (a, b)| {
                (doubled + a.cross(b), moment + (a + b) * a.cross(b))
            });
        self.area = 0.5 * doubled.abs() * frame.unit() * frame.unit();
        let centroid = frame.to_world(apex + moment / (3.0 * doubled));
        self.centroid = if self.bounds.contains(centroid) { centroid } else { self.bounds.centre() };

        // Each of the n terms is at most 8, and so is off by at most 16 eps; the sums add up to 4 n eps each.
        let doubt = (self.corners().len() as f64 + 4.0).powi(2) * 4.0 * f64::EPSILON;
        turns.unanimous().unwrap_or_else(|| {
            if doubled.abs() > doubt { doubled.total_cmp(&0.0).into() } else { exact_winding(self.corners()) }
        })
    }

    fn reverse(&mut self) {
        let tidied = self.tidied.get_or_insert_with(|| Tidied {
            corners: self.points.clone(),
            sources: (0..self.points.len()).collect(),
            reversed: false,
        });
        tidied.corners.reverse();
        tidied.sources.reverse();
        tidied.reversed = !tidied.reversed;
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
        self.tidied.as_ref().map_or(corner, |tidied| tidied.sources[corner])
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

    pub(crate) fn dent(&self) -> Option<usize> {
        self.dent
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
    let in_range = |point: &Point| (point.x.abs() <= MAX_COORDINATE) & (point.y.abs() <= MAX_COORDINATE);
    if let Some((vertex, point)) = points.iter().find_position(|point| !in_range(point)) {
        return Err(if point.is_finite() { Fault::TooLarge(vertex) } else { Fault::NotFinite(vertex) }.into());
    }
    if points.len() < 3 {
        return Err(Fault::TooFewPoints(points.len()).into());
    }
    let bounds = Bounds::of(points.iter().copied());
    match bounds.size() {
        Point { x: 0.0, .. } | Point { y: 0.0, .. } => Err(Fault::NoArea.into()),
        size if size.x.max(size.y) < MIN_EXTENT => Err(Fault::TooSmall.into()),
        _ => Ok(bounds),
    }
}

fn exact_winding(corners: &[Point]) -> Orientation {
    let spokes = corners[1..].iter().map(|&corner| ExactVector::between(corners[0], corner));
    spokes.tuple_windows().fold(Dyadic::from(0.0), |sum, (a, b)| sum + a.cross(&b)).sign().into()
}

/// Each point of a ring with its index and its two neighbours.
fn with_neighbours(ring: &[Point]) -> impl Iterator<Item = (usize, [Point; 3])> + '_ {
    let mut window = [ring[ring.len() - 1], ring[ring.len() - 1], ring[0]];
    ring[1..].iter().chain(&ring[..1]).enumerate().map(move |(index, &next)| {
        window = [window[1], window[2], next];
        (index, window)
    })
}

impl Tidied {
    fn of(points: &[Point]) -> Result<Self, PolygonError> {
        let (indices, distinct): (Vec<usize>, Vec<Point>) =
            points.iter().copied().enumerate().dedup_by(|a, b| a.1 == b.1).unzip();
        let mut tidied = Self { corners: Vec::new(), sources: Vec::new(), reversed: false };
        let mut spike = None;
        for (position, [before, point, after]) in with_neighbours(&distinct) {
            if orientation(before, point, after) != Orientation::Collinear {
                tidied.corners.push(point);
                tidied.sources.push(indices[position]);
            } else if precedes(before, point) != precedes(point, after) {
                spike = spike.or(Some(indices[position]));
            }
        }
        match spike {
            _ if tidied.corners.is_empty() => Err(Fault::NoArea.into()),
            Some(vertex) => Err(PolygonError::from(Fault::Spike(vertex)).at(points[vertex])),
            None => Ok(tidied),
        }
    }
}

/// How a ring turns, by one example of each kind of corner.
#[derive(Default)]
struct Turns {
    left: Option<usize>,
    right: Option<usize>,
    /// A second corner that lies before both its neighbours. A ring that winds twice has one.
    second_leftmost: Option<usize>,
}

impl Turns {
    /// `None` if the ring fails to turn at some point.
    fn of(ring: &[Point]) -> Option<Self> {
        let (mut turns, mut seen_leftmost) = (Self::default(), false);
        with_neighbours(ring).try_for_each(|(index, [before, point, after])| {
            match orientation(point, after, before) {
                Orientation::CounterClockwise => turns.left = Some(index),
                Orientation::Clockwise => turns.right = Some(index),
                Orientation::Collinear => return None,
            }
            if precedes(point, before)
                && precedes(point, after)
                && std::mem::replace(&mut seen_leftmost, true)
            {
                turns.second_leftmost = Some(index);
            }
            Some(())
        })?;
        Some(turns)
    }

    fn unanimous(&self) -> Option<Orientation> {
        match (self.left, self.right) {
            (_, None) => Some(Orientation::CounterClockwise),
            (None, _) => Some(Orientation::Clockwise),
            _ => None,
        }
    }

    fn dent(&self, winding: Orientation) -> Option<usize> {
        if winding == Orientation::Clockwise { self.left } else { self.right }.or(self.second_leftmost)
    }
}
