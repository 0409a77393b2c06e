//! The branch and bound itself.

use std::rc::Rc;

use itertools::Itertools;
use pc_geom::{Angle, Point};

use super::angle_bound::{OpenRange, Proof};
use super::cell::Cell;
use super::constraint::{Constraint, Rectangle};
use super::fixed_angle::Programme;
use super::obstruction::{Meeting, Obstruction, first_meeting};
use super::problem::RectangleSearch;
use super::window::Window;
use crate::branch_bound::{Branching, Queue};
use crate::engines::contract::Goal;
use crate::model::{AngleInterval, Count, MapInline, Work};

/// What a cell costs in steps, beside its constraints and its pivots.
const CELL_STEPS: usize = 120;

/// What it costs in steps to see how deep a case is.
const CASE_STEPS: usize = 20;

/// The width of the first ranges of angles, in degrees.
const FIRST_WIDTH: f64 = 45.0;

/// How many obstructions a rectangle may be led round in the hope of a candidate.
const MAX_REPAIRS: usize = 32;

/// A smaller relative gap is lost in the easing of the limits, and would never close.
const LEAST_GAP: f64 = 4e-12;

/// One search over some ranges of directions.
pub(super) struct RectangleBranching<'a> {
    search: &'a RectangleSearch<'a>,
    goal: Goal,
    /// The area to beat, from here or from another search.
    best_area: f64,
    pub(super) best: Option<Rectangle>,
    programme: Programme,
    work: &'a mut Work,
}

impl RectangleSearch<'_> {
    /// The best rectangle that is larger than `known`, and a bound on the area of any. The long side may be either.
    pub(crate) fn search(&self, goal: Goal, known: f64, work: &mut Work) -> (Option<Rectangle>, f64) {
        let ranges: Vec<[Point; 2]> = match &self.rotation {
            None => {
                let count = if self.sizes.is_symmetric { 90.0 } else { 180.0 } / FIRST_WIDTH;
                let end = |index: usize| {
                    Angle::from_degrees((index as f64 - 0.5) * FIRST_WIDTH).rotate(self.longest)
                };
                (0..=count as usize).map(end).tuple_windows().map(|(from, to)| [from, to]).collect()
            }
            Some(rotation) => {
                let intervals = rotation.intervals();
                AngleInterval::least_rotated_first(intervals)
                    .flat_map(|index| first_ranges(intervals[index]))
                    .collect()
            }
        };
        let mut run = RectangleBranching::new(self, goal, known, work);
        let bound = run.branch_and_bound(&ranges);
        (run.best, bound)
    }
}

/// The ends of an interval, where the best rectangle often is, and then the rest in equal ranges.
fn first_ranges(interval: AngleInterval) -> impl Iterator<Item = [Point; 2]> {
    let (low, high) = interval.degrees().into_inner();
    let count = ((high - low) / FIRST_WIDTH).ceil() as usize;
    let inner =
        (1..count).map(move |index| Angle::from_degrees(low + (high - low) * index as f64 / count as f64));
    let cuts = itertools::chain!([interval.start], inner, [interval.end]).map(Angle::direction);
    let ends =
        [interval.start, interval.end].into_iter().take(2 * count.min(1)).map(|end| [end.direction(); 2]);
    ends.chain(cuts.tuple_windows().map(|(from, to)| [from, to]))
}

impl Branching for RectangleBranching<'_> {
    type Cell = Cell;

    fn cutoff(&self) -> f64 {
        self.goal.cutoff(self.best_area).max(self.search.least_area())
    }

    fn may_continue(&mut self) -> bool {
        self.best_area <= self.goal.enough && self.work.may_continue()
    }

    fn branch(&mut self, mut cell: Cell, queue: &mut Queue<Cell>) -> Option<f64> {
        if cell.is_promising {
            self.work.add(Count::Steps, 200 + cell.window.bytes() / 4);
            let window =
                cell.window.narrowed(&cell.choices.constraints, cell.directions, self.search.tree)?;
            cell.window = Rc::new(window);
        }
        self.load(&cell);
        let rectangle = self.solve(&cell.window);
        let (start, count) = (self.programme.start(), self.programme.linear.len());
        let meeting = rectangle.and_then(|rectangle| self.offer(rectangle));
        // A candidate has raised the cutoff by now. Repairs come later, since they overwrite the proof.
        let open = self.open_ranges(&cell);
        if meeting.is_some() {
            self.repair(&cell.window, meeting);
            self.programme.truncate(count);
        }

        let bound = open.iter().flatten().map(|open| open.bound).fold(0.0, f64::max).min(cell.bound);
        let directions = open.each(|open| open.map_or(cell.probe, |open| open.far));
        match rectangle.zip(meeting) {
            _ if bound <= self.cutoff() => None,
            // Over a wide range of angles, a slight obstruction is not yet worth its cases.
            Some((rectangle, meeting))
                if rectangle.area() > self.cutoff()
                    && (directions[1] - directions[0]).length() <= 0.1 + 4.0 * (1.0 - meeting.scale) =>
            {
                self.pass(&Cell { directions, bound, start, ..cell }, meeting.obstruction, &rectangle, queue)
            }
            _ => Cell { start, ..cell }.split(open, queue),
        }
    }
}

impl<'a> RectangleBranching<'a> {
    pub(super) fn new(search: &'a RectangleSearch, goal: Goal, known: f64, work: &'a mut Work) -> Self {
        let goal = Goal { gap: goal.gap.max(LEAST_GAP), ..goal };
        Self { search, goal, best_area: known, best: None, programme: Programme::new(), work }
    }

    /// Searches these ranges of directions, of which the first are solved first. Returns a bound on the area.
    pub(super) fn branch_and_bound(&mut self, ranges: &[[Point; 2]]) -> f64 {
        let (mut queue, mut unresolved, bound) =
            (Queue::default(), 0.0_f64, self.search.sizes.greatest_area(self.search.hull.width()));
        for (rank, &range) in ranges.iter().enumerate() {
            let cell = Cell::new(self.search.hull.clone(), range, bound);
            if bound <= self.cutoff() || rank > 0 && !self.may_continue() {
                return self.exhaust(queue).max(bound);
            }
            unresolved = self.branch(cell, &mut queue).map_or(unresolved, |bound| unresolved.max(bound));
        }
        self.exhaust(queue).max(unresolved)
    }

    /// Puts the cell's constraints, at its probe, into the programme.
    fn load(&mut self, cell: &Cell) {
        self.programme.reset(self.search.middle, cell.probe);
        self.programme.extend(cell.window.eager_sides());
        self.programme.extend(cell.choices.constraints.iter().copied());
        self.programme.start_from(cell.start, &self.search.sizes);
        self.work.charge(Count::Cells, CELL_STEPS + 2 * self.programme.linear.len());
    }

    /// The programme's best rectangle, if that is of interest. It adds those of the window's other sides that it needs.
    fn solve(&mut self, window: &Window) -> Option<Rectangle> {
        let least = self.best_area.max(self.goal.least).next_down();
        while self.programme.solve(least, self.work) {
            let (rectangle, count) = (self.programme.rectangle(), self.programme.linear.len());
            self.programme.extend(window.violated_sides(&rectangle));
            if self.programme.linear.len() == count || !self.work.may_continue() {
                return Some(rectangle);
            }
        }
        None
    }

    /// What the programme's proof leaves open of the cell, to the right and to the left of its probe.
    fn open_ranges(&self, cell: &Cell) -> [Option<OpenRange>; 2] {
        let proof = Proof { programme: &self.programme, window: &cell.window, sizes: &self.search.sizes };
        let towards = |end: usize| proof.open_towards(cell.directions[end], self.cutoff());
        [towards(0), if cell.is_single() { None } else { towards(1) }]
    }

    /// Takes the rectangle as a candidate, or else says what it meets.
    fn offer(&mut self, rectangle: Rectangle) -> Option<Meeting> {
        let meeting = first_meeting(self.search.tree, &rectangle, self.work);
        if meeting.is_none() && rectangle.area() > self.best_area {
            self.work.add(Count::Candidates, 1);
            (self.best_area, self.best) = (rectangle.area(), Some(rectangle));
        }
        meeting
    }

    /// Leads the rectangle round one obstruction after another while it can still beat the best. That proves nothing,
    /// but finds candidates early: without it there are twice as many cells.
    fn repair(&mut self, window: &Window, mut meeting: Option<Meeting>) {
        for _ in 0..MAX_REPAIRS {
            let Some(tangent) = meeting.and_then(|meeting| meeting.tangent) else { return };
            self.programme.extend([tangent]);
            meeting = self.solve(window).and_then(|rectangle| self.offer(rectangle));
        }
    }

    /// Queues a cell for each way to pass the obstruction that may lead somewhere. The programme must hold `cell`.
    ///
    /// Over half of the ways leave too shallow a part of the window. A pivot or two from the cell's own basis settle
    /// half of the rest.
    fn pass(
        &mut self,
        cell: &Cell,
        obstruction: Obstruction,
        rectangle: &Rectangle,
        queue: &mut Queue<Cell>,
    ) -> Option<f64> {
        let (sizes, cutoff) = (&self.search.sizes, self.cutoff());
        let is_shallow = |constraint: &Constraint| {
            constraint.bounds_all()
                && sizes.is_ruled_out_by(cell.window.depth_behind(constraint, cell.directions), cutoff)
        };
        let (count, mut unresolved) = (self.programme.linear.len(), None);
        obstruction.cases(&cell.choices.cones, rectangle, |case, cone| {
            self.work.add(Count::Steps, CASE_STEPS);
            if case.iter().any(is_shallow) {
                return;
            }
            self.programme.truncate(count);
            self.programme.extend(case.iter().copied());
            self.programme.start_from(cell.start, sizes);
            self.work.charge(Count::Cells, CELL_STEPS / 2);
            let open = self.solve(&cell.window).is_none().then(|| self.open_ranges(cell));
            let chosen = || cell.choosing(case, cone, self.programme.start());
            match open {
                None => queue.extend([Cell { is_promising: true, ..chosen() }]),
                Some([None, None]) => {}
                Some(open) => {
                    unresolved = chosen().split(open, queue).into_iter().chain(unresolved).reduce(f64::max);
                }
            }
        });
        unresolved
    }
}
