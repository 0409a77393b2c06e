//! Answers that are true of curves, from two approximations.
//!
//! A pair is first solved with its shape flattened outward and its container inward, so a copy that is found fits
//! the curves too. A bound or a no from those polygons proves nothing about the curves. So the pair is solved again,
//! flattened the other way: whatever fits the curves fits there. This needs no convexity.
//!
//! No polygon lies inside a shape whose curves touch and yet follows all of them, since its wall thins to nothing.
//! A piece of it stands in, which can prove a no and never a yes.

use pc_solver::Reason;

use super::finding::Finding;
use super::problem::Problem;

/// What holds for the curves, from the `first` problem's finding. `second` gives that of the problem for a bound, for
/// copies of at least some size, and is asked only if it matters.
pub(super) fn reconcile<'a>(
    (problem, mut first): (Problem<'a>, Finding),
    tolerance: f64,
    second: impl FnOnce(f64) -> Option<(Problem<'a>, Finding)>,
) -> (Problem<'a>, Finding) {
    let own = &mut first.claims;
    let raised = own.tolerance.map(|own| own + tolerance);
    if own.fits == Some(true) {
        (own.tolerance, own.upper_bound) = (raised, None);
        return (problem, first);
    }
    let least = own.size().unwrap_or(if problem.shape.is_some() { 1.0 } else { 0.0 });
    let proves =
        |(problem, finding): &(Problem, Finding)| problem.is_faithful || finding.claims.fits != Some(true);
    match second(least).filter(proves) {
        None => {
            (own.fits, own.upper_bound, own.optimal) = (None, None, own.optimal.map(|_| false));
            own.reason = own.reason.filter(|&reason| reason == Reason::WorkLimit).or(Some(Reason::Rounding));
        }
        Some((other_problem, mut second)) if own.schema.is_decision => {
            let other = &mut second.claims;
            let is_finished = matches!(own.reason, None | Some(Reason::Rounding | Reason::Tie));
            if other.fits != Some(true) || is_finished {
                // A copy that fits only the second pair touches the curves, to within the tolerance.
                (other.tight, other.spare) = (other.tight.map(|_| true), other.spare.map(|_| 0.0));
                other.clearance = other.clearance.map(|clearance| clearance.min(problem.space.margin));
                other.tolerance = raised;
                return (other_problem, second);
            }
            own.upper_bound = None;
        }
        Some((_, Finding { claims: other, .. })) => {
            let bounds = own.upper_bound.zip(other.upper_bound).map(|(own, other)| (own, own.max(other)));
            let gap = bounds.filter(|&(_, bound)| bound > 0.0).map_or(0.0, |(own, bound)| 1.0 - own / bound);
            // Curves that have moved by t meet up to √t away, where they are tangent. A wider gap has another cause.
            let is_close = gap * gap <= tolerance;
            own.upper_bound = bounds.map(|(_, bound)| bound);
            own.tolerance =
                own.tolerance.map(|own| own + if is_close { gap.max(tolerance) } else { tolerance });
            own.optimal = own.optimal.zip(other.optimal).map(|(own, other)| own && other && is_close);
            own.reason = own.reason.or(other.reason).or((!is_close).then_some(Reason::Rounding));
        }
    }
    (problem, first)
}
