//! What `ambiguity` and `compare` share: their bounds, and their progress on a terminal.

use std::time::{Duration, Instant};

use indicatif::ProgressBar;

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
        let (spinner, started) = (ProgressBar::new_spinner(), Instant::now());
        let mut progress = |length| {
            if started.elapsed() > Duration::from_millis(300) {
                spinner.enable_steady_tick(Duration::from_millis(100));
                let length = counted(length, "terminal");
                spinner.set_message(format!("searching; tried every word of up to {length}"));
            }
        };
        let result = search(&mut Budget::unlimited().with_timeout(self.timeout), &mut progress);
        spinner.finish_and_clear();
        result
    }
}
