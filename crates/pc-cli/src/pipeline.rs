//! A parallel map over a stream that keeps its order.
//!
//! Every thread takes the next job, does it, and hands in the result; whoever completes the oldest job passes
//! on all that are ready. There are no batches, so a slow job idles no core until the results behind it fill
//! the room that they are allowed.

use std::collections::VecDeque;
use std::sync::{Barrier, Condvar, Mutex, MutexGuard, PoisonError};

use anyhow::Result;
use rayon::ThreadPool;

/// The bytes of results that may wait for an earlier one.
const ROOM: usize = 24 << 20;

pub(crate) trait Weigh {
    /// Roughly the bytes that it keeps alive.
    fn weight(&self) -> usize;
}

/// Gives `sink` the result of `work` on each job, in order, until there is an error from `jobs` or `sink`.
pub(crate) fn map_in_order<Job, Done: Weigh + Send>(
    pool: &ThreadPool,
    jobs: impl Iterator<Item = Result<Job>> + Send,
    work: impl Fn(Job) -> Done + Sync,
    sink: impl FnMut(Done) -> Result<()> + Send,
) -> Result<()> {
    let jobs = Mutex::new(jobs.fuse().enumerate());
    let queue = Queue::new(sink);
    // A thread that waits inside a job helps with other work of the pool. Were that another thread's loop,
    // the job beneath it would never end; so each thread is in its own loop before any job starts.
    let start = Barrier::new(pool.current_num_threads());
    pool.broadcast(|_| {
        let _guard = StopOnPanic(&queue);
        start.wait();
        while queue.wait_for_room() {
            let Some((index, job)) = lock(&jobs).next() else { break };
            queue.hand_in(index, job.map(&work));
        }
    });
    lock(&queue.state).failure.take().map_or(Ok(()), Err)
}

/// A panic is passed on by the pool, so a poisoned lock need only let the other threads finish.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Queue<Done, Sink> {
    state: Mutex<State<Done, Sink>>,
    has_room: Condvar,
}

struct State<Done, Sink> {
    sink: Sink,
    /// The index of the job whose result comes first in `waiting`.
    oldest: usize,
    /// Results with their weights, and gaps for jobs that are not done.
    waiting: VecDeque<Option<(Result<Done>, usize)>>,
    weight: usize,
    is_stopped: bool,
    failure: Option<anyhow::Error>,
}

impl<Done: Weigh, Sink: FnMut(Done) -> Result<()>> Queue<Done, Sink> {
    fn new(sink: Sink) -> Self {
        let state =
            State { sink, oldest: 0, waiting: VecDeque::new(), weight: 0, is_stopped: false, failure: None };
        Self { state: Mutex::new(state), has_room: Condvar::new() }
    }

    /// Says whether to take another job.
    fn wait_for_room(&self) -> bool {
        let state =
            self.has_room.wait_while(lock(&self.state), |state| state.weight > ROOM && !state.is_stopped);
        state.is_ok_and(|state| !state.is_stopped)
    }

    fn hand_in(&self, index: usize, result: Result<Done>) {
        let weight = size_of::<Done>() + result.as_ref().map_or(0, Done::weight);
        let mut state = lock(&self.state);
        let (slot, was_full) = (index - state.oldest, state.weight > ROOM);
        if state.waiting.len() <= slot {
            state.waiting.resize_with(slot + 1, || None);
        }
        state.waiting[slot] = Some((result, weight));
        state.weight += weight;
        state.pass_on();
        if was_full {
            self.has_room.notify_all();
        }
    }
}

impl<Done, Sink: FnMut(Done) -> Result<()>> State<Done, Sink> {
    fn pass_on(&mut self) {
        while !self.is_stopped {
            let Some(Some((result, weight))) = self.waiting.pop_front_if(|slot| slot.is_some()) else {
                break;
            };
            self.oldest += 1;
            self.weight -= weight;
            self.failure = result.and_then(&mut self.sink).err();
            self.is_stopped = self.failure.is_some();
        }
    }
}

/// Wakes the threads that would otherwise wait for ever on the result of one that panicked.
struct StopOnPanic<'a, Done, Sink>(&'a Queue<Done, Sink>);

impl<Done, Sink> Drop for StopOnPanic<'_, Done, Sink> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            lock(&self.0.state).is_stopped = true;
            self.0.has_room.notify_all();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

    use anyhow::{anyhow, ensure};
    use rayon::prelude::*;

    use super::*;

    /// Ten of them fill the room.
    struct Heavy(usize);

    impl Weigh for Heavy {
        fn weight(&self) -> usize {
            ROOM / 10
        }
    }

    fn pool(threads: usize) -> ThreadPool {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap()
    }

    #[test]
    fn results_keep_their_order_when_jobs_are_uneven_and_parallel_inside() {
        for threads in [1, 2, 7] {
            let mut seen = Vec::new();
            let work = |job: usize| {
                assert_eq!(rayon::current_num_threads(), threads);
                Heavy(job + (0..job % 13 * 5_000).into_par_iter().filter(|&i| i == usize::MAX).count())
            };
            let sink = |Heavy(job)| {
                seen.push(job);
                Ok(())
            };
            map_in_order(&pool(threads), (0..500).map(Ok), work, sink).unwrap();
            assert!(seen.into_iter().eq(0..500));
        }
    }

    #[test]
    fn other_jobs_pass_a_slow_one_until_the_room_is_full() {
        let started = AtomicUsize::new(0);
        let work = |job: usize| {
            started.fetch_add(1, SeqCst);
            while job == 0 && started.load(SeqCst) < 11 {
                std::thread::yield_now();
            }
            Heavy(job)
        };
        let sink = |Heavy(job)| {
            ensure!(started.load(SeqCst) <= job + 12, "too far ahead");
            Ok(())
        };
        map_in_order(&pool(2), (0..200).map(Ok), work, sink).unwrap();
    }

    #[test]
    fn an_error_comes_after_the_results_before_it_and_ends_an_endless_stream() {
        let jobs = (0..).map(|job| if job == 50 { Err(anyhow!("broken")) } else { Ok(job) });
        let mut count = 0;
        let sink = |_| {
            count += 1;
            Ok(())
        };
        assert_eq!(map_in_order(&pool(3), jobs, Heavy, sink).unwrap_err().to_string(), "broken");
        assert_eq!(count, 50);
    }

    #[test]
    #[should_panic(expected = "job 5")]
    fn a_panic_does_not_leave_other_threads_waiting() {
        let work = |job| if job == 5 { panic!("job 5") } else { Heavy(job) };
        _ = map_in_order(&pool(3), (0..).map(Ok), work, |_| Ok(()));
    }
}
