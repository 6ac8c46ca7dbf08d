//! `no-rules`: a file that was named to `check`, and has nothing to check.

use crate::document::Snapshot;
use crate::formats::FileFormat;
use crate::grammar::Variable;
use crate::syntax::{Code, Diagnostic, Span};

/// An editor does not ask for this, since every file begins empty.
pub(crate) fn no_rules(snapshot: &Snapshot) -> Option<Diagnostic> {
    let outline = &snapshot.outline;
    if !outline.is_blank || outline.fatal_problem().is_some() {
        return None;
    }
    if outline.is_allowed(Code::NoRules, None::<Variable>) {
        return None;
    }
    let message = if snapshot.text().trim().is_empty() {
        "the file has no rules: it is empty"
    } else {
        "the file has no rules, so nothing is checked"
    };
    let problem = Diagnostic::new(Code::NoRules, Span::at(0), message);
    Some(problem.with_help(match snapshot.format {
        FileFormat::Abnf => "a rule looks like `number = 1*DIGIT`",
        FileFormat::Gbnf => "a rule looks like `root ::= [0-9]+`",
        _ => "a rule looks like `S -> \"a\" S | ε`",
    }))
}
