//! An obstacle's ring in local coordinates, with what lies far from the container pressed onto a box round it.
//!
//! The ends of a long side would otherwise set the precision of every search. Each point goes to the nearest point of
//! the box. That moves nothing inside the box, changes nothing that a ring encloses there, and lengthens no distance.

use pc_geom::{Bounds, Frame, Point, Segment};

use super::numeric::{determinant, exact_sum};

/// A corner of a clamped ring.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ClampedCorner {
    /// Its error is two ulps of its own coordinates, however long the side that it was cut from.
    pub(super) local: Point,
    pub(super) world: Point,
    /// The side of the true ring that the side from this corner stands for.
    pub(super) side: usize,
}

/// The image of `ring` in `window`. Both are in the world's coordinates.
pub(super) fn clamped(ring: &[Point], window: Bounds, frame: Frame) -> Vec<ClampedCorner> {
    let (min, max) = (frame.to_local(window.min), frame.to_local(window.max));
    let clamp = |Point { x, y }, side| {
        let local = Point::new(x.clamp(min.x, max.x), y.clamp(min.y, max.y));
        ClampedCorner { local, world: frame.to_world(local), side }
    };
    let mut image = Vec::with_capacity(ring.len());
    for (side, &start) in ring.iter().enumerate() {
        let (end, corner) = (ring[(side + 1) % ring.len()], clamp(frame.to_local(start), side));
        image.push(if window.contains(start) { ClampedCorner { world: start, ..corner } } else { corner });
        if !(window.contains(start) && window.contains(end)) {
            let first = image.len();
            image.extend(crossings(Segment::new(start, end), window, frame).map(|point| clamp(point, side)));
            // The image of a side is monotone on each axis.
            let heading = Point::new((end.x - start.x).signum(), (end.y - start.y).signum());
            image[first..].sort_by(|a, b| heading.dot(a.local).total_cmp(&heading.dot(b.local)));
        }
    }
    image.dedup_by(|a, b| (a.local, a.side) == (b.local, b.side));
    image
}

/// Where a side crosses the four lines that bound `window`, in local coordinates.
fn crossings(side: Segment, window: Bounds, frame: Frame) -> impl Iterator<Item = Point> {
    let swaps: [fn(Point) -> Point; 2] = [|point| point, |Point { x, y }| Point::new(y, x)];
    itertools::iproduct!(swaps, [window.min, window.max]).filter_map(move |(swap, corner)| {
        let side = Segment::new(swap(side.start), swap(side.end));
        let foot = Point::new(swap(corner).x, swap(frame.to_world(Point::ORIGIN)).y);
        let crossing = || Point::new(swap(frame.to_local(corner)).x, height_over(side, foot) / frame.unit());
        ((side.start.x < foot.x) != (side.end.x < foot.x)).then(|| swap(crossing()))
    })
}

/// [`Segment::height_over`], to the same two ulps. On a map the differences of coordinates are nearly always exact, and then
/// Kahan's determinant and one division do it with no big numbers.
fn height_over(side: Segment, foot: Point) -> f64 {
    let difference = |a: Point, b: Point| Some(Point::new(exact_sum(a.x, -b.x)?, exact_sum(a.y, -b.y)?));
    let in_doubles = || {
        let (along, to_start) = (difference(side.end, side.start)?, difference(side.start, foot)?);
        // Between these, no product has overflowed, and the error of none has underflowed.
        Some(determinant(along, to_start))
            .filter(|area| (1e-250..1e250).contains(&area.abs()))
            .map(|area| area / along.x)
    };
    in_doubles().unwrap_or_else(|| side.height_over(foot))
}
