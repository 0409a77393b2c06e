//! Boxes of poses, and how far their points can move.

use std::rc::Rc;

use pc_geom::Point;

use super::problem::BoundarySearch;
use crate::branch_bound::OpenCell;
use crate::model::{EPS, MapInline, from_axes, in_axes};

/// At a neck, the rotation counts so many times in the choice of the axis to halve.
const NECK_BIAS: f64 = 64.0;

/// For each variable of a [`Linearised`] cell, the low and the high end of a part, where the whole runs from -1 to 1.
pub(super) type Ranges = [[f64; 2]; 4];

/// A node of the shape's tree, and one of the container's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pair {
    pub(super) shape: u32,
    pub(super) container: u32,
}

/// The poses whose centre, rotation and scale each lie in a range.
#[derive(Clone, Debug)]
pub(super) struct Cell {
    /// The centre's range along the search's axis, and to its left.
    pub(super) position: [[f64; 2]; 2],
    /// Two directions, counter-clockwise and at most 45 degrees apart.
    pub(super) rotations: [Point; 2],
    pub(super) scales: [f64; 2],
    /// What orders the queue: the greatest scale or, where the scale is fixed, about the greatest clearance.
    pub(super) priority: f64,
    /// The index of the interval that holds the rotations.
    pub(super) interval: usize,
    pub(super) pairs: Rc<[Pair]>,
    /// Whether its last trimming halved some range. To bound it again is then worth more than to split it.
    pub(super) has_shrunk: bool,
    /// Whether the shape's disc is so far inside at every pose that to test it would say nothing new.
    pub(super) disc_is_inside: bool,
    /// Whether the copy slides between two corners of the container. To halve its position would then gain nothing.
    pub(super) is_at_neck: bool,
}

impl OpenCell for Cell {
    fn bound(&self) -> f64 {
        self.priority
    }

    fn heap_bytes(&self) -> usize {
        size_of_val(&*self.pairs)
    }
}

impl Cell {
    /// The widths of its four ranges.
    fn widths(&self) -> [f64; 4] {
        let ([xs, ys], [from, to]) = (self.position, self.rotations);
        [xs[1] - xs[0], ys[1] - ys[0], (to - from).length(), self.scales[1] - self.scales[0]]
    }

    /// The two halves along the axis that moves the copy most, unless none moves it by more than rounding.
    pub(super) fn halves(&self, search: &BoundarySearch) -> Option<[Self; 2]> {
        let ([x, y, angle, scale], radius) = (self.widths(), search.outline.radius);
        let bias = if self.is_at_neck { NECK_BIAS } else { 1.0 };
        let motions = [x, y, bias * angle * self.scales[1] * radius, scale * radius];
        let axis = (1..4).fold(0, |most, axis| if motions[axis] > motions[most] { axis } else { most });
        let half = |end: usize| {
            let mut half = self.clone();
            match axis {
                2 => half.rotations[end] = middle(self.rotations),
                3 => half.scales[end] = self.scales[0].midpoint(self.scales[1]),
                _ => half.position[axis][end] = self.position[axis][0].midpoint(self.position[axis][1]),
            }
            half
        };
        (motions[axis] > 0.25 * search.clearance).then(|| [half(0), half(1)])
    }

    /// Cuts the cell down to the poses within `ranges` of its linearisation. Returns `None` if there are none.
    pub(super) fn trim(&mut self, linear: &Linearised, [xs, ys, taus, sigmas]: Ranges) -> Option<()> {
        let before = self.widths();
        for (range, ends) in self.position.iter_mut().zip([xs, ys]) {
            let (middle, half) = (range[0].midpoint(range[1]), 0.5 * (range[1] - range[0]));
            intersect(range, ends.each(|end| middle + end * half))?;
        }
        // The box of σ and τ, as seen from the origin.
        let ([near, far], [right, left]) =
            (sigmas.each(|end| linear.scale + end * linear.sigma), taus.each(|end| end * linear.tau));
        let (least_tau, most_tau) = (right.max(-left).max(0.0), left.max(-right));
        intersect(
            &mut self.scales,
            [Point::new(near, least_tau).length(), Point::new(far, most_tau).length()],
        )?;
        let slopes =
            [right / if right < 0.0 { near } else { far }, left / if left > 0.0 { near } else { far }];
        let direction = |slope: f64| from_axes(linear.rotation, Point::new(1.0, slope)).normalize();
        let [from, to] = self.rotations;
        let (start, end) = (direction(slopes[0] - 8.0 * EPS), direction(slopes[1] + 8.0 * EPS));
        let rotations =
            [if from.cross(start) > 0.0 { start } else { from }, if end.cross(to) > 0.0 { end } else { to }];
        match rotations[0].cross(rotations[1]) {
            width if width > 4.0 * EPS => self.rotations = rotations,
            width if width < -4.0 * EPS => return None,
            // Rounding cannot tell the order of the ends.
            _ => {}
        }
        self.has_shrunk = before.iter().zip(self.widths()).any(|(&old, new)| new < 0.5 * old && old > 1e-13);
        Some(())
    }
}

/// Narrows `range` to `other`, which may be off by a few roundings, unless they are apart.
fn intersect(range: &mut [f64; 2], other: [f64; 2]) -> Option<()> {
    let error = 4.0 * EPS * range[0].abs().max(range[1].abs());
    *range = [range[0].max(other[0] - error), range[1].min(other[1] + error)];
    (range[0] <= range[1]).then_some(())
}

pub(super) fn middle([from, to]: [Point; 2]) -> Point {
    if from == to { from } else { (from + to).normalize() }
}

/// A box that holds a cell, in variables of which the place of a point is a linear function.
///
/// As complex numbers, the shape's point p goes to `centre + d + rotation * (scale + σ + iτ) * p`, where the
/// translation d has `|d| <= half` in the search's axes, `|σ| <= sigma` and `|τ| <= tau`. The *middle pose* has them
/// all 0. An *arm* is a point of the shape times `rotation`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Linearised {
    pub(super) centre: Point,
    pub(super) rotation: Point,
    pub(super) scale: f64,
    /// The greatest translation along each of the two axes, as a vector.
    pub(super) half: [Point; 2],
    pub(super) sigma: f64,
    pub(super) tau: f64,
    /// The sine of the greatest angle from the middle one.
    sine: f64,
    /// The cell's least and greatest scale.
    pub(super) low: f64,
    pub(super) high: f64,
    /// The greatest `|d|`, and the greatest `|σ + iτ|`.
    radii: [f64; 2],
}

impl Linearised {
    pub(super) fn of(cell: &Cell, axis: Point) -> Self {
        let ([xs, ys], [low, high], rotation) = (cell.position, cell.scales, middle(cell.rotations));
        let (cosine, sine) =
            (rotation.dot(cell.rotations[1]).min(1.0), rotation.cross(cell.rotations[1]).abs());
        let (half, sigma, tau) =
            (Point::new(xs[1] - xs[0], ys[1] - ys[0]) * 0.5, 0.5 * (high - low * cosine), high * sine);
        Self {
            centre: from_axes(axis, Point::new(xs[0] + xs[1], ys[0] + ys[1]) * 0.5),
            rotation,
            scale: high - sigma,
            half: [axis * half.x, axis.perp() * half.y],
            sigma,
            tau,
            sine,
            low,
            high,
            radii: [half.length(), Point::new(sigma, tau).length()],
        }
    }

    /// A single pose.
    pub(super) fn at(centre: Point, rotation: Point, scale: f64) -> Self {
        let half = [Point::ORIGIN; 2];
        Self {
            centre,
            rotation,
            scale,
            half,
            sigma: 0.0,
            tau: 0.0,
            sine: 0.0,
            low: scale,
            high: scale,
            radii: [0.0; 2],
        }
    }

    /// The pose of `cell` that is about at these values of the variables, each from -1 to 1.
    pub(super) fn pose_near(&self, cell: &Cell, [x, y, tau, sigma]: [f64; 4]) -> Self {
        let (factor, [from, to]) =
            (Point::new(self.scale + sigma * self.sigma, tau * self.tau), cell.rotations);
        let rotation = match from_axes(self.rotation, factor).normalize() {
            rotation if from.cross(rotation) <= 2.0 * EPS => from,
            rotation if rotation.cross(to) <= 2.0 * EPS => to,
            rotation => rotation,
        };
        Self::at(
            self.centre + self.half[0] * x + self.half[1] * y,
            rotation,
            factor.length().clamp(self.low, self.high),
        )
    }

    #[inline]
    pub(super) fn arm(&self, point: Point) -> Point {
        from_axes(self.rotation, point)
    }

    /// Where a point of the shape is at the middle pose.
    #[inline]
    pub(super) fn place(&self, point: Point) -> Point {
        self.centre + self.arm(point) * self.scale
    }

    /// The inverse of [`Self::place`].
    #[inline]
    pub(super) fn unplace(&self, point: Point) -> Point {
        in_axes(self.rotation, point - self.centre) / self.scale
    }

    /// The greatest `direction · d`.
    #[inline]
    pub(super) fn drift(&self, direction: Point) -> f64 {
        direction.dot(self.half[0]).abs() + direction.dot(self.half[1]).abs()
    }

    /// The greatest `((σ + iτ) vector) · d`.
    #[inline]
    pub(super) fn bilinear(&self, vector: Point) -> f64 {
        self.sigma * self.drift(vector) + self.tau * self.drift(vector.perp())
    }

    /// How far a point of the shape can move from the middle pose along the unit `direction`.
    #[inline]
    pub(super) fn reach(&self, arm: Point, direction: Point) -> f64 {
        self.drift(direction) + self.sigma * arm.dot(direction).abs() + self.tau * arm.cross(direction).abs()
    }

    /// How far a point of the shape that is `radius` from the centre can move in any direction.
    #[inline]
    pub(super) fn displacement(&self, radius: f64) -> f64 {
        self.radii[0] + self.radii[1] * radius
    }

    /// In the shape's coordinates, how far a fixed point of the container can move along `direction`, and across it.
    #[inline]
    pub(super) fn reach_in_shape(&self, point: Point, direction: Point) -> Point {
        let (arm, direction) = (self.arm(point), self.arm(direction));
        let (along, across) = (self.reach(arm, direction), self.reach(arm, direction.perp()));
        Point::new(along + self.sine * across, across + self.sine * along) / self.low
    }
}
