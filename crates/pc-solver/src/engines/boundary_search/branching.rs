//! The branch and bound itself.

use std::rc::Rc;

use itertools::Itertools;

use super::cell::{Cell, Linearised, Pair, middle};
use super::constraints::{Constraints, Notes};
use super::lp::Programme;
use super::overlap::Standing;
use super::problem::{BoundarySearch, Scales};
use crate::branch_bound::{Branching, Queue};
use crate::engines::contract::{Incumbent, Pose};
use crate::model::{AngleInterval, BoundaryTree, Count, Work};

/// What a cell costs in steps, beside its pairs, its constraints and its pivots.
const CELL_STEPS: usize = 100;

/// A cell that moves the copy by less than this share of its radius, and resists trimming, is tested piece by piece.
const SMALL_MOTION: f64 = 0.02;

/// One search over some intervals of rotation.
pub(super) struct BoundaryBranching<'a> {
    search: &'a BoundarySearch<'a>,
    intervals: &'a [AngleInterval],
    incumbent: &'a mut Incumbent,
    work: &'a mut Work,
    programme: Programme,
    notes: Notes,
    /// The pairs of the cell in hand.
    pairs: Vec<Pair>,
    /// The pairs of the pose in hand.
    pose_pairs: Vec<Pair>,
}

impl Branching for BoundaryBranching<'_> {
    type Cell = Cell;

    fn cutoff(&self) -> f64 {
        match self.search.scales {
            Scales::UpTo(_) => self.incumbent.cutoff().max(self.search.least_scale()),
            Scales::Exactly { .. } => 0.0,
        }
    }

    fn may_continue(&mut self) -> bool {
        !self.has_answer() && self.work.may_continue()
    }

    fn branch(&mut self, mut cell: Cell, queue: &mut Queue<Cell>) -> Option<f64> {
        cell.scales[0] = cell.scales[0].max(self.cutoff());
        if cell.has_shrunk {
            queue.extend(self.assess(cell));
            return None;
        }
        let Some(halves) = cell.halves(self.search) else { return Some(cell.priority) };
        for half in halves {
            queue.extend(self.assess(half));
        }
        None
    }
}

impl<'a> BoundaryBranching<'a> {
    pub(super) fn new(
        search: &'a BoundarySearch,
        intervals: &'a [AngleInterval],
        incumbent: &'a mut Incumbent,
        work: &'a mut Work,
    ) -> Self {
        let programme = Programme::new(search.clearance, search.overhang);
        let (notes, pairs, pose_pairs) = Default::default();
        Self { search, intervals, incumbent, work, programme, notes, pairs, pose_pairs }
    }

    /// Returns a bound on the scale. Where the scale is fixed, that is 0 just if there is no copy.
    pub(super) fn branch_and_bound(&mut self, mut queue: Queue<Cell>) -> f64 {
        let (position, pairs): (_, Rc<[Pair]>) = (self.search.extent, self.search.all_pairs().collect());
        let (scales, priority) = match self.search.scales {
            Scales::UpTo(most) => ([0.0, most], most),
            Scales::Exactly { scale, .. } => ([scale; 2], 1.0),
        };
        for (rank, interval) in AngleInterval::least_rotated_first(self.intervals).enumerate() {
            let [start, end] =
                [self.intervals[interval].start, self.intervals[interval].end].map(|end| end.direction());
            let middle = Some(middle([start, end])).filter(|_| start.dot(end) < 0.7);
            for rotations in itertools::chain!([start], middle, [end]).tuple_windows().map(|(a, b)| [a, b]) {
                let cell = Cell {
                    position,
                    rotations,
                    scales,
                    priority,
                    interval,
                    pairs: pairs.clone(),
                    has_shrunk: true,
                    disc_is_inside: false,
                    is_at_neck: false,
                };
                let is_over = self.has_answer() || rank > 0 && self.work.remaining() == 0;
                queue.extend(if is_over { Some(cell) } else { self.assess(cell) });
            }
        }
        let bound = self.exhaust(queue);
        match self.search.scales {
            Scales::UpTo(most) => bound.min(most),
            Scales::Exactly { scale, .. } => {
                if bound > 0.0 || self.has_answer() {
                    scale
                } else {
                    0.0
                }
            }
        }
    }

    fn has_answer(&self) -> bool {
        matches!(self.search.scales, Scales::Exactly { .. }) && self.incumbent.touching().is_some()
    }

    /// Trims a cell and tries poses in it. Returns what is left of it.
    pub(super) fn assess(&mut self, mut cell: Cell) -> Option<Cell> {
        let (search, outline, depth) = (self.search, self.search.outline, 0.5 * self.search.overhang);
        self.work.charge(Count::Cells, CELL_STEPS);
        let linear = self.linearised(&mut cell)?;
        if search.tree.has_islands() && search.covers_ring(&linear, BoundaryTree::ROOT, depth, self.work) {
            return None;
        }
        // A node is opened if its thickness matters beside the cell's motion, or beside what the cell might gain.
        let (motion, is_fixed) =
            (linear.displacement(outline.radius), matches!(search.scales, Scales::Exactly { .. }));
        let gain = if is_fixed { cell.priority } else { (linear.high - self.cutoff()) * outline.inradius };
        // But a cell that is large beside the copy gains nothing by fine detail.
        let least_detail = 0.05 * motion * motion / (linear.high * outline.radius);
        let detail = (0.25 * motion).min(least_detail.max(0.5 * gain));
        search.gather(&linear, &cell.pairs, (detail, depth), &mut self.pairs, self.work)?;
        self.programme.clear();
        let (programme, notes, work) = (&mut self.programme, &mut self.notes, &mut *self.work);
        cell.is_at_neck =
            Constraints { search, cell: &linear, detail, programme, notes, work }.add_all(&self.pairs);
        let (ranges, optimum) = self.programme.ranges(self.work)?;
        let candidate = if is_fixed {
            let (clearance, point) = self.programme.clearest(motion, self.work)?;
            cell.priority = clearance.max(search.overhang);
            point
        } else {
            self.programme.largest_clear(self.work).unwrap_or(optimum)
        };
        for point in [candidate, ranges.map(|[low, high]| low.midpoint(high))] {
            self.try_pose(&linear.pose_near(&cell, point), cell.interval);
        }
        cell.trim(&linear, ranges)?;
        let is_stalled = !cell.has_shrunk && motion < SMALL_MOTION * linear.high * outline.radius;
        if is_stalled && search.has_lost_piece(&linear, &self.pairs, depth, self.work) {
            return None;
        }
        cell.priority = if is_fixed { cell.priority } else { cell.scales[1] };
        if *cell.pairs != *self.pairs {
            cell.pairs = self.pairs.as_slice().into();
        }
        Some(cell)
    }

    /// Cuts the scales to those above the cutoff at which the shape's disc has room, and linearises what is left.
    fn linearised(&mut self, cell: &mut Cell) -> Option<Linearised> {
        let (search, outline) = (self.search, self.search.outline);
        cell.scales[0] = Some(cell.scales[0].max(self.cutoff())).filter(|&low| low <= cell.scales[1])?;
        let linear = Linearised::of(cell, search.axis);
        if cell.disc_is_inside {
            return Some(linear);
        }
        let ample = 2.0 * linear.displacement(outline.radius) + 0.25 * linear.low * outline.inradius;
        // Less slack than the first leaves no scale, and more than the second says nothing new.
        let range = [
            0.5 * linear.low * outline.inradius - 2.0 * search.overhang,
            1.001 * ample.max(linear.high * outline.inradius),
        ];
        let slack = search.greatest_slack(&linear, outline.incentre, range, self.work);
        cell.disc_is_inside = slack > ample;
        let most = (slack + search.overhang) / outline.inradius;
        if most >= cell.scales[1] {
            return Some(linear);
        }
        cell.scales[1] = most;
        (cell.scales[0] <= most).then(|| Linearised::of(cell, search.axis))
    }

    fn try_pose(&mut self, at: &Linearised, interval: usize) {
        if at.scale <= self.incumbent.best_scale() {
            return;
        }
        let standing = self.search.standing(at, &self.pairs, &mut self.pose_pairs, self.work);
        if standing != Standing::Outside {
            self.work.add(Count::Candidates, 1);
            let angle = self.intervals[interval].angle_of(at.rotation);
            let offset = -angle.rotate(self.search.outline.centre);
            let pose = Pose { scale: at.scale, angle, pivot: at.centre, offset, holds_hull: false };
            self.incumbent.offer_touching(pose);
            if standing == Standing::Clear {
                self.incumbent.offer(pose);
            }
        }
    }
}
