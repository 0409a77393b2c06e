//! `--best`: the one container to report for a shape.

use std::sync::Arc;

use pc_io::Answer;

use crate::party::{Container, Party};

/// The best of the answers for one shape so far. Ties go to the first.
#[derive(Default)]
pub(crate) struct Best {
    leader: Option<Leader>,
    /// The least area of a container in which a fit is undecided, and why it is.
    doubt: Option<(f64, Option<&'static str>)>,
    fits_without_margin: Vec<Option<bool>>,
}

struct Leader {
    merit: f64,
    container: Arc<Party<Container>>,
    answer: Answer,
}

impl Best {
    /// Takes an answer that is not an error.
    pub(crate) fn consider(&mut self, container: Arc<Party<Container>>, answer: Answer) {
        let area = answer.container_area.unwrap_or(f64::INFINITY);
        match (answer.fits, answer.scale) {
            (Some(true), _) => self.challenge(Leader { merit: -area, container, answer }),
            (None, Some(scale)) => self.challenge(Leader { merit: scale, container, answer }),
            (None, None) if self.doubt.is_none_or(|(least, _)| area < least) => {
                self.doubt = Some((area, answer.reason));
            }
            (Some(false), _) if !self.fits_without_margin.contains(&answer.fits_without_margin) => {
                self.fits_without_margin.push(answer.fits_without_margin);
            }
            _ => {}
        }
    }

    fn challenge(&mut self, challenger: Leader) {
        if self.leader.as_ref().is_none_or(|leader| challenger.beats(leader)) {
            self.leader = Some(challenger);
        }
    }

    /// Whether the shape might fit a smaller container than the one that it is known to fit.
    pub(crate) fn is_in_doubt(&self) -> bool {
        self.leader.as_ref().zip(self.doubt).is_some_and(|(leader, (area, _))| area < -leader.merit)
    }

    /// The winner, or else the row of a shape that is not known to fit anywhere.
    pub(crate) fn into_winner(self) -> Result<(Arc<Party<Container>>, Answer), Box<Answer>> {
        if let Some(Leader { container, answer, .. }) = self.leader {
            return Ok((container, answer));
        }
        let mut answer = Box::<Answer>::default();
        match (self.doubt, self.fits_without_margin.as_slice()) {
            (Some((_, reason)), _) => answer.reason = reason,
            (None, seen) => {
                answer.fits = Some(false);
                answer.fits_without_margin = if seen.contains(&Some(true)) {
                    Some(true)
                } else {
                    (seen == [Some(false)]).then_some(false)
                };
            }
        }
        Err(answer)
    }
}

impl Leader {
    /// Equal containers in different places differ by rounding, and are still a tie.
    fn beats(&self, other: &Self) -> bool {
        const ROUNDING: f64 = 1e-12;
        self.merit > other.merit + ROUNDING * other.merit.abs()
    }
}
