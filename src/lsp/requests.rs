//! The answer to each request. These run off the protocol's thread.

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::documents::View;
use super::from_proto;
use super::to_proto::{self, Command, refusal};
use crate::document::{outcomes, summary};
use crate::ide::completion::{self, Trigger};
use crate::ide::{self, navigation, structure};
use crate::render::prose::plain;
use crate::syntax::Edit;

/// The index of the check at a place, if there is one.
pub(crate) fn check_at(view: &View, at: Position) -> Vec<usize> {
    Vec::from_iter(view.snapshot().outline.check_at(from_proto::offset(view, at)))
}

pub(crate) fn hover(view: &View, at: Position) -> Option<Hover> {
    let offset = from_proto::offset(view, at);
    let hover = ide::hover::hover(view.snapshot(), offset, &view.diagnostics(), &view.cancel)?;
    let kind = if view.abilities.markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    let contents =
        HoverContents::Markup(MarkupContent { kind, value: hover.render(view.abilities.markdown) });
    Some(Hover { contents, range: Some(to_proto::range(view, hover.span)) })
}

pub(crate) fn definition(view: &View, at: Position) -> Option<GotoDefinitionResponse> {
    let spans = navigation::definitions(view.snapshot(), from_proto::offset(view, at));
    (!spans.is_empty()).then(|| {
        Vec::from_iter(spans.into_iter().map(|span| to_proto::location(view, span))).into()
    })
}

pub(crate) fn references(view: &View, at: Position, with_heads: bool) -> Vec<Location> {
    let places = navigation::places(view.snapshot(), from_proto::offset(view, at)).into_iter();
    let wanted = places.filter(|place| with_heads || !place.is_definition);
    wanted.map(|place| to_proto::location(view, place.span)).collect()
}

pub(crate) fn highlights(view: &View, at: Position) -> Vec<DocumentHighlight> {
    let highlight = |place: navigation::Place| DocumentHighlight {
        range: to_proto::range(view, place.span),
        kind: Some(if place.is_definition {
            DocumentHighlightKind::WRITE
        } else {
            DocumentHighlightKind::READ
        }),
    };
    navigation::places(view.snapshot(), from_proto::offset(view, at))
        .into_iter()
        .map(highlight)
        .collect()
}

pub(crate) fn prepare_rename(view: &View, at: Position) -> Option<PrepareRenameResponse> {
    let name = ide::rename::prepare(view.snapshot(), from_proto::offset(view, at))?;
    Some(PrepareRenameResponse::Range(to_proto::range(view, name)))
}

pub(crate) fn rename(view: &View, at: Position, name: &str) -> Result<WorkspaceEdit> {
    let edits = ide::rename::rename(view.snapshot(), from_proto::offset(view, at), name)
        .map_err(refusal)?;
    Ok(to_proto::workspace_edit(view, edits))
}

pub(crate) fn folds(view: &View) -> Vec<FoldingRange> {
    let fold = |(span, is_comment): (_, bool)| {
        let Range { start, end } = to_proto::range(view, span);
        FoldingRange {
            start_line: start.line,
            end_line: end.line,
            kind: is_comment.then_some(FoldingRangeKind::Comment),
            ..Default::default()
        }
    };
    structure::folds(view.snapshot()).into_iter().map(fold).collect()
}

pub(crate) fn formatting(view: &View) -> Option<Vec<TextEdit>> {
    let (old, new) = (view.snapshot().text(), view.snapshot().source.formatted()?);
    Some(to_proto::text_edits(view, Vec::from_iter((old != new).then(|| Edit::between(old, &new)))))
}

pub(crate) fn range_formatting(view: &View, range: Range) -> Option<Vec<TextEdit>> {
    let edits = ide::formatting::within(view.snapshot(), from_proto::span(view, range))?;
    Some(to_proto::text_edits(view, edits))
}

pub(crate) fn completions(
    view: &View,
    at: Position,
    context: Option<CompletionContext>,
) -> Option<CompletionResponse> {
    let trigger = match context.map(|context| context.trigger_kind) {
        None | Some(CompletionTriggerKind::INVOKED) => Trigger::Asked,
        Some(_) => Trigger::Typing,
    };
    let offset = from_proto::offset(view, at);
    let found = completion::completions(view.snapshot(), offset, trigger, &view.cancel)?;
    Some(to_proto::completions(view, found))
}

/// The indices of the checks that get a hint.
pub(crate) fn hinted_checks(view: &View, range: Range) -> Vec<usize> {
    let (outline, span) = (&view.snapshot().outline, from_proto::span(view, range));
    if !view.settings.inlay_hints || outline.fatal_problem().is_some() {
        return Vec::new();
    }
    (0..outline.checks.len()).filter(|&index| outline.checks[index].span.touches(span)).collect()
}

pub(crate) fn inlay_hints(view: &View, range: Range) -> Vec<InlayHint> {
    let snapshot = view.snapshot();
    let hints = hinted_checks(view, range).into_iter().filter_map(|index| {
        let check = &snapshot.outline.checks[index];
        let outcome = outcomes::outcome(snapshot, index, &view.cancel)?;
        Some(InlayHint {
            position: to_proto::position(view, check.span.end),
            label: outcome.badge().into(),
            tooltip: Some(plain(&outcome.message).into()),
            padding_left: Some(true),
            padding_right: None,
            kind: None,
            text_edits: None,
            data: None,
        })
    });
    hints.collect()
}

pub(crate) fn code_lenses(view: &View) -> Vec<CodeLens> {
    let snapshot = view.snapshot();
    if !view.settings.code_lens || snapshot.outline.is_blank {
        return Vec::new();
    }
    let range = to_proto::range(view, snapshot.home(snapshot.grammar().start()));
    // The lenses stay while a rule is half typed, so that the text does not jump.
    let headline = match snapshot.outline.fatal_problem() {
        Some(_) => summary::kind_of_file(snapshot),
        None => summary::headline(snapshot),
    };
    let lens = |(title, name)| CodeLens {
        range,
        command: Some(to_proto::command(view, title, name, ())),
        data: None,
    };
    [(headline, Command::ShowSummary), ("Search for ambiguity".to_owned(), Command::FindAmbiguity)]
        .map(lens)
        .into()
}

/// Fails if the document has no grammar to ask about.
pub(crate) fn require_rules(view: &View) -> Result<()> {
    let outline = &view.snapshot().outline;
    let cause = || {
        outline
            .fatal_problem()
            .map_or("the file has no rules".to_owned(), |problem| problem.one_line())
    };
    if outline.is_blank { Err(refusal(cause())) } else { Ok(()) }
}
