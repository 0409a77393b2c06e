//! Edge directions of a chain that is convex up to rounding.
//!
//! An edge a few ulps long points anywhere, and would send a binary search to the wrong half of the chain.
//! So each edge takes its direction from the chain's *corners*, the points that turn the right way, once
//! every other point is shown to lie along the side between two of them.

use itertools::Itertools;
use pc_geom::Point;

use crate::error::Error;

/// How far a point may be out of line, relative to the largest coordinate. A point that was turned, scaled
/// and moved has lost a few ulps, and so have the two corners it is measured against.
const SLACK: f64 = 32.0 * f64::EPSILON;

/// A heading rises with the angle, by 1 in a quarter turn, and needs no trigonometry.
pub(super) const HALF_TURN: f64 = 2.0;
const FULL_TURN: f64 = 2.0 * HALF_TURN;

/// The way a chain turns.
#[derive(Clone, Copy, Debug)]
pub(super) enum Winding {
    CounterClockwise,
    Clockwise,
}

impl Winding {
    pub(super) fn of(points: &[Point]) -> Self {
        let spokes = points.iter().map(|&point| point - points[0]);
        let area: f64 = spokes.tuple_windows().map(|(from, to)| from.cross(to)).sum();
        if area < 0.0 { Self::Clockwise } else { Self::CounterClockwise }
    }

    /// Mirrors a clockwise chain's vector, so that all the rest may assume left turns.
    #[inline]
    fn upright(self, vector: Point) -> Point {
        match self {
            Self::CounterClockwise => vector,
            Self::Clockwise => Point::new(vector.x, -vector.y),
        }
    }

    /// The first heading from `start` on that is at right angles to `normal`.
    #[inline]
    pub(super) fn next_perpendicular(self, start: f64, normal: Point) -> f64 {
        let mut perpendicular = heading(self.upright(normal)) - 1.0 - HALF_TURN;
        while perpendicular < start {
            perpendicular += HALF_TURN;
        }
        perpendicular
    }
}

/// The heading of `vector`, from 0 along the x axis to [`FULL_TURN`].
#[inline]
fn heading(vector: Point) -> f64 {
    let cosine_like = vector.x / (vector.x.abs() + vector.y.abs()).max(f64::MIN_POSITIVE);
    if vector.y >= 0.0 { 1.0 - cosine_like } else { 3.0 + cosine_like }
}

/// The heading of `vector` after a left turn from `previous`. A slight turn to the right counts as none.
fn turned_to(previous: f64, vector: Point) -> f64 {
    let heading = heading(vector);
    let laps = ((previous - 1.0 - heading) / FULL_TURN).ceil();
    previous.max(heading + laps * FULL_TURN)
}

/// One heading for each edge, never falling.
pub(super) fn of_convex_chain(points: &[Point], winding: Winding) -> Result<Vec<f64>, Error> {
    let outline = Upright::new(points, winding);
    let corners = outline.corners();
    let mut headings: Vec<f64> = Vec::with_capacity(points.len());
    for (&from, &to) in corners.iter().tuple_windows() {
        outline.check_side(from, to)?;
        let side = outline.points[to] - outline.points[from];
        let heading = headings.last().map_or_else(|| heading(side), |&last| turned_to(last, side));
        headings.resize(to, heading);
    }
    outline.check_closure(&corners, &headings)?;
    // Whatever follows the last corner repeats it.
    headings.resize(points.len().saturating_sub(1), headings.last().copied().unwrap_or(0.0));
    Ok(headings)
}

/// The chain turning left, in units of its largest coordinate so that no product underflows.
struct Upright {
    points: Vec<Point>,
}

impl Upright {
    fn new(points: &[Point], winding: Winding) -> Self {
        let largest = points.iter().map(|p| p.x.abs().max(p.y.abs())).fold(f64::MIN_POSITIVE, f64::max);
        Self { points: points.iter().map(|&point| winding.upright(point) / largest).collect() }
    }

    /// Graham's scan, which passes over points that repeat a corner.
    fn corners(&self) -> Vec<usize> {
        let mut corners: Vec<usize> = Vec::with_capacity(self.points.len());
        for next in 0..self.points.len() {
            if corners.last().is_some_and(|&last| self.coincide(last, next)) {
                continue;
            }
            while let [.., before, last] = corners[..]
                && !self.is_corner([before, last, next])
            {
                corners.pop();
            }
            corners.push(next);
        }
        corners
    }

    fn coincide(&self, a: usize, b: usize) -> bool {
        (self.points[a] - self.points[b]).length() <= SLACK
    }

    /// A left turn, or the tip of a shape too thin to tell left from right.
    fn is_corner(&self, triple: [usize; 3]) -> bool {
        let [a, b, c] = triple.map(|index| self.points[index]);
        (b - a).cross(c - b) > 0.0 || ((b - a).dot(c - b) < 0.0 && !self.is_reflex(triple))
    }

    /// A right turn in a triangle that is thicker than the slack.
    fn is_reflex(&self, triple: [usize; 3]) -> bool {
        let [a, b, c] = triple.map(|index| self.points[index]);
        (b - a).cross(c - b) < -SLACK * (b - a).length().max((c - b).length()).max((c - a).length())
    }

    /// Checks that the points between two corners keep to the line between them, and go forwards.
    fn check_side(&self, from: usize, to: usize) -> Result<(), Error> {
        let side = self.points[to] - self.points[from];
        // A point that repeats a dropped corner is twice removed from the side.
        let slack = 2.0 * SLACK * side.length();
        let mut progress = 0.0;
        for index in from + 1..=to {
            let offset = self.points[index] - self.points[from];
            if side.cross(offset).abs() > slack || side.dot(offset) < progress - slack {
                return Err(Error::NotConvex { index });
            }
            progress = side.dot(offset).max(progress);
        }
        Ok(())
    }

    /// Left turns alone still allow a spiral or a pentagram. The closed ring must turn left, and once.
    fn check_closure(&self, corners: &[usize], headings: &[f64]) -> Result<(), Error> {
        let (&[first, second, ..], &[.., before, last]) = (corners, corners) else { return Ok(()) };
        let mut heading = headings[last - 1];
        let is_reflex = if self.coincide(last, first) {
            self.is_reflex([before, first, second])
        } else {
            heading = turned_to(heading, self.points[first] - self.points[last]);
            self.is_reflex([before, last, first]) || self.is_reflex([last, first, second])
        };
        let turn = turned_to(heading, self.points[second] - self.points[first]) - headings[0];
        if is_reflex || turn > FULL_TURN + HALF_TURN { Err(Error::NotConvex { index: last }) } else { Ok(()) }
    }
}
