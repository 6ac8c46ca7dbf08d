//! `prestar check`

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::input::File;
use super::output::{Answer, Failure, Output, in_parallel, note};
use super::report::{Reporter, sarif_log};
use crate::document::{diagnostics, outcomes};
use crate::support::Cancel;
use crate::syntax::print::counted;
use crate::syntax::{Code, Severity};

/// Report what is wrong with grammars, and run their samples and assertions
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Files, folders to search for .cfg files, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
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

#[derive(Default)]
struct Findings {
    /// For text and GitHub, strings.
    rendered: Vec<Value>,
    errors: usize,
    warnings: usize,
    /// Whether a sample or an assertion fails.
    has_failure: bool,
}

/// The files that `paths` name, each with whether it was only found in a folder.
///
/// A folder that cannot be searched is listed like a file. Reading it then fails in its turn and
/// says why, and the other files are still dealt with.
pub(crate) fn gather(paths: &[PathBuf]) -> Result<Vec<(PathBuf, bool)>, Failure> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push((path.clone(), false));
            continue;
        }
        for entry in
            ignore::WalkBuilder::new(path).require_git(false).sort_by_file_path(Path::cmp).build()
        {
            match entry {
                Ok(entry) if is_grammar_file(entry.path()) => files.push((entry.into_path(), true)),
                Ok(_) => {}
                Err(fault) if fault.is_io() => {
                    files.push((place_of(&fault).unwrap_or(path).to_owned(), true))
                }
                // A faulty line in a `.gitignore` hides no file.
                Err(fault) => note(format_args!("warning: {fault}")),
            }
        }
    }
    Ok(files)
}

fn is_grammar_file(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    if !extension.eq_ignore_ascii_case("cfg") && !extension.eq_ignore_ascii_case("pcfg") {
        return false;
    }
    match path.metadata() {
        Ok(metadata) => metadata.is_file(),
        // A folder may list its files and not let them be opened.
        Err(fault) => fault.kind() == ErrorKind::PermissionDenied,
    }
}

fn place_of(fault: &ignore::Error) -> Option<&Path> {
    match fault {
        ignore::Error::WithPath { path, .. } => Some(path),
        ignore::Error::WithDepth { err, .. } => place_of(err),
        _ => None,
    }
}

pub(crate) fn is_no_grammar(file: &File) -> bool {
    file.snapshot.outline.fatal_problem().is_some_and(|problem| problem.code == Code::NotAGrammar)
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let (files, has_colour) = (gather(&arguments.paths)?, output.has_colour());
    let check = |(path, was_found): &(PathBuf, bool)| {
        let file = File::open(path)?;
        let findings = if *was_found && is_no_grammar(&file) {
            Findings::default()
        } else {
            settle_checks(&file, files.len() == 1);
            findings(&file, !was_found, &arguments, has_colour)
        };
        if files.len() == 1 {
            std::mem::forget(file);
        }
        Ok::<_, Failure>(findings)
    };
    let (mut all, mut is_complete) = (Findings::default(), true);
    for result in in_parallel(&files, "files", check) {
        let findings = result
            .inspect_err(Failure::print)
            .inspect_err(|_| is_complete = false)
            .unwrap_or_default();
        all.rendered.extend(findings.rendered);
        all.errors += findings.errors;
        all.warnings += findings.warnings;
        all.has_failure |= findings.has_failure;
    }
    match arguments.format {
        Format::Json => output.line(Value::from(all.rendered)),
        Format::Sarif => output.line(sarif_log(all.rendered)),
        Format::Text | Format::Github => {
            all.rendered.iter().filter_map(Value::as_str).for_each(|text| output.line(text))
        }
    }
    if arguments.format == Format::Text && all.errors + all.warnings > 0 {
        output.line(format_args!(
            "{}, {}",
            counted(all.errors, "error"),
            counted(all.warnings, "warning")
        ));
    }
    let is_clean = !all.has_failure && all.errors == 0 && (all.warnings == 0 || !arguments.strict);
    Ok(if is_complete { is_clean.into() } else { Answer::Incomplete })
}

fn settle_checks(file: &File, is_only_file: bool) {
    let snapshot = &file.snapshot;
    let indices = Vec::from_iter(0..snapshot.outline.checks.len());
    let settle = |&index: &usize| _ = outcomes::outcome(snapshot, index, &Cancel::default());
    if is_only_file {
        in_parallel(&indices, "samples", settle);
    } else {
        rayon::iter::ParallelIterator::for_each(
            rayon::iter::IntoParallelRefIterator::par_iter(&indices),
            settle,
        );
    }
}

fn findings(file: &File, was_named: bool, arguments: &Arguments, has_colour: bool) -> Findings {
    let snapshot = &file.snapshot;
    let mut found = diagnostics::diagnostics(snapshot);
    if found.iter().all(|diagnostic| diagnostic.severity != Severity::Error) {
        found.extend(diagnostics::silenced_failures(snapshot));
    }
    if was_named {
        found.extend(diagnostics::no_rules(snapshot));
    }
    found.extend(diagnostics::legacy_encoding(snapshot, file.encoding));
    found.retain(|it| {
        it.severity != Severity::Hint || arguments.hints || arguments.format == Format::Json
    });
    let reporter = Reporter::new(&file.name, snapshot.text());
    let rendered = found.iter().map(|diagnostic| match arguments.format {
        Format::Text if diagnostic.severity >= Severity::Info => {
            reporter.one_line(diagnostic).into()
        }
        Format::Text => (reporter.snippet(diagnostic, has_colour) + "\n").into(),
        Format::Json => reporter.json(diagnostic),
        Format::Github => reporter.github(diagnostic).into(),
        Format::Sarif => reporter.sarif(diagnostic),
    });
    let count =
        |severity| found.iter().filter(|diagnostic| diagnostic.severity == severity).count();
    Findings {
        rendered: rendered.collect(),
        errors: count(Severity::Error),
        warnings: count(Severity::Warning),
        has_failure: diagnostics::has_failure(snapshot),
    }
}
