//! `legacy-encoding`: the file is not Unicode, and its meaning depends on a guess.

use crate::document::Snapshot;
use crate::syntax::encoding::Encoding;
use crate::syntax::{Code, Diagnostic, Span};

/// The warning for a file whose charset is a guess, if the guess matters outside comments.
pub(crate) fn legacy_encoding(snapshot: &Snapshot, encoding: Encoding) -> Option<Diagnostic> {
    if !encoding.is_legacy() {
        return None;
    }
    let mut places = snapshot
        .outline
        .mentions
        .iter()
        .map(|it| it.span)
        .chain(snapshot.outline.checks.iter().map(|it| it.argument))
        .chain(first_accent_in_automaton(snapshot))
        .chain(
            snapshot
                .outline
                .fatal_problem()
                .filter(|it| !it.span.is_empty())
                .map(|it| it.span.lines(snapshot.text())),
        );
    let span = places.find(|span| !span.of(snapshot.text()).is_ascii())?;
    let text = crate::syntax::print::code(span.of(snapshot.text()));
    let message =
        format!("the file has bytes that are not UTF-8; read as Windows-1252, they leave {text}");
    let problem = Diagnostic::new(Code::LegacyEncoding, span, message)
        .with_help("save it as UTF-8 to be sure");
    (!snapshot.outline.silences(&problem)).then_some(problem)
}

/// An automaton's states and symbols have no mentions. A misread `ε` is one of them.
fn first_accent_in_automaton(snapshot: &Snapshot) -> Option<Span> {
    let automaton = snapshot.outline.origin.pushdown.as_ref()?;
    let inputs = automaton.inputs.iter().map(|input| &input.name);
    let names = automaton.states.iter().chain(&automaton.stack_symbols).chain(inputs);
    let accent = names.flat_map(|name| name.chars()).find(|letter| !letter.is_ascii())?;
    snapshot.text().find(accent).map(|at| Span::new(at, at + accent.len_utf8()))
}
