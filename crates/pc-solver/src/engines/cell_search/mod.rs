//! The engine for a convex shape in any container: a branch and bound over poses.
//!
//! A *cell* is a box of positions for the shape's centroid and a range of angles. It carries a scale that none of its
//! poses exceeds, and the nodes of the boundary tree that can still matter to it. The search takes the cell of
//! greatest bound, halves it, and bounds each half ([`bound`]). A cell is done when its bound is no more than the
//! *cutoff*: the scale that a copy must beat to be of interest.
//!
//! Everything here rests on the shape being convex, so that a copy which fits still fits when shrunk.

mod bound;
mod branching;
mod cell;
mod context;
mod edge_constraints;
mod fan;
mod fat_segments;
mod gauge;
mod lp;
mod scale_at;
mod support_constraints;
#[cfg(test)]
mod tests;
mod vertex_constraints;

use std::ops::Range;

use pc_geom::{Angle, Bounds, Point};

pub(crate) use gauge::Gauge;

use self::branching::CellBranching;
use self::cell::Cell;
use crate::branch_bound::Queue;
use crate::engines::contract::{Engine, Goal, Incumbent, Pose};
use crate::model::{AngleInterval, BoundaryTree, ContainerPart, EPS, Error, Work};

/// Every obstacle is taken to be this much farther off than it is, in local units. That covers the rounding of
/// a point into a cell's frame and of the few sums that follow, for coordinates of at most 4.
const PAD: f64 = 24.0 * EPS;

/// The cell search for one shape in one part. All lengths are in the part's local units.
#[derive(Debug)]
pub(crate) struct CellSearch<'a> {
    tree: &'a BoundaryTree,
    gauge: &'a Gauge,
    may_lack_room: bool,
    bounds: Bounds,
    /// The radius of the least circle that the world's coordinates can resolve.
    least_radius: f64,
}

impl<'a> CellSearch<'a> {
    pub(crate) fn new(part: &ContainerPart<'a>, gauge: &'a Gauge) -> Result<Self, Error> {
        let (frame, Bounds { min, max }) = (part.frame, part.bounds());
        let tree = part.tree()?;
        Ok(Self {
            tree,
            gauge,
            may_lack_room: part.may_lack_room(),
            bounds: Bounds { min: frame.to_local(min), max: frame.to_local(max) },
            least_radius: 4.0 * (PAD + tree.resolution) + part.rounding() / frame.unit(),
        })
    }

    /// A smaller copy is too narrow to be placed.
    fn least_scale(&self) -> f64 {
        self.least_radius / self.gauge.inradius()
    }

    /// Whether margins and obstacles are proved to leave no room for a square `factor` times as wide as the least copy.
    pub(crate) fn lacks_room(part: &ContainerPart, factor: f64, work: &mut Work) -> Result<bool, Error> {
        if has_ample_room(part)? {
            return Ok(false);
        }
        let square = Gauge::square();
        let mut search = CellSearch::new(part, &square)?;
        search.least_radius *= factor;
        Ok(search.find_room(Goal { enough: 0.0, ..Goal::largest(0.0) }, work).is_err() && !work.ran_out)
    }

    /// A point that keeps the margin with room to spare, or else a bound on the scale.
    ///
    /// With no room, a relative gap never closes and every rotation of a thin shape would be searched to the end.
    /// But whether there is any room does not depend on the shape, so an axis-aligned square settles it.
    fn find_room(&self, goal: Goal, work: &mut Work) -> Result<Point, f64> {
        let square = Gauge::square();
        let (search, aligned) =
            (CellSearch { gauge: &square, ..*self }, [AngleInterval::single(Angle::ZERO)]);
        let mut incumbent = Incumbent::new(goal, 0.0);
        let bound =
            CellBranching::new(&search, &aligned, &mut incumbent, work).branch_and_bound(Queue::default());
        incumbent.best().map(|pose| pose.pivot).ok_or(bound * square.radius / self.gauge.inradius())
    }

    /// Looks for an unrotated copy that ties with one at a quarter turn, as it does in many a drawing.
    fn prefer_unrotated(&self, intervals: &[AngleInterval], incumbent: &mut Incumbent, work: &mut Work) {
        let is_rotated =
            incumbent.best().is_some_and(|best| best.angle.is_quarter_turn() && best.angle != Angle::ZERO);
        if is_rotated
            && intervals.iter().any(|interval| [interval.start, interval.end].contains(&Angle::ZERO))
        {
            let (aligned, tie) = (
                [AngleInterval::single(Angle::ZERO)],
                incumbent.best_scale() * (1.0 - incumbent.goal().tie()),
            );
            let mut unrotated = Incumbent::new(Goal { least: tie, enough: tie, ..incumbent.goal() }, 0.0);
            // It is a nicety, so it may cost no more than the search did, and cannot leave the answer open.
            work.with_allowance(work.steps(), |work| {
                let mut run = CellBranching::new(self, &aligned, &mut unrotated, work);
                run.branch_and_bound(Queue::default());
                run.polish();
            });
            unrotated.best().into_iter().for_each(|pose| incumbent.offer(pose));
        }
    }

    /// The largest copy about `centre` at `angle`, cut down to the `wanted` scales, unless it is below them.
    fn pose_at(&self, centre: Point, angle: Angle, wanted: Range<f64>, work: &mut Work) -> Option<Pose> {
        let wanted = wanted.start.max(self.least_scale())..wanted.end;
        let scale = self.scale_at(centre, angle, &[BoundaryTree::ROOT], wanted, work)?;
        Some(Pose { scale, angle, pivot: centre, offset: -angle.rotate(self.gauge.centre), holds_hull: true })
    }

    /// The scale at or below which a cell is done. Bounds are padded, so it must keep clear of the best scale.
    fn cutoff(&self, incumbent: &Incumbent) -> f64 {
        incumbent
            .cutoff()
            .max(incumbent.best_scale() + 1.25 * (PAD + 2.0 * self.tree.resolution) / self.gauge.inradius())
            .max(self.least_scale())
    }

    /// The cell of every pose at the rotations of one interval.
    fn whole_cell(&self, index: usize, interval: &AngleInterval) -> Cell {
        let rotations = [interval.start.direction(), interval.end.direction()];
        let bound = self.bounds.size().length() / (self.gauge.radius + self.gauge.inradius());
        Cell::around(self.bounds, rotations, self.gauge, index, bound * (1.0 + 1e-9))
    }
}

/// Whether one of a few points of the hull keeps every margin by far more than rounding. In most parts one does, and to
/// try them costs less than one cell.
fn has_ample_room(part: &ContainerPart) -> Result<bool, Error> {
    let (tree, hull) = (part.tree()?, part.hull()?);
    let (middle, ample) =
        (hull.centroid(), 1e-6 + 1e4 * (tree.resolution + part.rounding() / part.frame.unit()));
    let corners = hull.vertices().iter().step_by(hull.vertices().len().div_ceil(8));
    let mut points = std::iter::once(middle).chain(corners.map(|&corner| middle + (corner - middle) * 0.6));
    Ok(points.any(|point| !tree.has_less_slack(part.frame.to_local(point), ample)))
}

impl Engine for CellSearch<'_> {
    fn search(&self, intervals: &[AngleInterval], incumbent: &mut Incumbent, work: &mut Work) -> f64 {
        if self.may_lack_room && incumbent.cutoff() < self.least_scale() {
            match self.find_room(Goal::largest(1.0), work) {
                Ok(centre) => self
                    .pose_at(centre, intervals[0].end, 0.0..f64::MAX, work)
                    .into_iter()
                    .for_each(|pose| incumbent.offer(pose)),
                Err(bound) => return bound,
            }
        }
        let mut run = CellBranching::new(self, intervals, incumbent, work);
        let bound = run.branch_and_bound(Queue::default());
        if !run.incumbent.is_satisfied() {
            run.polish();
            self.prefer_unrotated(intervals, incumbent, work);
        }
        bound
    }

    fn container_symmetry(&self) -> (usize, f64) {
        let (order, deviation) = self.tree.symmetry(0.5 * self.least_radius);
        (order, deviation / self.gauge.inradius())
    }

    fn has_cheap_single_angles(&self) -> bool {
        false
    }
}
