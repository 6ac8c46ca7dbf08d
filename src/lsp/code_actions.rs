//! Code actions, in the form that the client takes.

use serde::{Deserialize, Serialize};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionResponse, Range, Url, WorkspaceEdit,
};

use super::documents::View;
use super::from_proto;
use super::pool::Lane;
use super::state::{State, unless_overtaken};
use super::to_proto::{self, Command, refusal};
use crate::document::json;
use crate::ide::actions::{self, Action, Effect, Rewrite};
use crate::ide::workbench::offers;
use crate::render::prose::plain;
use crate::syntax::{Diagnostic, Span};

/// Up to this size, a rewrite is quick enough to be worked out for every cursor move.
const EAGER_BYTES: usize = 20_000;

/// What an unresolved code action carries.
#[derive(Serialize, Deserialize)]
pub(crate) struct Postponed {
    uri: Url,
    version: i32,
    rewrite: Rewrite,
}

/// What the command of a code action carries.
#[derive(Serialize)]
#[serde(untagged)]
enum Carried {
    Word { word: String, start: Option<String>, form: bool },
    Postponed { postponed: Postponed },
    Edit { edit: Option<WorkspaceEdit> },
    Explanation { view: &'static str, code: &'static str },
    Nothing {},
}

impl Postponed {
    pub(crate) async fn resolve(self, state: &State) -> Result<WorkspaceEdit> {
        let view = state.view(&self.uri)?;
        if view.revision.version != self.version {
            return Err(Error::content_modified());
        }
        let revision = view.revision.clone();
        let work = state.run(Lane::Request, view, move |view| edit(view, &self.rewrite));
        unless_overtaken(&revision, work).await?
    }
}

fn edit(view: &View, rewrite: &Rewrite) -> Result<WorkspaceEdit> {
    let edits = rewrite.edits(view.snapshot(), &view.cancel).map_err(refusal)?;
    Ok(to_proto::workspace_edit(view, edits))
}

pub(crate) fn code_actions(
    view: &View,
    range: Range,
    only: Option<Vec<CodeActionKind>>,
) -> CodeActionResponse {
    let is_wanted = |kind: CodeActionKind| {
        let admits = |wanted: &CodeActionKind| kind.as_str().starts_with(wanted.as_str());
        only.as_ref().is_none_or(|only| only.iter().any(admits))
    };
    let (selection, diagnostics) = (from_proto::span(view, range), view.diagnostics());
    let mut found = actions::actions(view.snapshot(), &diagnostics, selection, &view.cancel);
    found.retain(|action| is_wanted(to_proto::action_kind(action.kind)));
    // What leaves the file as it is comes before the transformations that rewrite it.
    let sweeping = found
        .iter()
        .position(|action| matches!(action.effect, Effect::Rewrite(Rewrite::Transform(_))));
    let last = found.split_off(sweeping.unwrap_or(found.len()));
    let encoded =
        |actions: Vec<Action>| actions.into_iter().filter_map(|action| code_action(view, action));
    let mut shown = for_workbench(view, &diagnostics, selection);
    shown.retain(|action| action.kind.clone().is_some_and(is_wanted));
    encoded(found).chain(shown.into_iter().map(Into::into)).chain(encoded(last)).collect()
}

fn for_workbench(view: &View, diagnostics: &[Diagnostic], selection: Span) -> Vec<CodeAction> {
    if !view.abilities.workbench || !view.abilities.action_literals {
        return Vec::new();
    }
    let action = |title: String, kind, command, fields: Carried| CodeAction {
        command: Some(to_proto::command(view, title.clone(), command, fields)),
        title,
        kind: Some(kind),
        ..Default::default()
    };
    let explanations = offers::codes_at(diagnostics, selection).into_iter().map(|code| {
        let fields = Carried::Explanation { view: "explain", code: code.name() };
        action(
            format!("Explain ‘{}’", code.name()),
            CodeActionKind::QUICKFIX,
            Command::Workbench,
            fields,
        )
    });
    let normal_form = offers::offers_normal_form(view.snapshot(), selection).then(|| {
        let title = "Open a normal form beside the file…".to_owned();
        action(title, CodeActionKind::REFACTOR_REWRITE, Command::Transform, Carried::Nothing {})
    });
    explanations.chain(normal_form).collect()
}

/// `None` if the action turns out to be impossible.
fn code_action(view: &View, offered: Action) -> Option<CodeActionOrCommand> {
    let title = plain(&offered.title);
    let command =
        |command, fields: Carried| to_proto::command(view, title.clone(), command, fields);
    let mut action = CodeAction {
        title: title.clone(),
        kind: Some(to_proto::action_kind(offered.kind)),
        diagnostics: offered.fixes.map(|fixed| vec![to_proto::diagnostic(view, fixed)]),
        ..Default::default()
    };
    match offered.effect {
        Effect::Edits(edits) => action.edit = Some(to_proto::workspace_edit(view, edits)),
        Effect::Verdict { word, start, is_form } => {
            let fields = Carried::Word { word, start, form: is_form };
            action.command = Some(command(Command::ShowVerdict, fields));
        }
        Effect::Rewrite(rewrite) => {
            let can_resolve = view.abilities.action_resolve && view.abilities.action_literals;
            let is_small = view.snapshot().text().len() <= EAGER_BYTES;
            let is_sweeping = matches!(rewrite, Rewrite::Transform(_));
            if is_small && !(is_sweeping && can_resolve) {
                action.edit = Some(edit(view, &rewrite).ok()?);
            } else {
                let (uri, version) = (view.revision.uri.clone(), view.revision.version);
                let postponed = Postponed { uri, version, rewrite };
                if can_resolve {
                    action.data = Some(json::value(&postponed));
                } else {
                    action.command =
                        Some(command(Command::Apply, Carried::Postponed { postponed }));
                }
            }
        }
    }
    if view.abilities.action_literals {
        return Some(action.into());
    }
    let applying = || command(Command::Apply, Carried::Edit { edit: action.edit });
    Some(action.command.unwrap_or_else(applying).into())
}
