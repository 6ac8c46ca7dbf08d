//! The answer to each request. These run off the protocol's thread.

use serde::{Deserialize, Serialize};
use serde_json::json;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::documents::View;
use super::server::refusal;
use super::{commands, from_proto, to_proto};
use crate::ide::actions::{self, Action, ActionKind, Effect, Rewrite};
use crate::ide::{self, diagnostics, navigation, outcomes, structure, summary};
use crate::syntax::{Edit, Role, format};

/// Up to this size, a rewrite is quick enough to be worked out for every cursor move.
const EAGER_BYTES: usize = 20_000;

pub(crate) fn hover(view: &View, at: Position) -> Option<Hover> {
    let hover = ide::hover::hover(view.snapshot(), from_proto::offset(view, at), &view.cancel)?;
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
    let mentions = navigation::mentions(view.snapshot(), from_proto::offset(view, at));
    mentions
        .filter(|it| with_heads || it.role != Role::Head)
        .map(|it| to_proto::location(view, it.span))
        .collect()
}

pub(crate) fn highlights(view: &View, at: Position) -> Vec<DocumentHighlight> {
    let kind = |role| {
        Some(if role == Role::Head {
            DocumentHighlightKind::WRITE
        } else {
            DocumentHighlightKind::READ
        })
    };
    let mentions = navigation::mentions(view.snapshot(), from_proto::offset(view, at));
    mentions
        .map(|it| DocumentHighlight { range: to_proto::range(view, it.span), kind: kind(it.role) })
        .collect()
}

pub(crate) fn prepare_rename(view: &View, at: Position) -> Option<PrepareRenameResponse> {
    let mention = ide::rename::prepare(view.snapshot(), from_proto::offset(view, at))?;
    Some(PrepareRenameResponse::Range(to_proto::range(view, mention.span)))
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
    let (old, new) = (view.snapshot().text(), format::format(&view.snapshot().source).ok()?);
    Some(to_proto::text_edits(view, Vec::from_iter((old != new).then(|| Edit::between(old, &new)))))
}

pub(crate) fn inlay_hints(view: &View, range: Range) -> Vec<InlayHint> {
    let (snapshot, span) = (view.snapshot(), from_proto::span(view, range));
    let is_wanted = view.settings.inlay_hints && snapshot.outline.fatal_problem().is_none();
    let visible = snapshot
        .outline
        .checks
        .iter()
        .enumerate()
        .filter(|(_, check)| is_wanted && check.span.touches(span));
    let hints = visible.filter_map(|(index, check)| {
        let outcome = outcomes::outcome(snapshot, index, &view.revision.outdated)?;
        Some(InlayHint {
            position: to_proto::position(view, check.span.end),
            label: outcome.badge().into(),
            tooltip: Some(outcome.message.clone().into()),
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
        Some(_) => format!("{} notation", snapshot.outline.notation.name()),
        None => summary::headline(snapshot),
    };
    let lens = |(title, name)| CodeLens {
        range,
        command: Some(to_proto::command(view, title, name, json!({}))),
        data: None,
    };
    [
        (headline, commands::SHOW_SUMMARY),
        ("Search for ambiguity".to_owned(), commands::FIND_AMBIGUITY),
    ]
    .map(lens)
    .into()
}

/// What an unresolved code action carries.
#[derive(Serialize, Deserialize)]
pub(crate) struct Postponed {
    pub(crate) uri: Url,
    version: i32,
    rewrite: Rewrite,
}

impl Postponed {
    pub(crate) fn edit(&self, view: &View) -> Result<WorkspaceEdit> {
        if view.revision.version != self.version {
            return Err(tower_lsp::jsonrpc::Error::new(
                tower_lsp::jsonrpc::ErrorCode::ContentModified,
            ));
        }
        Ok(to_proto::workspace_edit(
            view,
            self.rewrite.edits(view.snapshot(), &view.cancel).map_err(refusal)?,
        ))
    }
}

pub(crate) fn code_actions(
    view: &View,
    range: Range,
    only: Option<Vec<CodeActionKind>>,
) -> CodeActionResponse {
    let (snapshot, selection) = (view.snapshot(), from_proto::span(view, range));
    if let Some(index) = snapshot.outline.check_at(selection.start) {
        outcomes::outcome(snapshot, index, &view.cancel);
    }
    let mut found = diagnostics::diagnostics(snapshot);
    view.settings.apply(&mut found);
    let is_wanted = |action: &Action| {
        let kind = to_proto::action_kind(action.kind);
        only.as_ref()
            .is_none_or(|only| only.iter().any(|wanted| kind.as_str().starts_with(wanted.as_str())))
    };
    let actions =
        actions::actions(snapshot, &found, selection, &view.cancel).into_iter().filter(is_wanted);
    actions.filter_map(|action| code_action(view, action)).collect()
}

fn code_action(
    view: &View,
    Action { title, kind, fixes, effect }: Action,
) -> Option<CodeActionOrCommand> {
    let mut action = CodeAction {
        title: title.clone(),
        kind: Some(to_proto::action_kind(kind)),
        ..Default::default()
    };
    action.diagnostics = fixes.map(|diagnostic| vec![to_proto::diagnostic(view, diagnostic)]);
    match effect {
        Effect::Edits(edits) => action.edit = Some(to_proto::workspace_edit(view, edits)),
        Effect::Verdict { word, start, is_form } => {
            action.command = Some(to_proto::command(
                view,
                title.clone(),
                commands::SHOW_VERDICT,
                json!({"word": word, "start": start, "form": is_form}),
            ));
        }
        Effect::Rewrite(rewrite) => {
            let postponed = Postponed {
                uri: view.revision.uri.clone(),
                version: view.revision.version,
                rewrite,
            };
            let is_small = view.snapshot().text().len() <= EAGER_BYTES;
            let is_sweeping =
                kind == ActionKind::Rewrite && matches!(postponed.rewrite, Rewrite::Transform(_));
            if view.abilities.action_resolve
                && view.abilities.action_literals
                && (is_sweeping || !is_small)
            {
                action.data = Some(json!(postponed));
            } else if is_small {
                action.edit = Some(postponed.edit(view).ok()?);
            } else {
                action.command = Some(to_proto::command(
                    view,
                    title.clone(),
                    commands::APPLY,
                    json!({"postponed": postponed}),
                ));
            }
        }
    }
    if view.abilities.action_literals {
        return Some(action.into());
    }
    Some(
        action
            .command
            .unwrap_or_else(|| {
                to_proto::command(view, title, commands::APPLY, json!({"edit": action.edit}))
            })
            .into(),
    )
}
