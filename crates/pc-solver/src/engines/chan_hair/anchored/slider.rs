//! One anchor and one slider, and the copies in which each is at a given place.

use crate::engines::chan_hair::line::ParametricLine;
use crate::engines::chan_hair::problem::{Base, Case, Follower, Problem, times};
use crate::engines::chan_hair::subproblem::Subproblem;
use crate::model::Count;

/// An anchor and a slider among the shape's vertices, with the others as their followers.
///
/// A copy with given contacts could be found from either of two sliders, or of two anchors, so each is given to one.
#[derive(Debug)]
pub(crate) struct Slider {
    pub(crate) base: Base,
    /// The followers that are nearer to the anchor than the slider come first.
    pub(crate) followers: Vec<Follower>,
    /// How many of the followers may make the third contact. A farther one is itself the slider for such a copy.
    pub(crate) touching: usize,
    /// Whether to look for the slider in a corner. If not, that is done with the anchor and the slider swapped.
    pub(crate) seeks_corners: bool,
    /// The greatest amplification of any follower.
    pub(crate) amplification: f64,
}

impl Slider {
    /// The part that these two vertices have in the search for one `case`, or for both anchored cases.
    pub(crate) fn new(problem: &Problem, case: Option<Case>, anchor: usize, slider: usize) -> Self {
        let nearer = |anchor, slider| {
            let others = (0..problem.shape.len()).filter(|&vertex| vertex != anchor);
            others.filter(|&vertex| problem.is_nearer(anchor, vertex, slider)).count()
        };
        let mut followers = problem.followers(anchor, slider);
        followers.sort_by_key(|follower| !problem.is_nearer(anchor, follower.vertex, slider));
        let [ours, theirs] = [nearer(anchor, slider), nearer(slider, anchor)];
        Self {
            base: problem.base(anchor, slider),
            touching: if case == Some(Case::TwoContacts) { 0 } else { ours },
            // Of the two ways round, prefer one that must be searched for a third contact anyway.
            seeks_corners: case != Some(Case::ThreeContacts) && (ours, anchor) > (theirs, slider),
            amplification: followers.iter().map(|follower| follower.amplification).fold(1.0, f64::max),
            followers,
        }
    }

    /// Offers both ends of the feasible part of one side, for one anchor. **Takes** O(k log n) time.
    pub(crate) fn slide(&self, sub: &mut Subproblem, anchor: usize, side: usize) {
        let (problem, perimeter) = (sub.problem, &sub.problem.perimeter);
        sub.work.charge(Count::Slides, 6 + 6 * self.followers.len());
        let (anchor, side) = (perimeter.vertex(anchor), perimeter.side(side));
        let feasible = self.followers.iter().try_fold(0.0..=side.length, |range, follower| {
            let velocity = times(follower.second, side.direction);
            let path = ParametricLine { origin: follower.at(anchor, side.start), velocity };
            path.clip(range, perimeter, follower.growth, 0.5 * problem.tolerance(follower.amplification))
        });
        for t in feasible.into_iter().flat_map(|range| [*range.start(), *range.end()]) {
            if sub.wants(if t == 0.0 || t == side.length { Case::TwoContacts } else { Case::ThreeContacts }) {
                sub.offer(self.base.similarity(anchor, side.at(t)));
            }
        }
    }
}
