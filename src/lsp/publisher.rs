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

async fn publish_facts(
    state: &Arc<State>,
    view: &View,
    encoder: SharedEncoder,
) -> Result<Progress> {
    let (shared, started) = (state.clone(), Instant::now());
    let work = move |view: &View| {
        outcomes::settle_quick(view.snapshot());
        // Asked first, so that an outcome which comes in between is published in the end.
        let is_complete = outcomes::are_all_known(view.snapshot());
        publish(&shared, view, &encoder, started);
        if is_complete { Progress::Complete } else { Progress::ChecksLeft }
    };
    state.run(Lane::Edit, view.clone(), work).await
}

async fn publish_outcomes(state: &Arc<State>, view: &View, encoder: SharedEncoder) -> Result<()> {
    let (shared, started) = (state.clone(), Instant::now());
    state.finish_checks(view).await?;
    if state.is_pulled.load(Ordering::Relaxed) {
        state.refresh_diagnostics();
        return Ok(());
    }
    state.output.nearly_empty().await;
    state.run(Lane::Edit, view.clone(), move |view| publish(&shared, view, &encoder, started)).await
}

pub(crate) fn shown(view: &View) -> Vec<Diagnostic> {
    let mut found = view.diagnostics();
    diagnostics::cap(&mut found);
    found
}

/// Runs on the pool, and queues the message from there: waking the protocol's thread first would delay it.
fn publish(state: &State, view: &View, encoder: &SharedEncoder, started: Instant) {
    let revision = &view.revision;
    // The work is cancelled when new settings overtake it.
    let is_stale = || {
        revision.outdated.is_cancelled()
            || view.cancel.is_cancelled()
            || state.is_pulled.load(Ordering::Relaxed)
    };
    if is_stale() {
        return;
    }
    let found = shown(view);
    lock(encoder).encode(view, found, |encoded| {
        let _turn = lock(&state.publishing);
        if is_stale() {
            return;
        }
        tracing::debug!(
            "{} diagnostics for version {} of {} after {:.1?}",
            encoded.diagnostics,
            revision.version,
            uris::shown(&revision.uri),
            started.elapsed()
        );
        state.output.send(encoded.body);
    });
}

/// For a document that was closed, or whose diagnostics are asked for from now on.
pub(crate) fn clear(state: &State, uri: &Url) {
    let _turn = lock(&state.publishing);
    state.output.send(Encoded::without_diagnostics(uri).body);
}
