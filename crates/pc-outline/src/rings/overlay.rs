//! Boolean operations on rings, by `i_overlay`. It snaps vertices to a grid, so only what needs it is given to it.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::core::solver::Solver;
use i_overlay::float::overlay::{FloatOverlay, OverlayOptions};
use pc_geom::{Bounds, Point, PolygonError, Region};

use super::measures::{perimeter, signed_area};
use crate::polygons::{Part, Ring};

/// The most that rings may be long, in diagonals of their bounding box. A scribble of L diagonals has some L²
/// crossings, and an overlay must find them all.
const LONGEST_BOUNDARY: f64 = 2_000.0;

/// Whether an overlay of the rings takes a bearable time, and their areas neither overflow nor vanish.
pub(crate) fn is_tractable(rings: &[Ring]) -> bool {
    let size = Bounds::of(rings.iter().flatten().copied()).size().length();
    let length: f64 = rings.iter().map(|ring| perimeter(ring)).sum();
    (1e-150..1e150).contains(&size) && length <= LONGEST_BOUNDARY * size
}

/// The region that the `parts` make. Each must have an outer ring.
///
/// # Errors
/// If rings cross or have no area, or a hole is not in its part.
pub fn validate(parts: &[Part]) -> Result<Region, PolygonError> {
    Region::from_parts(parts.iter().map(|rings| (&rings[0], &rings[1..])))
}

/// The area of parts that came from [`overlay`], whose holes run clockwise.
pub(crate) fn area(parts: &[Part]) -> f64 {
    parts.iter().flatten().map(|ring| signed_area(ring)).sum()
}

/// Combines what the rings of `subject` wind round with what those of `clip` do. Outer rings of the result run
/// counter-clockwise.
pub(super) fn overlay(subject: &[Ring], clip: &[Ring], rule: OverlayRule, fill: FillRule) -> Vec<Part> {
    // The library panics beyond 2^500, so it is given coordinates near 1. A power of 2 changes no digit.
    let magnitude = Bounds::of(subject.iter().chain(clip).flatten().copied()).magnitude();
    let unit = 2_f64.powi(magnitude.x.max(magnitude.y).log2().clamp(-1000.0, 1000.0) as i32);
    let pairs = |rings: &[Ring]| -> Vec<Vec<[f64; 2]>> {
        rings.iter().map(|ring| ring.iter().map(|&point| (point / unit).into()).collect()).collect()
    };
    let points = |shapes: Vec<Vec<Vec<[f64; 2]>>>| -> Vec<Part> {
        let ring = |pairs: Vec<[f64; 2]>| pairs.into_iter().map(|pair| Point::from(pair) * unit).collect();
        shapes.into_iter().map(|rings| rings.into_iter().map(ring).collect()).collect()
    };
    let (subject, clip, solver) = (pairs(subject), pairs(clip), Solver::default());
    let mut fine =
        FloatOverlay::<_, i64>::from_subj_and_clip_custom(&subject, &clip, OverlayOptions::ogc(), solver);
    let parts = points(fine.overlay(rule, fill));
    if parts.is_empty() || validate(&parts).is_ok() {
        return parts;
    }
    // That grid is finer than doubles are, so rounding can make edges cross. This one, 1e-9 of the size, is not.
    let mut coarse =
        FloatOverlay::<_, i32>::from_subj_and_clip_custom(&subject, &clip, OverlayOptions::ogc(), solver);
    points(coarse.overlay(rule, fill))
}

/// What the rings wind round counter-clockwise more often than clockwise.
pub(crate) fn positive(rings: &[Ring]) -> Vec<Part> {
    overlay(rings, &[], OverlayRule::Subject, FillRule::Positive)
}

/// What the rings wind round more often one way than the other.
pub(crate) fn nonzero(rings: &[Ring]) -> Vec<Part> {
    overlay(rings, &[], OverlayRule::Subject, FillRule::NonZero)
}

/// All that the `parts` cover, whichever way their rings run.
pub fn union(parts: impl IntoIterator<Item = Part>) -> Vec<Part> {
    nonzero(&parts.into_iter().flat_map(wound).collect::<Vec<_>>())
}

/// What two parts have in common, whichever way their rings run.
pub fn intersection(one: Part, other: Part) -> Vec<Part> {
    overlay(&wound(one), &wound(other), OverlayRule::Intersect, FillRule::NonZero)
}

/// The part with its outer ring counter-clockwise and its holes clockwise, each from the same first vertex.
pub fn wound(mut part: Part) -> Part {
    for (index, ring) in part.iter_mut().enumerate() {
        if (signed_area(ring) < 0.0) == (index == 0) {
            ring[1..].reverse();
        }
    }
    part
}
