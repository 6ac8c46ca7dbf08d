//! The handlers.
//!
//! tower-lsp runs them concurrently and starts them in order. So each takes its revision, or
//! applies its edit, before its first `.await`; and none waits for an answer from the client.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;
use serde_json::Value;
use tokio::sync::{Notify, watch};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use super::capabilities::Abilities;
use super::documents::{Revision, View, lock};
use super::search::Searches;
use super::settings::Settings;
use super::{commands, from_proto, publisher, requests, to_proto};
use crate::ide::{Text, completion, highlighting, structure};
use crate::support::Cancel;

pub(crate) struct State {
    pub(crate) client: Client,
    abilities: OnceLock<Abilities>,
    settings: Mutex<Arc<Settings>>,
    documents: Mutex<FxHashMap<Url, watch::Sender<Arc<Revision>>>>,
    pub(crate) searches: Searches,
    pub(crate) is_shut_down: AtomicBool,
    pub(crate) editor_died: Notify,
}

pub(crate) struct Backend(pub Arc<State>);

/// The protocol's `RequestFailed`: the request was valid, and the answer is no.
pub(crate) fn refusal(cause: String) -> Error {
    Error {
        code: ErrorCode::ServerError(-32803),
        message: to_proto::notification_text(&cause).into(),
        data: None,
    }
}

/// tower-lsp cancels a request by dropping its future, and this passes that on to the work.
struct CancelOnDrop(Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl State {
    pub(crate) fn new(client: Client) -> Self {
        let settings = Mutex::new(Arc::new(Settings::new(&Value::Null).0));
        Self {
            client,
            abilities: OnceLock::new(),
            settings,
            documents: Mutex::default(),
            searches: Searches::default(),
            is_shut_down: false.into(),
            editor_died: Notify::new(),
        }
    }

    pub(crate) fn abilities(&self) -> Abilities {
        self.abilities.get().copied().unwrap_or_default()
    }

    pub(crate) fn view_of(&self, revision: Arc<Revision>) -> View {
        View {
            revision,
            abilities: self.abilities(),
            settings: lock(&self.settings).clone(),
            cancel: Cancel::default(),
        }
    }

    /// Runs `work` on the current revision of a document, off the protocol's thread.
    pub(crate) async fn ask<T: Send + 'static>(
        &self,
        uri: &Url,
        work: impl FnOnce(&View) -> T + Send + 'static,
    ) -> Result<T> {
        let revision = lock(&self.documents).get(uri).map(|document| document.borrow().clone());
        let view = self
            .view_of(revision.ok_or_else(|| Error::invalid_params(format!("{uri} is not open")))?);
        let _guard = CancelOnDrop(view.cancel.clone());
        let answer = tokio::task::spawn_blocking(move || work(&view)).await;
        answer.map_err(|panic| Error {
            code: ErrorCode::InternalError,
            message: panic.to_string().into(),
            data: None,
        })
    }

    pub(crate) async fn tell(&self, level: MessageType, message: &str) {
        self.client.show_message(level, to_proto::notification_text(message)).await;
    }

    async fn configure(&self, value: &Value) {
        let (settings, complaints) = Settings::new(value);
        let old = std::mem::replace(&mut *lock(&self.settings), Arc::new(settings.clone()));
        if *old != settings {
            lock(&self.documents).values().for_each(|document| document.send_modify(|_| ()));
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

    async fn pull_settings(self: Arc<Self>) {
        let item = ConfigurationItem { scope_uri: None, section: Some("prestar".to_owned()) };
        let sections = self.client.configuration(vec![item]).await.unwrap_or_default();
        if let Some(section) = sections.first().filter(|section| section.is_object()) {
            self.configure(section).await;
        }
    }

    /// An editor that dies may leave our input open, if a child of its has inherited it.
    #[cfg(unix)]
    async fn watch_editor(self: Arc<Self>, id: u32) -> Option<()> {
        let editor = rustix::process::Pid::from_raw(id.try_into().ok()?)?;
        let is_alive =
            || rustix::process::test_kill_process(editor) != Err(rustix::io::Errno::SRCH);
        // An editor in another container was never to be seen.
        is_alive().then_some(())?;
        while is_alive() {
            tokio::time::sleep(std::time::Duration::from_secs(1)).await;
        }
        self.editor_died.notify_one();
        Some(())
    }
}

impl Backend {
    pub(crate) async fn malformed(&self, report: Value) -> Result<Value> {
        let code = if report["isJson"] == true {
            ErrorCode::InvalidRequest
        } else {
            ErrorCode::ParseError
        };
        Err(Error {
            code,
            message: format!("malformed message: {}", report["cause"].as_str().unwrap_or_default())
                .into(),
            data: None,
        })
    }

    pub(crate) async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        self.0.searches.cancel(&params.token);
    }

    async fn at<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        work: impl FnOnce(&View, Position) -> T + Send + 'static,
    ) -> Result<T> {
        self.0.ask(&place.text_document.uri, move |view| work(view, place.position)).await
    }

    /// Returns what was wrong with the change.
    fn apply(
        &self,
        DidChangeTextDocumentParams { text_document, content_changes }: DidChangeTextDocumentParams,
    ) -> Option<String> {
        let documents = lock(&self.0.documents);
        let Some(document) = documents.get(&text_document.uri) else {
            return Some(format!("{} was changed, but is not open", text_document.uri));
        };
        let old = document.borrow().clone();
        let (mut text, mut complaint) = (old.text.clone(), None);
        for change in content_changes {
            let Some(Range { start, end }) = change.range else {
                text = Text::new(&change.text, self.0.abilities().units);
                continue;
            };
            if start > end || start.line as usize > text.lines() {
                complaint = Some(format!(
                    "an edit of {} is out of range, and was applied at the nearest place",
                    old.uri
                ));
            }
            text.replace(from_proto::position(start), from_proto::position(end), &change.text);
        }
        old.outdated.cancel();
        document.send_replace(Arc::new(old.next(text_document.version, text)));
        complaint
    }

    fn close(&self, uri: &Url) {
        if let Some(document) = lock(&self.0.documents).remove(uri) {
            document.borrow().outdated.cancel();
        }
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let abilities = *self.0.abilities.get_or_init(|| Abilities::new(&params.capabilities));
        #[cfg(unix)]
        if let Some(id) = params.process_id {
            tokio::spawn(self.0.clone().watch_editor(id));
        }
        self.0.configure(&params.initialization_options.unwrap_or_default()).await;
        let server_info = Some(ServerInfo {
            name: "prestar".to_owned(),
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
        });
        Ok(InitializeResult { capabilities: abilities.offer(), server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        if self.0.abilities().configuration {
            tokio::spawn(self.0.clone().pull_settings());
        }
    }

    async fn shutdown(&self) -> Result<()> {
        self.0.is_shut_down.store(true, Ordering::Relaxed);
        lock(&self.0.documents).values().for_each(|document| document.borrow().outdated.cancel());
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if params.settings.get("prestar").is_none() && self.0.abilities().configuration {
            tokio::spawn(self.0.clone().pull_settings());
        } else if params.settings.is_object() {
            self.0.configure(&params.settings).await;
        }
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, version, text, .. } = params.text_document;
        self.close(&uri);
        let (document, revisions) = watch::channel(Arc::new(Revision::first(
            uri.clone(),
            version,
            Text::new(&text, self.0.abilities().units),
        )));
        lock(&self.0.documents).insert(uri, document);
        tokio::spawn(publisher::run(self.0.clone(), revisions));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        if let Some(complaint) = self.apply(params) {
            self.0.client.log_message(MessageType::ERROR, complaint).await;
        }
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.close(&params.text_document.uri);
        self.0.client.publish_diagnostics(params.text_document.uri, Vec::new(), None).await;
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.at(params.text_document_position_params, requests::hover).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at(params.text_document_position_params, requests::definition).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.at(params.text_document_position, move |view, at| {
            Some(requests::references(view, at, params.context.include_declaration))
        })
        .await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at(params.text_document_position_params, requests::highlights).await.map(Some)
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.at(params, requests::prepare_rename).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        self.at(params.text_document_position, move |view, at| {
            requests::rename(view, at, &params.new_name)
        })
        .await?
        .map(Some)
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let complete = |view: &View, at| {
            Some(to_proto::completions(
                view,
                completion::completions(view.snapshot(), from_proto::offset(view, at))?,
            ))
        };
        self.at(params.text_document_position, complete).await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.0
            .ask(&params.text_document.uri, |view| {
                Some(to_proto::symbols(view, structure::headings(view.snapshot())))
            })
            .await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.0.ask(&params.text_document.uri, requests::folds).await.map(Some)
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        let colour = |view: &View| {
            Some(to_proto::semantic_tokens(view, highlighting::highlights(view.snapshot())).into())
        };
        self.0.ask(&params.text_document.uri, colour).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.0.ask(&params.text_document.uri, requests::formatting).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.0
            .ask(&params.text_document.uri, move |view| {
                Some(requests::inlay_hints(view, params.range))
            })
            .await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.0.ask(&params.text_document.uri, requests::code_lenses).await.map(Some)
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.0
            .ask(&params.text_document.uri, move |view| {
                Some(requests::code_actions(view, params.range, params.context.only))
            })
            .await
    }

    async fn code_action_resolve(&self, mut action: CodeAction) -> Result<CodeAction> {
        if let Some(data) = action.data.take() {
            let postponed: requests::Postponed = serde_json::from_value(data)
                .map_err(|cause| Error::invalid_params(cause.to_string()))?;
            action.edit =
                Some(self.0.ask(&postponed.uri.clone(), move |view| postponed.edit(view)).await??);
        }
        Ok(action)
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(&self.0, &params.command, params.arguments).await.map(Some)
    }
}
