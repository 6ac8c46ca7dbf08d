//! Every diagnostic of a file. `docs/diagnostics.md` explains each, and `explain` prints from it.
//!
//! One file holds a diagnostic's check, message, help and fixes. One mistake gives one loud message:
//! what merely follows from a reported fault, or repeats it, is a hint that points to it.

mod claims;
mod context;
mod cyclic;
mod duplicate;
mod implicit_token;
mod language;
mod legacy_encoding;
mod manual;
mod no_rules;
mod not_portable;
mod nullable;
mod parser_conflict;
mod repeats;
mod shadowed;
mod stray_quotes;
mod undefined;
mod unproductive;
mod unreachable;
mod useless;

pub(crate) use claims::{has_failure, silenced_failures};
pub(crate) use legacy_encoding::legacy_encoding;
pub(crate) use manual::{Explained, explanation};
pub(crate) use no_rules::no_rules;

use super::Snapshot;
use crate::support::side_by_side;
use crate::syntax::Diagnostic;
use context::Context;

/// The most diagnostics of one file that an editor gets.
pub(crate) const MAX_PUBLISHED: usize = 1000;

/// In the order of the text. Samples and assertions count as far as their outcomes are known.
pub(crate) fn diagnostics(snapshot: &Snapshot) -> Vec<Diagnostic> {
    if snapshot.outline.is_blank {
        return of_reading(snapshot);
    }
    // That takes about as long as the checks that do not need it.
    let recursion = || _ = snapshot.model.recursion();
    let is_worth_it = snapshot.grammar().is_large() && !snapshot.model.knows_recursion();
    side_by_side(is_worth_it, || of_analysis(snapshot), recursion).0
}

fn of_analysis(snapshot: &Snapshot) -> Vec<Diagnostic> {
    let mut context = Context::new(snapshot);
    implicit_token::check(&mut context);
    undefined::check(&mut context);
    unproductive::check(&mut context);
    unreachable::check(&mut context);
    useless::check(&mut context);
    duplicate::check(&mut context);
    cyclic::check(&mut context);
    language::check(&mut context);
    not_portable::check(&mut context);
    nullable::check(&mut context);
    shadowed::check(&mut context);
    parser_conflict::check(&mut context);
    claims::check(&mut context);
    as_shown(snapshot, context.found)
}

/// What was wrong or doubtful in reading the file. It needs no analysis.
pub(crate) fn of_reading(snapshot: &Snapshot) -> Vec<Diagnostic> {
    as_shown(snapshot, snapshot.outline.problems.clone())
}

fn as_shown(snapshot: &Snapshot, mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    // First, so that nothing drops to a hint because of what is not shown.
    found.retain(|diagnostic| !snapshot.outline.silences(diagnostic));
    stray_quotes::quieten(snapshot, &mut found);
    found.sort_by_key(|diagnostic| (diagnostic.span.start, diagnostic.severity, diagnostic.code));
    repeats::quieten(&mut found);
    found
}

/// Keeps the [`MAX_PUBLISHED`] most severe, and says so in the last.
pub(crate) fn cap(found: &mut Vec<Diagnostic>) {
    if found.len() > MAX_PUBLISHED {
        found.sort_by_key(|diagnostic| diagnostic.severity);
        let hidden = found.len() - MAX_PUBLISHED;
        found.truncate(MAX_PUBLISHED);
        found[MAX_PUBLISHED - 1].message +=
            &format!(" ({hidden} more diagnostics are not shown; `prestar check` lists all)");
    }
}
