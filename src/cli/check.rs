//! `prestar check`

use std::path::PathBuf;

use super::folders::{Wanted, gather};
use super::input::{File, Reading};
use super::output::{Answer, Failure, Output, in_parallel};
use crate::document::check::{Checked, Choice, Finding, Tally};
use crate::document::outcomes;
use crate::document::places::Lines;
use crate::render::diagnostics::{self, Reporter};
use crate::render::{github, sarif};
use crate::support::Cancel;
use crate::syntax::Severity;

/// Report what is wrong with grammars, and run their samples and assertions
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Files, folders to search for .cfg files, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    /// In folders, take every format: .abnf, .gbnf, .bnf, .ebnf, .y, .pda and .jff too
    #[arg(long)]
    all: bool,
    /// Fail on warnings too
    #[arg(long)]
    strict: bool,
    /// Show hints too; JSON always has them
    #[arg(long)]
    hints: bool,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Github,
    Sarif,
}

/// What is printed for a file: lines for a person, or findings for a program.
#[derive(Default)]
struct Report {
    lines: Vec<String>,
    findings: Vec<Finding>,
    tally: Tally,
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let wanted = if arguments.all { Wanted::EveryFormat } else { Wanted::Cfg };
    let (files, has_colour) = (gather(&arguments.paths, wanted), output.has_colour());
    let check = |(path, choice): &(PathBuf, Choice)| {
        let file = File::open(path, arguments.reading)?;
        if files.len() > 1 {
            return Ok(report(&file, *choice, &arguments, has_colour));
        }
        run_samples_with_progress(&file);
        let report = report(&file, *choice, &arguments, has_colour);
        // The process is about to end, and freeing a large grammar takes time.
        std::mem::forget(file);
        Ok::<_, Failure>(report)
    };
    let (mut all, mut is_complete) = (Report::default(), true);
    for result in in_parallel(&files, "files", check) {
        match result {
            Ok(report) if files.len() == 1 => all = report,
            Ok(report) => {
                all.lines.extend(report.lines);
                all.findings.extend(report.findings);
                all.tally.add(report.tally);
            }
            Err(failure) => {
                failure.print();
                is_complete = false;
            }
        }
    }
    match arguments.format {
        Format::Json => output.json_list(&all.findings),
        Format::Sarif => output.json(&sarif::log(&all.findings)),
        Format::Github => {
            all.findings.iter().for_each(|found| output.line(github::annotation(found)))
        }
        Format::Text => {
            let tally = diagnostics::tally(all.tally);
            all.lines.iter().chain(&tally).for_each(|line| output.line(line));
        }
    }
    Ok(if is_complete { all.tally.passes(arguments.strict).into() } else { Answer::Incomplete })
}

/// With several files, the progress bar counts those instead.
fn run_samples_with_progress(file: &File) {
    let indices = Vec::from_iter(0..file.snapshot.outline.checks.len());
    let run = |&index: &usize| _ = outcomes::outcome(&file.snapshot, index, &Cancel::default());
    in_parallel(&indices, "samples", run);
}

fn report(file: &File, choice: Choice, arguments: &Arguments, has_colour: bool) -> Report {
    let Checked { diagnostics, tally } = Checked::new(&file.snapshot, file.encoding, choice);
    let has_hints = arguments.hints || arguments.format == Format::Json;
    let shown =
        diagnostics.into_iter().filter(|found| has_hints || found.severity != Severity::Hint);
    let mut report = Report { tally, ..Report::default() };
    if arguments.format == Format::Text {
        let reporter = Reporter::new(&file.name, file.snapshot.text());
        report.lines = shown.map(|found| reporter.listed(&found, has_colour)).collect();
    } else {
        let lines = Lines::new(file.snapshot.text());
        report.findings = shown.map(|found| Finding::new(&file.name, &lines, found)).collect();
    }
    report
}
