//! From the search's best rectangle, which may intrude by a rounding, to one that can be certified.

use pc_geom::{Angle, Point};

use super::angle_bound::Proof;
use super::branching::RectangleBranching;
use super::constraint::{Constraint, Rectangle, SIDES};
use super::fixed_angle::{Programme, Start};
use super::obstruction::{Slab, disc_meeting, is_apart};
use super::problem::RectangleSearch;
use crate::engines::contract::Goal;
use crate::model::{BoundaryNode, BoundaryTree, Rotation, Work};

/// How far a rectangle may move when it is solved again, as a share of its size.
const NEIGHBOURHOOD: f64 = 1e-3;

/// How far in radians the best angle is looked for from the one that the search found.
const SHARPENING_STEP: f64 = 1e-4;

/// What a search at one quarter turn may take, however quick the main search was.
const SPARE_STEPS: u64 = 50_000;

impl RectangleSearch<'_> {
    /// The answer for the search's best rectangle. Its long side is best `unrotated`, at 0 or 90 degrees.
    /// Areas are equal if they differ by no more than the relative `tie`.
    pub(crate) fn polished(&self, best: Rectangle, unrotated: Angle, tie: f64, work: &mut Work) -> Rectangle {
        self.least_rotated(self.sharpened(&best, work).unwrap_or(best), unrotated, tie, work)
    }

    /// The rectangle at the very angle where a further contact closes, if `best` is within the tolerance of one.
    ///
    /// There the area is the lesser of two smooth functions of the angle. The proofs on both sides give a secant of
    /// each, and the two cross at the peak but for an error of second order.
    fn sharpened(&self, best: &Rectangle, work: &mut Work) -> Option<Rectangle> {
        let (constraints, mut programme) =
            (self.constraints_near(best, NEIGHBOURHOOD * best.half.length()), Programme::new());
        let at = |step: f64| best.angle.rotate(Point::new(1.0, step).normalize());
        let mut start = Start::at(best.half);
        // The rectangle at one step, and the area that its proof allows at another.
        let mut solve = |step: f64, other: f64| {
            programme.reset(self.middle, at(step));
            programme.extend(constraints.iter().copied());
            programme.start_from(start, &self.sizes);
            let rectangle = programme.solve(0.0, work).then(|| programme.rectangle())?;
            start = programme.start();
            Some((
                rectangle,
                Proof { programme: &programme, window: &self.hull, sizes: &self.sizes }.area_at(at(other)),
            ))
        };
        let (here, ahead) = solve(0.0, SHARPENING_STEP)?;
        let (step, rise) = (SHARPENING_STEP.copysign(ahead - here.area()), (ahead - here.area()).abs());
        let (there, back) = solve(step, 0.0)?;
        let share = (back - here.area()) / (back - there.area() + rise);
        let (peak, _) = solve(step * Some(share).filter(|share| (1e-9..1.0).contains(share))?, 0.0)?;
        Some(peak).filter(|peak| peak.area() > best.area() * (1.0 + 1e-10) && self.allows(peak.angle))
    }

    /// The same rectangle, or one of equal area with less rotation, with its length along its x axis and that within
    /// 90 degrees of the container's.
    fn least_rotated(&self, best: Rectangle, unrotated: Angle, tie: f64, work: &mut Work) -> Rectangle {
        let (best, least) = (self.lengthwise(best), best.area() * (1.0 - tie));
        let across = Angle::quarter_turns(i32::from(unrotated == Angle::ZERO));
        let is_across = best.angle.direction().dot(unrotated.direction()).abs() < 1e-3;
        // At one ratio, ties between angles are rare, but for the two quarter turns of a drawing.
        if self.sizes.ray.is_some() && (best.angle.direction().x * best.angle.direction().y).abs() > 1e-3 {
            return best;
        }
        for angle in [unrotated, across].into_iter().take(1 + usize::from(is_across)) {
            if best.angle == angle {
                break;
            }
            if self.allows(angle) {
                // It is a nicety, so it may cost little more than the search did, and cannot leave the answer open.
                let search = Self { sizes: self.sizes.lengthwise(), ..self.clone() };
                let (found, _) = work.with_allowance(work.steps() + SPARE_STEPS, |work| {
                    let mut run =
                        RectangleBranching::new(&search, Goal { least, enough: least, gap: 0.0 }, 0.0, work);
                    run.branch_and_bound(&[[angle.direction(); 2]]);
                    run.best
                });
                if let Some(found) = found {
                    return self.lengthwise(found);
                }
            }
        }
        best
    }

    fn allows(&self, angle: Angle) -> bool {
        self.rotation.as_ref().is_none_or(|rotation| rotation.allows(angle.degrees()))
    }

    fn lengthwise(&self, Rectangle { centre, angle, half }: Rectangle) -> Rectangle {
        let (is_square, Point { x, y }) =
            ((half.y - half.x).abs() <= 1e-11 * half.x, angle.direction().abs());
        let is_across = self.sizes.is_symmetric && if is_square { y > x } else { half.y > half.x };
        let (direction, half) = if is_across {
            (angle.direction().perp(), Point::new(half.y, half.x))
        } else {
            (angle.direction(), half)
        };
        Rectangle {
            centre,
            angle: self.rotation.as_ref().unwrap_or(&Rotation::ANY).allowed_along(direction),
            half,
        }
    }

    /// The best rectangle near `rectangle` that has `clearance` to spare. There is none if a limit is only just met.
    ///
    /// Where a limit can be met only up to some angle, the best rectangle may be at that very angle. So it also tries
    /// angles a little to either side.
    pub(crate) fn drawn_in(
        &self,
        rectangle: &Rectangle,
        clearance: f64,
        work: &mut Work,
    ) -> Option<Rectangle> {
        let reach = NEIGHBOURHOOD * rectangle.half.length() + 100.0 * clearance;
        let (constraints, mut programme) = (self.constraints_near(rectangle, reach), Programme::new());
        let nudges = [4.0, -4.0, 40.0, -40.0].map(|steps| steps * clearance / rectangle.half.length());
        let nudged =
            nudges.into_iter().map(|nudge| Angle::of(rectangle.angle.rotate(Point::new(1.0, nudge))));
        std::iter::once(rectangle.angle).chain(nudged.filter(|&angle| self.allows(angle))).find_map(|angle| {
            programme.reset(self.middle, angle.direction());
            programme.extend(
                constraints
                    .iter()
                    .map(|&constraint| Constraint { gap: constraint.gap + clearance, ..constraint }),
            );
            programme.start_from(Start::at(rectangle.half), &self.sizes);
            // Near a square, the other side may now be the longer.
            programme.solve(0.0, work).then(|| self.lengthwise(Rectangle { angle, ..programme.rectangle() }))
        })
    }

    /// Constraints that `rectangle` meets, and which keep any rectangle within `reach` of it and off the boundary.
    fn constraints_near(&self, rectangle: &Rectangle, reach: f64) -> Vec<Constraint> {
        let fence = |side: Point| {
            let normal = rectangle.angle.rotate(side);
            Constraint::behind(
                normal,
                rectangle.centre + normal * (side.abs().dot(rectangle.half) + 0.5 * reach),
                0.0,
            )
        };
        let mut constraints = SIDES.map(fence).to_vec();
        let is_near = |node: &BoundaryNode| !is_apart(node, self.tree.chord(node), rectangle, 1.0, reach);
        self.tree.search(BoundaryTree::ROOT, &is_near, &mut |node| {
            let side = self.tree.chord(node);
            if node.normal != Point::ORIGIN {
                let slab = Slab::of(node, side);
                constraints.extend(slab.case(slab.meeting(rectangle).1));
            }
            if node.starts_reflex && (node.margin > 0.0 || node.normal == Point::ORIGIN) {
                constraints.push(disc_meeting(side.start, node.margin, rectangle).1);
            }
        });
        constraints
    }
}
