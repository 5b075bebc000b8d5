//! Spreads independent pieces of work over `rayon`'s threads, when there is enough of it.

use bytemuck::Zeroable;
use rayon::prelude::*;

/// Below about this many word operations, waking the threads costs more than it saves.
const WORTH_THREADS: usize = 1 << 20;

/// The threads that this much work deserves. A small job never starts the pool.
pub(crate) fn threads(operations: usize) -> usize {
    if operations < WORTH_THREADS { 1 } else { rayon::current_num_threads() }
}

/// Runs `body` on every item. Each thread gets scratch space from `scratch`, and may reuse it.
pub(crate) fn for_each<T: Send, S>(
    operations: usize,
    items: impl IntoIterator<Item = T>,
    scratch: impl Fn() -> S + Sync,
    body: impl Fn(&mut S, T) + Sync,
) {
    if threads(operations) > 1 {
        let items: Vec<T> = items.into_iter().collect();
        let piece = items.len() / (8 * rayon::current_num_threads());
        items.into_par_iter().with_min_len(piece.max(1)).for_each_init(&scratch, &body);
    } else {
        let mut scratch = scratch();
        items.into_iter().for_each(|item| body(&mut scratch, item));
    }
}

/// The results of `body` on `0..count`, in order.
pub(crate) fn map<T: Send>(operations: usize, count: usize, body: impl Fn(usize) -> T + Sync) -> Vec<T> {
    if count > 1 && threads(operations) > 1 {
        (0..count).into_par_iter().map(&body).collect()
    } else {
        (0..count).map(body).collect()
    }
}

pub(crate) fn join<A: Send, B: Send>(
    operations: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if threads(operations) > 1 { rayon::join(first, second) } else { (first(), second()) }
}

/// Zeros whose pages the threads have touched in shares. A kernel writes by columns, so its threads would
/// otherwise all wait for the same pages in the same order.
pub(crate) fn zeros<T: Zeroable + Copy + Send>(count: usize) -> Vec<T> {
    const PAGE: usize = 4 << 10;
    const HUGE_PAGE: usize = 2 << 20;
    let mut zeros = vec![T::zeroed(); count];
    if threads(count) > 1 {
        let touch = |share: &mut [T]| {
            share.iter_mut().step_by(PAGE / size_of::<T>()).for_each(|x| *x = std::hint::black_box(T::zeroed()))
        };
        zeros.par_chunks_mut(HUGE_PAGE / size_of::<T>()).for_each(touch);
    }
    zeros
}
