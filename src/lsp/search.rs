//! The progress of a search, and `prestar.findAmbiguity`, which can be cancelled there.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use serde_json::Value;
use tokio::sync::watch;
use tower_lsp::Client;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::notification::Progress;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

use super::documents::{View, lock};
use super::pool::Lane;
use super::requests::require_rules;
use super::state::State;
use super::to_proto::refusal;
use crate::document::ambiguity::Answer;
use crate::document::json;
use crate::render::prose::plain;
use crate::render::verdicts;
use crate::support::{Budget, Cancel, GaveUp};
use crate::syntax::print::counted;

pub(crate) const TIMEOUT: Duration = Duration::from_secs(10);

#[derive(Clone, Copy)]
pub(crate) enum Sought {
    Ambiguity,
    Difference,
}

/// The searches that are running, by the token of their progress.
#[derive(Default)]
pub(crate) struct Searches {
    started: AtomicU64,
    running: Mutex<Vec<(ProgressToken, Cancel)>>,
}

impl Searches {
    pub(crate) fn cancel(&self, token: &ProgressToken) {
        lock(&self.running)
            .iter()
            .filter(|(running, _)| running == token)
            .for_each(|(_, search)| search.cancel());
    }
}

pub(crate) async fn find_ambiguity(
    state: &State,
    searches: Arc<Searches>,
    view: View,
) -> Result<Value> {
    let number = searches.started.fetch_add(1, Ordering::Relaxed);
    let token = ProgressToken::String(format!("prestar/ambiguity/{number}"));
    let (progress, updates) = watch::channel(None);
    if state.abilities().progress {
        tokio::spawn(show_progress(state.client.clone(), token.clone(), updates));
    }
    let work = move |view: &View| {
        lock(&searches.running).push((token.clone(), view.cancel.clone()));
        let answer = search(view, &progress);
        lock(&searches.running).retain(|(other, _)| *other != token);
        answer
    };
    let (message, answer) = state.run(Lane::Check, view, work).await??;
    if let Some(message) = message {
        state.tell(MessageType::INFO, &message).await;
    }
    Ok(answer)
}

/// What to tell the user, unless they have cancelled, and the answer.
fn search(view: &View, progress: &watch::Sender<Option<usize>>) -> Result<(Option<String>, Value)> {
    require_rules(view)?;
    let snapshot = view.snapshot();
    if let Some(problem) = snapshot.outline.fatal_problem() {
        return Err(refusal(format!("the file has a syntax error: {}", problem.one_line())));
    }
    progress.send_replace(Some(0));
    let mut budget = Budget::unlimited().with_timeout(TIMEOUT).cancelled_by(&view.cancel);
    let Answer { mut finding, .. } = Answer::new(snapshot, None, &mut budget, &mut |length| {
        progress.send_replace(Some(length));
        // The answer would be about rules that are gone.
        if view.revision.outdated.is_cancelled() {
            view.cancel.cancel();
        }
    });
    let message = match finding.gave_up {
        Some(GaveUp::Cancelled) if view.revision.outdated.is_cancelled() => {
            Some("The search for ambiguity stopped, as the file has changed.".to_owned())
        }
        Some(GaveUp::Cancelled) => None,
        _ => Some(verdicts::ambiguity_sentence(&finding)),
    };
    finding.message = plain(&finding.message);
    Ok((message, json::value(&finding)))
}

/// Runs beside the search, which does not wait for the client, and ends when the search does.
async fn show_progress(
    client: Client,
    token: ProgressToken,
    mut updates: watch::Receiver<Option<usize>>,
) {
    let create = WorkDoneProgressCreateParams { token: token.clone() };
    if updates.wait_for(Option::is_some).await.is_ok()
        && client.send_request::<WorkDoneProgressCreate>(create).await.is_ok()
    {
        report(client, token, Sought::Ambiguity, updates).await;
    }
}

/// `updates` has the length up to which every word has been tried.
pub(crate) async fn report(
    client: Client,
    token: ProgressToken,
    sought: Sought,
    mut updates: watch::Receiver<Option<usize>>,
) {
    let started = Instant::now();
    let title = match sought {
        Sought::Ambiguity => "Searching for ambiguity",
        Sought::Difference => "Comparing",
    };
    let send = |progress| {
        let value = ProgressParamsValue::WorkDone(progress);
        client.send_notification::<Progress>(ProgressParams { token: token.clone(), value })
    };
    send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
        title: title.to_owned(),
        cancellable: Some(true),
        message: None,
        percentage: Some(0),
    }))
    .await;
    while updates.changed().await.is_ok() {
        let length = updates.borrow_and_update().unwrap_or(0);
        let message = match sought {
            Sought::Ambiguity => {
                format!("no word of up to {} has two trees", counted(length, "terminal"))
            }
            Sought::Difference => format!("no difference up to length {length}"),
        };
        send(WorkDoneProgress::Report(WorkDoneProgressReport {
            cancellable: Some(true),
            message: Some(message),
            percentage: Some((100.0 * started.elapsed().div_duration_f64(TIMEOUT).min(1.0)) as u32),
        }))
        .await;
    }
    send(WorkDoneProgress::End(WorkDoneProgressEnd { message: None })).await;
}
