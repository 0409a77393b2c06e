//! Seeded choices that are the same on every platform.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

pub(crate) struct Random(ChaCha8Rng);

impl Random {
    pub(crate) fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    /// A number below `bound`, which must be positive. The bias is at most `bound` in 2^64.
    fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.0.next_u64()) * bound as u128) >> 64) as usize
    }

    /// Fisher and Yates's shuffle.
    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// Removes `count` of `items`, or all. Both lists keep their order: this is Knuth's selection sampling.
    pub(crate) fn draw<T>(&mut self, items: &mut Vec<T>, count: usize) -> Vec<T> {
        let (mut unseen, mut wanted) = (items.len(), count);
        let is_drawn = |_: &mut T| {
            let drawn = self.below(unseen) < wanted;
            unseen -= 1;
            wanted -= usize::from(drawn);
            drawn
        };
        items.extract_if(.., is_drawn).collect()
    }
}
