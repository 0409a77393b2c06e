//! The merge tree: built bottom-up, and kept whole because it is also the range tree over keys.

use std::convert::Infallible;
use std::ops::Range;

use pc_geom::{Ellipse, Point};
use rayon::prelude::*;

use super::Hit;
use super::axis::Axis;
use super::level::{Level, Span};
use super::oval::{LARGEST_VALUE, Oval, SMALLEST_REACH, pad};
use crate::counts::Counts;
use crate::error::Error;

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

/// The envelopes of all aligned groups of ellipses, on some axis.
#[derive(Clone, Debug)]
pub(crate) struct Tree {
    ellipses: Vec<Ellipse>,
    radius: f64,
    reach: f64,
    levels: Vec<Level>,
}

impl Tree {
    /// Requires an axis with a tick, and a reach that bounds both coordinates of every query.
    pub(crate) fn new(
        ellipses: Vec<Ellipse>,
        radius: f64,
        reach: f64,
        axis: &(impl Axis + ?Sized),
        counts: &mut Counts,
    ) -> Self {
        let (radius, reach) = (radius.clamp(-1.0, LARGEST_VALUE), reach.max(SMALLEST_REACH));
        counts.envelopes += 1;
        counts.enveloped += ellipses.len() as u64;
        let ovals = ovals(&ellipses, radius, reach);
        let mut levels = vec![leaves(&ovals, axis)];
        while let Some(top) = levels.last().filter(|top| top.nodes() > 1) {
            levels.push(merge(top, &ovals, axis, counts));
        }
        Self { ellipses, radius, reach, levels }
    }

    pub(crate) fn ellipses(&self) -> &[Ellipse] {
        &self.ellipses
    }

    pub(crate) fn radius(&self) -> f64 {
        self.radius
    }

    pub(crate) fn reach(&self) -> f64 {
        self.reach
    }

    /// The level whose only node is the envelope of all the ellipses, if there are any.
    pub(crate) fn root(&self) -> Option<&Level> {
        self.levels.last().filter(|top| top.nodes() == 1)
    }

    /// Some ellipse among `keys` whose value at `point` is above the radius. `tick` stands for the point's x.
    #[inline]
    pub(crate) fn find(
        &self,
        point: Point,
        tick: u64,
        keys: Range<usize>,
        counts: &mut Counts,
    ) -> Option<Hit> {
        counts.queries += 1;
        Node::tiling(keys, self.ellipses.len()).find_map(|node| self.find_in(node, point, tick, counts))
    }

    fn find_in(&self, node: Node, point: Point, tick: u64, counts: &mut Counts) -> Option<Hit> {
        counts.nodes_visited += 1;
        let owners = self.levels[node.height].owners(node.index, tick);
        let [a, b] = owners
            .map(|owner| Hit { key: owner as usize, value: self.ellipses[owner as usize].value(point) });
        let higher = if b.value > a.value { b } else { a };
        if higher.value > self.radius {
            return Some(higher);
        }
        if node.height == 0 || (self.is_well_inside(a) && self.is_well_inside(b)) {
            return None;
        }
        // So near an owner's rim, rounding may have put that owner in front of the ellipse we look for.
        let height = node.height - 1;
        let mut children = 2 * node.index..self.levels[height].nodes().min(2 * node.index + 2);
        children.find_map(|index| self.find_in(Node { height, index }, point, tick, counts))
    }

    /// Whether the point is inside the shrunken ellipse that the envelope was built of, beyond doubt.
    #[inline]
    fn is_well_inside(&self, owner: Hit) -> bool {
        owner.value <= self.radius - 2.0 * pad(&self.ellipses[owner.key], self.radius, self.reach)
    }

    pub(crate) fn check_invariants(&self) -> Result<(), Error> {
        self.levels.windows(2).try_for_each(|pair| pair[1].check_against(&pair[0]))
    }
}

/// Each ellipse, shrunk so that a point outside it stays outside whatever rounding does to the arcs.
fn ovals(ellipses: &[Ellipse], radius: f64, reach: f64) -> Vec<Oval> {
    let shrunk = |ellipse| Oval::new(ellipse, radius - pad(ellipse, radius, reach), reach);
    ellipses.iter().map(shrunk).collect()
}

fn leaves(ovals: &[Oval], axis: &(impl Axis + ?Sized)) -> Level {
    let span = |(owner, oval): (usize, &Oval)| {
        let Ok(span) = Span::of::<Infallible>(owner as u32, oval, axis, |length| Ok(length > oval.size()));
        span
    };
    Level::leaves(ovals.iter().enumerate().map(span).collect())
}

/// The level above `children`, built on several threads if it is large.
fn merge(children: &Level, ovals: &[Oval], axis: &(impl Axis + ?Sized), counts: &mut Counts) -> Level {
    let parents = children.parents();
    let tasks = (children.run_count() / RUNS_PER_TASK).clamp(1, parents);
    let run_task = |task: usize| {
        let mut duels = 0;
        let part = children.merged(task * parents / tasks..(task + 1) * parents / tasks, |duel, next| {
            duels += 1;
            duel.fight(ovals, axis, &mut |run| next.push(run));
        });
        (part, duels)
    };
    let (level, duels) = if tasks == 1 {
        run_task(0)
    } else {
        let (parts, duels): (Vec<Level>, Vec<u64>) = (0..tasks).into_par_iter().map(run_task).unzip();
        (Level::concatenated(parts), duels.iter().sum())
    };
    counts.duels += duels;
    level
}
