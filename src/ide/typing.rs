//! The diagnostics for an editor, where some line is usually half typed.
//!
//! Such a line gets one message, and what merely follows from it is not shown. This depends on the
//! text alone, so the result is always that of a fresh open.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use crate::document::{Snapshot, diagnostics};
use crate::syntax::{Code, Diagnostic, Span};

/// The most half-typed names that are looked into. Each costs a pass, and an author types in one place.
const MAX_NAMES: usize = 20;

pub(crate) fn diagnostics(snapshot: &Snapshot) -> Vec<Diagnostic> {
    let mut found = diagnostics::diagnostics(snapshot);
    if found.iter().any(|diagnostic| diagnostic.code == Code::NotAGrammar) {
        return snapshot.source.just_begun().unwrap_or(found);
    }
    let line_of = |span: Span| Span::at(span.start).lines(snapshot.text()).start;
    let marks = unfinished_lines(snapshot, &found);
    if marks.is_empty() {
        return found;
    }
    let lines: FxHashSet<u32> = marks.iter().map(|&(_, span)| line_of(span)).collect();
    let begun = marks.iter().filter(|&&(code, _)| code == Code::UndefinedVariable);
    let mut beginnings = half_typed_heads(snapshot);
    beginnings.extend(begun.map(|(_, span)| span.of(snapshot.text())));
    let follows = |diagnostic: &Diagnostic| match diagnostic.code {
        // It has dropped to a hint behind its cause.
        _ if diagnostic.severity > diagnostic.code.severity() => true,
        // The terminal may stand in what could not be read.
        Code::UnknownTerminal => snapshot.outline.fatal_problem().is_some(),
        Code::UndefinedVariable | Code::UnreachableVariable => {
            let name = diagnostic.span.of(snapshot.text());
            beginnings.iter().any(|beginning| name.starts_with(beginning))
        }
        _ => false,
    };
    found.retain(|diagnostic| {
        // A change of notation may be what made several lines unreadable, and it has the fix.
        let may_be_the_cause = diagnostic.code == Code::UnclearNotation && marks.len() > 1;
        marks.contains(&(diagnostic.code, diagnostic.span))
            || may_be_the_cause
            || !(lines.contains(&line_of(diagnostic.span)) || follows(diagnostic))
    });
    found
}

/// The first words of the lines that are no rule yet.
fn half_typed_heads(snapshot: &Snapshot) -> Vec<&str> {
    let text = snapshot.text();
    let lines = snapshot
        .outline
        .unread
        .iter()
        .filter(|span| span.lines(text).of(text).trim_start().starts_with(span.of(text)));
    let words = lines.filter_map(|span| span.of(text).split_whitespace().next());
    words.take(MAX_NAMES).collect()
}

/// The one message of each line that is unfinished: it cannot be read, or it ends in the
/// beginning of a name.
fn unfinished_lines(snapshot: &Snapshot, found: &[Diagnostic]) -> FxHashSet<(Code, Span)> {
    let errors = found.iter().filter(|diagnostic| diagnostic.code == Code::SyntaxError);
    let last_names = found.iter().filter(|diagnostic| {
        diagnostic.code == Code::UndefinedVariable && ends_its_line(snapshot, diagnostic.span)
    });
    let names = LazyCell::new(|| Vec::from_iter(snapshot.known_names()));
    let begun = last_names.take(MAX_NAMES).filter(|name| {
        let typed = name.span.of(snapshot.text());
        // The first byte rules out most names, and costs no call.
        let first = typed.as_bytes().first();
        names.iter().any(|known| known.as_bytes().first() == first && known.starts_with(typed))
    });
    let mut lines = FxHashSet::default();
    let marks = errors.chain(begun).filter(|diagnostic| {
        lines.insert(Span::at(diagnostic.span.start).lines(snapshot.text()).start)
    });
    marks.map(|diagnostic| (diagnostic.code, diagnostic.span)).collect()
}

fn ends_its_line(snapshot: &Snapshot, span: Span) -> bool {
    snapshot.text()[span.end as usize..].chars().next().is_none_or(|next| "\r\n".contains(next))
}
