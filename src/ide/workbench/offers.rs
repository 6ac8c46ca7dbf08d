//! The code actions that only show something, for a client that has a place to show it.

use crate::document::Snapshot;
use crate::syntax::{Code, Diagnostic, Role, Span};

/// Whether the cursor is on the head of a rule, where the transformations are offered.
pub(crate) fn offers_normal_form(snapshot: &Snapshot, selection: Span) -> bool {
    let mention = snapshot.outline.mention_at(selection.start);
    mention.is_some_and(|head| head.role == Role::Head && head.symbol.variable().is_some())
        && snapshot.outline.fatal_problem().is_none()
}

/// The codes of the diagnostics there, each once.
pub(crate) fn codes_at(diagnostics: &[Diagnostic], selection: Span) -> Vec<Code> {
    let mut seen = rustc_hash::FxHashSet::default();
    let here = diagnostics.iter().filter(|diagnostic| diagnostic.span.touches(selection));
    here.map(|diagnostic| diagnostic.code).filter(|&code| seen.insert(code)).collect()
}
