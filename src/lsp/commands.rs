//! `workspace/executeCommand`. Each command takes one object with the `uri` of an open document.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{
    ExecuteCommandParams, MessageType, Position, Range, Url, WorkspaceEdit,
};

use super::code_actions::Postponed;
use super::documents::View;
use super::pool::Lane;
use super::requests::{check_at, require_rules};
use super::search::{self, Searches};
use super::state::State;
use super::to_proto::{self, Command, invalid_params};
use super::{from_proto, workbench};
use crate::document::parse::{Details, Origin, Parse, Word};
use crate::document::{json, outcomes, trial};
use crate::ide::preview::preview;
use crate::render;
use crate::render::prose::plain;
use crate::support::Budget;

#[derive(Deserialize)]
struct Arguments {
    uri: Url,
    word: Option<String>,
    start: Option<String>,
    /// `word` is written as after `%accept`, so it may name variables.
    #[serde(default)]
    form: bool,
    position: Option<Position>,
    edit: Option<WorkspaceEdit>,
    postponed: Option<Postponed>,
}

pub(crate) async fn execute(
    state: &State,
    searches: &Arc<Searches>,
    params: ExecuteCommandParams,
) -> Result<Value> {
    let name = &params.command;
    let command = Command::ALL.into_iter().find(|command| command.name() == name);
    let command = command.ok_or_else(|| invalid_params(format!("there is no command {name:?}")))?;
    let object = params.arguments.into_iter().next().unwrap_or_default();
    let arguments: Arguments = decoded(name, &object)?;
    let view = state.view(&arguments.uri)?;
    match command {
        Command::Workbench => {
            let token = params.work_done_progress_params.work_done_token;
            workbench::page(state, view, decoded(name, &object)?, token).await
        }
        Command::Transform => {
            let wanted = decoded(name, &object)?;
            state.run(Lane::Check, view, |view| workbench::transform(view, wanted)).await?
        }
        Command::KeepWord => {
            let question = decoded(name, &object)?;
            let keep = move |view: &View| workbench::keep_word(view, &question);
            Ok(apply(state, state.run(Lane::Request, view, keep).await??))
        }
        Command::TestWord | Command::ShowVerdict => {
            let (message, answer) =
                state.run(Lane::Request, view, |view| test_word(view, arguments)).await??;
            if command == Command::ShowVerdict {
                state.tell(MessageType::INFO, &message).await;
            }
            Ok(answer)
        }
        Command::ShowSummary => {
            let summary = state.run(Lane::Request, view, summarise).await??;
            state.tell(MessageType::INFO, &summary).await;
            Ok(plain(&summary).into())
        }
        Command::FindAmbiguity => search::find_ambiguity(state, searches.clone(), view).await,
        Command::Checks => {
            let all = |view: &View| Vec::from_iter(0..view.snapshot().outline.checks.len());
            Ok(json::value(&state.run_after_checks(view, all, list_checks).await?))
        }
        Command::Preview => {
            let at = arguments.position.ok_or_else(|| missing("position"))?;
            let needed = move |view: &View| check_at(view, at);
            Ok(json::value(
                &state.run_after_checks(view, needed, move |view| picture(view, at)).await?,
            ))
        }
        Command::Apply => {
            let edit = match (arguments.edit, arguments.postponed) {
                (Some(edit), _) => edit,
                (_, Some(postponed)) => postponed.resolve(state).await?,
                _ => return Err(missing("edit")),
            };
            Ok(apply(state, edit))
        }
    }
}

fn decoded<T: DeserializeOwned>(command: &str, object: &Value) -> Result<T> {
    T::deserialize(object)
        .map_err(|cause| invalid_params(format!("{command} takes one object: {cause}")))
}

/// The command does not wait for the client.
fn apply(state: &State, edit: WorkspaceEdit) -> Value {
    let client = state.client.clone();
    tokio::spawn(async move { client.apply_edit(edit).await });
    Value::Null
}

fn missing(key: &str) -> Error {
    invalid_params(format!("the key `{key}` is missing"))
}

#[derive(Serialize)]
struct Tested<'a> {
    #[serde(flatten)]
    answer: Parse<'a>,
    /// Readers of JSON refuse deep nesting, so a very deep tree is left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    tree: Option<Value>,
}

/// The verdict in one line, and the whole answer.
fn test_word(view: &View, arguments: Arguments) -> Result<(String, Value)> {
    require_rules(view)?;
    let snapshot = view.snapshot();
    let text = arguments.word.ok_or_else(|| missing("word"))?;
    let start = snapshot.variable(arguments.start.as_deref()).map_err(invalid_params)?;
    let word = Word::new(snapshot, text, Origin::Typed, arguments.form).map_err(invalid_params)?;
    let details = Details { message: true, count: true, tree: true, ..Details::default() };
    let budget = Budget::new(Budget::DIRECTIVE).cancelled_by(&view.cancel);
    let mut answer = Parse::new(snapshot, start, &word, details, &budget);
    let tree = answer.tree.take().and_then(|tree| tree.shallow_value());
    let mut message = answer.message.unwrap_or_default();
    let is_several = |count: &&_| !["0", "1"].contains(&&*ToString::to_string(count));
    if let Some(count) = answer.trees.as_ref().filter(is_several) {
        message += &format!(", with {}", trial::briefly_counted_trees(Some(count)));
    }
    if snapshot.outline.fatal_problem().is_some() {
        message += " (by the rules that have no syntax error)";
    }
    answer.message = Some(plain(&message));
    Ok((message, json::value(&Tested { answer, tree })))
}

fn summarise(view: &View) -> Result<String> {
    require_rules(view)?;
    Ok(render::info::sentence(view.snapshot()))
}

#[derive(Serialize)]
struct ListedCheck {
    range: Range,
    label: String,
    status: &'static str,
    message: String,
}

fn list_checks(view: &View) -> Vec<ListedCheck> {
    let snapshot = view.snapshot();
    let listed = outcomes::known(snapshot).map(|(check, outcome)| ListedCheck {
        range: to_proto::range(view, check.span),
        label: check.span.of(snapshot.text()).to_owned(),
        status: outcome.status.name(),
        message: plain(&outcome.message),
    });
    listed.collect()
}

#[derive(Serialize)]
struct Picture {
    title: String,
    pictures: Vec<String>,
    text: String,
    rules: BTreeMap<String, Range>,
}

fn picture(view: &View, position: Position) -> Option<Picture> {
    let snapshot = view.snapshot();
    let found = preview(snapshot, from_proto::offset(view, position), &view.cancel)?;
    let head = |variable| {
        let name = snapshot.grammar().name(variable).to_owned();
        (name, to_proto::range(view, snapshot.home(variable)))
    };
    Some(Picture {
        text: found.text(),
        title: found.title,
        pictures: Vec::from_iter(found.picture),
        rules: found.variables.into_iter().map(head).collect(),
    })
}
