//! Spreads independent pieces of work over `rayon`'s threads, when there is enough of it.
//!
//! `rayon` is entered in one place, behind `dyn`, so that its machinery is compiled once.

use std::cell::Cell;
use std::sync::{Mutex, PoisonError};

use bytemuck::Zeroable;
use rayon::prelude::*;

use crate::memory;
use crate::progress::{Watch, checkpoint};
use crate::tuning::{WORTH_THREADS, kernels};

thread_local! {
    static ALONE: Cell<bool> = const { Cell::new(false) };
}

/// While it lives, this thread shares no work, whatever the estimates say. It holds the state from before.
pub(crate) struct Alone(bool);

impl Alone {
    pub fn start() -> Self {
        Self(ALONE.replace(true))
    }
}

impl Drop for Alone {
    fn drop(&mut self) {
        ALONE.set(self.0);
    }
}

/// The threads that this much work deserves. A small job never starts the pool.
pub(crate) fn threads(operations: usize) -> usize {
    if operations < WORTH_THREADS || ALONE.get() { 1 } else { rayon::current_num_threads() }
}

/// Runs `worker` this many times, at once where threads are free.
fn run_workers(count: usize, worker: &(dyn Fn() + Sync)) {
    // While this thread waits, it may be given another job's work.
    let Watch(job) = &Watch::start(None);
    (0..count).into_par_iter().with_max_len(1).for_each(|_| {
        let _watch = Watch::start(job.clone());
        worker();
    });
}

/// Runs `body` on every item. Each thread gets scratch space from `scratch`, and may reuse it.
pub(crate) fn for_each<T: Send, S>(
    operations: usize,
    items: impl IntoIterator<Item = T, IntoIter: Send>,
    scratch: impl Fn() -> S + Sync,
    body: impl Fn(&mut S, T) + Sync,
) {
    let queue = Mutex::new(items.into_iter());
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    let worker = || {
        let mut space = None;
        while let Some(item) = next() {
            if operations >= WORTH_THREADS {
                checkpoint();
            }
            body(space.get_or_insert_with(&scratch), item);
        }
    };
    match threads(operations) {
        1 => worker(),
        count => run_workers(count, &worker),
    }
}

/// The results of `body` on `0..count`, in order.
pub(crate) fn map<T: Send>(operations: usize, count: usize, body: impl Fn(usize) -> T + Sync) -> Vec<T> {
    map_erased(operations, count, &body)
}

fn map_erased<T: Send>(operations: usize, count: usize, body: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
    if count <= 1 || operations < WORTH_THREADS {
        return (0..count).map(body).collect();
    }
    let run = count.div_ceil(kernels::RUNS_PER_THREAD * threads(operations));
    let mut runs: Vec<Vec<T>> = (0..count.div_ceil(run)).map(|_| Vec::new()).collect();
    let fill = |_: &mut (), (index, results): (usize, &mut Vec<T>)| {
        *results = (index * run..count.min((index + 1) * run)).map(body).collect();
    };
    for_each(operations, runs.iter_mut().enumerate(), || (), fill);
    let mut all = memory::with_capacity(count);
    runs.into_iter().for_each(|mut results| all.append(&mut results));
    all
}

/// Zeros whose pages the threads have touched in shares. A kernel writes by columns, so its threads would
/// otherwise all wait for the same pages in the same order.
pub(crate) fn zeros<T: Zeroable + Copy + Send>(count: usize) -> Vec<T> {
    let mut zeros = memory::zeroed(count);
    if threads(count) > 1 {
        let touch = |_: &mut (), share: &mut [T]| {
            share
                .iter_mut()
                .step_by(kernels::PAGE / size_of::<T>())
                .for_each(|x| *x = std::hint::black_box(T::zeroed()))
        };
        for_each(count, zeros.chunks_mut(kernels::HUGE_PAGE / size_of::<T>()), || (), touch);
    }
    zeros
}
