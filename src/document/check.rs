//! What `prestar check` finds in a file, and whether that passes.

use rayon::prelude::*;
use serde::{Serialize, Serializer};

use super::places::{Lines, Region};
use super::{Snapshot, conflicts, diagnostics, outcomes};
use crate::support::Cancel;
use crate::syntax::encoding::Encoding;
use crate::syntax::{Code, Diagnostic, Severity};

/// How a file came to be checked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Choice {
    Named,
    /// Nobody has said that it is a grammar.
    FoundInFolder,
}

impl Choice {
    /// Whether the file is passed over, as one of another kind with the same extension.
    pub(crate) fn skips(self, snapshot: &Snapshot) -> bool {
        let problem = snapshot.outline.fatal_problem();
        self == Self::FoundInFolder && problem.is_some_and(|cause| cause.code == Code::NotAGrammar)
    }
}

#[derive(Default)]
pub(crate) struct Checked {
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) tally: Tally,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub(crate) errors: usize,
    pub(crate) warnings: usize,
    /// Whether a sample or an assertion fails, however that is shown.
    has_failure: bool,
}

impl Tally {
    pub(crate) fn add(&mut self, other: Self) {
        self.errors += other.errors;
        self.warnings += other.warnings;
        self.has_failure |= other.has_failure;
    }

    pub(crate) fn passes(self, is_strict: bool) -> bool {
        !self.has_failure && self.errors == 0 && (self.warnings == 0 || !is_strict)
    }
}

impl Checked {
    /// Runs the samples and assertions that have no outcome yet, on all cores.
    pub(crate) fn new(snapshot: &Snapshot, encoding: Encoding, choice: Choice) -> Self {
        if choice.skips(snapshot) {
            return Self::default();
        }
        conflicts::settle(snapshot, &Cancel::default());
        // A file without open checks does not start the pool of threads.
        if !outcomes::are_all_known(snapshot) {
            let indices = (0..snapshot.outline.checks.len()).into_par_iter();
            indices.for_each(|index| _ = outcomes::outcome(snapshot, index, &Cancel::default()));
        }
        let mut found = diagnostics::diagnostics(snapshot);
        if found.iter().all(|diagnostic| diagnostic.severity != Severity::Error) {
            found.extend(diagnostics::silenced_failures(snapshot));
        }
        if choice == Choice::Named {
            found.extend(diagnostics::no_rules(snapshot));
        }
        found.extend(diagnostics::legacy_encoding(snapshot, encoding));
        let count = |level| found.iter().filter(|diagnostic| diagnostic.severity == level).count();
        let tally = Tally {
            errors: count(Severity::Error),
            warnings: count(Severity::Warning),
            has_failure: diagnostics::has_failure(snapshot),
        };
        Self { diagnostics: found, tally }
    }
}

/// A diagnostic with its file, lines and columns, for programs to read.
#[derive(Serialize)]
pub(crate) struct Finding {
    pub(crate) file: String,
    #[serde(serialize_with = "name_of_code")]
    pub(crate) code: Code,
    #[serde(serialize_with = "name_of_severity")]
    pub(crate) severity: Severity,
    /// With its help.
    pub(crate) message: String,
    #[serde(flatten)]
    pub(crate) region: Region,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) related: Vec<Related>,
}

#[derive(Serialize)]
pub(crate) struct Related {
    pub(crate) message: String,
    #[serde(flatten)]
    pub(crate) region: Region,
}

impl Finding {
    pub(crate) fn new(file: &str, lines: &Lines, diagnostic: Diagnostic) -> Self {
        let message = diagnostic.one_line();
        let related = diagnostic
            .related
            .into_iter()
            .map(|(span, message)| Related { message, region: lines.region(span) });
        Self {
            file: file.to_owned(),
            code: diagnostic.code,
            severity: diagnostic.severity,
            message,
            region: lines.region(diagnostic.span),
            related: related.collect(),
        }
    }
}

fn name_of_code<S: Serializer>(code: &Code, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(code.name())
}

fn name_of_severity<S: Serializer>(level: &Severity, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(level.name())
}
