//! The one container to report for a shape.

use pc_solver::Reason;

use super::solved::{Backdrop, Solved};
use crate::row::{LOOSEST_DEFAULT, Row};

/// The best of the rows of one shape so far: of least container that it fits, or of greatest scale. Ties go to the first.
#[derive(Debug, Default)]
pub struct Best {
    /// The leading row and its merit, which is the scale, or the container's area negated.
    leader: Option<(f64, Solved)>,
    /// The row to give if no container wins.
    unplaced: Option<Solved>,
    /// The least area of a container in which a fit is undecided, and why it is.
    undecided: Option<(f64, Option<Reason>)>,
    /// The highest bound on the scale in any container that has lost.
    runner_up: Option<Bound>,
}

/// What a row of `largest` proved.
#[derive(Clone, Copy, Debug)]
struct Bound {
    scale: f64,
    tolerance: f64,
    reason: Option<Reason>,
}

impl Best {
    /// Whether `solved` is for [`Self::consider`]. A bad container's row is not, and is the caller's to report. A bad
    /// shape's is, so that it is given once and not for every container.
    pub fn takes(solved: &Solved) -> bool {
        let is_shape_bad = solved.backdrop.shape.as_ref().is_some_and(|shape| shape.error().is_some());
        matches!(&solved.rows[..], [row] if row.error.is_none() || is_shape_bad)
    }

    /// Takes the row of one more container.
    pub fn consider(&mut self, solved: Solved) {
        // Equal containers in different places differ by rounding, and are still a tie.
        const ROUNDING: f64 = 1e-12;
        let row = &solved.rows[0];
        let area = row.container_area.unwrap_or(f64::INFINITY);
        let unplaced = &mut self.unplaced.get_or_insert_with(|| without_container(&solved)).rows[0];
        let merit = match (row.fits, row.scale) {
            (Some(true), _) => -area,
            (None, Some(scale)) => scale,
            (Some(false), _) => {
                // The margin is the cause if it is so anywhere, and is not if that is known everywhere.
                unplaced.fits_without_margin = match (unplaced.fits_without_margin, row.fits_without_margin) {
                    (Some(true), _) | (_, Some(true)) => Some(true),
                    (so_far, here) => so_far.and(here),
                };
                return;
            }
            (None, None) => {
                if self.undecided.is_none_or(|(least, _)| area < least) {
                    self.undecided = Some((area, row.reason));
                }
                return;
            }
        };
        let loser = if self.leader.as_ref().is_none_or(|(best, ..)| merit > best + ROUNDING * best.abs()) {
            self.leader.replace((merit, solved)).map(|(_, solved)| solved)
        } else {
            Some(solved)
        };
        let loser = loser.as_ref().map(|loser| &loser.rows[0]);
        if let Some(&Row { upper_bound, tolerance: Some(tolerance), reason, fits: None, .. }) = loser {
            let bound = Bound { scale: upper_bound.unwrap_or(f64::INFINITY), tolerance, reason };
            self.runner_up = self.runner_up.filter(|other| other.scale >= bound.scale).or(Some(bound));
        }
    }

    /// Whether the shape might fit a smaller container than the one that it is known to fit.
    pub fn has_smaller_undecided(&self) -> bool {
        self.leader.as_ref().zip(self.undecided).is_some_and(|((merit, ..), (area, _))| area < -merit)
    }

    /// The winner, or the row of a shape that is bad or not known to fit anywhere. `None` if it took no row.
    pub fn finish(self) -> Option<Solved> {
        if let Some((_, mut solved)) = self.leader {
            self.runner_up.into_iter().for_each(|other| cover(&mut solved.rows[0], other));
            return Some(solved);
        }
        let mut solved = self.unplaced?;
        let row = &mut solved.rows[0];
        match self.undecided {
            Some((_, reason)) => (row.reason, row.fits_without_margin) = (reason, None),
            None => row.fits = row.schema.is_decision.then_some(false),
        }
        Some(solved)
    }
}

/// Makes the claims of the winner's `row` true of all containers.
fn cover(row: &mut Row, other: Bound) {
    let (scale, tolerance) = (row.scale.unwrap_or(0.0), row.tolerance.unwrap_or(0.0));
    row.upper_bound = row.upper_bound.map(|own| own.max(other.scale)).filter(|bound| bound.is_finite());
    // The bound of an equal container is a little above the scale, and that is a tie.
    let tie = tolerance.max(other.tolerance).min(LOOSEST_DEFAULT);
    if scale < other.scale * (1.0 - tie) {
        (row.optimal, row.reason) = (Some(false), row.reason.or(other.reason));
    } else if scale < other.scale * (1.0 - tolerance) {
        row.tolerance = Some(tie);
    }
}

fn without_container(solved: &Solved) -> Solved {
    let own = &solved.rows[0];
    let mut row = Row { message: own.message.clone(), ..Row::new(own.schema) };
    row.name_like(own.clone());
    (row.container, row.container_index, row.container_area, row.repaired) = (None, None, None, None);
    (row.fits_without_margin, row.error) = (own.fits_without_margin, own.error);
    Solved::of_row(row, Backdrop { margin: solved.backdrop.margin, ..Backdrop::default() })
}
