//! One task a document, which publishes its diagnostics: the facts first, then the slow checks.

use std::sync::Arc;

use tokio::sync::watch;
use tokio::task::spawn_blocking;
use tower_lsp::lsp_types::{Diagnostic, MessageActionItem, MessageType};

use super::documents::{Revision, View};
use super::server::State;
use super::to_proto;
use super::worker::Worker;
use crate::ide::{Snapshot, actions, diagnostics, notation_change, outcomes};
use crate::syntax::Notation;

pub(crate) async fn run(state: Arc<State>, mut revisions: watch::Receiver<Arc<Revision>>) {
    let mut earlier: Option<Arc<Snapshot>> = None;
    // Two, so that a slow check never holds up the facts of the next edit.
    let (quick, slow) = (Worker::new(), Worker::new());
    loop {
        let revision = revisions.borrow_and_update().clone();
        let (view, before) = (state.view_of(revision.clone()), earlier.clone());
        let facts = quick.run(move || {
            let snapshot = view.revision.snapshot().clone();
            outcomes::settle_quick(&snapshot);
            let is_complete = outcomes::are_all_known(&snapshot);
            let lost_notation =
                before.and_then(|before| notation_change::lost_notation(&before, &snapshot));
            (current(&view), is_complete, lost_notation, snapshot)
        });
        match facts.await {
            Ok((found, is_complete, lost_notation, snapshot)) => {
                publish(&state, &revision, found).await;
                if let Some(old) = lost_notation {
                    tokio::spawn(offer_to_pin(
                        state.clone(),
                        revisions.clone(),
                        old,
                        snapshot.outline.notation,
                    ));
                }
                // Freeing a large snapshot takes time too.
                let freed = earlier.replace(snapshot);
                drop(quick.run(move || drop(freed)));
                if !is_complete {
                    finish_checks(&slow, state.clone(), revision);
                }
            }
            Err(_) => {
                state
                    .client
                    .log_message(
                        MessageType::ERROR,
                        "the analysis failed; standard error has the cause",
                    )
                    .await
            }
        }
        if revisions.changed().await.is_err() {
            return;
        }
    }
}

/// Runs beside the next edit, which cancels it.
fn finish_checks(worker: &Worker, state: Arc<State>, revision: Arc<Revision>) {
    let (reader, working) = (state.clone(), revision.clone());
    let settled = worker.run(move || {
        let snapshot = working.snapshot();
        let settles = |index| outcomes::outcome(snapshot, index, &working.outdated).is_some();
        (0..snapshot.outline.checks.len())
            .all(settles)
            .then(|| current(&reader.view_of(working.clone())))
    });
    tokio::spawn(async move {
        if let Ok(Some(found)) = settled.await {
            publish(&state, &revision, found).await;
        }
    });
}

fn current(view: &View) -> Vec<Diagnostic> {
    let mut found = diagnostics::diagnostics(view.snapshot());
    view.settings.apply(&mut found);
    diagnostics::cap(&mut found);
    found.into_iter().map(|diagnostic| to_proto::diagnostic(view, diagnostic)).collect()
}

/// The test and the queueing are one step of one thread, so nothing stale follows a newer message.
async fn publish(state: &State, revision: &Revision, found: Vec<Diagnostic>) {
    if !revision.outdated.is_cancelled() {
        state.client.publish_diagnostics(revision.uri.clone(), found, Some(revision.version)).await;
    }
}

async fn offer_to_pin(
    state: Arc<State>,
    revisions: watch::Receiver<Arc<Revision>>,
    old: Notation,
    new: Notation,
) {
    let line = format!("%notation {}", old.name());
    let message = format!(
        "This edit changed the notation from {} to {}, so other rules now read differently.",
        old.name(),
        new.name()
    );
    let pin = MessageActionItem { title: format!("Add {line}"), properties: Default::default() };
    if !state.abilities().apply_edit {
        return state
            .client
            .show_message(MessageType::INFO, format!("{message} To keep it, add {line}."))
            .await;
    }
    if let Ok(Some(_)) =
        state.client.show_message_request(MessageType::INFO, message, Some(vec![pin])).await
    {
        let view = state.view_of(revisions.borrow().clone());
        if let Ok(edit) = spawn_blocking(move || {
            to_proto::workspace_edit(&view, vec![actions::declare(view.snapshot(), &line)])
        })
        .await
        {
            let _ = state.client.apply_edit(edit).await;
        }
    }
}
