//! From our types to the protocol's.

use serde::Serialize;
use tower_lsp::jsonrpc::{Error, ErrorCode};
use tower_lsp::lsp_types::{self as lsp, SemanticTokenType as Type};

use super::documents::View;
use crate::document::json;
use crate::ide::Position;
use crate::ide::actions::ActionKind;
use crate::ide::completion::{Completions, ItemKind};
use crate::ide::highlighting::Highlight;
use crate::ide::structure::Heading;
use crate::render::prose::plain;
use crate::syntax::{Code, Diagnostic, Edit, Severity, Span};

pub(crate) fn position(view: &View, offset: u32) -> lsp::Position {
    let position = view.revision.text.position(offset);
    lsp::Position::new(position.line, position.column)
}

pub(crate) fn range(view: &View, span: Span) -> lsp::Range {
    let text = &view.revision.text;
    let start = text.position(span.start);
    // A short text is quicker to walk through than the rope is to descend.
    let inside = view.snapshot().text().get(span.range());
    let end = inside
        .filter(|inside| inside.len() < 200 && !inside.starts_with('\n') && !inside.ends_with('\r'))
        .map_or_else(|| text.position(span.end), |inside| text.past(start, inside));
    lsp::Range::new(
        lsp::Position::new(start.line, start.column),
        lsp::Position::new(end.line, end.column),
    )
}

pub(crate) fn location(view: &View, span: Span) -> lsp::Location {
    lsp::Location::new(view.revision.uri.clone(), range(view, span))
}

/// Whether the client is to grey out its text.
pub(crate) fn is_faded(view: &View, diagnostic: &Diagnostic) -> bool {
    let is_unnecessary = matches!(
        diagnostic.code,
        Code::UnreachableVariable | Code::UselessAlternative | Code::DuplicateAlternative
    );
    // Half-typed text must not grey out the rest of the file either.
    // Nor may a misspelt name, which is the thing to look at, be the palest on its line.
    let holds_its_cause =
        diagnostic.related.iter().any(|(cause, _)| diagnostic.span.contains(*cause));
    is_unnecessary
        && !holds_its_cause
        && view.abilities.diagnostic_tags
        && view.snapshot().outline.fatal_problem().is_none()
}

/// `encoding` keeps the result for as long as all that it depends on stays the same.
pub(crate) fn diagnostic(view: &View, diagnostic: Diagnostic) -> lsp::Diagnostic {
    let is_tagged = is_faded(view, &diagnostic);
    let message = plain(&diagnostic.one_line());
    let has_related = view.abilities.related_information && !diagnostic.related.is_empty();
    let related =
        diagnostic.related.into_iter().map(|(span, message)| lsp::DiagnosticRelatedInformation {
            location: location(view, span),
            message: plain(&message),
        });
    lsp::Diagnostic {
        range: range(view, diagnostic.span),
        severity: Some(match diagnostic.severity {
            Severity::Error => lsp::DiagnosticSeverity::ERROR,
            Severity::Warning => lsp::DiagnosticSeverity::WARNING,
            Severity::Info => lsp::DiagnosticSeverity::INFORMATION,
            Severity::Hint => lsp::DiagnosticSeverity::HINT,
        }),
        code: Some(lsp::NumberOrString::String(diagnostic.code.name().to_owned())),
        source: Some("prestar".to_owned()),
        message,
        related_information: has_related.then(|| related.collect()),
        tags: is_tagged.then(|| vec![lsp::DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}

pub(crate) fn text_edits(view: &View, mut edits: Vec<Edit>) -> Vec<lsp::TextEdit> {
    edits.sort_by_key(|edit| edit.span);
    edits.into_iter().map(|edit| lsp::TextEdit::new(range(view, edit.span), edit.text)).collect()
}

pub(crate) fn workspace_edit(view: &View, edits: Vec<Edit>) -> lsp::WorkspaceEdit {
    let (uri, edits) = (view.revision.uri.clone(), text_edits(view, edits));
    if !view.abilities.versioned_edits {
        return lsp::WorkspaceEdit::new([(uri, edits)].into());
    }
    let text_document =
        lsp::OptionalVersionedTextDocumentIdentifier::new(uri, view.revision.version);
    let edit = lsp::TextDocumentEdit {
        text_document,
        edits: edits.into_iter().map(lsp::OneOf::Left).collect(),
    };
    lsp::WorkspaceEdit {
        document_changes: Some(lsp::DocumentChanges::Edits(vec![edit])),
        ..Default::default()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Command {
    TestWord,
    ShowVerdict,
    ShowSummary,
    FindAmbiguity,
    Checks,
    Preview,
    Workbench,
    Transform,
    KeepWord,
    /// Carries the edit of a code action for a client that takes only commands.
    Apply,
}

impl Command {
    pub(crate) const ALL: [Self; 10] = [
        Self::TestWord,
        Self::ShowVerdict,
        Self::ShowSummary,
        Self::FindAmbiguity,
        Self::Checks,
        Self::Preview,
        Self::Workbench,
        Self::Transform,
        Self::KeepWord,
        Self::Apply,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::TestWord => "prestar.testWord",
            Self::ShowVerdict => "prestar.showVerdict",
            Self::ShowSummary => "prestar.showSummary",
            Self::FindAmbiguity => "prestar.findAmbiguity",
            Self::Checks => "prestar.checks",
            Self::Preview => "prestar.preview",
            Self::Workbench => "prestar.workbench",
            Self::Transform => "prestar.transform",
            Self::KeepWord => "prestar.keepWord",
            Self::Apply => "prestar.apply",
        }
    }
}

#[derive(Serialize)]
struct Argument<'a, T> {
    #[serde(flatten)]
    fields: T,
    uri: &'a str,
}

/// A command whose one argument is `fields` with the document's URI.
pub(crate) fn command(
    view: &View,
    title: String,
    command: Command,
    fields: impl Serialize,
) -> lsp::Command {
    let argument = json::value(&Argument { fields, uri: view.revision.uri.as_str() });
    lsp::Command::new(title, command.name().to_owned(), Some(vec![argument]))
}

pub(crate) fn action_kind(kind: ActionKind) -> lsp::CodeActionKind {
    match kind {
        ActionKind::Question | ActionKind::QuickFix => lsp::CodeActionKind::QUICKFIX,
        ActionKind::Inline => lsp::CodeActionKind::REFACTOR_INLINE,
        ActionKind::Extract => lsp::CodeActionKind::REFACTOR_EXTRACT,
        ActionKind::Rewrite => lsp::CodeActionKind::REFACTOR_REWRITE,
    }
}

pub(crate) fn completions(view: &View, completions: Completions) -> lsp::CompletionResponse {
    let range = range(view, completions.span);
    let typed = completions.typed;
    let items = completions.items.into_iter().enumerate().map(|(rank, item)| lsp::CompletionItem {
        kind: Some(match item.kind {
            ItemKind::Variable => lsp::CompletionItemKind::CLASS,
            ItemKind::Terminal => lsp::CompletionItemKind::CONSTANT,
            ItemKind::Keyword => lsp::CompletionItemKind::KEYWORD,
        }),
        detail: Some(item.detail).filter(|detail| !detail.is_empty()),
        // The server has chosen and ranked the items, and the client is to keep both.
        filter_text: (!item.label.starts_with(&typed)).then(|| format!("{typed}{}", item.label)),
        sort_text: Some(format!("{rank:04}")),
        text_edit: Some(lsp::TextEdit::new(range, item.text).into()),
        label: item.label,
        ..Default::default()
    });
    // Incomplete, so that the client asks again at each key, and closes a list with nothing to add.
    lsp::CompletionList { is_incomplete: true, items: items.collect() }.into()
}

pub(crate) fn symbol_kind(heading: &Heading) -> lsp::SymbolKind {
    match heading.symbol.terminal() {
        Some(_) => lsp::SymbolKind::CONSTANT,
        None => lsp::SymbolKind::CLASS,
    }
}

#[expect(deprecated, reason = "the protocol's structs require their `deprecated` field")]
pub(crate) fn symbol_at(view: &View, heading: &Heading, span: Span) -> lsp::SymbolInformation {
    lsp::SymbolInformation {
        name: heading.name.to_owned(),
        kind: symbol_kind(heading),
        location: location(view, span),
        tags: None,
        deprecated: None,
        container_name: None,
    }
}

#[expect(deprecated, reason = "the protocol's structs require their `deprecated` field")]
pub(crate) fn symbols(view: &View, headings: Vec<Heading>) -> lsp::DocumentSymbolResponse {
    let flat = |heading: Heading| symbol_at(view, &heading, heading.span);
    let nested = |heading: Heading| lsp::DocumentSymbol {
        name: heading.name.to_owned(),
        kind: symbol_kind(&heading),
        range: range(view, heading.span),
        selection_range: range(view, heading.name_span),
        detail: Some(heading.detail),
        tags: None,
        deprecated: None,
        children: None,
    };
    match view.abilities.nested_symbols {
        true => Vec::from_iter(headings.into_iter().map(nested)).into(),
        false => Vec::from_iter(headings.into_iter().map(flat)).into(),
    }
}

/// The types are in the order of `highlighting::Colour`.
pub(crate) fn legend() -> lsp::SemanticTokensLegend {
    let token_types = vec![
        Type::TYPE,
        Type::STRING,
        Type::ENUM_MEMBER,
        Type::KEYWORD,
        Type::OPERATOR,
        Type::COMMENT,
        Type::NUMBER,
        Type::REGEXP,
    ];
    lsp::SemanticTokensLegend {
        token_types,
        token_modifiers: vec![lsp::SemanticTokenModifier::DEFINITION],
    }
}

pub(crate) fn semantic_tokens(view: &View, highlights: Vec<Highlight>) -> lsp::SemanticTokens {
    let mut walk = view.revision.text.walk(view.snapshot().text());
    let mut last = Position { line: 0, column: 0 };
    let data = highlights.into_iter().map(|highlight| {
        let start = walk.position(highlight.span.start);
        let before = std::mem::replace(&mut last, start);
        lsp::SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.column - if start.line == before.line { before.column } else { 0 },
            length: walk.position(highlight.span.end).column - start.column,
            token_type: highlight.colour as u32,
            token_modifiers_bitset: highlight.is_definition.into(),
        }
    });
    lsp::SemanticTokens { result_id: None, data: data.collect() }
}

/// VS Code makes links of `[text](command:…)` in a notification.
pub(crate) fn notification_text(message: &str) -> String {
    plain(message).replace("](", "]\u{200B}(")
}

/// The protocol's `RequestFailed`: the request was valid, and the answer is no.
pub(crate) fn refusal(cause: String) -> Error {
    let message = notification_text(&cause).into();
    Error { code: ErrorCode::ServerError(-32803), message, data: None }
}

pub(crate) fn invalid_params(cause: String) -> Error {
    Error::invalid_params(notification_text(&cause))
}
