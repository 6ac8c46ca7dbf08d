//! From the protocol's types to ours.

use tower_lsp::lsp_types as lsp;

use tower_lsp::lsp_types::Url;

use super::documents::View;
use super::uris;
use crate::formats::FileFormat;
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

/// By the extension, as on the command line. A document without one goes by its language.
pub(crate) fn format(uri: &Url, language: &str) -> FileFormat {
    let uri = uris::shown(uri);
    let name = uri.split(['?', '#']).next().and_then(|path| path.rsplit('/').next());
    let by_name = name.and_then(|name| FileFormat::of_extension(name.rsplit_once('.')?.1));
    let by_language = || FileFormat::ALL.into_iter().find(|format| format.name() == language);
    by_name
        .or_else(by_language)
        .or_else(|| FileFormat::of_extension(language))
        .unwrap_or(FileFormat::Cfg)
}
