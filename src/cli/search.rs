//! What `ambiguity` and `compare` share: their bounds, and their progress on a terminal.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::support::Budget;
use crate::syntax::print::counted;

#[derive(clap::Args)]
pub(crate) struct Bounds {
    /// Try no word with more terminals
    #[arg(long, value_name = "N")]
    pub(crate) max_length: Option<usize>,
    /// Stop after this many seconds
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    seconds
        .map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        .ok_or("expected a number of seconds above 0")
}

impl Bounds {
    /// Runs `search` with its budget, and a function to tell the checked length to.
    pub(crate) fn run<T>(&self, search: impl FnOnce(&mut Budget, &mut dyn FnMut(usize)) -> T) -> T {
        // It draws nothing unless standard error is a terminal.
        let spinner = ProgressBar::hidden().with_message("searching");
        let mut progress = |length| {
            let length = counted(length, "terminal");
            spinner.set_message(format!("searching; tried every word of up to {length}"));
        };
        let (running, ended) = mpsc::channel::<()>();
        let result = std::thread::scope(|scope| {
            // A try at a proof tells no progress, so the clock decides when the spinner shows.
            let shown = spinner.clone();
            let show_when_slow = move || {
                if ended.recv_timeout(Duration::from_millis(300)) == Err(RecvTimeoutError::Timeout)
                {
                    shown.set_style(ProgressStyle::default_spinner());
                    shown.set_draw_target(ProgressDrawTarget::stderr());
                    shown.enable_steady_tick(Duration::from_millis(100));
                }
            };
            // Without a thread there is only no spinner.
            _ = std::thread::Builder::new().spawn_scoped(scope, show_when_slow);
            let result = search(&mut Budget::unlimited().with_timeout(self.timeout), &mut progress);
            drop(running);
            result
        });
        spinner.finish_and_clear();
        result
    }
}
