//! Outlines in a system whose x starts again at the antimeridian. `period` is what one turn of the globe adds to x.

use itertools::Itertools;
use pc_geom::{Bounds, Point};
use pc_outline::{Part, Ring, intersection, union};

/// The share of a turn, some 4 mm, within which a vertex is on the antimeridian, and a ring goes right round.
const ON_SEAM: f64 = 1e-10;

/// The same meridian as `x`, within half a turn of `other`.
pub fn nearest_turn(x: f64, other: f64, period: f64) -> f64 {
    let apart = x - other;
    if apart.abs() <= period / 2.0 { x } else { x - period * (apart / period).round() }
}

/// Whether a point in degrees is a pole, but for the overshoot that rounding leaves in published data.
pub(crate) fn is_pole(point: Point) -> bool {
    (point.y.abs() - 90.0).abs() < 1e-6
}

/// Whether an unwrapped ring goes right round the globe, and so holds a pole.
pub(crate) fn is_cap(ring: &[Point], period: f64) -> bool {
    Bounds::of(ring.iter().copied()).size().x >= period * (1.0 - ON_SEAM)
}

/// Moves vertices by whole turns so that each edge takes the short way, and each hole is where its outline is.
pub fn unwrap(part: &mut Part, period: f64) {
    let mut centre = None;
    for ring in part {
        ring[0].x = centre.map_or(ring[0].x, |centre| nearest_turn(ring[0].x, centre, period));
        if unwrap_ring(ring, period) != ring[0].x && period == 360.0 {
            close_through_pole(ring);
        }
        centre = centre.or(Some(Bounds::of(ring.iter().copied()).centre().x));
    }
}

/// Gives the x at which the ring comes back to its first vertex.
fn unwrap_ring(ring: &mut Ring, period: f64) -> f64 {
    // An edge along a pole, as maps of Antarctica have, is as long as it is drawn.
    let after =
        |a: Point, b: Point| if is_pole(a) && is_pole(b) { b.x } else { nearest_turn(b.x, a.x, period) };
    for index in 1..ring.len() {
        ring[index].x = after(ring[index - 1], ring[index]);
    }
    after(ring[ring.len() - 1], ring[0])
}

/// Closes a ring that goes round a pole along the meridian of its vertex nearest to it, which meets no edge.
fn close_through_pole(ring: &mut Ring) {
    let nearest = ring.iter().position_max_by(|a, b| a.y.abs().total_cmp(&b.y.abs())).unwrap_or(0);
    ring.rotate_left(nearest);
    let (first, last_x) = (ring[0], unwrap_ring(ring, 360.0));
    let pole = 90_f64.copysign(first.y);
    ring.extend([Point::new(last_x, first.y), Point::new(last_x, pole), Point::new(first.x, pole)]);
}

/// Joins the parts that were cut at the antimeridian, and says whether there were any.
pub(crate) fn join_halves(parts: &mut Vec<Part>, period: f64) -> bool {
    let seam = period / 2.0;
    let is_on = |point: &Point, x: f64| (point.x - x).abs() <= ON_SEAM * period;
    let touches = |part: &Part, x| part[0].iter().any(|point| is_on(point, x)) && !is_cap(&part[0], period);
    if ![seam, -seam].into_iter().all(|x| parts.iter().any(|part| touches(part, x))) {
        return false;
    }
    let mut halves = parts.extract_if(.., |part| touches(part, seam) || touches(part, -seam)).collect_vec();
    for half in &mut halves {
        let shift = if touches(half, -seam) { period } else { 0.0 };
        for point in half.iter_mut().flatten() {
            point.x = if is_on(point, seam - shift) { seam } else { point.x + shift };
        }
    }
    parts.splice(0..0, union(halves));
    true
}

/// A part in longitude and latitude as RFC 7946 wants it: in two, if an edge goes across the antimeridian.
pub fn cut_at_antimeridian(mut part: Part) -> Vec<Part> {
    let jumps = |(a, b): (&Point, &Point)| (a.x - b.x).abs() > 180.0 && !(is_pole(*a) && is_pole(*b));
    if !part[0].iter().circular_tuple_windows().any(jumps)
        || part[0].iter().any(|point| point.x.abs() > 360.0)
    {
        return vec![part];
    }
    unwrap(&mut part, 360.0);
    let within_turn = |shift: f64| {
        let globe = Bounds { min: Point::new(shift - 180.0, -90.0), max: Point::new(shift + 180.0, 90.0) };
        let mut pieces = intersection(part.clone(), vec![globe.corners().into()]);
        pieces
            .iter_mut()
            .flatten()
            .flatten()
            .for_each(|point| point.x = (point.x - shift).clamp(-180.0, 180.0));
        pieces
    };
    [0.0, 360.0, -360.0].into_iter().flat_map(within_turn).collect()
}
