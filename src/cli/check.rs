//! `prestar check`

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::input::File;
use super::output::{Answer, Failure, Output, in_parallel};
use super::report::{Reporter, sarif_log};
use crate::ide::{diagnostics, outcomes};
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
}

/// The files that `paths` name, each with whether it was only found in a folder.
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
            let path = entry
                .map_err(|cause| format!("cannot search {}: {cause}", path.display()))?
                .into_path();
            if path
                .extension()
                .is_some_and(|it| it.eq_ignore_ascii_case("cfg") || it.eq_ignore_ascii_case("pcfg"))
                && path.is_file()
            {
                files.push((path, true));
            }
        }
    }
    Ok(files)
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
            check(&file, &arguments, has_colour, files.len() == 1)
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
    let is_clean = all.errors == 0 && (all.warnings == 0 || !arguments.strict);
    Ok(if is_complete { is_clean.into() } else { Answer::Incomplete })
}

fn check(file: &File, arguments: &Arguments, has_colour: bool, is_only_file: bool) -> Findings {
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
    let mut found = diagnostics::diagnostics(snapshot);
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
    }
}
