//! `workspace/executeCommand`. Each command takes one object with the `uri` of an open document.

use std::sync::Arc;

use serde::Deserialize;
use serde_json::{Map, Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{MessageType, Position, Url, WorkspaceEdit};

use super::documents::View;
use super::requests::Postponed;
use super::server::{State, refusal};
use super::{from_proto, search, to_proto};
use crate::ide::trial::{self, Details, Report};
use crate::ide::{outcomes, preview, summary, tree_text};
use crate::support::Budget;
use crate::syntax::lower_form;

const TEST_WORD: &str = "prestar.testWord";
pub(crate) const SHOW_VERDICT: &str = "prestar.showVerdict";
pub(crate) const SHOW_SUMMARY: &str = "prestar.showSummary";
pub(crate) const FIND_AMBIGUITY: &str = "prestar.findAmbiguity";
const CHECKS: &str = "prestar.checks";
const PREVIEW: &str = "prestar.preview";
/// Carries the edit of a code action for a client that takes only commands.
pub(crate) const APPLY: &str = "prestar.apply";
pub(crate) const ALL: [&str; 7] =
    [TEST_WORD, SHOW_VERDICT, SHOW_SUMMARY, FIND_AMBIGUITY, CHECKS, PREVIEW, APPLY];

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
    state: &Arc<State>,
    name: &str,
    arguments: Vec<Value>,
) -> Result<Value> {
    let arguments = serde_json::from_value(arguments.into_iter().next().unwrap_or_default());
    let arguments: Arguments = arguments
        .map_err(|cause| Error::invalid_params(format!("{name} takes one object: {cause}")))?;
    let uri = arguments.uri.clone();
    match name {
        TEST_WORD => state.ask(&uri, move |view| test_word(view, arguments)).await?,
        SHOW_VERDICT => {
            let answer = state.ask(&uri, move |view| test_word(view, arguments)).await??;
            state.tell(MessageType::INFO, answer["message"].as_str().unwrap_or_default()).await;
            Ok(answer)
        }
        SHOW_SUMMARY => {
            let summary = state.ask(&uri, summarise).await??;
            state.tell(MessageType::INFO, &summary).await;
            Ok(summary.into())
        }
        FIND_AMBIGUITY => search::find_ambiguity(state, &uri).await,
        CHECKS => state.ask(&uri, list_checks).await,
        PREVIEW => {
            let position =
                arguments.position.ok_or_else(|| Error::invalid_params("`position` is missing"))?;
            state.ask(&uri, move |view| picture(view, position).into()).await
        }
        APPLY => {
            let edit = match (arguments.edit, arguments.postponed) {
                (Some(edit), _) => edit,
                (_, Some(postponed)) => state.ask(&uri, move |view| postponed.edit(view)).await??,
                _ => return Err(Error::invalid_params("`edit` is missing")),
            };
            let client = state.client.clone();
            tokio::spawn(async move { client.apply_edit(edit).await });
            Ok(Value::Null)
        }
        _ => Err(Error::invalid_params(format!("there is no command {name:?}"))),
    }
}

/// Fails if the document has no grammar to ask about.
pub(super) fn require_rules(view: &View) -> Result<()> {
    let outline = &view.snapshot().outline;
    let cause = || {
        outline
            .fatal_problem()
            .map_or("the file has no rules".to_owned(), |problem| problem.message.clone())
    };
    if outline.is_blank { Err(refusal(cause())) } else { Ok(()) }
}

fn test_word(view: &View, arguments: Arguments) -> Result<Value> {
    require_rules(view)?;
    let snapshot = view.snapshot();
    let word = arguments.word.ok_or_else(|| Error::invalid_params("`word` is missing"))?;
    let start = snapshot.variable(arguments.start.as_deref()).map_err(Error::invalid_params)?;
    let sample = if arguments.form {
        lower_form(&word, snapshot.grammar()).map_err(Error::invalid_params)?
    } else {
        trial::typed_word(snapshot, word)
    };
    let details = Details { message: true, count: true, tree: true, ..Details::default() };
    let report = Report::new(
        snapshot,
        start,
        &sample,
        details,
        &Budget::new(Budget::DIRECTIVE).cancelled_by(&view.cancel),
    );
    let mut answer = report.fields();
    // JSON readers refuse deep nesting, so a very deep tree is left out.
    let tree = report
        .tree
        .as_ref()
        .and_then(|tree| serde_json::from_str(&tree_text::json(snapshot.grammar(), tree)).ok());
    answer.extend(tree.map(|tree| ("tree".to_owned(), tree)));
    if let (Some(Value::String(message)), Some(_)) =
        (answer.get_mut("message"), snapshot.outline.fatal_problem())
    {
        *message += " (by the rules that have no syntax error)";
    }
    Ok(answer.into())
}

fn summarise(view: &View) -> Result<String> {
    require_rules(view)?;
    let (snapshot, start) = (view.snapshot(), view.snapshot().grammar().start());
    let words = snapshot
        .model
        .facts
        .is_productive(start)
        .then(|| format!(". Shortest words: {}", summary::word_list(snapshot, start, 10)));
    let (notation, scan) = (snapshot.outline.notation.name(), snapshot.scan_mode.name());
    Ok(format!(
        "In {notation} notation, scanned by {scan}, {}{}",
        summary::language(snapshot, start),
        words.unwrap_or_default()
    ))
}

fn list_checks(view: &View) -> Value {
    let snapshot = view.snapshot();
    let listed = snapshot.outline.checks.iter().enumerate().filter_map(|(index, check)| {
        let outcome = outcomes::outcome(snapshot, index, &view.cancel)?;
        let (range, label) = (to_proto::range(view, check.span), check.span.of(snapshot.text()));
        Some(json!({"range": range, "label": label, "status": outcome.status.name(), "message": outcome.message}))
    });
    listed.collect()
}

fn picture(view: &View, position: Position) -> Option<Value> {
    let snapshot = view.snapshot();
    let preview = preview::preview(snapshot, from_proto::offset(view, position), &view.cancel)?;
    let head = |&variable| {
        (
            snapshot.grammar().name(variable).to_owned(),
            json!(to_proto::range(view, snapshot.home(variable))),
        )
    };
    let rules: Map<String, Value> = preview.variables.iter().map(head).collect();
    Some(
        json!({"title": preview.title, "pictures": preview.pictures, "text": preview.text, "rules": rules}),
    )
}
