//! The envelope as arcs that can be drawn.

use std::ops::Range;

use pc_geom::Point;

use super::axis::{Axis, Grid};
use super::level::Level;
use super::oval::{Oval, Side};
use super::tree::Tree;
use crate::bisect::first_where;

/// A piece of one ellipse on the boundary of an [`Envelope`](crate::Envelope).
#[derive(Clone, Copy, Debug)]
pub struct BoundaryArc {
    /// The number of the ellipse.
    pub key: usize,
    /// The side of the intersection that the arc bounds.
    pub side: Side,
    /// The x at which it starts.
    pub left: f64,
    /// The x at which it ends.
    pub right: f64,
    oval: Oval,
}

impl BoundaryArc {
    /// The arc's point at `x`, from `left` to `right`. Where strips leave the shape open, its y is huge.
    pub fn point_at(&self, x: f64) -> Point {
        Point::new(x, self.side.sign() * self.oval.height(self.side, x))
    }
}

pub(super) fn arcs(tree: &Tree, grid: Grid) -> Vec<BoundaryArc> {
    let Some(root) = tree.root() else { return Vec::new() };
    let oval = |owner: u32| Oval::new(&tree.ellipses()[owner as usize], tree.radius(), tree.reach());
    let inhabited = inhabited_ticks(root, grid, oval);
    let mut arcs = Vec::new();
    for side in Side::BOTH {
        let mut start = inhabited.start;
        for run in root.runs(0, side) {
            let end = inhabited.end.min(run.end);
            if start < end {
                let (left, right) = (grid.x(start), grid.x(end - 1));
                arcs.push(BoundaryArc { key: run.owner as usize, side, left, right, oval: oval(run.owner) });
                start = end;
            }
        }
    }
    arcs
}

/// The ticks at which the upper boundary is not under the lower. The gap between the two is concave.
fn inhabited_ticks(root: &Level, grid: Grid, oval: impl Fn(u32) -> Oval) -> Range<u64> {
    let span = root.span(0);
    if span.start >= span.end {
        return 0..0;
    }
    let both_sides = |measure: fn(&Oval, Side, f64) -> f64, tick| {
        let [upper, lower] = root.owners(0, tick).map(&oval);
        measure(&upper, Side::Upper, grid.x(tick)) + measure(&lower, Side::Lower, grid.x(tick))
    };
    let past_widest = first_where(span.start..span.end, |tick| both_sides(Oval::slope, tick) < 0.0);
    let inhabited = |tick| both_sides(Oval::height, tick) >= 0.0;
    first_where(span.start..past_widest, inhabited)..first_where(past_widest..span.end, |tick| {
        !inhabited(tick)
    })
}
