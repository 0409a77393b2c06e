//! The rows of the 4-contact enumeration.
//!
//! The paper perturbs its input to break ties, which would change the count. Here a 4-contact copy is *basic* if its
//! contacts fix it, or else lies in a *family*, a segment of copies along which four vertices each keep a side. A row
//! is a family's midpoint, or a basic copy that ends no family.

use itertools::Itertools;
use pc_geom::{Point, Side};

use super::enumeration::for_each_segment;
use super::segment::CopySegment;
use crate::engines::chan_hair::line::{ParametricLine, clip_linear};
use crate::engines::chan_hair::problem::{Problem, Similarity};
use crate::engines::chan_hair::scheduler::Scheduler;
use crate::engines::chan_hair::subproblem::Subproblem;
use crate::model::{AngleInterval, Count};

/// A copy is stored, sorted and compared.
const PLACEMENT_STEPS: usize = 300;

/// What counts as touching and as equal, in units of about the container's size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tolerances {
    /// A vertex this near a side touches it.
    pub(crate) touching: f64,
    /// Copies this near each other are one. A vertex that leaves its side at a lesser rate stays on it.
    pub(crate) same: f64,
}

impl Tolerances {
    /// An empty listing, for polygons whose own coordinates are rounded by `noise`.
    pub(crate) fn new(noise: f64) -> Self {
        Self { touching: (4.0 * noise).max(1e-12), same: (400.0 * noise).max(1e-9) }
    }
}

/// Each copy with four contacts and an allowed rotation, once, and whether it stands for a family.
pub(crate) fn rows(scheduler: &mut Scheduler, tolerances: Tolerances) -> Vec<(Similarity, bool)> {
    let (problem, same) = (scheduler.problem, tolerances.same);
    // Where many vertices touch at once, every triangle of them finds the same copy. So repeats are dropped as they
    // come, and memory follows the length of the list.
    let collect = |sub: &mut Subproblem, segment: &CopySegment, found: &mut Found| {
        for_each_placement(sub.problem, segment, same, |ends| {
            sub.work.add(Count::Steps, PLACEMENT_STEPS);
            found.push(ends, same);
        });
    };
    let mut all = Found::default();
    let merge = |found: Found| found.segments.into_iter().for_each(|ends| all.push(ends, same));
    for_each_segment(scheduler, tolerances.touching, collect, merge);

    let parts = all.segments.into_iter().flat_map(|ends| allowed_parts(problem, ends, same));
    let (families, points): (Vec<_>, Vec<_>) = parts.partition(|[from, to]| distance(from, to) > 10.0 * same);
    let ends = Distinct::new(families.concat(), same);
    let singles =
        points.iter().map(middle).filter(|copy| copy.z.length() > 10.0 * same && !ends.contains(copy));
    let labelled =
        |copies, is_family| Distinct::new(copies, same).copies.into_iter().map(move |copy| (copy, is_family));
    labelled(singles.collect(), false).chain(labelled(families.iter().map(middle).collect(), true)).collect()
}

/// Offers every basic copy. The scale is convex along a family, so those include its largest.
pub(crate) fn search(scheduler: &mut Scheduler, tolerances: Tolerances) {
    let offer = |sub: &mut Subproblem, segment: &CopySegment, (): &mut ()| {
        for_each_placement(sub.problem, segment, tolerances.same, |[from, to]| {
            if from == to {
                sub.offer(from);
            }
        });
    };
    for_each_segment(scheduler, tolerances.touching, offer, drop);
}

/// Gives `take` the ends of the family that a segment is, if it is one, and then each copy at its ends that has a fourth
/// contact, as a family of no length.
fn for_each_placement(
    problem: &Problem,
    segment: &CopySegment,
    same: f64,
    mut take: impl FnMut([Similarity; 2]),
) {
    let (perimeter, [start, end]) = (&problem.perimeter, segment.ends());
    let paths = segment.other_vertices(problem).map(|&vertex| segment.path(vertex));
    let rate = |side: &Side, path: &ParametricLine| side.direction.cross(path.velocity);
    let keeps_a_side = |path: ParametricLine| {
        let middle = path.at(start.midpoint(end));
        let side = perimeter.side(perimeter.facing(middle));
        side.depth(middle, 1.0) <= segment.slack && rate(side, &path).abs() < same
    };
    let is_family =
        distance(&segment.at(start), &segment.at(end)) > 10.0 * same && paths.clone().any(keeps_a_side);
    if is_family {
        take([segment.at(start), segment.at(end)]);
    }
    let (speed, mut last) = (distance(&segment.at(0.0), &segment.at(1.0)), f64::INFINITY);
    for (time, path) in [start, end].into_iter().cartesian_product(paths) {
        let facing = perimeter.facing(path.at(time)) + perimeter.side_count();
        let reach = segment.slack * (1.0 + 4.0 * path.velocity.length());
        let near = (facing - 1..=facing + 1).map(|side| perimeter.side(side));
        for side in near.filter(|side| side.depth(path.at(time), 1.0) <= reach) {
            // Go to where it touches exactly. An end is never skipped for a slow rate: that loses copies.
            let stays = rate(side, &path).abs() < if is_family { same } else { 1e-13 };
            let time = if stays {
                time
            } else {
                (-side.depth(path.origin, 1.0) / rate(side, &path)).clamp(start, end)
            };
            if (time - last).abs() * speed >= 0.1 * same {
                last = time;
                take([segment.at(time); 2]);
            }
        }
    }
}

/// Families and basic copies, each by its two ends. At most half are repeats, once there are more than a few.
#[derive(Debug, Default)]
struct Found {
    segments: Vec<[Similarity; 2]>,
    /// How many there were when repeats were last dropped.
    distinct: usize,
}

impl Found {
    fn push(&mut self, ends: [Similarity; 2], same: f64) {
        self.segments.push(ends);
        if self.segments.len() >= 2 * self.distinct + 64 {
            let is_near = |a: &Similarity, b: &Similarity| distance(a, b) < same;
            drop_repeats(&mut self.segments, same, middle, |[a, b], [c, d]| {
                (is_near(a, c) && is_near(b, d)) || (is_near(a, d) && is_near(b, c))
            });
            self.distinct = self.segments.len();
        }
    }
}

/// The parts of a segment of copies that have allowed rotations. The rotation is monotone along it.
fn allowed_parts(problem: &Problem, [from, to]: [Similarity; 2], same: f64) -> Vec<[Similarity; 2]> {
    let Some(intervals) = problem.intervals else { return vec![[from, to]] };
    let within = |interval: &AngleInterval| {
        let clip = |times, inward: &Point| {
            let (value, rate) = (inward.dot(from.z), inward.dot(to.z - from.z));
            // Along the edge of an interval, the rate is noise.
            let rate = if rate.abs() < same { 0.0 } else { rate };
            clip_linear(times, value, rate, [-0.01 * same, f64::INFINITY])
        };
        interval.half_planes().iter().try_fold(0.0..=1.0, clip).map(std::ops::RangeInclusive::into_inner)
    };
    let parts = intervals.iter().filter_map(within).sorted_by(|a, b| a.0.total_cmp(&b.0));
    let merged = parts.coalesce(|a, b| if b.0 <= a.1 { Ok((a.0, a.1.max(b.1))) } else { Err((a, b)) });
    merged.map(|(start, end)| [start, end].map(|share| between(&from, &to, share))).collect()
}

fn between(from: &Similarity, to: &Similarity, share: f64) -> Similarity {
    Similarity { z: from.z + (to.z - from.z) * share, w: from.w + (to.w - from.w) * share }
}

fn middle([from, to]: &[Similarity; 2]) -> Similarity {
    between(from, to, 0.5)
}

/// A coordinate along an axis that no symmetry is likely to share. It changes by no more than the [`distance`].
fn position(copy: &Similarity) -> f64 {
    copy.z.dot(Point::new(0.83, 0.55)) + copy.w.dot(Point::new(0.37, 0.61))
}

/// Sorts `items` by the position of their `centre`, and drops each that equals one before it.
/// The centres of equal items must be within `same`.
fn drop_repeats<T: Copy>(
    items: &mut Vec<T>,
    same: f64,
    centre: impl Fn(&T) -> Similarity,
    are_equal: impl Fn(&T, &T) -> bool,
) {
    let at = |item: &T| position(&centre(item));
    items.sort_by(|a, b| at(a).total_cmp(&at(b)));
    let mut kept = 0;
    for index in 0..items.len() {
        let item = items[index];
        let mut near = items[..kept].iter().rev().take_while(|other| at(&item) - at(other) <= same);
        if !near.any(|other| are_equal(other, &item)) {
            items[kept] = item;
            kept += 1;
        }
    }
    items.truncate(kept);
}

fn distance(a: &Similarity, b: &Similarity) -> f64 {
    (a.z - b.z).length() + (a.w - b.w).length()
}

/// Copies of which no two are within a distance, sorted by [`position`].
struct Distinct {
    copies: Vec<Similarity>,
    same: f64,
}

impl Distinct {
    fn new(mut copies: Vec<Similarity>, same: f64) -> Self {
        drop_repeats(&mut copies, same, |&copy| copy, |a, b| distance(a, b) < same);
        Self { copies, same }
    }

    fn contains(&self, copy: &Similarity) -> bool {
        let ours = position(copy);
        let first = self.copies.partition_point(|kept| position(kept) < ours - self.same);
        let mut near = self.copies[first..].iter().take_while(|kept| position(kept) <= ours + self.same);
        near.any(|kept| distance(kept, copy) < self.same)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_follows_the_distinct_copies_and_not_their_repeats() {
        let (mut found, copy) =
            (Found::default(), |x: f64| Similarity { z: Point::new(x, 1.0), w: Point::ORIGIN });
        for index in 0..100_000 {
            let x = f64::from(index % 50) + 1e-15 * f64::from(index % 7);
            found
                .push(if index % 3 == 0 { [copy(x), copy(x + 0.5)] } else { [copy(x + 0.5), copy(x)] }, 1e-9);
        }
        assert_eq!(found.distinct, 50);
        assert!(found.segments.capacity() <= 256);
    }
}
