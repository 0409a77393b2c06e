//! The rectangle of greatest area.

use itertools::Itertools;
use pc_geom::Angle;

use super::evidence::{Evidence, Reason};
use super::fit::FIT_TOLERANCE;
use super::largest::BRANCHING_TOLERANCE;
use super::question::ContainerQuery;
use super::rectangle_answer::LargestRectangle;
use crate::certify::{PlacedCopy, PlacedRectangle, exact_rectangle, rounded_rectangle};
use crate::engines::cell_search::CellSearch;
use crate::engines::contract::Goal;
use crate::engines::rectangle_search::{Rectangle, RectangleSearch};
use crate::model::{Algorithm, ContainerPart, Error, RectangleLimits, Work};

/// The part that holds the best rectangle so far.
struct Leader<'a> {
    part: ContainerPart<'a>,
    search: RectangleSearch<'a>,
    rectangle: Rectangle,
}

/// The world's area of a local square unit.
fn unit_area(part: &ContainerPart) -> Result<f64, Error> {
    Some(part.frame.unit().powi(2))
        .filter(|area| (area * 16.0).is_normal() && (area * 1e-30).is_normal())
        .ok_or(Error::OutOfRange)
}

impl<'a> ContainerQuery<'a> {
    pub(crate) fn rectangle(self, limits: &RectangleLimits) -> Result<LargestRectangle, Error> {
        limits.validate()?;
        if !matches!(self.options.algorithm, Algorithm::Auto | Algorithm::RectangleSearch) {
            return Err(Error::AlgorithmNeedsShape(self.options.algorithm));
        }
        let asked = if limits.area.is_some() {
            FIT_TOLERANCE
        } else {
            self.options.tolerance.unwrap_or(BRANCHING_TOLERANCE)
        };
        let goal = limits
            .area
            .map_or(Goal::largest(asked.min(1.0) / 2.0), |area| Goal::about_one(asked).times(area));
        let mut work = self.options.work();
        let (leader, mut upper_bound) = self.search_rectangles(limits, goal, &mut work)?;

        let (mut placed, mut tolerance, mut is_tight) = (None, asked, false);
        if let Some(Leader { part, search, mut rectangle }) = leader {
            let is_ample = rectangle.area() * unit_area(&part)? > goal.enough;
            rectangle = search.polished(rectangle, Angle::ZERO, goal.tie(), &mut work);
            let (found, error, is_clear) = certify(&part, &search, &rectangle, limits, &mut work)?;
            let resolution = 4.0 * error * (rectangle.half.x.recip() + rectangle.half.y.recip());
            tolerance = asked.max(0.75 * asked + resolution).min(asked.max(1.0));
            is_tight = !is_clear || limits.area.is_some() && !is_ample;
            let slack = 4.0 * error * part.frame.unit() + goal.gap.min(1e-6) * found.length;
            placed = Some((found.length, found.width, PlacedCopy::new(&part, found.copy, false, slack, 0.0)));
        }
        let (length, width, copy) =
            placed.map_or((0.0, 0.0, None), |(length, width, copy)| (length, width, Some(copy)));
        upper_bound = upper_bound.max(length * width);
        let fits =
            limits.area.and_then(|_| (copy.is_some() || upper_bound < goal.least).then_some(copy.is_some()));
        let is_settled = match limits.area {
            Some(_) => fits.is_some(),
            None => {
                upper_bound - length * width <= if copy.is_some() { tolerance * upper_bound } else { 0.0 }
            }
        };
        let reason = (!is_settled).then(|| Reason::of_stop(&work).unwrap_or(Reason::Rounding));
        let evidence = Evidence {
            upper_bound,
            tolerance,
            hulled: false,
            algorithm: Algorithm::RectangleSearch,
            stats: work.stats,
        };
        Ok(LargestRectangle { copy, length, width, fits, tight: is_tight, reason, evidence })
    }

    /// Searches every part that could matter, the largest first. Returns the best rectangle and a bound on the area.
    fn search_rectangles(
        self,
        limits: &RectangleLimits,
        goal: Goal,
        work: &mut Work,
    ) -> Result<(Option<Leader<'a>>, f64), Error> {
        let box_area = |part: &ContainerPart| part.bounds().size().x * part.bounds().size().y * (1.0 + 1e-12);
        let (mut leader, mut best_area, mut bound) = (None, 0.0, 0.0_f64);
        for (rank, part) in self.parts().sorted_by(|a, b| box_area(b).total_cmp(&box_area(a))).enumerate() {
            if rank > 0
                && (box_area(&part) < goal.cutoff(best_area)
                    || best_area > goal.enough
                    || !work.may_continue())
            {
                bound = bound.max(box_area(&part));
                continue;
            }
            // With no room, a relative gap never closes.
            let may_lack_room = limits.area.is_none() && part.may_lack_room();
            if may_lack_room && CellSearch::lacks_room(&part, 1.0, work)? {
                let width = 2.0 * part.unresolved_room() * part.frame.unit();
                let sliver = width * part.bounds().size().length();
                bound = bound.max(if part.can_neglect(part.unresolved_room()) { 0.0 } else { sliver });
                continue;
            }
            let (unit, search) =
                (unit_area(&part)?, RectangleSearch::new(&part, limits.ranges(), &self.options.rotation)?);
            let (found, mut own) =
                search.search(goal.times(unit.recip()), best_area * (1.0 + goal.tie()) / unit, work);
            if found.is_none() {
                own = if own > search.least_area() { own } else { 0.0 };
                // Where the length may shrink too, any room holds a rectangle, so it has been missed and not ruled out.
                let is_open = |&(half, _): &_| limits.ranges()[0][0] == 0.0 || !part.can_neglect(half);
                own = search.floor().filter(is_open).map_or(own, |(_, area)| own.max(area));
                if rank == 0 && !part.may_lack_room() && *limits == RectangleLimits::new() && !work.ran_out {
                    return Err(Error::ContainerTooThin);
                }
            }
            bound = bound.max((own * unit).min(box_area(&part)));
            if let Some(rectangle) = found {
                (best_area, leader) = (rectangle.area() * unit, Some(Leader { part, search, rectangle }));
            }
        }
        Ok((leader, bound))
    }
}

/// The rectangle in the world, how far its sides were drawn in, and whether it has room to spare within the limits.
fn certify(
    part: &ContainerPart,
    search: &RectangleSearch,
    rectangle: &Rectangle,
    limits: &RectangleLimits,
    work: &mut Work,
) -> Result<(PlacedRectangle, f64, bool), Error> {
    let exact = exact_rectangle(part, rectangle, limits, search.clearance);
    for clearance in [1.0, 4.0, 16.0].map(|factor| factor * search.clearance) {
        let Some(clear) = search.drawn_in(rectangle, clearance, work) else { break };
        if let (rounded, true) = rounded_rectangle(part, &clear, limits, work)? {
            // To move its sides onto simple numbers can cost a thin rectangle much of its area.
            let least = rounded.length * rounded.width * (1.0 - 0.1 * BRANCHING_TOLERANCE);
            let exact = exact.filter(|exact| exact.length * exact.width >= least);
            return Ok((exact.unwrap_or(rounded), clearance, true));
        }
    }
    if limits.ranges()[..2].iter().all(|range| range[0] == 0.0) && exact.is_none() {
        return Err(Error::ContainerTooThin);
    }
    let touching = exact
        .map_or_else(|| rounded_rectangle(part, rectangle, limits, work).map(|(rounded, _)| rounded), Ok)?;
    Ok((touching, search.clearance, false))
}
