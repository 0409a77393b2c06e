//! Polygons given by a word: `15x8`, `20x30ft`, `circle:30mm`, `regular:6:2.5`, `random:9:1`, `worst-case:300`.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_3, PI};

use pc_geom::{Angle, Bounds, ConvexPolygon, Point};
use pc_outline::{MAX_VERTICES, Path, Polygons, Ring};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::text::{after_prefix, quoted};
use crate::{Geometry, Length, Record, RecordError};

/// The forms of a literal, as a message lists them.
pub const FORMS: &str = "WxH, circle:D, regular:N, random:N, worst-case:N";

/// The record that `word` stands for, or `None` if it does not look like a literal.
///
/// # Errors
/// If it starts as a literal does, and has bad arguments.
pub fn parse(word: &str) -> Option<Result<Record, RecordError>> {
    let word = word.trim();
    let length = |text: &str| text.parse::<Length>().ok();
    if let Some(diameter) = after_prefix(word, "circle:") {
        return Some(circle(diameter));
    }
    let parsed = if let Some(arguments) = after_prefix(word, "regular:") {
        let arguments = count_and(arguments, Length { value: 1.0, unit: None }, length, "regular:N[:SIDE]");
        arguments.map(|(n, side)| (regular(n, side.value), side.unit))
    } else if let Some(arguments) = after_prefix(word, "random:") {
        let arguments = count_and(arguments, 0, |seed| seed.parse().ok(), "random:N[:SEED]");
        arguments.map(|(n, seed)| (random(n, seed), None))
    } else if let Some(arguments) = after_prefix(word, "worst-case:") {
        count_and(arguments, (), |_| None, "worst-case:N").map(|(n, ())| (worst_case(n), None))
    } else {
        let (width, height) = word.split_once(['x', 'X', '×'])?;
        let ([width, height], unit) = Length::pair([length(width)?, length(height)?]);
        Ok((Polygons::rectangle(width, height).map_err(RecordError::from), unit))
    };
    Some(parsed.map(|(geometry, unit)| Record { unit, ..Record::new(None, geometry) }))
}

/// A disc about the origin.
fn circle(diameter: &str) -> Result<Record, RecordError> {
    let Some(Length { value, unit }) =
        diameter.parse().ok().filter(|d: &Length| d.value > 0.0 && d.value.is_finite())
    else {
        return Err(RecordError::malformed(format!(
            "the D of circle:D must be a positive length, not {}",
            quoted(diameter)
        )));
    };
    let disc = Geometry::new(vec![vec![Path::circle(Point::ORIGIN, value / 2.0)]], Vec::new());
    Ok(Record { unit, ..Record::new(None, disc) })
}

/// Reads `N` or `N:OTHER`.
fn count_and<T>(
    arguments: &str,
    default: T,
    parse: impl Fn(&str) -> Option<T>,
    form: &str,
) -> Result<(usize, T), RecordError> {
    let (count, other) = match arguments.split_once(':') {
        Some((count, other)) => (count, parse(other)),
        None => (arguments, Some(default)),
    };
    let other = other.ok_or_else(|| RecordError::malformed(format!("expected {form}")))?;
    match count.parse() {
        Ok(count @ 3..=MAX_VERTICES) => Ok((count, other)),
        _ => Err(RecordError::malformed(format!(
            "the N of {form} must be a whole number from 3 to {}, not {}",
            MAX_VERTICES,
            quoted(count)
        ))),
    }
}

/// A regular polygon about the origin, counter-clockwise, with edge 0 horizontal at the bottom.
fn regular(n: usize, side: f64) -> Result<Polygons, RecordError> {
    let n = n as i64;
    // Dividing one sine by another before scaling leaves the ends of edge 0 at exactly half a side.
    let coordinate = |steps| sine(steps, n) / sine(2, n) * (side / 2.0);
    let vertex = |steps| Point::new(coordinate(steps), coordinate(steps - n));
    let ring: Ring = (0..n).map(|i| vertex(4 * i - 2)).collect();
    if side < 0.0 || !ring.iter().all(|vertex| vertex.is_finite()) {
        return Err(RecordError::bad_coordinate(format!("a side cannot be {side:?} long")));
    }
    Ok(Polygons::from_ring(ring)?)
}

/// The sine of `steps / n` right angles. Folding in integers gives mirror images the same bits.
fn sine(steps: i64, n: i64) -> f64 {
    let steps = steps.rem_euclid(4 * n);
    let within_half_turn = steps % (2 * n);
    let acute = within_half_turn.min(2 * n - within_half_turn);
    let size = if 3 * acute == n { 0.5 } else { (acute as f64 / n as f64 * FRAC_PI_2).sin() };
    if steps > 2 * n { -size } else { size }
}

/// A container of about n vertices, 8 at least, in which an equilateral triangle has Θ(n²) placements with three contacts.
///
/// It has two arcs of the unit circle, 60° apart, and a tiny rounded tip at the centre, each with m = n/3 sides. With one
/// vertex on any corner of the tip, the triangle can swing along both arcs, and passes 2m - 1 pairs of their sides.
fn worst_case(n: usize) -> Result<Polygons, RecordError> {
    let m = (n / 3).max(2);
    let step = PI / (4 * m) as f64;
    let polar = |radius: f64, radians: f64| Angle::from_radians(radians).direction() * radius;
    let arc = |start: f64| (0..=m).map(move |j| polar(1.0, start + j as f64 * step));
    // The tip is smaller than a side's distance from the circle, so that no swing is cut short.
    let tip = (0..m).map(|j| polar(step * step / 64.0, 31.0 * PI / 24.0 - 0.5 + j as f64 / (m - 1) as f64));
    // In a large one, rounding puts some of the tip's corners in line.
    let hull = ConvexPolygon::hull(arc(0.0).chain(arc(FRAC_PI_3 + step / 2.0)).chain(tip));
    Ok(Polygons::from_ring(hull?.vertices().to_vec())?)
}

/// A strictly convex polygon about 1 across, from edges of random length in order of direction.
///
/// Only correctly rounded operations are used, so the points are the same on every platform.
fn random(n: usize, seed: u64) -> Result<Polygons, RecordError> {
    let mut generator = ChaCha8Rng::seed_from_u64(seed);
    let mut uniform = move || (generator.next_u64() >> 11) as f64 / (1u64 << 53) as f64;
    let (phase, turn, stretch) = (uniform(), direction(uniform()), 1.0 + uniform() / 2.0);
    // Each direction keeps to the middle of its own sector. So no corner is flat enough for rounding to
    // spoil it, and even a triangle has edges on both sides of each axis.
    let edges: Vec<Point> = (0..n)
        .map(|i| direction(phase + (i as f64 + 0.3 + 0.4 * uniform()) / n as f64) * (0.5 + uniform()))
        .collect();
    let xs = closed_walk(edges.iter().map(|edge| edge.x));
    let ys = closed_walk(edges.iter().map(|edge| edge.y));
    let mut ring: Ring = xs.zip(ys).map(Point::from).collect();
    let centre = Bounds::of(ring.iter().copied()).centre();
    for vertex in &mut ring {
        let (x, y) = ((vertex.x - centre.x) * stretch, vertex.y - centre.y);
        *vertex = Point::new(turn.x * x - turn.y * y, turn.y * x + turn.x * y);
    }
    Ok(Polygons::from_ring(ring)?)
}

/// A unit vector that goes once round, counter-clockwise but unevenly, as `turns` grows by 1.
fn direction(turns: f64) -> Point {
    let quarters = 4.0 * turns;
    let (x, y) = (1.0 - quarters.fract(), quarters.fract());
    let acute = Point::new(x, y) / (x * x + y * y).sqrt();
    (0..quarters as usize).fold(acute, |p, _| Point::new(-p.y, p.x))
}

/// The places along a walk whose forward steps are scaled to add up to 1, as are its backward steps.
fn closed_walk(steps: impl Iterator<Item = f64> + Clone) -> impl Iterator<Item = f64> {
    let add = |(forward, back): (f64, f64), step: f64| (forward + step.max(0.0), back - step.min(0.0));
    let (all_forward, all_back) = steps.clone().fold((0.0, 0.0), add);
    steps.scan((0.0, 0.0), move |so_far, step| {
        *so_far = add(*so_far, step);
        Some(so_far.0 / all_forward - so_far.1 / all_back)
    })
}
