//! One task a document, which publishes its diagnostics: the facts first, then the slow checks.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Instant;

use serde::Serialize;
use tokio::sync::watch;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::notification::{Notification, PublishDiagnostics};
use tower_lsp::lsp_types::{Diagnostic, MessageType, PublishDiagnosticsParams, Url};

use super::documents::{Revision, View};
use super::pool::Lane;
use super::state::State;
use super::{to_proto, uris};
use crate::document::{diagnostics, outcomes};

pub(crate) async fn run(state: Arc<State>, mut revisions: watch::Receiver<Arc<Revision>>) {
    // Kept until the next diagnostics are out, since freeing a large snapshot takes time too.
    let mut published: Option<View> = None;
    loop {
        state.output.nearly_empty().await;
        let view = state.view_of(revisions.borrow_and_update().clone());
        let facts = publish_facts(&state, &view).await;
        if let Some(earlier) = published.replace(view.clone()) {
            let state = state.clone();
            tokio::spawn(async move { state.run(Lane::Request, earlier, |_| ()).await });
        }
        let rest = async {
            let result = match facts {
                Ok(Progress::ChecksLeft) => publish_outcomes(&state, &view).await,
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

async fn publish_facts(state: &State, view: &View) -> Result<Progress> {
    let is_pulled = state.is_pulled.load(Ordering::Relaxed);
    let work = move |view: &View| {
        outcomes::settle_quick(view.snapshot());
        // Asked first, so that an outcome which comes in between is published in the end.
        let is_complete = outcomes::are_all_known(view.snapshot());
        let progress = if is_complete { Progress::Complete } else { Progress::ChecksLeft };
        (progress, (!is_pulled).then(|| encoded(view)))
    };
    let started = Instant::now();
    let (progress, found) = state.run(Lane::Edit, view.clone(), work).await?;
    if let Some(found) = found {
        publish(state, &view.revision, found, started);
    }
    Ok(progress)
}

async fn publish_outcomes(state: &State, view: &View) -> Result<()> {
    let started = Instant::now();
    state.finish_checks(view).await?;
    if state.is_pulled.load(Ordering::Relaxed) {
        state.refresh_diagnostics();
        return Ok(());
    }
    state.output.nearly_empty().await;
    let found = state.run(Lane::Edit, view.clone(), encoded).await?;
    publish(state, &view.revision, found, started);
    Ok(())
}

/// A whole message. tower-lsp would first make a JSON value of it, on the protocol's thread, and for a
/// large grammar that takes as long as the analysis does.
struct Encoded {
    body: Vec<u8>,
    diagnostics: usize,
}

impl Encoded {
    fn new(uri: &Url, diagnostics: Vec<Diagnostic>, version: Option<i32>) -> Self {
        #[derive(Serialize)]
        struct Message {
            jsonrpc: &'static str,
            method: &'static str,
            params: PublishDiagnosticsParams,
        }
        let count = diagnostics.len();
        let params = PublishDiagnosticsParams::new(uri.clone(), diagnostics, version);
        let message = Message { jsonrpc: "2.0", method: PublishDiagnostics::METHOD, params };
        let mut body = Vec::with_capacity(512 * (count + 1));
        serde_json::to_writer(&mut body, &message).expect("the protocol's types are JSON");
        Self { body, diagnostics: count }
    }
}

pub(crate) fn shown(view: &View) -> Vec<Diagnostic> {
    let mut found = view.diagnostics();
    diagnostics::cap(&mut found);
    found.into_iter().map(|diagnostic| to_proto::diagnostic(view, diagnostic)).collect()
}

fn encoded(view: &View) -> Encoded {
    Encoded::new(&view.revision.uri, shown(view), Some(view.revision.version))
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
    state.output.send(Encoded::new(uri, Vec::new(), None).body);
}
