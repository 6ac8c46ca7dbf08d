//! Bounds on work. Steps are counted, not timed, so that an answer repeats on any machine.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Why a computation stopped without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum GaveUp {
    #[error("it needs more than {0} steps")]
    Steps(u64),
    #[error("it needs more than {limit} {what}")]
    Size { what: &'static str, limit: usize },
    #[error("the text that it found has an accent which joins the letter before it")]
    Unconfirmed,
    #[error("it depends on a token whose texts the file does not give")]
    UnknownTexts,
    #[error("the time ran out")]
    Timeout,
    #[error("it was cancelled")]
    Cancelled,
}

impl GaveUp {
    /// Fails once `size` is past `limit`. `what` is the plural name of what is counted.
    #[inline]
    pub(crate) fn unless_within(size: usize, limit: usize, what: &'static str) -> Result<(), Self> {
        if size > limit { Err(Self::Size { what, limit }) } else { Ok(()) }
    }
}

/// A flag by which one thread stops the work of another.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub(crate) fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// A step is some 10 ns of work: one attempt to add a transition.
#[derive(Clone, Debug)]
pub(crate) struct Budget {
    limit: u64,
    spent: u64,
    next_poll: u64,
    cancel: Cancel,
    deadline: Option<Instant>,
}

impl Budget {
    /// For one sample or assertion, in the editor and in `check`.
    pub(crate) const DIRECTIVE: u64 = 50_000_000;
    /// For one question on the command line or through the library.
    pub(crate) const COMMAND: u64 = 400_000_000;
    const POLL_INTERVAL: u64 = 1 << 14;

    pub(crate) fn new(steps: u64) -> Self {
        Self { limit: steps, spent: 0, next_poll: 0, cancel: Cancel::default(), deadline: None }
    }

    pub(crate) fn unlimited() -> Self {
        Self::new(u64::MAX)
    }

    pub(crate) fn cancelled_by(self, cancel: &Cancel) -> Self {
        Self { cancel: cancel.clone(), ..self }
    }

    pub(crate) fn with_timeout(self, timeout: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(timeout), ..self }
    }

    /// A budget of its own, which is cancelled with this one and has the same deadline.
    pub(crate) fn beside(&self, steps: u64) -> Self {
        Self { limit: steps, spent: 0, next_poll: 0, ..self.clone() }
    }

    /// Whether some work was refused, even if its caller did without the result.
    pub(crate) fn has_run_out(&self) -> bool {
        self.spent > self.limit || self.cancel.is_cancelled()
    }

    /// Runs `work` on at most `steps` of what is left, and charges what it used.
    pub(crate) fn share<T>(&mut self, steps: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut part = self.beside(steps.min(self.left()));
        let result = work(&mut part);
        self.spent = self.spent.saturating_add(part.spent);
        // The part may have used up the rest, so the next step must look.
        self.next_poll = 0;
        result
    }

    /// As [`Self::share`]. The outer error ends all work; the inner one only this part of it.
    pub(crate) fn attempt<T>(
        &mut self,
        steps: u64,
        work: impl FnOnce(&mut Self) -> Result<T, GaveUp>,
    ) -> Result<Result<T, GaveUp>, GaveUp> {
        let result = self.share(steps, work);
        // The whole budget may be what stopped the part, and then the caller must stop too.
        if result.is_err() {
            self.poll()?;
        }
        Ok(result)
    }

    pub(crate) fn left(&self) -> u64 {
        self.limit.saturating_sub(self.spent)
    }

    /// Counts work that cannot stop halfway. The next [`Self::spend`] notices.
    #[inline]
    pub(crate) fn charge(&mut self, steps: usize) {
        self.spent = self.spent.saturating_add(steps as u64);
    }

    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), GaveUp> {
        self.charge(steps);
        // Reading the clock and the flag at every step would cost more than the step.
        if self.spent < self.next_poll { Ok(()) } else { self.poll() }
    }

    #[cold]
    fn poll(&mut self) -> Result<(), GaveUp> {
        if self.cancel.is_cancelled() {
            return Err(GaveUp::Cancelled);
        }
        if self.spent > self.limit {
            return Err(GaveUp::Steps(self.limit));
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(GaveUp::Timeout);
        }
        // The first step past the limit always polls, so that the limit is exact.
        self.next_poll =
            self.spent.saturating_add(Self::POLL_INTERVAL).min(self.limit.saturating_add(1));
        Ok(())
    }
}
