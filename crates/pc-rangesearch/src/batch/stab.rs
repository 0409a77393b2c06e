//! The decision procedure, on two levels: a [`RangeTree`](crate::RangeTree) over the positions, and in each of its
//! nodes an [`Envelope`], which is built, asked about the node's points and dropped.

use std::ops::Range;

#[cfg(feature = "parallel")]
use rayon::prelude::*;

use super::blocks::{Block, Blocks};
use super::{Batch, Pair, higher, scan};
use crate::counts::Counts;
use crate::envelope::axis::Domain;
use crate::envelope::{Envelope, Hit};
use crate::error::{Error, Input};

/// About a quarter of a millisecond of queries: enough to be worth handing to another thread.
const QUERIES_PER_TASK: usize = 4096;

impl Batch<'_> {
    /// For each point, some allowed region whose value there is above `radius`, if there is one.
    ///
    /// # Errors
    /// If the radius is not finite.
    pub fn stab(&self, radius: f64, counts: &mut Counts) -> Result<Vec<Option<Hit>>, Error> {
        Input::Radius.check_finite(radius)?;
        Ok(stab(self, radius, counts))
    }

    /// The highest of the hits that [`stab`](Self::stab) finds: a witness that some pair is above `radius`.
    ///
    /// # Errors
    /// If the radius is not finite.
    pub fn witness(&self, radius: f64, counts: &mut Counts) -> Result<Option<Pair>, Error> {
        let hits = self.stab(radius, counts)?.into_iter().enumerate();
        Ok(hits.fold(None, |best, (position, hit)| higher(best, hit.map(|hit| self.pair(position, hit.key)))))
    }
}

fn stab(batch: &Batch, radius: f64, counts: &mut Counts) -> Vec<Option<Hit>> {
    counts.decisions += 1;
    counts.decided_size += batch.size() as u64;
    let mut hits = vec![None; batch.points.len()];
    let blocks = Blocks::new(batch);
    for (span, group) in blocks.nodes() {
        if hits[span.clone()].iter().all(Option::is_some) {
            continue;
        }
        match blocks.plan(span, group, radius, counts) {
            Block::Scan(items) => scan::stab(batch, &items, radius, &mut hits, counts),
            Block::Envelope { span, keys } => {
                let domain = Domain::of_points(&batch.points[span.clone()]);
                let envelope = Envelope::of_some(batch.ellipses, keys, radius, domain);
                *counts += envelope.build_counts();
                *counts += ask(batch, &envelope, span, &mut hits);
            }
        }
    }
    hits
}

/// Asks `envelope` about each point of `span` that has no hit yet, on several threads if they are many.
fn ask(batch: &Batch, envelope: &Envelope, span: Range<usize>, hits: &mut [Option<Hit>]) -> Counts {
    let run_task = |(task, hits): (usize, &mut [Option<Hit>])| {
        let mut counts = Counts::default();
        for (position, hit) in
            (span.start + task * QUERIES_PER_TASK..).zip(hits).filter(|(_, hit)| hit.is_none())
        {
            *hit = envelope.find(batch.points[position], &batch.keys_of(position), &mut counts);
        }
        counts
    };
    let hits = &mut hits[span.clone()];
    if hits.len() <= QUERIES_PER_TASK {
        return run_task((0, hits));
    }
    #[cfg(feature = "parallel")]
    let tasks = hits.par_chunks_mut(QUERIES_PER_TASK);
    #[cfg(not(feature = "parallel"))]
    let tasks = hits.chunks_mut(QUERIES_PER_TASK);
    tasks.enumerate().map(run_task).sum()
}
