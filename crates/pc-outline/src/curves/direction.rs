//! The direction of the least rectangle round curves.

use std::iter::successors;

use pc_geom::{Angle, Bounds, Point};

use super::path::Path;

/// Areas that differ by less than this share differ by rounding.
const SAME_AREA: f64 = 1e-12;

/// The direction in degrees of a rectangle round the `outlines` that no slight turn makes smaller.
///
/// A polygon's least rectangle lies along one of its sides, and so along a chord if the polygon stands for curves. This
/// descends from the direction `degrees` of such a rectangle, for a polygon that was flattened with `tolerance`.
pub fn least_rectangle_direction(outlines: &[Path], degrees: f64, tolerance: f64) -> f64 {
    // A chord that is within t of its curve may be some √t radians off that curve's tangents.
    let spread = (8.0 * tolerance.sqrt()).to_degrees().min(45.0);
    let bounds = outlines.iter().map(Path::bounds).fold(Bounds::EMPTY, Bounds::union);
    let (centre, size) = (bounds.centre(), bounds.size().length());
    let reach = |direction: Point| {
        outlines.iter().fold(f64::MIN, |reach, path| path.reach(centre, direction, reach, 1e-14 * size))
            / size
    };
    let area = |degrees: f64| {
        let along = Angle::from_degrees(degrees).direction();
        (reach(along) + reach(-along)) * (reach(along.perp()) + reach(-along.perp()))
    };
    let is_no_worse = |own: f64, other: f64| area(own) <= area(other) * (1.0 + SAME_AREA);
    // A straight side is where the area has a corner, and stays exactly as it is.
    let is_least = |degrees: f64| [-1e-3, 1e-3].into_iter().all(|step| is_no_worse(degrees, degrees + step));
    let lower = |&last: &f64| (!is_least(last)).then(|| golden_section(area, last - spread, last + spread));
    let best = successors(Some(degrees), lower).take((90.0 / spread) as usize).last().unwrap_or(degrees);
    let level = 90.0 * (best / 90.0).round();
    let best = if (level - best).abs() <= spread && is_no_worse(level, best) { level } else { best };
    if -90.0 < best && best <= 90.0 { best } else { best - 180_f64.copysign(best) }
}

/// A place between `low` and `high` at which `value` has a minimum, to a billionth of their distance.
fn golden_section(value: impl Fn(f64) -> f64, mut low: f64, mut high: f64) -> f64 {
    const SHARE: f64 = 0.618_033_988_749_895;
    let mut best = low + SHARE * (high - low);
    let mut least = value(best);
    for _ in 0..44 {
        // `high` is the end that is nearer to the best place, on whichever side.
        let probe = high + SHARE * (low - high);
        match value(probe) {
            lower if lower < least => (high, best, least) = (best, probe, lower),
            _ => (low, high) = (high, probe),
        }
    }
    best
}
