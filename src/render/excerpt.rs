//! The line of an input file in which a word is rejected.

use annotate_snippets::{AnnotationKind, Group, Level, Snippet};

use super::diagnostics::renderer;
use crate::syntax::Span;
use crate::syntax::print::visible_lines;

/// The most characters on each side of the mark, and in it. A line may be the whole file.
const REACH: usize = 40;

/// The line of `text` in which `span` begins, with its `number`, and the span marked.
pub(super) fn excerpt(text: &str, span: Span, number: usize, has_colour: bool) -> String {
    let line = Span::at(span.start).lines(text);
    let marked = Span { start: span.start, end: span.end.min(line.end) };
    let before = &text[line.start as usize..marked.start as usize];
    let before = match before.char_indices().nth_back(REACH) {
        Some((cut, _)) if cut > 0 => format!("…{}", &before[cut..]),
        _ => before.to_owned(),
    };
    let after = &text[marked.end as usize..line.end as usize];
    let parts = [before, shortened(marked.of(text)), shortened(after)];
    let [before, marked, after] = parts.each_ref().map(|part| visible_lines(part));
    let mark = AnnotationKind::Primary.span(before.len()..before.len() + marked.len());
    let shown = format!("{before}{marked}{after}\n");
    let snippet = Snippet::source(shown).line_start(number).annotation(mark);
    renderer(has_colour).render(&[Group::with_level(Level::ERROR).element(snippet)])
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(REACH) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}
