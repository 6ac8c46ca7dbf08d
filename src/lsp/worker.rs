//! A thread that does one document's analyses in turn.
//!
//! tokio's pool would hand each edit to another thread, with a cold cache and a heap of its own.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;

use tokio::sync::oneshot;

/// The thread ends when this is dropped.
pub(crate) struct Worker(mpsc::Sender<Box<dyn FnOnce() + Send>>);

impl Worker {
    pub(crate) fn new() -> Self {
        let (jobs, queue) = mpsc::channel::<Box<dyn FnOnce() + Send>>();
        std::thread::spawn(move || {
            queue.into_iter().for_each(|job| _ = catch_unwind(AssertUnwindSafe(job)));
        });
        Self(jobs)
    }

    /// Queues `work` at once. The answer is an error if it panics.
    pub(crate) fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> oneshot::Receiver<T> {
        let (sender, answer) = oneshot::channel();
        let _ = self.0.send(Box::new(move || _ = sender.send(work())));
        answer
    }
}
