//! Answers that are true of curves, from two pairs of polygons.
//!
//! A pair is first solved with its shape flattened outward and its container inward, so a copy that is found fits
//! the curves too. A bound or a no from that pair proves nothing about them. So the relaxed pair is solved as well,
//! which is flattened the other way: whatever fits the curves fits there. This needs no convexity.
//!
//! No polygon lies inside a shape whose curves touch and yet follows all of them, since its wall thins to nothing.
//! A piece of it is relaxed instead, which can prove a no and never a yes.

use pc_geom::Shape;
use pc_solver::Reason;

use super::operand::{Container, Operand};
use crate::rows::row::{Question, Row};

/// A shape and a container, flattened to the sides that favour a fit.
pub(super) struct RelaxedPair<'a> {
    pub shape: Option<&'a Operand<Shape>>,
    pub container: &'a Operand<Container>,
    /// Whether a copy that fits here is within the tolerance of fitting the curves.
    pub is_faithful: bool,
}

impl<'a> RelaxedPair<'a> {
    pub(super) fn new(
        shape: Option<&'a Operand<Shape>>,
        container: &'a Operand<Container>,
        has_obstacles: bool,
    ) -> Self {
        let records = shape.map(Operand::record).into_iter().chain([container.record()]);
        let is_faithful = records.flat_map(|record| &record.relaxed).all(|relaxed| relaxed.is_faithful);
        // A shape's holes are of no use where there is nothing that they could go around.
        let is_solid = |own: &Container| own.bare.region().parts().iter().all(|part| part.rings().len() == 1);
        let may_be_filled = !has_obstacles && container.valid().is_ok_and(is_solid);
        Self {
            shape: shape.map(|shape| shape.relaxed(may_be_filled)),
            container: container.relaxed(false),
            is_faithful,
        }
    }

    /// What an answer about this pair proves of the curves.
    pub(super) fn proves(&self, fits: Option<bool>) -> Option<bool> {
        fits.filter(|&fits| self.is_faithful || !fits)
    }

    /// The same for a row; `None` if it proves nothing.
    pub(super) fn proven(&self, row: Row) -> Option<Row> {
        (row.error.is_none() && self.proves(row.fits) == row.fits)
            .then(|| Row { fits_without_margin: self.proves(row.fits_without_margin), ..row })
    }
}

/// The row for the curves, from that of the `strict` polygons and that of the `relaxed` ones, which is asked for
/// only if it matters. `tolerance` is the sum of those with which the shape, the container and the obstacles were flattened.
pub(super) fn reconcile(strict: Row, tolerance: f64, relaxed: impl FnOnce(f64) -> Option<Row>) -> Row {
    let is_fit = match strict.schema.question {
        _ if strict.error.is_some() || strict.case.is_some() => return strict,
        Question::Profile | Question::FourContacts => return strict,
        Question::Fit | Question::RectangleFit => true,
        Question::Largest | Question::Rectangle => false,
    };
    let raised = |by: f64| strict.tolerance.map(|own| own + by);
    if strict.fits == Some(true) {
        return Row { tolerance: raised(tolerance), upper_bound: None, ..strict };
    }
    let least = strict.size().unwrap_or(if strict.schema.question == Question::Fit { 1.0 } else { 0.0 });
    let Some(relaxed) = relaxed(least) else {
        let optimal = strict.optimal.map(|_| false);
        return Row { fits: None, upper_bound: None, optimal, reason: Some(Reason::Rounding), ..strict };
    };
    if is_fit
        && relaxed.fits == Some(true)
        && !matches!(strict.reason, None | Some(Reason::Rounding | Reason::Tie))
    {
        return Row { upper_bound: None, ..strict };
    }
    if is_fit {
        // Between the two pairs, the curves touch to within the tolerance.
        let (tight, clearance) =
            (relaxed.tight.map(|_| true), relaxed.clearance.map(|own| own.min(strict.margin)));
        let Row { shape_area, container_area, repaired, .. } = strict;
        return Row {
            tight,
            clearance,
            fits_without_margin: relaxed
                .fits_without_margin
                .or(strict.fits_without_margin.filter(|&fits| fits)),
            spare: relaxed.spare.map(|_| 0.0),
            tolerance: raised(tolerance),
            shape_area,
            container_area,
            repaired,
            ..relaxed
        };
    }
    let bounds = strict.upper_bound.zip(relaxed.upper_bound).map(|(own, other)| (own, own.max(other)));
    let gap = bounds.filter(|&(_, bound)| bound > 0.0).map_or(0.0, |(own, bound)| 1.0 - own / bound);
    // Curves that have moved by t meet up to √t away, where they are tangent. A wider gap is not that of the tolerance.
    let is_close = gap * gap <= tolerance;
    Row {
        upper_bound: bounds.map(|(_, bound)| bound),
        tolerance: raised(if is_close { gap.max(tolerance) } else { tolerance }),
        optimal: strict.optimal.zip(relaxed.optimal).map(|(own, other)| own && other && is_close),
        reason: strict.reason.or(relaxed.reason).or((!is_close).then_some(Reason::Rounding)),
        ..strict
    }
}
