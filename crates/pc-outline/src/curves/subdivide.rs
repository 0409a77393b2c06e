//! The same curves in more pieces, for work that needs short ones.

use pc_geom::{Bounds, Point};

use super::bezier::Bezier;
use super::path::Path;
use crate::error::Error;
use crate::polygons::MAX_VERTICES;

/// A piece this many halvings deep is smaller than doubles can tell from a point.
pub(super) const DEEPEST: u8 = 48;

impl Path {
    /// Calls `take` with each piece and its end, after halving the segments until `is_done` holds. The pieces are
    /// relative to `origin`, so that map coordinates cost no digits. The path's own vertices are kept bit for bit.
    pub(super) fn for_each_piece(
        &self,
        origin: Point,
        is_done: impl Fn(&Bezier) -> bool,
        mut take: impl FnMut(Bezier, Point) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut segment, mut stack) = (Vec::new(), Vec::new());
        for node in &self.nodes {
            segment.push((node.point - origin, node.weight.unwrap_or(1.0)));
            if node.weight.is_some() || segment.len() == 1 {
                continue;
            }
            stack.push((Bezier(std::mem::replace(&mut segment, vec![(node.point - origin, 1.0)])), 0));
            while let Some((curve, depth)) = stack.pop() {
                if depth == DEEPEST || is_done(&curve) {
                    let end = if stack.is_empty() { node.point } else { origin + curve.end() };
                    take(curve, end)?;
                } else {
                    stack.extend(curve.halves().into_iter().rev().map(|half| (half, depth + 1)));
                }
            }
        }
        Ok(())
    }

    /// The same path in pieces whose control points span no more than `longest`.
    ///
    /// # Errors
    /// If that takes more than [`MAX_VERTICES`].
    pub fn divided(&self, longest: f64) -> Result<Self, Error> {
        self.rebuilt(self.start(), |piece| piece.bounds().size().length() <= longest, |_| true)
    }

    /// A path that is the same within `window`, and encloses the same there. Elsewhere chords stand for its curves.
    pub(super) fn within(&self, window: Bounds) -> Result<Self, Error> {
        let (origin, half) = (window.centre(), window.size() / 2.0);
        let is_near = |piece: &Bezier| {
            let gap = piece.bounds().gap_to(Point::ORIGIN).abs();
            !piece.is_straight() && gap.x <= half.x && gap.y <= half.y
        };
        let is_small = |piece: &Bezier| piece.bounds().size().length() <= half.length();
        self.rebuilt(origin, |piece| !is_near(piece) || is_small(piece), is_near)
    }

    fn rebuilt(
        &self,
        origin: Point,
        is_done: impl Fn(&Bezier) -> bool,
        stays_curved: impl Fn(&Bezier) -> bool,
    ) -> Result<Self, Error> {
        let mut path = Self::through(self.points().take(1));
        self.for_each_piece(origin, is_done, |piece, end| {
            let controls = piece.controls().filter(|_| stays_curved(&piece));
            path.rational_to(controls.map(|(point, weight)| (origin + point, weight)), end);
            (path.len() <= MAX_VERTICES).then_some(()).ok_or(Error::TooLarge(MAX_VERTICES, "vertices"))
        })?;
        Ok(path)
    }

    /// The greatest `direction · (p - origin)` of any of its points p, or `least` if that is more. It is right to
    /// within `error`.
    pub(super) fn reach(&self, origin: Point, direction: Point, least: f64, error: f64) -> f64 {
        let vertices = self.nodes.iter().filter(|node| node.weight.is_none());
        let reach = std::cell::Cell::new(
            vertices.map(|node| direction.dot(node.point - origin)).fold(least, f64::max),
        );
        let is_settled = |piece: &Bezier| {
            reach.set(reach.get().max(direction.dot(piece.end())));
            piece.controls().all(|(control, _)| direction.dot(control) <= reach.get() + error)
        };
        _ = self.for_each_piece(origin, is_settled, |_, _| Ok(()));
        reach.get()
    }
}
