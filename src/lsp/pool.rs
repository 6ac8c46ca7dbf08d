//! The threads that do all analyses, for all documents.
//!
//! Each kind of work has a lane with a fixed number of places, and the pool has at most one thread
//! for each place. So work waits only for work of its own kind.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;

use tokio::sync::{Semaphore, oneshot};

use super::documents::lock;

#[derive(Clone, Copy)]
pub(crate) enum Lane {
    /// From an edit to its first diagnostics.
    Edit,
    /// Hover, completion and the other answers that a user waits for.
    Request,
    /// Samples, proofs and searches, which may take seconds.
    Check,
}

/// The work panicked, or no thread could be had for it.
#[derive(Debug, thiserror::Error)]
#[error("the analysis failed; the server's log has the cause")]
pub(crate) struct Failed;

/// A job is told which thread it runs on, so that it can hand the thread back before it answers.
type Job = Box<dyn FnOnce(Thread) + Send>;

#[derive(Clone)]
struct Thread(mpsc::Sender<Job>);

pub(crate) struct Pool {
    lanes: [Arc<Semaphore>; 3],
    /// The last one in is used first, since its caches and its heap are warm. tokio's own pool
    /// would hand each edit to another thread.
    idle: Arc<Mutex<Vec<Thread>>>,
}

/// The cores that the server plans with. More would add memory, and no speed that anyone feels.
pub(crate) fn cores() -> usize {
    std::thread::available_parallelism().map_or(2, usize::from).clamp(2, 6)
}

impl Pool {
    pub(crate) fn new() -> Self {
        let places = [cores(), cores() + 2, cores()];
        Self { lanes: places.map(|count| Arc::new(Semaphore::new(count))), idle: Arc::default() }
    }

    /// If the future is dropped while it waits for a place, the work never starts.
    pub(crate) async fn run<T: Send + 'static>(
        &self,
        lane: Lane,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Failed> {
        let place = self.lanes[lane as usize].clone().acquire_owned().await.map_err(|_| Failed)?;
        let (sender, answer) = oneshot::channel();
        let idle = self.idle.clone();
        let job = move |thread| {
            let result = catch_unwind(AssertUnwindSafe(work));
            lock(&idle).push(thread);
            drop(place);
            let _ = sender.send(result.map_err(|_| Failed));
        };
        self.thread().await?.0.send(Box::new(job)).map_err(|_| Failed)?;
        answer.await.map_err(|_| Failed)?
    }

    /// Where the system allows no more threads, this waits for a busy one.
    async fn thread(&self) -> Result<Thread, Failed> {
        const PAUSE: Duration = Duration::from_millis(10);
        const ATTEMPTS: usize = 3000;
        for _ in 0..ATTEMPTS {
            let idle = lock(&self.idle).pop();
            if let Some(thread) = idle.or_else(|| Thread::start().ok()) {
                return Ok(thread);
            }
            tokio::time::sleep(PAUSE).await;
        }
        tracing::error!("the system does not let the server start a thread");
        Err(Failed)
    }
}

impl Thread {
    fn start() -> std::io::Result<Self> {
        let (sender, jobs) = mpsc::channel::<Job>();
        let (thread, own) = (Self(sender.clone()), Self(sender));
        let serve = move || jobs.into_iter().for_each(|job| job(own.clone()));
        std::thread::Builder::new().name("analysis".to_owned()).spawn(serve)?;
        Ok(thread)
    }
}
