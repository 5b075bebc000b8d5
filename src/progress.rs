//! Reports how much of a job is done, and carries the request to cancel it.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::error::{Error, Result};

/// The user's callback, given the fraction done.
pub(crate) type Hook = dyn Fn(f64) -> ControlFlow<()> + Send + Sync;

/// A whole job, in the fixed point that the threads add up.
const WHOLE: f64 = (1u64 << 48) as f64;

/// The state that all threads of one job share.
pub(crate) struct Tracker<'a> {
    hook: Option<&'a Hook>,
    done: AtomicU64,
    cancelled: AtomicBool,
}

impl<'a> Tracker<'a> {
    pub fn new(hook: Option<&'a Hook>) -> Self {
        Self { hook, done: AtomicU64::new(0), cancelled: AtomicBool::new(false) }
    }

    pub fn whole(&self) -> Progress<'_> {
        Progress { tracker: self.hook.map(|_| self), share: 1.0 }
    }
}

/// A share of a job.
#[derive(Clone, Copy)]
pub(crate) struct Progress<'a> {
    tracker: Option<&'a Tracker<'a>>,
    share: f64,
}

impl Progress<'_> {
    /// For work that nobody watches.
    pub const SILENT: Self = Self { tracker: None, share: 0.0 };

    pub fn part(self, fraction: f64) -> Self {
        Self { share: self.share * fraction, ..self }
    }

    /// One of `count` equal parts.
    pub fn one_of(self, count: usize) -> Self {
        self.part(1.0 / count.max(1) as f64)
    }

    /// Counts this share as done, and fails if the job is cancelled.
    pub fn finish(self) -> Result<()> {
        if let Some(Tracker { hook: Some(hook), done, cancelled }) = self.tracker {
            let step = (self.share * WHOLE) as u64;
            let fraction = (done.fetch_add(step, Relaxed).saturating_add(step) as f64 / WHOLE).min(1.0);
            if !cancelled.load(Relaxed) && hook(fraction).is_break() {
                cancelled.store(true, Relaxed);
            }
        }
        self.check()
    }

    /// Fails if the job has been cancelled.
    pub fn check(self) -> Result<()> {
        if self.tracker.is_some_and(|tracker| tracker.cancelled.load(Relaxed)) { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Asks the hook whether to go on, where the work that remains is unknown.
    pub fn poll(self) -> Result<()> {
        self.part(0.0).finish()
    }
}
