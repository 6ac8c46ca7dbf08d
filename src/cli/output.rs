//! Standard output, standard error and the exit code.

use std::fmt::Display;
use std::io::{BufWriter, ErrorKind, IsTerminal, Stdout, Write};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anstream::{AutoStream, ColorChoice};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use rayon::prelude::*;

use crate::support::GaveUp;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
}

/// In the order of their exit codes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Answer {
    Yes,
    No,
    /// Part of the work could not be done, and the output says which.
    Incomplete,
}

impl From<bool> for Answer {
    fn from(is_yes: bool) -> Self {
        if is_yes { Self::Yes } else { Self::No }
    }
}

/// Why a command could not run.
pub(crate) enum Failure {
    Message(String),
    /// Diagnostics, rendered for standard error.
    Rendered(String),
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Message(message)
    }
}

impl From<GaveUp> for Failure {
    fn from(cause: GaveUp) -> Self {
        Self::Message(format!("undecided: {cause}"))
    }
}

impl Failure {
    pub(crate) fn print(&self) {
        match self {
            Self::Message(message) => note(format_args!("error: {message}")),
            Self::Rendered(text) => note(text),
        }
    }
}

/// Writes a line to standard error, without colour unless that is a terminal.
pub(crate) fn note(line: impl Display) {
    let _ = writeln!(anstream::stderr(), "{line}");
}

pub(crate) struct Output {
    writer: BufWriter<Stdout>,
    error: Option<std::io::Error>,
}

impl Output {
    pub(crate) fn new() -> Self {
        Self { writer: BufWriter::with_capacity(1 << 16, std::io::stdout()), error: None }
    }

    pub(crate) fn has_colour(&self) -> bool {
        AutoStream::choice(self.writer.get_ref()) != ColorChoice::Never
    }

    pub(crate) fn line(&mut self, line: impl Display) {
        if self.is_open() {
            self.error = writeln!(self.writer, "{line}").err();
        }
    }

    pub(crate) fn bytes(&mut self, bytes: &[u8]) {
        if self.is_open() {
            self.error = self.writer.write_all(bytes).err();
        }
    }

    /// Passes on what has been written, for output that comes slowly.
    pub(crate) fn flush(&mut self) {
        if self.is_open() {
            self.error = self.writer.flush().err();
        }
    }

    /// False once nobody reads any more, so that endless output can stop.
    pub(crate) fn is_open(&self) -> bool {
        self.error.is_none()
    }

    pub(crate) fn finish(mut self, result: Result<Answer, Failure>) -> ExitCode {
        self.flush();
        let unwritten = self.error.filter(|error| error.kind() != ErrorKind::BrokenPipe);
        match unwritten
            .map_or(result, |error| Err(format!("cannot write the output: {error}").into()))
        {
            Ok(answer) => ExitCode::from(answer as u8),
            Err(failure) => {
                failure.print();
                ExitCode::from(Answer::Incomplete as u8)
            }
        }
    }
}

/// Maps `items` on all cores. On a terminal, a progress bar appears once that has taken a while.
pub(crate) fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    noun: &str,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    if items.len() < 2 {
        return items.iter().map(work).collect();
    }
    let (started, is_watched) = (Instant::now(), std::io::stderr().is_terminal());
    let bar = ProgressBar::with_draw_target(Some(items.len() as u64), ProgressDrawTarget::hidden());
    if let Ok(style) = ProgressStyle::with_template(&format!("{{wide_bar}} {{pos}}/{{len}} {noun}"))
    {
        bar.set_style(style);
    }
    let step = |item| {
        let result = work(item);
        if is_watched {
            if bar.is_hidden() && started.elapsed() > Duration::from_millis(500) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.inc(1);
        }
        result
    };
    let results = items.par_iter().map(step).collect();
    bar.finish_and_clear();
    results
}
