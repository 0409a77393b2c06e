//! Splines as paths: by their control points and knots, or by the points that they pass through.

use itertools::Itertools;
use pc_geom::Point;

use super::bezier::{Bezier, Homogeneous};
use super::path::Path;
use crate::error::Error;

/// CAD programs draw none above 11, and the work grows with the cube of it.
const HIGHEST_DEGREE: usize = 15;

/// Each sweep over the equations of an interpolating spline at least halves their error.
const SWEEPS: usize = 56;

impl Path {
    /// The NURBS curve of these control points and their weights. Its knots need not be clamped.
    ///
    /// # Errors
    /// If the degree, the weights and the knots do not make a curve.
    pub fn nurbs(degree: usize, controls: &[(Point, f64)], knots: &[f64]) -> Result<Self, Error> {
        let is_sound = (1..=HIGHEST_DEGREE).contains(&degree)
            && controls.len() > degree
            && knots.len() == controls.len() + degree + 1
            && knots.is_sorted()
            && controls.iter().all(|&(_, weight)| weight > 0.0);
        if !is_sound {
            return Err(Error::Malformed("a spline's degree, weights and knots do not make a curve".into()));
        }
        // Far from the origin, weights would cost digits.
        let origin = controls[0].0;
        let mut path = Self::default();
        for span in (degree..controls.len()).filter(|&span| knots[span] < knots[span + 1]) {
            // De Boor's algorithm, with the span's end as the parameter of the first `ends` rounds and its start as
            // that of the others, gives the span's Bézier control points (its blossom).
            let control = |ends: usize| {
                let local = controls[span - degree..=span].iter();
                let mut points =
                    local.map(|&(point, weight)| Homogeneous::new(point - origin, weight)).collect_vec();
                for round in 1..=degree {
                    let t = knots[span + usize::from(round <= ends)];
                    for i in (round..=degree).rev() {
                        let (low, high) = (knots[span - degree + i], knots[span + 1 + i - round]);
                        points[i] = points[i - 1].lerp(points[i], (t - low) / (high - low));
                    }
                }
                points[degree]
            };
            let curve = Bezier::new((0..=degree).map(control).collect());
            if path.is_empty() {
                path.line_to(origin + curve.start());
            }
            path.rational_to(
                curve.controls().map(|(point, weight)| (origin + point, weight)),
                origin + curve.end(),
            );
        }
        Ok(path)
    }

    /// The cubic spline through `points` that CAD programs draw: continuous in curvature, with the length of the
    /// chords as its parameter. An end with no tangent has no curvature. If `is_closed`, it has no ends.
    pub fn interpolating(points: &[Point], tangents: [Option<Point>; 2], is_closed: bool) -> Self {
        let points = points.iter().chain(points.first().filter(|_| is_closed)).copied().dedup().collect_vec();
        let chords = points
            .iter()
            .tuple_windows()
            .map(|(&a, &b)| ((b - a).normalize(), (b - a).length()))
            .collect_vec();
        let Some(last) = chords.len().checked_sub(1) else { return Self::through(points) };
        let [first_tangent, last_tangent] =
            tangents.map(|tangent| tangent.filter(|&t| t != Point::ORIGIN).map(Point::normalize));
        let mut slopes = vec![Point::ORIGIN; points.len()];
        for index in (0..SWEEPS).flat_map(|_| 0..points.len()) {
            let before = index.checked_sub(1).or(is_closed.then_some(last));
            let after = (index <= last).then_some(index).or(is_closed.then_some(0));
            // The slope that would leave a span with no curvature at this end.
            let natural = |span: usize, far: usize| (chords[span].0 * 3.0 - slopes[far]) / 2.0;
            slopes[index] = match (before, after) {
                (Some(before), Some(after)) => {
                    let share = chords[after].1 / (chords[before].1 + chords[after].1);
                    natural(before, before) * share + natural(after, after + 1) * (1.0 - share)
                }
                (None, _) => first_tangent.unwrap_or(natural(0, 1)),
                (_, None) => last_tangent.unwrap_or(natural(last, last)),
            };
        }
        let mut path = Self::through([points[0]]);
        for (index, &(_, length)) in chords.iter().enumerate() {
            let (start, end, third) = (points[index], points[index + 1], length / 3.0);
            path.bezier_to(&[start + slopes[index] * third, end - slopes[index + 1] * third], end);
        }
        path
    }
}
