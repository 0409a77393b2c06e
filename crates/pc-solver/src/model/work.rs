//! The limit on a search, and its cancellation.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::stats::{Count, Stats};

/// A flag that another thread may raise to stop a search. Two are equal if they are the same flag.
#[derive(Clone, Debug)]
pub(crate) struct CancelFlag(pub(crate) Arc<AtomicBool>);

impl PartialEq for CancelFlag {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// The work done so far, and how many steps are allowed.
#[derive(Clone, Debug)]
pub(crate) struct Work {
    pub(crate) stats: Stats,
    limit: u64,
    cancel: Option<CancelFlag>,
    /// Whether a search has stopped for want of steps.
    pub(crate) ran_out: bool,
}

impl Work {
    pub(crate) fn new(limit: u64, cancel: Option<CancelFlag>) -> Self {
        Self { stats: Stats::default(), limit, cancel, ran_out: false }
    }

    #[cfg(test)]
    pub(crate) fn unlimited() -> Self {
        Self::new(u64::MAX, None)
    }

    /// A separate account of so many steps, which is cancelled together with this one.
    pub(crate) fn allowance(&self, steps: u64) -> Self {
        Self::new(steps, self.cancel.clone())
    }

    /// Runs `search` on an account of at most so many `steps`, and counts what it spends. Returns its result, and
    /// whether it stopped for want of them. That leaves the whole question open only if the caller says so.
    pub(crate) fn with_allowance<T>(&mut self, steps: u64, search: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        let mut allowance = self.allowance(steps.min(self.remaining()));
        let result = search(&mut allowance);
        self.stats += &allowance.stats;
        (result, allowance.ran_out)
    }

    #[inline]
    pub(crate) fn add(&mut self, count: Count, amount: usize) {
        self.stats.0[count as usize] += amount as u64;
    }

    /// Counts one operation that is worth so many steps.
    #[inline]
    pub(crate) fn charge(&mut self, count: Count, steps: usize) {
        self.add(count, 1);
        self.add(Count::Steps, steps);
    }

    #[inline]
    pub(crate) fn steps(&self) -> u64 {
        self.stats.0[Count::Steps as usize]
    }

    #[inline]
    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancel.as_ref().is_some_and(|flag| flag.0.load(Ordering::Relaxed))
    }

    /// The steps that are still allowed. Cancelling takes them all away.
    #[inline]
    pub(crate) fn remaining(&self) -> u64 {
        if self.is_cancelled() { 0 } else { self.limit.saturating_sub(self.steps()) }
    }

    /// Whether more work may be done. Ask only if there is some to do, since a no is remembered.
    #[inline]
    pub(crate) fn may_continue(&mut self) -> bool {
        self.ran_out |= self.remaining() == 0;
        !self.ran_out
    }
}
