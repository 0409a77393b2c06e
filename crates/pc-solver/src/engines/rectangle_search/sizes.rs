//! The convex polygon of half sides that a rectangle may have, and the greatest area in it.

use itertools::Itertools;
use pc_geom::scalar::greater;
use pc_geom::{Bounds, Point};

use super::constraint::{SIDES, area};
use crate::model::EPS;

/// Room that is narrower than this, in local units, is not searched. Constraints are padded, so without such a floor a
/// sliver would fit wherever two sides touch.
pub(super) const LEAST_HALF: f64 = 1e-12;

/// No half side is greater, for the container is under 2 units across on each axis.
const GREATEST_HALF: f64 = 1.5;

/// Lower limits give way by this much, relatively, so that a board as wide as its corridor is found. It is far more
/// than the rounding of a corner of the polygon, so limits that can be met never leave that empty.
const EASING: f64 = 1e-12;

/// `normal · s <= limit`, for the half sides s.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cut {
    pub(super) normal: Point,
    pub(super) limit: f64,
}

impl Cut {
    #[inline]
    pub(super) fn excess(&self, half: Point) -> f64 {
        self.normal.dot(half) - self.limit
    }

    /// The cut that is `share` of the way to `other`.
    #[inline]
    pub(super) fn towards(self, other: Self, share: f64) -> Self {
        Self {
            normal: self.normal + (other.normal - self.normal) * share,
            limit: self.limit + (other.limit - self.limit) * share,
        }
    }
}

/// The indices of three constraints whose normals surround the origin. Their weighted sum is a [`Cut`].
pub(super) type Triple = [u32; 3];

/// A corner of the polygon, and the side that leaves it counter-clockwise.
#[derive(Clone, Copy, Debug)]
pub(super) struct Vertex {
    pub(super) half: Point,
    pub(super) cut: Cut,
    /// Where the cut comes from, unless it is one of the caller's limits.
    pub(super) source: Option<Triple>,
}

/// Where the segment from a kept point to a lost one meets a cut, given the excess of each.
#[inline]
fn meeting(kept: (Point, f64), lost: (Point, f64)) -> Point {
    kept.0 + (lost.0 - kept.0) * (kept.1 / (kept.1 - lost.1))
}

/// Fills `clipped` with the part of `polygon` that `cut` allows.
#[inline]
pub(super) fn clip(polygon: &[Vertex], cut: Cut, source: Option<Triple>, clipped: &mut Vec<Vertex>) {
    clipped.clear();
    let Some(mut last) = polygon.last().map(|last| (last, cut.excess(last.half))) else { return };
    for vertex in polygon {
        let (from, to) = ((last.0.half, last.1), (vertex.half, cut.excess(vertex.half)));
        match (from.1 <= 0.0, to.1 <= 0.0) {
            (true, true) => clipped.push(*vertex),
            (true, false) => clipped.push(Vertex { half: meeting(from, to), cut, source }),
            (false, true) => clipped.extend([Vertex { half: meeting(to, from), ..*last.0 }, *vertex]),
            (false, false) => {}
        }
        last = (vertex, to.1);
    }
}

/// What the caller's limits allow.
#[derive(Clone, Debug)]
pub(super) struct Sizes {
    pub(super) polygon: Vec<Vertex>,
    /// The half sides of area 1, if only the ratio is limited, and that to one value.
    pub(super) ray: Option<Point>,
    /// Whether either side may be the long one. A quarter turn then holds every rectangle.
    pub(super) is_symmetric: bool,
    /// Whether a side was given a floor, because the limits let it shrink to nothing.
    pub(super) has_floor: bool,
    /// The least half sides in the polygon, and the greatest. Both are corners of it, unless it is empty.
    pub(super) extent: Bounds,
}

impl Sizes {
    /// The sizes within these ranges of the length, the width and their ratio, in local units.
    /// The length runs along x, unless `may_swap`
    /// and the polygon stays convex when its mirror image in the diagonal is added.
    ///
    /// Each corner is one product or quotient of the limits, and so is right to the last digit however thin it is.
    pub(super) fn new([length, width, ratio]: [[f64; 2]; 3], may_swap: bool) -> Self {
        let is_symmetric = may_swap && ratio[0] <= 1.0 && length[0] <= width[0] && length[1] <= width[1];
        let halved = |[low, high]: [f64; 2]| [0.5 * low * (1.0 - EASING), (0.5 * high).min(GREATEST_HALF)];
        let [[left, right], [bottom, top]] =
            if is_symmetric { [[width[0], length[1]]; 2] } else { [length, width] }.map(halved);
        // The range of x / y. Where that is open, 0 times infinity gives a NaN, which `min` and `max` pass over.
        let (least, most) =
            (if is_symmetric { ratio[1].recip() } else { ratio[0] } * (1.0 - EASING), ratio[1]);
        let (right, top) = (right.min(most * top), top.min(right / least));
        let (left, bottom) = (left.max(least * bottom), bottom.max(left / most));
        // A floor is one that the limits allow, so what lies under it can be widened to it wherever there is room.
        let (has_floor, floor) = (bottom == 0.0, |widest: f64| LEAST_HALF.min(0.5 * widest));
        let left = if left > 0.0 { left } else { floor(right) };
        let bottom = Some(bottom.max(left / most)).filter(|&bottom| bottom > 0.0);
        let bottom = bottom.unwrap_or_else(|| floor(top).min(left / least));

        let side = |index: usize, limit: f64| Cut { normal: SIDES[index], limit };
        let slope = |x: f64, y: f64| Cut { normal: Point::new(x, y), limit: 0.0 };
        let corners = [
            ((right, bottom.max(right / most).min(top)), side(0, right)),
            ((right, top), side(1, top)),
            ((left.max(least * top).min(right), top), slope(-1.0, least)),
            ((left, top.min(left / least).max(bottom)), side(2, -left)),
            ((left, bottom), side(3, -bottom)),
            ((right.min(most * bottom).max(left), bottom), slope(most.recip(), -1.0)),
        ];
        let polygon = (corners.into_iter().circular_tuple_windows())
            .filter(|((half, _), (next, _))| half != next && left <= right && bottom <= top)
            .map(|((half, cut), _)| Vertex { half: half.into(), cut, source: None })
            .collect();
        let is_ray = ratio[0] == ratio[1] && length == [0.0, f64::INFINITY] && width == length;
        let ray = is_ray.then(|| Point::new(ratio[0].sqrt(), ratio[0].sqrt().recip()) * 0.5);
        let extent = Bounds { min: Point::new(left, bottom), max: Point::new(right, top) };
        Self { polygon, ray, is_symmetric, has_floor, extent }
    }

    /// Every rectangle in the polygon has more area, so a bound that is no greater proves that none of them fits.
    pub(super) fn least_area(&self) -> f64 {
        0.5 * area(self.extent.min)
    }

    /// The same limits, with the length along x.
    pub(super) fn lengthwise(&self) -> Self {
        let mut polygon = Vec::new();
        clip(&self.polygon, Cut { normal: Point::new(-1.0, 1.0 - EASING), limit: 0.0 }, None, &mut polygon);
        Self { polygon, is_symmetric: false, ..*self }
    }

    /// The greatest area that the limits allow, if the short side is at most `width`.
    pub(super) fn greatest_area(&self, width: f64) -> f64 {
        // The two sides are equal only to within the easing.
        self.area_under(Cut { normal: Point::new(0.0, 2.0), limit: width + 2.0 * EASING })
    }

    /// No more than the rate at which the cut tightens along the [ray](Self::ray), if there is one and that is positive.
    #[inline]
    fn rate_along_ray(&self, cut: Cut) -> Option<f64> {
        self.ray
            .map(|ray| cut.normal.dot(ray) - 4.0 * EPS * cut.normal.abs().dot(ray))
            .filter(|&rate| rate > 1e-100)
    }

    /// The greatest area that the limits and one cut allow.
    ///
    /// Along a limit the area never peaks, so it is greatest at a corner or where the cut touches a hyperbola.
    #[inline]
    pub(super) fn area_under(&self, cut: Cut) -> f64 {
        if let Some(rate) = self.rate_along_ray(cut) {
            return (cut.limit.max(0.0) / rate).powi(2) * (1.0 + 4.0 * EPS);
        }
        if cut.normal.x > 0.0 && cut.normal.y > 0.0 {
            let peak = Point::new(cut.limit / cut.normal.x, cut.limit / cut.normal.y) * 0.5;
            if self.polygon.iter().all(|vertex| vertex.cut.excess(peak) <= 0.0) {
                return area(peak);
            }
        }
        let Some(mut from) = self.polygon.last().map(|last| (last.half, cut.excess(last.half))) else {
            return 0.0;
        };
        let mut greatest = 0.0_f64;
        for to in self.polygon.iter().map(|vertex| (vertex.half, cut.excess(vertex.half))) {
            greatest = match (from.1 <= 0.0, to.1 <= 0.0) {
                (true, true) => greatest.max(area(to.0)),
                (true, false) => greatest.max(area(meeting(from, to))),
                (false, true) => greatest.max(area(meeting(to, from))).max(area(to.0)),
                (false, false) => greatest,
            };
            from = to;
        }
        greatest
    }

    /// Whether the cut leaves no area above `cutoff`.
    #[inline]
    pub(super) fn is_ruled_out_by(&self, cut: Cut, cutoff: f64) -> bool {
        if let Some(rate) = self.rate_along_ray(cut) {
            return greater(cut.limit, 0.0).powi(2) * (1.0 + 8.0 * EPS) <= cutoff * rate * rate;
        }
        let Point { x, y } = cut.normal;
        x > 0.0 && y > 0.0 && cut.limit * cut.limit <= cutoff * x * y || self.area_under(cut) <= cutoff
    }
}
