//! Files as the commands read them.

use std::io::Read;
use std::mem::ManuallyDrop;
use std::path::Path;

use super::output::{Failure, note};
use super::report::Reporter;
use crate::automata::Pattern;
use crate::document::{Snapshot, diagnostics};
use crate::formats::automaton::{FiniteFile, read_finite};
use crate::formats::{FileFormat, read_pattern};
use crate::syntax::encoding::{self, Encoding};
use crate::syntax::print::{code, list};
use crate::syntax::{Code, Diagnostic, MAX_BYTES, Severity};

/// The most bytes of words that `--lines` and `--input` take.
pub(crate) const MAX_WORD_BYTES: usize = 256 << 20;
/// The most warnings about one file.
const MAX_SHOWN: usize = 5;

pub(crate) struct File {
    pub(crate) name: String,
    pub(crate) encoding: Encoding,
    pub(crate) snapshot: Snapshot,
}

pub(crate) fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// `-` is standard input. Reading stops a little past `limit` bytes, for the caller to refuse.
pub(crate) fn read(path: &Path, limit: usize) -> Result<Vec<u8>, Failure> {
    let (mut bytes, cut_off) = (Vec::new(), limit as u64 + 8);
    let result = match path == Path::new("-") {
        true => std::io::stdin().take(cut_off).read_to_end(&mut bytes),
        false => std::fs::File::open(path).and_then(|file| {
            bytes.reserve(file.metadata()?.len().min(cut_off) as usize + 1);
            file.take(cut_off).read_to_end(&mut bytes)
        }),
    };
    result.map_err(|cause| format!("cannot read {}: {cause}", name_of(path)))?;
    Ok(bytes)
}

/// For what has no place in a file.
pub(crate) fn warn(kind: Code, message: &str) {
    note(format_args!("warning[{}]: {message}", kind.name()));
}

impl File {
    /// Reads a grammar, whatever is wrong with it.
    pub(crate) fn open(path: &Path) -> Result<Self, Failure> {
        // UTF-16 takes two bytes for most characters.
        let (text, encoding) = encoding::decode(read(path, 2 * MAX_BYTES)?);
        let format = FileFormat::of_path(path)
            .or_else(|| (path == Path::new("-")).then(|| FileFormat::of_text(&text))?)
            .unwrap_or(FileFormat::Cfg);
        let snapshot = Snapshot::open(format, text);
        Ok(Self { name: name_of(path), encoding, snapshot })
    }

    /// Reads a grammar to ask questions of. It must be whole; doubts go to standard error.
    /// The process is about to end, so it is never freed.
    pub(crate) fn load(path: &Path) -> Result<ManuallyDrop<Self>, Failure> {
        let file = Self::open(path)?;
        let (snapshot, outline) = (&file.snapshot, &file.snapshot.outline);
        file.require_whole()?;
        if outline.is_blank {
            return Err(format!("{} has no rules", file.name).into());
        }
        let doubts = diagnostics::of_reading(snapshot).into_iter().filter(|it| {
            (it.severity == Severity::Warning || it.code == Code::IgnoredPrecedence)
                && it.code != Code::UselessAlternative
        });
        let doubts: Vec<Diagnostic> = doubts
            .chain(diagnostics::legacy_encoding(snapshot, file.encoding))
            .take(MAX_SHOWN)
            .collect();
        if !doubts.is_empty() {
            let reporter = Reporter::new(&file.name, snapshot.text());
            doubts.iter().for_each(|doubt| note(reporter.one_line(doubt)));
        }
        let mentioned = outline.mentions.iter().filter_map(|mention| mention.symbol.variable());
        let undefined = std::collections::BTreeSet::from_iter(mentioned.filter(|&variable| {
            !snapshot.is_defined(variable)
                && !outline.is_allowed(Code::UndefinedVariable, Some(variable))
        }));
        if !undefined.is_empty() {
            note(format_args!(
                "{}: note: there is no rule for {}",
                file.name,
                list(undefined.into_iter().map(|it| snapshot.name(it)), 2, "and")
            ));
        }
        Ok(ManuallyDrop::new(file))
    }

    /// Fails with the first few errors if the file was not read whole.
    pub(crate) fn require_whole(&self) -> Result<(), Failure> {
        if self.snapshot.outline.fatal_problem().is_none() {
            return Ok(());
        }
        let reporter = Reporter::new(&self.name, self.snapshot.text());
        let is_cause = |it: &Diagnostic| {
            it.severity <= Severity::Warning
                && (it.code.is_fatal() || it.code == Code::UnclearNotation)
        };
        let mut causes: Vec<Diagnostic> =
            diagnostics::diagnostics(&self.snapshot).into_iter().filter(is_cause).take(3).collect();
        causes.extend(self.snapshot.outline.fatal_problem().filter(|_| causes.is_empty()).cloned());
        causes.extend(diagnostics::legacy_encoding(&self.snapshot, self.encoding));
        Err(Failure::Rendered(
            Vec::from_iter(causes.iter().map(|it| reporter.snippet(it, true))).join("\n\n"),
        ))
    }

    /// Reads a finite automaton over the grammar's symbols. Warnings go to standard error.
    pub(crate) fn automaton(&self, path: &Path) -> Result<FiniteFile, Failure> {
        let (text, _) = encoding::decode_beside(read(path, 2 * MAX_BYTES)?, self.encoding);
        let name = name_of(path);
        if text.len() > MAX_BYTES {
            return Err(format!("{name} is past the limit of {} MiB", MAX_BYTES >> 20).into());
        }
        let reporter = Reporter::new(&name, &text);
        let file = read_finite(&text, self.snapshot.grammar()).map_err(|errors| {
            let snippets = errors.iter().take(3).map(|error| reporter.snippet(error, true));
            Failure::Rendered(Vec::from_iter(snippets).join("\n\n"))
        })?;
        file.warnings.iter().take(MAX_SHOWN).for_each(|warning| note(reporter.one_line(warning)));
        Ok(file)
    }

    /// Reads a pattern from the command line. Warnings go to standard error.
    pub(crate) fn pattern(&self, text: &str, may_name_variables: bool) -> Result<Pattern, Failure> {
        let (pattern, problems) = read_pattern(
            text,
            self.snapshot.grammar(),
            self.snapshot.outline.notation(),
            may_name_variables,
        );
        for problem in problems {
            if problem.code.is_fatal() {
                return Err(format!("in the pattern {}: {}", code(text), problem.one_line()).into());
            }
            warn(problem.code, &problem.one_line());
        }
        Ok(pattern)
    }
}
