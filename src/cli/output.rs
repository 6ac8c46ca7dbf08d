//! Standard output, standard error and the exit code.
//!
//! All that the commands print passes through here, so here it is kept from steering a terminal.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{BufWriter, ErrorKind, IsTerminal, Stdout, Write};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anstream::{AutoStream, ColorChoice};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use rayon::prelude::*;
use serde::Serialize;

use crate::document::json;
use crate::support::GaveUp;
use crate::syntax::print::is_hidden;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
}

/// For an answer that is also an automaton.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum GraphFormat {
    Text,
    Json,
    Dot,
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
            Self::Rendered(text) => write_error(&harmless(text, Styles::Kept)),
        }
    }
}

/// Writes a line to standard error.
pub(crate) fn note(line: impl Display) {
    write_error(&harmless(&line.to_string(), Styles::Escaped));
}

/// Without colour, unless standard error is a terminal.
fn write_error(line: &str) {
    let _ = writeln!(anstream::stderr(), "{line}");
}

/// What becomes of the sequences that set colours.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Styles {
    Escaped,
    /// They are ours: whoever added them has escaped the user's text.
    Kept,
}

/// `text` with control and direction characters as `\u001b`, except for tabs and line feeds. In
/// JSON, and between the quotes of a grammar, that still stands for the same character.
fn harmless(text: &str, styles: Styles) -> Cow<'_, str> {
    let steers = |character| is_hidden(character) && !matches!(character, '\t' | '\n');
    // A fold is vectorised, which `any` is not.
    if !text.bytes().fold(false, |any, byte| any | may_steer(byte)) || !text.contains(steers) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        if steers(character) && !(styles == Styles::Kept && begins_style(&text[at..])) {
            shown += &format!("\\u{:04x}", u32::from(character));
        } else {
            shown.push(character);
        }
    }
    Cow::Owned(shown)
}

/// Each character that steers a terminal has such a byte, and `→`, `ε` and `…` have none.
fn may_steer(byte: u8) -> bool {
    // Without branches, so that it is asked of many bytes at once.
    let is_control = (byte < b' ') & (byte != b'\t') & (byte != b'\n');
    let is_in = |first: u8, last: u8| byte.wrapping_sub(first) <= last - first;
    let is_in_direction_mark =
        (byte == 0x81) | is_in(0x8E, 0x8F) | is_in(0xA8, 0xAE) | (byte == 0xD8);
    is_control | (byte == 0x7F) | (byte == 0xC2) | is_in_direction_mark
}

fn begins_style(text: &str) -> bool {
    let is_parameter = |character: char| character.is_ascii_digit() || character == ';';
    text.strip_prefix("\x1b[")
        .is_some_and(|rest| rest.trim_start_matches(is_parameter).starts_with('m'))
}

pub(crate) struct Output {
    writer: BufWriter<Stdout>,
    error: Option<std::io::Error>,
    styles: Styles,
}

impl Output {
    pub(crate) fn new() -> Self {
        let writer = BufWriter::with_capacity(1 << 16, std::io::stdout());
        Self { writer, error: None, styles: Styles::Escaped }
    }

    /// If so, colours pass from now on, and the caller must escape the user's text that it prints.
    pub(crate) fn has_colour(&mut self) -> bool {
        if AutoStream::choice(self.writer.get_ref()) != ColorChoice::Never {
            self.styles = Styles::Kept;
        }
        self.styles == Styles::Kept
    }

    /// Text for a person, or JSON.
    pub(crate) fn line(&mut self, line: impl Display) {
        self.write(harmless(&line.to_string(), self.styles).as_bytes());
        self.write(b"\n");
    }

    pub(crate) fn json(&mut self, answer: &impl Serialize) {
        self.line(json::line(answer));
    }

    /// As [`Self::json`] of the list, which is never in memory whole.
    pub(crate) fn json_list(&mut self, items: &[impl Serialize]) {
        self.write(b"[");
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                self.write(b",");
            }
            self.write(harmless(&json::line(item), self.styles).as_bytes());
        }
        self.write(b"]\n");
    }

    /// The contents of a file. They are exact, unless they go to a terminal.
    pub(crate) fn bytes(&mut self, bytes: &[u8]) {
        if self.writer.get_ref().is_terminal() {
            let text = String::from_utf8_lossy(bytes).replace("\r\n", "\n");
            self.write(harmless(&text, Styles::Escaped).as_bytes());
        } else {
            self.write(bytes);
        }
    }

    fn write(&mut self, bytes: &[u8]) {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_hidden_character_slips_past_the_quick_look() {
        for hidden in (char::MIN..=char::MAX).filter(|&each| is_hidden(each)) {
            let text = format!("→{hidden}");
            let is_kept = harmless(&text, Styles::Escaped) == text;
            assert_eq!(is_kept, matches!(hidden, '\t' | '\n'), "{hidden:?}");
        }
    }
}
