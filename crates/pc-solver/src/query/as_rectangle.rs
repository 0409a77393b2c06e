//! A shape that is a rectangle, by the rectangle search at one ratio.

use pc_geom::{Angle, Bounds, Point};

use super::part_result::{EngineResult, PartSearch};
use crate::engines::contract::{Goal, Pose};
use crate::engines::rectangle_search::RectangleSearch;
use crate::model::{Algorithm, EPS, Error, Work};

/// The steps that `auto` gives the rectangle search: a few milliseconds, and enough for nearly every land parcel.
const RECTANGLE_STEPS: u64 = 1_000_000;

impl PartSearch<'_> {
    /// The rectangle search, and then the cell search if that drags on, as it does among many ties, or is too coarse.
    pub(super) fn as_rectangle_or_by_hull(&self, work: &mut Work) -> Result<Option<EngineResult>, Error> {
        let steps = RECTANGLE_STEPS.min(work.remaining() / 2);
        let (outcome, _) = work.with_allowance(steps, |work| (self.as_rectangle(work), work.remaining() > 0));
        let (Ok(outcome), has_steps_left) = outcome else { return self.by_hull(work) };
        let is_sharp = |EngineResult { incumbent, precision, bound, .. }: &EngineResult| {
            let Goal { least, enough, gap } = incumbent.goal();
            let is_fine = |tolerance: f64| precision.engine_error() < 0.125 * tolerance;
            if enough.is_finite() {
                // A near tie goes to the cell search, which lets nothing overhang and so has the finer tolerance.
                (incumbent.is_satisfied() || *bound < least) && is_fine(1.0 - least / enough)
            } else {
                *bound <= incumbent.cutoff() * (1.0 + 1e-14) && is_fine(gap)
            }
        };
        if has_steps_left && outcome.as_ref().is_none_or(is_sharp) { Ok(outcome) } else { self.by_hull(work) }
    }

    pub(super) fn as_rectangle(&self, work: &mut Work) -> Result<Option<EngineResult>, Error> {
        let bounds =
            Some(Bounds::of(self.local.vertices.iter().copied())).filter(|_| self.shape.is_rectangle());
        let (size, centre) =
            bounds.map(|bounds| (bounds.size(), bounds.centre())).ok_or(Error::ShapeNotRectangle)?;
        let (length, width, turn) = (size.x.max(size.y), size.x.min(size.y), i32::from(size.y > size.x));
        let (open, rotation) = ([0.0, f64::INFINITY], self.options.rotation.shifted(90.0 * f64::from(turn)));
        let search = RectangleSearch::new(&self.part, [open, open, [length / width; 2]], &rotation)?;
        let precision_at = |scale| self.precision_for(scale, 0.5 * width).with_overhang(search.overhang());
        let mut incumbent = self.incumbent(&precision_at(self.to_local));
        let (Goal { least, enough, gap }, area) =
            (incumbent.goal(), |scale: f64| scale * scale * length * width);
        if least == 0.0 && self.known == 0.0 && self.lacks_room(work)? {
            return Ok(None);
        }
        let goal = Goal { least: area(least) * (1.0 - 32.0 * EPS), enough: area(enough), gap: 2.0 * gap };
        let (found, bound) = search.search(goal, area(incumbent.best_scale()), work);
        if let Some(found) = found {
            let found = if found.area() > goal.enough {
                found
            } else {
                search.polished(found, Angle::quarter_turns(turn), goal.tie(), work)
            };
            let direction = Angle::quarter_turns(-turn).rotate(found.angle.direction()) + Point::ORIGIN;
            let angle = self.options.rotation.allowed_along(direction);
            let scale = (found.area() / (length * width)).sqrt();
            incumbent.offer(Pose {
                scale,
                angle,
                pivot: found.centre,
                offset: -angle.rotate(centre),
                holds_hull: true,
            });
        }
        // A copy under the floor is shorter than that floor.
        let unsearched = search.floor().map_or(0.0, |(half, _)| 2.0 * half / length);
        let bound = (bound / (length * width)).sqrt().max(unsearched) * (1.0 + 4.0 * EPS);
        let (precision, resolution) = (precision_at(incumbent.threshold()), precision_at(bound).resolution());
        Ok(Some(EngineResult {
            incumbent,
            precision,
            algorithm: Algorithm::RectangleSearch,
            bound,
            is_ruled_out: false,
            resolution,
        }))
    }
}
