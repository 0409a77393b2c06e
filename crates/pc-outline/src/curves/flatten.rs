//! Polygons in place of curves, wholly outside them or wholly inside.
//!
//! A curve is halved until its control points lie in a thin strip. Each piece then has the hull of those points
//! around it, and the polygon follows the side of the hull that is asked for. The flatteners of `kurbo` and `lyon` put
//! their vertices on the curve, which is inside a bulge but outside a hollow, so neither polygon would prove anything.

use itertools::Itertools;
use pc_geom::{Bounds, Point};

use super::bezier::Bezier;
use super::path::Path;
use crate::error::Error;
use crate::polygons::{MAX_VERTICES, Part, Ring};
use crate::rings::measures::{perimeter, signed_area};
use crate::rings::overlay::{area, is_tractable, positive, validate};

/// The tolerance of a [coarse line](Path::coarse), relative to its size.
pub(crate) const COARSE_TOLERANCE: f64 = 5e-4;

/// A path cut into flat pieces.
pub(super) struct Pieces {
    origin: Point,
    start: Point,
    /// Each piece is relative to the origin, and comes with its end in the path's own coordinates.
    pieces: Vec<(Bezier, Point)>,
    /// The error that rounding can make in one of their points.
    rounding: f64,
}

impl Pieces {
    /// Each piece lies within `tolerance` of its chord. They are taken from `budget`.
    pub(super) fn new(path: &Path, tolerance: f64, budget: &mut usize) -> Result<Self, Error> {
        Self::about(path.start(), path.rounding(), path, tolerance, budget)
    }

    /// The same for a path whose curves are near `origin`, and may be off by `rounding`.
    pub(super) fn about(
        origin: Point,
        rounding: f64,
        path: &Path,
        tolerance: f64,
        budget: &mut usize,
    ) -> Result<Self, Error> {
        let mut pieces = Vec::new();
        let is_flat = |curve: &Bezier| curve.is_straight() || curve.is_flat(tolerance.max(rounding));
        path.for_each_piece(origin, is_flat, |curve, end| {
            let past_limit = || Error::TooLarge(MAX_VERTICES / 10, "pieces of curves");
            *budget = budget.checked_sub(1).ok_or_else(past_limit)?;
            pieces.push((curve, end));
            Ok(())
        })?;
        Ok(Self { origin, start: path.start(), pieces, rounding })
    }

    /// The line through the ends of the pieces.
    pub(super) fn chords(&self) -> Vec<Point> {
        std::iter::once(self.start).chain(self.pieces.iter().map(|&(_, end)| end)).collect()
    }

    /// A line with the same ends that never strays to the right of the path if `side` is 1, or to its left if it is -1.
    pub(super) fn beside(&self, side: f64) -> Vec<Point> {
        let mut line = vec![self.start];
        let mut follows_corner = false;
        for (curve, end) in &self.pieces {
            let corners = curve.hull_corners(side, self.rounding);
            let next = corners.first().map_or(*end, |&corner| self.origin + corner);
            if let [.., before, joint] = line[..]
                && (follows_corner || !corners.is_empty())
                && self.is_between(before, joint, next)
            {
                line.pop();
            }
            follows_corner = !corners.is_empty();
            line.extend(corners.into_iter().map(|corner| self.origin + corner).chain([*end]));
        }
        line
    }

    /// The ring [beside](Self::beside) a closed path.
    pub(super) fn ring_beside(&self, side: f64) -> Ring {
        let mut ring = self.beside(side);
        let has_corner = |piece: Option<&(Bezier, Point)>| {
            piece.is_some_and(|(curve, _)| !curve.hull_corners(side, self.rounding).is_empty())
        };
        if let [start, next, .., before, end] = ring[..]
            && start == end
        {
            ring.pop();
            if (has_corner(self.pieces.first()) || has_corner(self.pieces.last()))
                && self.is_between(before, start, next)
            {
                ring.remove(0);
            }
        }
        ring
    }

    /// Where two tangents meet in line there is no corner, and rounding could make a reflex vertex of the joint.
    fn is_between(&self, before: Point, joint: Point, after: Point) -> bool {
        let (a, b) = (joint - before, after - joint);
        a.dot(b) > 0.0 && a.cross(b).abs() <= self.rounding * (a + b).length()
    }
}

impl Path {
    /// The error that rounding can make in a point of one of its pieces.
    pub(super) fn rounding(&self) -> f64 {
        4.0 * f64::EPSILON * (self.start().length() + 16.0 * self.size())
    }

    /// A coarse line along it, which is enough to tell where it lies.
    pub(crate) fn coarse(&self) -> Result<Vec<Point>, Error> {
        if self.is_straight() {
            return Ok(self.points().collect());
        }
        Ok(Pieces::new(self, COARSE_TOLERANCE * self.size(), &mut budget())?.chords())
    }

    /// The greatest distance that is `tolerance` times the longer side of its bounding box.
    pub(crate) fn absolute(&self, tolerance: f64) -> Result<f64, Error> {
        let size = Bounds::of(self.coarse()?).size();
        Ok(tolerance * size.x.max(size.y))
    }
}

/// How many pieces the curves of one geometry may have.
pub(super) fn budget() -> usize {
    MAX_VERTICES / 10
}

/// The polygons on one side of an outline with holes.
pub(super) struct Flat {
    pub parts: Vec<Part>,
    /// Whether its rings crossed, so that something may have been cut away.
    pub has_crossed: bool,
}

/// Polygons that hold an outline with holes, and polygons that it holds, each within `tolerance` of its size.
pub(super) fn outward_and_inward(
    rings: &[Path],
    tolerance: f64,
    budget: &mut usize,
) -> Result<[Flat; 2], Error> {
    let Some(outer) = rings.first().filter(|outer| !outer.is_empty()) else {
        let part: Part = rings.iter().map(|ring| ring.points().collect()).collect();
        return Ok([part.clone(), part].map(|part| Flat { parts: vec![part], has_crossed: false }));
    };
    let distance = outer.absolute(tolerance)?;
    let (mut outward, mut inward, mut windings) = (Part::new(), Part::new(), Vec::new());
    for (index, ring) in rings.iter().enumerate().filter(|(_, ring)| !ring.is_empty()) {
        let pieces = Pieces::new(ring, distance, budget)?;
        // The material is on the left of an outline that runs counter-clockwise, and of a hole that does not.
        let material = if (signed_area(&pieces.chords()) > 0.0) == (index == 0) { 1.0 } else { -1.0 };
        outward.push(pieces.ring_beside(-material));
        inward.push(pieces.ring_beside(material));
        windings.push(material);
    }
    Ok([outward, inward].map(|part| uncrossed(part, &windings, distance)))
}

/// Curves that touch, as at the tip of a crescent, may cross once each has moved by `distance`. Such slivers are
/// cut away. A larger crossing is the drawing's own, and is left for validation to report.
fn uncrossed(part: Part, windings: &[f64], distance: f64) -> Flat {
    let whole = vec![part];
    let has_crossed = validate(&whole).is_err();
    if !has_crossed || !is_tractable(&whole[0]) {
        return Flat { parts: whole, has_crossed };
    }
    let wind = |(ring, &winding): (&Ring, &f64)| {
        if winding > 0.0 { ring.clone() } else { ring.iter().rev().copied().collect() }
    };
    let rings = whole[0].iter().zip(windings).map(wind).collect_vec();
    let parts = positive(&rings);
    let before: f64 = rings.iter().map(|ring| signed_area(ring)).sum();
    let is_slight = !parts.is_empty() && (area(&parts) - before).abs() <= distance * perimeter(&rings[0]);
    Flat { parts: if is_slight { parts } else { whole }, has_crossed }
}
