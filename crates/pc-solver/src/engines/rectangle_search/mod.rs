//! The engine for the rectangle of greatest area: a branch and bound that never divides the plane.
//!
//! Once it is decided on which side each obstacle is passed, the problem at one angle is convex in the rectangle's
//! centre and half sides ([`fixed_angle`]), and its dual bounds the nearby angles too ([`angle_bound`]). So a *cell* is
//! a range of angles and a list of such decisions, each a few linear [`constraint`]s. The search solves a cell at its
//! middle angle. If the rectangle meets something ([`obstruction`]), it branches on the ways to pass that; if not, it
//! has a candidate, and splits the angles. A convex container never needs the first kind of branch.
//!
//! # Why no rectangle is lost
//!
//! A cell is dropped only by a cut that leaves no area above the cutoff among the [`sizes`] that the limits allow, or
//! by a [`window`] with no area. Lengths are in local units, in which the container is 1 to 2 across.
//!
//! | Constant or clip | Why it cannot empty a set that holds a rectangle |
//! |---|---|
//! | The polygon of sizes | It is written down from the limits and never clipped. Its lower limits are eased by 1e-12, and its corners rounded by 1e-16, both relatively |
//! | Its ceiling, `GREATEST_HALF` | The container's diagonal is shorter |
//! | Its floor, `LEAST_HALF` | It is set only where the limits have none, and only as high as they allow. So it hides just the room that is narrower than itself. If that could be the answer, its area stays in the bound |
//! | The least area | It is half that of the polygon's least corner |
//! | The programme's clipped polygon, `MAX_PIVOTS`, `MAX_CUTS`, `MAX_REPAIRS`, the tests for a basis | They only choose weights, and any that are not negative give a true cut. With poor ones the cell stays open |
//! | `PAD` | Each constraint is loosened by 4e-14. Its terms are under 4, since obstacles are clamped to that, and round by under 4e-15 |
//! | An obstacle that is kept farther off | Its distance is lowered by the rounding of its own coordinates |
//! | The fence | It is 2 from the container's middle, and no point of that is 1.5 away |
//! | A window's clips | Each line is moved out by `PAD`, so a rectangle keeps a rim that rounding cannot close. The hull of what is left is exact |
//! | A window's support | It is a scan or an exact search. The climb finds only further constraints, and to miss one costs a branch |
//! | `LEAST_WIDTH` of a range of directions | It moves a corner by less than `PAD` |
//! | `BISECTIONS` | They only ever understate the share of a range that is ruled out |
//! | `INTRUSION`, `LEAST_GAP` | They admit candidates and raise the cutoff, which is itself part of the bound |
//! | The square or slab round a blocked centre | It lies within 0.99 of the distance to the nearest side |

mod angle_bound;
mod branching;
mod cell;
mod constraint;
mod fixed_angle;
mod obstruction;
mod polish;
mod problem;
mod sizes;
mod window;

pub(crate) use constraint::Rectangle;
pub(crate) use problem::RectangleSearch;
