//! The outline of a file, and what can be folded in it.

use crate::document::Snapshot;
use crate::grammar::Symbol;
use crate::syntax::print::counted;
use crate::syntax::{Class, Role, Span};

pub(crate) struct Heading<'a> {
    pub(crate) name: &'a str,
    pub(crate) detail: String,
    pub(crate) symbol: Symbol,
    pub(crate) name_span: Span,
    pub(crate) span: Span,
}

/// Each declared token, and each run of rules with one head.
pub(crate) fn headings(snapshot: &Snapshot) -> Vec<Heading<'_>> {
    let grammar = snapshot.grammar();
    let tokens = snapshot
        .outline
        .mentions()
        .iter()
        .filter(|it| it.role == Role::Head && it.symbol.terminal().is_some());
    let tokens = tokens.map(|it| Heading {
        name: grammar.name(it.symbol),
        detail: "token".to_owned(),
        symbol: it.symbol,
        name_span: it.span,
        span: it.span,
    });
    let variables =
        snapshot.outline.definitions.chunk_by(|a, b| a.head == b.head).map(|run| Heading {
            name: grammar.name(run[0].head),
            detail: counted(
                run.iter().flat_map(|it| it.alternatives(grammar)).count(),
                "alternative",
            ),
            symbol: run[0].head.into(),
            name_span: run[0].head_span,
            span: run[0].span.to(run[run.len() - 1].span),
        });
    let mut headings: Vec<Heading> = tokens.chain(variables).collect();
    headings.sort_by_key(|heading| heading.span);
    headings
}

/// The stretches of more than one line that belong together, and whether each is a comment.
pub(crate) fn folds(snapshot: &Snapshot) -> Vec<(Span, bool)> {
    let text = snapshot.text();
    let mut folds: Vec<(Span, bool)> = Vec::new();
    let mut at_line_start = true;
    for token in snapshot.lexemes() {
        if token.class == Class::Comment && at_line_start {
            let is_next = |above: Span| {
                above.with_line_end(text).end == Span::at(token.span.start).lines(text).start
            };
            match folds.last_mut().filter(|(above, _)| is_next(*above)) {
                Some((above, _)) => *above = above.to(token.span),
                None => folds.push((token.span, true)),
            }
        }
        at_line_start = token.class == Class::LineEnd;
    }
    folds.extend(headings(snapshot).iter().map(|heading| (heading.span, false)));
    folds.retain(|(span, _)| span.of(text).contains(['\n', '\r']));
    folds.sort_unstable();
    folds
}
