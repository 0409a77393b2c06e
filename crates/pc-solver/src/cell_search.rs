//! The engine for containers with dents and holes: a branch and bound over poses.
//!
//! A *cell* is a box of positions for the shape's centroid and a range of angles. It carries a scale that none of its
//! poses exceeds, and the stretches of the boundary that can still matter to it. The search takes the cell of
//! greatest bound, halves it, and bounds each half ([`bound`]). A cell is done when its bound is no more than the
//! *floor*: the scale that a copy must beat to be of interest.

mod bound;
mod cell;
mod gauge;
mod lp;
mod posts;
mod queue;
mod scale_at;
#[cfg(test)]
mod tests;
mod wall_rows;
mod walls;

use std::rc::Rc;

use pc_geom::{Angle, Bounds, Point};

pub(crate) use gauge::Gauge;

use self::bound::Bounder;
use self::cell::{Axis, Cell, View};
use self::queue::Queue;
use crate::Error;
use crate::boundary_tree::BoundaryTree;
use crate::engine::{Engine, Pose, Record};
use crate::numeric::EPS;
use crate::piece::Piece;
use crate::rotation::Wedge;
use crate::site::Site;
use crate::stats::{Count, Work};

/// Every obstacle is taken to be this much farther off than it is, in local units. That covers the rounding of
/// a point into a cell's frame and of the few sums that follow, for coordinates of at most 4.
const PAD: f64 = 24.0 * EPS;

/// The cell search for one shape in one site. All lengths are in the site's local units.
#[derive(Debug)]
pub(crate) struct CellSearch<'a> {
    tree: &'a BoundaryTree,
    gauge: &'a Gauge,
    margin: f64,
    bounds: Bounds,
    /// A smaller copy is narrower than the world's coordinates can resolve.
    least_scale: f64,
}

impl<'a> CellSearch<'a> {
    pub(crate) fn new(site: &Site<'a>, gauge: &'a Gauge) -> Result<Self, Error> {
        let (frame, Bounds { min, max }) = (site.frame, site.bounds());
        Ok(Self {
            tree: site.tree()?,
            gauge,
            // Nothing fits under a margin of 4, and a greater one could overflow.
            margin: (site.margin / frame.unit()).min(4.0),
            bounds: Bounds { min: frame.to_local(min), max: frame.to_local(max) },
            least_scale: (4.0 * PAD + site.rounding() / frame.unit()) / gauge.inradius(),
        })
    }

    /// The scale at or below which a cell is done. Bounds are padded, so it must keep clear of the best scale.
    fn floor(&self, record: &Record) -> f64 {
        record.cutoff().max(record.top() + 1.5 * PAD / self.gauge.inradius()).max(self.least_scale)
    }

    /// The cell of every pose at the turns of one wedge.
    fn whole_cell(&self, index: usize, wedge: &Wedge) -> Cell {
        let turns = [wedge.start.direction(), wedge.end.direction()];
        let bound = self.bounds.size().length() / (self.gauge.radius + self.gauge.inradius());
        Cell::around(
            self.bounds,
            turns,
            self.gauge,
            index,
            bound * (1.0 + 1e-9),
            Rc::new([BoundaryTree::ROOT]),
        )
    }
}

impl Engine for CellSearch<'_> {
    fn search(&self, _: &Piece, wedges: &[Wedge], record: &mut Record, work: &mut Work) -> f64 {
        let mut run = Run { search: self, wedges, bounder: Bounder::new(self), record, work };
        let bound = run.branch_and_bound(Queue::default());
        if !run.record.is_satisfied() {
            run.polish();
        }
        bound
    }

    fn has_cheap_single_turns(&self) -> bool {
        false
    }
}

struct Run<'a> {
    search: &'a CellSearch<'a>,
    wedges: &'a [Wedge],
    bounder: Bounder<'a>,
    record: &'a mut Record,
    work: &'a mut Work,
}

impl Run<'_> {
    fn floor(&self) -> f64 {
        self.search.floor(self.record)
    }

    /// Returns the greatest bound of any cell.
    fn branch_and_bound(&mut self, mut queue: Queue) -> f64 {
        // The least turns first, so that they win a `fit`.
        let first = self.wedges.iter().take_while(|wedge| wedge.is_clockwise()).count();
        for index in (first..self.wedges.len()).chain((0..first).rev()) {
            let cell = self.search.whole_cell(index, &self.wedges[index]);
            queue.extend(if self.record.is_satisfied() {
                Some(cell)
            } else {
                self.assess(cell, self.floor())
            });
        }
        let mut unresolved = 0.0_f64;
        while let Some(cell) = queue.pop_above(self.floor()) {
            if self.record.is_satisfied() || !self.work.may_continue() {
                return cell.bound.max(queue.greatest_bound()).max(unresolved);
            }
            match cell.halves(self.search.gauge) {
                Some(halves) => {
                    halves.into_iter().for_each(|half| queue.extend(self.assess(half, self.floor())));
                }
                None => unresolved = unresolved.max(cell.bound),
            }
        }
        unresolved.max(self.floor())
    }

    /// Bounds a cell and tries its most promising pose. Returns what is left of it above `floor`.
    fn assess(&mut self, mut cell: Cell, floor: f64) -> Option<Cell> {
        let view = View::of(&cell, self.search.gauge);
        let finding = self.bounder.bound(&mut cell, &view, floor, self.work)?;
        self.try_pose(&mut cell, &view, finding.likeliest);
        // Among sliding ties, the rows hold at any position and only the angle keeps the cell open.
        let needs_finer_angle = cell.bound - 2.0 * finding.angle_error <= self.search.floor(self.record);
        cell.forced_axis = needs_finer_angle.then_some(Axis::Angle);
        Some(cell.part(&view, finding.ranges))
    }

    /// Offers the largest copy at a pose of the cell, given in units of its half widths.
    fn try_pose(&mut self, cell: &mut Cell, view: &View, at: [f64; 3]) {
        let (centre, turn) = view.pose_at(at);
        let wedge = &self.wedges[cell.wedge];
        let is_end = |end: &Angle| cell.turns == [end.direction(); 2];
        let angle = [wedge.start, wedge.end].into_iter().find(is_end).unwrap_or_else(|| Angle::of(turn));
        let rival = self.record.top() * (1.0 - self.record.goal().tie());
        let mut scale_among =
            |stretches: &[u32]| self.search.scale_at(centre, angle, stretches, rival..cell.bound, self.work);
        if scale_among(&cell.stretches).is_none() || !self.search.tree.encloses(centre) {
            return;
        }
        match scale_among(&[BoundaryTree::ROOT]) {
            Some(scale) if scale >= self.search.least_scale => {
                self.work.add(Count::Candidates, 1);
                let offset = -angle.rotate(self.search.gauge.centre);
                self.record.offer(Pose { scale, angle, pivot: centre, offset });
            }
            Some(_) => {}
            // A cell's box grows a little as it turns, and has come near a stretch that an ancestor dropped.
            None => cell.stretches = Rc::new([BoundaryTree::ROOT]),
        }
    }

    /// Takes the best pose from within the tolerance of a local optimum to the optimum itself, so that its contacts
    /// are sharp. In a small cell the programme's optimum is a Newton step.
    fn polish(&mut self) {
        for size in [1e-4, 1e-7] {
            let Some(best) = self.record.best() else { return };
            let turn = best.angle.direction();
            for (index, wedge) in self.wedges.iter().enumerate() {
                let [start, end] = [wedge.start, wedge.end].map(Angle::direction);
                let is_near = |end: Point| (end - turn).length() <= size;
                let nudged = |end: Point, by: f64| {
                    if is_near(end) {
                        end
                    } else {
                        Angle::of(best.angle.rotate(Point::new(1.0, by))).direction()
                    }
                };
                if is_near(start) || is_near(end) || (start.cross(turn) > 0.0 && turn.cross(end) > 0.0) {
                    self.step_from(&best, size, index, [nudged(start, -size), nudged(end, size)]);
                }
                // The end of a wedge is a turn that the caller named, or a quarter turn.
                for end in [start, end].into_iter().filter(|&end| is_near(end)) {
                    self.step_from(&best, size, index, [end; 2]);
                }
            }
        }
    }

    fn step_from(&mut self, pose: &Pose, size: f64, wedge: usize, turns: [Point; 2]) {
        let reach = Point::new(1.0, 1.0) * (size * pose.scale * self.search.gauge.radius);
        let bounds = Bounds { min: pose.pivot - reach, max: pose.pivot + reach };
        let (floor, ceiling) = (pose.scale * (1.0 - size), pose.scale * (1.0 + size));
        self.assess(
            Cell::around(bounds, turns, self.search.gauge, wedge, ceiling, Rc::new([BoundaryTree::ROOT])),
            floor,
        );
    }
}
