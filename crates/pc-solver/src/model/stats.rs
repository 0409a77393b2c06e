//! Counts of the work that an answer took, and the limit on it.

use std::ops::AddAssign;

macro_rules! counts {
    ($($(#[$doc:meta])* $variant:ident => $name:literal,)*) => {
        /// A kind of operation.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Count {
            $($(#[$doc])* $variant,)*
        }

        const NAMES: &[&str] = &[$($name),*];
    };
}

counts! {
    /// The currency of the work limit: each operation is charged about as many steps as its time is worth.
    Steps => "steps",
    /// Fixed-angle programmes solved.
    Probes => "probes",
    Pivots => "pivots",
    /// Boxes of poses bounded.
    Cells => "cells",
    /// Poses that the cell search found to be as good as any before.
    Candidates => "candidates",
    /// Triples or pairs of arcs that Chan and Hair's recursions looked at.
    Nodes => "nodes",
    /// Binary searches by Lemma 1.
    Cuts => "cuts",
    /// Pairs of an anchor and a side that were solved directly.
    Slides => "slides",
    /// Separated nodes in which the direct search gave up, so that Lemma 5 solved them.
    Fallbacks => "fallbacks",
    /// Pairings by Lemma 2.
    Pairings => "pairings",
    /// Pairs of sides in those pairings.
    PairedSides => "paired_sides",
    /// Regions by Lemmas 3 and 5.
    Regions => "regions",
    /// Searches for the best pair of an anchor and a region.
    BestPairs => "best_pairs",
    /// Anchors that were solved directly, because rounding made a region promise too much.
    Retries => "retries",
    Decisions => "decisions",
    RangeTreeBlocks => "range_tree_blocks",
    Envelopes => "envelopes",
    EnvelopeQueries => "envelope_queries",
    PairsScanned => "pairs_scanned",
    /// Triples of contacts in the covers of Theorem 9.
    Triples => "triples",
    /// Pairs of contacts in those covers, each with a range of angles.
    Pieces => "pieces",
    /// Triples that the join of Theorem 11 made from two pieces.
    Joins => "joins",
    /// Copies put to the exact test.
    CertifierRounds => "certifier_rounds",
}

/// How many operations of each kind an answer took. They are the same on every run and any number of threads.
///
/// The names are for study, and may change between releases; only `steps`, which the work limit counts, will stay.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Stats(pub(super) [u64; NAMES.len()]);

impl Stats {
    /// The name and count of each kind of operation that took place.
    pub fn counts(&self) -> impl Iterator<Item = (&'static str, u64)> + '_ {
        NAMES.iter().copied().zip(self.0).filter(|&(_, count)| count > 0)
    }

    /// The count of this name: 0 if there was no such operation.
    pub fn count(&self, name: &str) -> u64 {
        self.counts().find(|&(other, _)| other == name).map_or(0, |(_, count)| count)
    }
}

impl AddAssign<&Stats> for Stats {
    fn add_assign(&mut self, other: &Stats) {
        self.0.iter_mut().zip(other.0).for_each(|(total, count)| *total += count);
    }
}

/// It is written as a map from the names to the counts.
#[cfg(feature = "serde")]
impl serde::Serialize for Stats {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.counts())
    }
}
