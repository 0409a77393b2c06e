//! The merge tree: built bottom-up, and kept whole because it is also the range tree over keys.

use std::convert::Infallible;
use std::ops::Range;

use pc_geom::Ellipse;
#[cfg(feature = "parallel")]
use rayon::prelude::*;

use super::axis::Axis;
use super::ellipse_arcs::{EllipseArcs, error_bound};
use super::level::{Level, Span};
use crate::counts::Counts;

/// About a quarter of a millisecond of merging: enough to be worth handing to another thread.
const RUNS_PER_TASK: usize = 4096;

/// A node of the merge tree: the envelope of the ellipses from `index << height` on, up to `1 << height`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub(crate) height: usize,
    pub(crate) index: usize,
}

impl Node {
    /// The O(log m) nodes that together hold exactly the ellipses `keys` of `count`.
    #[inline]
    pub(crate) fn tiling(mut keys: Range<usize>, count: usize) -> impl Iterator<Item = Self> {
        // The last node of a level may be short, so all the keys take one node: the root.
        let end = if keys.end == count { count.next_power_of_two() } else { keys.end };
        std::iter::from_fn(move || {
            if keys.is_empty() {
                return None;
            }
            let height = (end - keys.start).ilog2().min(keys.start.trailing_zeros()) as usize;
            let index = keys.start >> height;
            keys.start += 1 << height;
            Some(Self { height, index })
        })
    }
}

/// The levels of the merge tree of some ellipses at `radius`, from the leaves up. `reach` bounds every query.
pub(super) fn build(
    ellipses: &[Ellipse],
    radius: f64,
    reach: f64,
    axis: &impl Axis,
    counts: &mut Counts,
) -> Vec<Level> {
    // Each ellipse is shrunk, so that a point outside it stays outside whatever rounding does to the arcs.
    let shrunk = |ellipse| EllipseArcs::new(ellipse, radius - error_bound(ellipse, radius, reach), reach);
    let curves: Vec<EllipseArcs> = ellipses.iter().map(shrunk).collect();
    let mut levels = vec![leaves(&curves, axis)];
    while let Some(top) = levels.last().filter(|top| top.nodes() > 1) {
        levels.push(merge(top, &curves, axis, counts));
    }
    levels
}

fn leaves(curves: &[EllipseArcs], axis: &impl Axis) -> Level {
    let span = |(owner, curve): (usize, &EllipseArcs)| {
        let Ok(span) = Span::of::<Infallible>(owner as u32, curve, axis, |length| Ok(length > curve.size()));
        span
    };
    Level::leaves(curves.iter().enumerate().map(span).collect())
}

/// The level above `children`, built on several threads if it is large.
fn merge(children: &Level, curves: &[EllipseArcs], axis: &impl Axis, counts: &mut Counts) -> Level {
    let parents = children.parents();
    let tasks = (children.run_count() / RUNS_PER_TASK).clamp(1, parents);
    let run_task = |task: usize| {
        let mut arc_pairs = 0;
        let part = children.merged(task * parents / tasks..(task + 1) * parents / tasks, |pair, next| {
            arc_pairs += 1;
            pair.merge(curves, axis, &mut |run| next.push(run));
        });
        (part, arc_pairs)
    };
    let (level, arc_pairs) = if tasks == 1 {
        run_task(0)
    } else {
        let tasks = 0..tasks;
        #[cfg(feature = "parallel")]
        let tasks = tasks.into_par_iter();
        let (parts, arc_pairs): (Vec<Level>, Vec<u64>) = tasks.map(run_task).unzip();
        (Level::concatenated(parts), arc_pairs.iter().sum())
    };
    counts.arc_pairs += arc_pairs;
    level
}
