//! One task a document, which publishes its diagnostics: the facts first, then the slow checks.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use tokio::sync::watch;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{MessageType, Url};

use super::documents::{Revision, View, lock};
use super::encoding::{Encoded, Encoder};
use super::pool::Lane;
use super::state::State;
use super::uris;
use crate::document::{diagnostics, outcomes};
use crate::syntax::Diagnostic;

type SharedEncoder = Arc<Mutex<Encoder>>;

pub(crate) async fn run(state: Arc<State>, mut revisions: watch::Receiver<Arc<Revision>>) {
    // Kept until the next diagnostics are out, since freeing a large snapshot takes time too.
    let mut published: Option<View> = None;
    let encoder = SharedEncoder::default();
    loop {
        state.output.nearly_empty().await;
        let view = state.view_of(revisions.borrow_and_update().clone());
        let facts = publish_facts(&state, &view, encoder.clone()).await;
        if let Some(earlier) = published.replace(view.clone()) {
            let state = state.clone();
            tokio::spawn(async move { state.run(Lane::Request, earlier, |_| ()).await });
        }
        let rest = async {
            let result = match facts {
                Ok(Progress::ChecksLeft) => publish_outcomes(&state, &view, encoder.clone()).await,
                other => other.map(drop),
            };
            if let Err(failure) = result {
                state.client.log_message(MessageType::ERROR, failure.message).await;
            }
            std::future::pending().await
        };
        let change = tokio::select! {
            change = revisions.changed() => change,
            never = rest => never,
        };
        if change.is_err() {
            return;
        }
    }
}

enum Progress {
    Complete,
    ChecksLeft,
}

async fn publish_facts(state: &State, view: &View, encoder: SharedEncoder) -> Result<Progress> {
    let is_pulled = state.is_pulled.load(Ordering::Relaxed);
    let work = move |view: &View| {
        outcomes::settle_quick(view.snapshot());
        // Asked first, so that an outcome which comes in between is published in the end.
        let is_complete = outcomes::are_all_known(view.snapshot());
        let progress = if is_complete { Progress::Complete } else { Progress::ChecksLeft };
        (progress, (!is_pulled).then(|| encoded(view, &encoder)))
    };
    let started = Instant::now();
    let (progress, found) = state.run(Lane::Edit, view.clone(), work).await?;
    if let Some(found) = found {
        publish(state, &view.revision, found, started);
    }
    Ok(progress)
}

async fn publish_outcomes(state: &State, view: &View, encoder: SharedEncoder) -> Result<()> {
    let started = Instant::now();
    state.finish_checks(view).await?;
    if state.is_pulled.load(Ordering::Relaxed) {
        state.refresh_diagnostics();
        return Ok(());
    }
    state.output.nearly_empty().await;
    let found = state.run(Lane::Edit, view.clone(), move |view| encoded(view, &encoder)).await?;
    publish(state, &view.revision, found, started);
    Ok(())
}

pub(crate) fn shown(view: &View) -> Vec<Diagnostic> {
    let mut found = view.diagnostics();
    diagnostics::cap(&mut found);
    found
}

fn encoded(view: &View, encoder: &SharedEncoder) -> Encoded {
    let found = shown(view);
    lock(encoder).encode(view, found)
}

/// The test and the queueing are one step of one thread, so nothing stale follows a newer message.
fn publish(state: &State, revision: &Revision, found: Encoded, started: Instant) {
    if revision.outdated.is_cancelled() || state.is_pulled.load(Ordering::Relaxed) {
        return;
    }
    tracing::debug!(
        "{} diagnostics for version {} of {} after {:.1?}",
        found.diagnostics,
        revision.version,
        uris::shown(&revision.uri),
        started.elapsed()
    );
    state.output.send(found.body);
}

/// For a document that was closed, or whose diagnostics are asked for from now on.
pub(crate) fn clear(state: &State, uri: &Url) {
    state.output.send(Encoded::without_diagnostics(uri).body);
}
