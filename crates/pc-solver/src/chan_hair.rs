//! Chan and Hair's algorithm.

use crate::Solver;
use crate::engine::{Engine, Record};
use crate::piece::Piece;
use crate::room::Room;
use crate::rotation::Wedge;
use crate::stats::Work;

/// Not written yet: it finds nothing, proves nothing, and is never handed over to.
pub(crate) struct ChanHair;

impl ChanHair {
    pub(crate) fn new(_: &Room, _: &Solver) -> Self {
        Self
    }

    pub(crate) fn expected_steps(&self, _: &Piece) -> u64 {
        u64::MAX
    }
}

impl Engine for ChanHair {
    fn search(&self, _: &Piece, _: &[Wedge], _: &mut Record, work: &mut Work) -> f64 {
        work.ran_out = true;
        f64::INFINITY
    }
}
