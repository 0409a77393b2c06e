//! Invalid outlines that have one reading all the same: the outline less the holes.
//!
//! A spike, a bridge or a flat hole has no area, and a hole that crosses the outline or another hole still says what is missing.
//! A ring that crosses itself, a hole that lies elsewhere, and parts that overlap could each mean several things.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use itertools::Itertools;
use pc_geom::{Bounds, ConvexPolygon, Fault, PolygonError};

use super::measures::signed_area;
use super::overlay::{area, is_tractable, overlay, union, validate};
use crate::error::Error;
use crate::polygons::{Part, Ring};

/// Areas that differ by less than this share differ by rounding. A spike whose tip was written in decimals may
/// cross itself by so much.
const SAME_AREA: f64 = 1e-9;

/// Valid parts in place of those that gave `error`. Parts that are valid stay as they are.
///
/// `is_forced` also settles what has several readings: a ring encloses all that it winds round, and parts are merged.
///
/// # Errors
/// If nothing is left, or the rings have several readings and the repair is not forced.
pub fn repair(mut parts: Vec<Part>, error: &PolygonError, is_forced: bool) -> Result<Vec<Part>, Error> {
    let flat_holes = parts.iter_mut().map(|part| part.extract_if(1.., |hole| is_flat(hole)).count());
    if flat_holes.sum::<usize>() > 0 {
        return match validate(&parts) {
            Ok(_) => Ok(parts),
            Err(error) => repair(parts, &error, is_forced),
        };
    }
    if error.code() != "invalid" || !parts.iter().all(|part| is_tractable(part)) {
        return Err(error.clone().into());
    }
    let refusal = |cause: &str| {
        let is_said =
            matches!(error.fault(), Fault::SelfCrossing(..) | Fault::StrayHole | Fault::NestedHole(_));
        let message = if is_said { error.to_string() } else { format!("{error}; {cause}") };
        Error::Ambiguous(message)
    };
    let mut repaired = Vec::new();
    for part in parts {
        match validate(std::slice::from_ref(&part)).map_err(|error| error.fault()) {
            Ok(_) => repaired.push(part),
            Err(Fault::StrayHole | Fault::NestedHole(_)) if !is_forced => {
                return Err(refusal("a hole is astray"));
            }
            Err(_) => repaired.extend(outline_less_holes(&part, is_forced).map_err(refusal)?),
        }
    }
    if repaired.is_empty() {
        return Err(error.clone().into());
    }
    match validate(&repaired) {
        Ok(_) => Ok(repaired),
        Err(_) if is_forced => Ok(union(repaired)),
        Err(_) => Err(refusal("parts overlap or share an edge")),
    }
}

/// All that the rings of a part enclose, however they wind, with no holes left; `None` for a scribble that crosses
/// itself too often.
pub fn enclosed(part: &Part) -> Option<Vec<Part>> {
    let pieces =
        |ring: &Ring| overlay(std::slice::from_ref(ring), &[], OverlayRule::Subject, FillRule::NonZero);
    let filled = |mut piece: Part| vec![piece.swap_remove(0)];
    is_tractable(part).then(|| part.iter().flat_map(pieces).map(filled).collect())
}

fn outline_less_holes(part: &Part, is_forced: bool) -> Result<Vec<Part>, &'static str> {
    let inside = |ring: &Ring| -> Result<Vec<Ring>, &'static str> {
        let filled = |fill| overlay(std::slice::from_ref(ring), &[], OverlayRule::Subject, fill);
        let enclosed = filled(FillRule::NonZero);
        // The three areas agree just if the ring winds once, and the same way, round all that it encloses.
        let agrees = |other| is_same_area(area(&enclosed), other);
        let winds_once = || agrees(signed_area(ring).abs()) && agrees(area(&filled(FillRule::EvenOdd)));
        if !is_forced && !winds_once() {
            return Err("a ring crosses itself");
        }
        Ok(enclosed.into_iter().flatten().collect())
    };
    let outline = inside(&part[0])?;
    let holes: Vec<Ring> = part[1..].iter().map(inside).flatten_ok().try_collect()?;
    if !is_forced && has_stray_hole(&outline, &holes) {
        return Err("a hole lies outside its part");
    }
    Ok(overlay(&outline, &holes, OverlayRule::Difference, FillRule::NonZero))
}

/// Whether some piece of the holes beyond the outline is a whole hole.
fn has_stray_hole(outline: &[Ring], holes: &[Ring]) -> bool {
    let areas = holes.iter().map(|hole| signed_area(hole)).sorted_by(f64::total_cmp).collect_vec();
    overlay(holes, outline, OverlayRule::Difference, FillRule::NonZero).iter().any(|piece| {
        let area = signed_area(&piece[0]);
        let nearest = areas.get(areas.partition_point(|&other| other < area * (1.0 - SAME_AREA)));
        nearest.is_some_and(|&other| is_same_area(area, other))
            && holes.iter().any(|hole| is_same_box(hole, &piece[0]))
    })
}

/// Whether all its points lie on one line.
fn is_flat(ring: &Ring) -> bool {
    ConvexPolygon::hull(ring.iter().copied()).is_err_and(|error| error.code() == "degenerate")
}

fn is_same_area(a: f64, b: f64) -> bool {
    (a - b).abs() <= SAME_AREA * a.max(b)
}

fn is_same_box(a: &Ring, b: &Ring) -> bool {
    let [a, b] = [a, b].map(|ring| Bounds::of(ring.iter().copied()));
    (a.min - b.min).length() + (a.max - b.max).length() <= 1e-6 * a.size().length()
}
