//! From the protocol's types to ours.

use tower_lsp::lsp_types as lsp;

use super::documents::View;
use crate::ide::Position;
use crate::syntax::Span;

pub(crate) fn position(position: lsp::Position) -> Position {
    Position { line: position.line, column: position.character }
}

pub(crate) fn offset(view: &View, at: lsp::Position) -> u32 {
    view.revision.text.offset(position(at))
}

pub(crate) fn span(view: &View, range: lsp::Range) -> Span {
    let (start, end) = (offset(view, range.start), offset(view, range.end));
    Span { start: start.min(end), end: start.max(end) }
}
