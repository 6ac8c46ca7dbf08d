//! Whether a file can be asked questions, and what to tell along with any answer about it.

use std::collections::BTreeSet;

use super::{Snapshot, diagnostics};
use crate::grammar::Variable;
use crate::syntax::encoding::Encoding;
use crate::syntax::{Code, Diagnostic, Severity};

/// The most doubts about one file that are told.
pub(crate) const MAX_DOUBTS: usize = 5;
/// The most reasons that are given for refusing one.
pub(crate) const MAX_OBSTACLES: usize = 3;

/// The first few reasons why the file was not read whole. There are none if it was.
pub(crate) fn obstacles(snapshot: &Snapshot, encoding: Encoding) -> Vec<Diagnostic> {
    let Some(first) = snapshot.outline.fatal_problem() else { return Vec::new() };
    let mut found = diagnostics::diagnostics(snapshot);
    found.retain(|problem| {
        problem.is_loud() && (problem.code.is_fatal() || problem.code == Code::UnclearNotation)
    });
    found.truncate(MAX_OBSTACLES);
    if found.is_empty() {
        found.push(first.clone());
    }
    found.extend(diagnostics::legacy_encoding(snapshot, encoding));
    found
}

/// The first few places where the file may not have been read as it was meant.
pub(crate) fn doubts(snapshot: &Snapshot, encoding: Encoding) -> Vec<Diagnostic> {
    let mut found = diagnostics::of_reading(snapshot);
    // A move that no run makes is a fault of the automaton, and no doubt about its meaning.
    found.retain(|problem| {
        (problem.severity == Severity::Warning || problem.code == Code::IgnoredPrecedence)
            && problem.code != Code::UselessAlternative
    });
    found.extend(diagnostics::legacy_encoding(snapshot, encoding));
    found.truncate(MAX_DOUBTS);
    found
}

/// The variables that are named and have no rule, unless that is allowed.
pub(crate) fn undefined(snapshot: &Snapshot) -> BTreeSet<Variable> {
    let outline = &snapshot.outline;
    let mentioned = outline.mentions().iter().filter_map(|mention| mention.symbol.variable());
    let is_missed = |&variable: &Variable| {
        !snapshot.is_defined(variable)
            && !outline.is_allowed(Code::UndefinedVariable, Some(variable))
    };
    mentioned.filter(is_missed).collect()
}
