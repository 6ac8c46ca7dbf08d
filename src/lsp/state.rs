//! What the server knows, and how work on it is run.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;
use serde_json::Value;
use tokio::sync::{Notify, watch};
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{ConfigurationItem, MessageType, Url};

use super::abilities::Abilities;
use super::documents::{Revision, View, lock};
use super::log::Trace;
use super::output::Output;
use super::pool::{Lane, Pool};
use super::settings::Settings;
use super::{to_proto, uris};
use crate::document::{conflicts, outcomes};
use crate::support::Cancel;

pub(crate) struct State {
    pub(crate) client: Client,
    pub(crate) output: Output,
    pub(crate) trace: Trace,
    pub(crate) documents: Mutex<FxHashMap<Url, watch::Sender<Arc<Revision>>>>,
    pub(crate) is_shut_down: AtomicBool,
    /// Whether the client has ever asked for diagnostics.
    pub(crate) is_pulled: AtomicBool,
    /// Held from the test that diagnostics are current to their queueing, so that nothing stale follows a newer message.
    pub(crate) publishing: Mutex<()>,
    pub(crate) editor_died: Notify,
    pool: Pool,
    abilities: OnceLock<Abilities>,
    /// From `initializationOptions`. They hold wherever the editor's settings are silent.
    initial_settings: OnceLock<Settings>,
    settings: Mutex<Arc<Settings>>,
}

/// tower-lsp cancels a request by dropping its future, and this passes that on to the work.
struct CancelOnDrop(Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// Ends `work` with `ContentModified` as soon as an edit overtakes it.
pub(crate) async fn unless_overtaken<T>(
    revision: &Revision,
    work: impl Future<Output = Result<T>>,
) -> Result<T> {
    // In this order, since work that an edit cut short has only part of its answer.
    tokio::select! {
        biased;
        () = revision.retired() => Err(Error::content_modified()),
        answer = work => answer,
    }
}

impl State {
    pub(crate) fn new(client: Client, output: Output, trace: Trace) -> Self {
        Self {
            client,
            output,
            trace,
            documents: Mutex::default(),
            is_shut_down: false.into(),
            is_pulled: false.into(),
            publishing: Mutex::default(),
            editor_died: Notify::new(),
            pool: Pool::new(),
            abilities: OnceLock::new(),
            initial_settings: OnceLock::new(),
            settings: Mutex::default(),
        }
    }

    pub(crate) async fn initialize(&self, abilities: Abilities, options: &Value) {
        self.abilities.get_or_init(|| abilities);
        self.configure(options).await;
        self.initial_settings.get_or_init(|| Settings::clone(&lock(&self.settings)));
    }

    pub(crate) fn abilities(&self) -> Abilities {
        self.abilities.get().copied().unwrap_or_default()
    }

    /// The current revision of a document.
    pub(crate) fn view(&self, uri: &Url) -> Result<View> {
        match lock(&self.documents).get(uri) {
            Some(document) => Ok(self.view_of(document.borrow().clone())),
            None => Err(Error::invalid_params(format!("{} is not open", uris::shown(uri)))),
        }
    }

    pub(crate) fn view_of(&self, revision: Arc<Revision>) -> View {
        let settings = lock(&self.settings).clone();
        View { revision, abilities: self.abilities(), settings, cancel: Cancel::default() }
    }

    /// Runs `work` off the protocol's thread. Dropping the future cancels it.
    pub(crate) async fn run<T: Send + 'static>(
        &self,
        lane: Lane,
        view: View,
        work: impl FnOnce(&View) -> T + Send + 'static,
    ) -> Result<T> {
        let view = View { cancel: Cancel::default(), ..view };
        let _guard = CancelOnDrop(view.cancel.clone());
        let answer = self.pool.run(lane, move || work(&view)).await;
        answer.map_err(|failure| Error {
            message: failure.to_string().into(),
            ..Error::internal_error()
        })
    }

    /// Runs `work` once the outcomes of the `needed` checks are known. An edit ends it.
    pub(crate) async fn run_after_checks<T: Send + 'static>(
        &self,
        view: View,
        needed: impl FnOnce(&View) -> Vec<usize> + Send + 'static,
        work: impl FnOnce(&View) -> T + Send + 'static,
    ) -> Result<T> {
        let revision = view.revision.clone();
        let steps = async {
            for index in self.run(Lane::Request, view.clone(), needed).await? {
                self.finish_check(&view, index).await?;
            }
            self.run(Lane::Request, view, work).await
        };
        unless_overtaken(&revision, steps).await
    }

    /// Waits for the outcome of one check. The revision's snapshot must have been made.
    ///
    /// The diagnostics need every outcome anyway, so a check that has begun stops only at an edit,
    /// whoever asked for it. Those who wait for it take no thread.
    pub(crate) async fn finish_check(&self, view: &View, index: usize) -> Result<()> {
        let is_known = || outcomes::is_known(view.snapshot(), index);
        if is_known() {
            return Ok(());
        }
        let turn = view.revision.checking.clone().lock_owned().await;
        if is_known() {
            return Ok(());
        }
        let check = move |view: &View| {
            tracing::debug!("running check {index} of version {}", view.revision.version);
            outcomes::outcome(view.snapshot(), index, &view.revision.outdated);
            drop(turn);
        };
        self.run(Lane::Check, view.clone(), check).await
    }

    /// One check at a time, so that the documents take turns.
    pub(crate) async fn finish_checks(&self, view: &View) -> Result<()> {
        for index in 0..view.snapshot().outline.checks.len() {
            self.finish_check(view, index).await?;
        }
        self.finish_conflicts(view).await
    }

    /// Tells a client that asks for diagnostics to ask again.
    pub(crate) fn refresh_diagnostics(&self) {
        if self.is_pulled.load(Ordering::Relaxed) && self.abilities().refresh_diagnostics {
            let client = self.client.clone();
            tokio::spawn(async move { client.workspace_diagnostic_refresh().await });
        }
    }

    /// As [`Self::finish_check`], for the conflicts of a Bison file.
    async fn finish_conflicts(&self, view: &View) -> Result<()> {
        if !conflicts::are_pending(view.snapshot()) {
            return Ok(());
        }
        let turn = view.revision.checking.clone().lock_owned().await;
        let find = move |view: &View| {
            conflicts::settle(view.snapshot(), &view.revision.outdated);
            drop(turn);
        };
        self.run(Lane::Check, view.clone(), find).await
    }

    pub(crate) async fn tell(&self, level: MessageType, message: &str) {
        self.client.show_message(level, to_proto::notification_text(message)).await;
    }

    pub(crate) async fn configure(&self, value: &Value) {
        let initial = self.initial_settings.get().cloned().unwrap_or_default();
        let (settings, complaints) = initial.overridden_by(value);
        let old = std::mem::replace(&mut *lock(&self.settings), Arc::new(settings.clone()));
        if *old != settings {
            tracing::info!("{settings:?}");
            lock(&self.documents).values().for_each(|document| document.send_modify(|_| ()));
            self.refresh_diagnostics();
            let (client, abilities) = (self.client.clone(), self.abilities());
            if abilities.refresh_hints && old.inlay_hints != settings.inlay_hints {
                tokio::spawn(async move { client.inlay_hint_refresh().await });
            }
            let client = self.client.clone();
            if abilities.refresh_lenses && old.code_lens != settings.code_lens {
                tokio::spawn(async move { client.code_lens_refresh().await });
            }
        }
        for complaint in complaints {
            self.tell(MessageType::WARNING, &format!("prestar.diagnostics.levels: {complaint}"))
                .await;
        }
    }

    pub(crate) async fn pull_settings(self: Arc<Self>) {
        let item = ConfigurationItem { scope_uri: None, section: Some("prestar".to_owned()) };
        let sections = self.client.configuration(vec![item]).await.unwrap_or_default();
        if let Some(section) = sections.first().filter(|section| section.is_object()) {
            self.configure(section).await;
        }
    }

    /// An editor that dies may leave our input open, if a child of its has inherited it.
    #[cfg(unix)]
    pub(crate) fn watch_editor(self: &Arc<Self>, process: Option<u32>) {
        use rustix::process::{Pid, test_kill_process};
        let Some(editor) = process.and_then(|id| Pid::from_raw(id.try_into().ok()?)) else {
            return;
        };
        let is_alive = move || test_kill_process(editor) != Err(rustix::io::Errno::SRCH);
        // An editor in another container was never to be seen.
        if !is_alive() {
            return;
        }
        let state = self.clone();
        tokio::spawn(async move {
            while is_alive() {
                tokio::time::sleep(std::time::Duration::from_secs(1)).await;
            }
            state.editor_died.notify_one();
        });
    }

    #[cfg(not(unix))]
    pub(crate) fn watch_editor(self: &Arc<Self>, _process: Option<u32>) {}
}
