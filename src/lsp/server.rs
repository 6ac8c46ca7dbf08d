//! The handlers.
//!
//! tower-lsp runs them concurrently and starts them in order. So each takes its revision, or
//! applies its edit, before its first `.await`; and none waits for an answer from the client.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use serde_json::Value;
use tokio::sync::watch;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::abilities::Abilities;
use super::code_actions::{Postponed, code_actions};
use super::documents::{Revision, View, lock};
use super::pool::Lane;
use super::search::Searches;
use super::state::State;
use super::workspace::Workspace;
use super::{
    calls, capabilities, colours, commands, from_proto, publisher, pull, requests, to_proto, uris,
};
use crate::ide::{Text, structure};
use crate::syntax::Edit;

pub(crate) struct Backend {
    pub(crate) state: Arc<State>,
    searches: Arc<Searches>,
    workspace: Arc<Workspace>,
}

impl Backend {
    pub(crate) fn new(state: State) -> Self {
        Self { state: Arc::new(state), searches: Arc::default(), workspace: Arc::default() }
    }

    pub(crate) async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        self.searches.cancel(&params.token);
    }

    pub(crate) async fn set_trace(&self, params: SetTraceParams) {
        self.state.trace.set(params.value);
    }

    /// For work that takes only a moment. It is finished even after an edit, since a client can
    /// often still use the answer.
    async fn ask<T: Send + 'static>(
        &self,
        document: TextDocumentIdentifier,
        work: impl FnOnce(&View) -> T + Send + 'static,
    ) -> Result<T> {
        self.state.run(Lane::Request, self.state.view(&document.uri)?, work).await
    }

    async fn ask_at<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        work: impl FnOnce(&View, Position) -> T + Send + 'static,
    ) -> Result<T> {
        self.ask(place.text_document, move |view| work(view, place.position)).await
    }

    /// Returns what was wrong with the change.
    fn apply(&self, params: DidChangeTextDocumentParams) -> Option<String> {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        let documents = lock(&self.state.documents);
        let Some(document) = documents.get(&uri) else {
            return Some(format!("{} was changed, but is not open", uris::shown(&uri)));
        };
        let old = document.borrow().clone();
        let (mut text, mut complaint) = (old.text.clone(), None);
        let (is_single, mut only_edit) = (params.content_changes.len() == 1, None);
        for change in params.content_changes {
            let Some(Range { start, end }) = change.range else {
                text = Text::new(&change.text, self.state.abilities().units);
                continue;
            };
            if start > end || start.line as usize > text.lines() {
                complaint = Some(format!(
                    "an edit of {} is out of range, and was applied at the nearest place",
                    uris::shown(&uri)
                ));
            }
            let replaced =
                text.replace(from_proto::position(start), from_proto::position(end), &change.text);
            only_edit = is_single.then(|| Edit::new(replaced, change.text));
        }
        old.retire();
        document.send_replace(Arc::new(old.next(version, text, only_edit)));
        complaint
    }

    fn close(&self, uri: &Url) {
        if let Some(document) = lock(&self.state.documents).remove(uri) {
            document.borrow().retire();
        }
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        // `decode` has put all capabilities there.
        let abilities = Abilities::new(&params.capabilities.experimental.unwrap_or_default());
        self.state.trace.set(params.trace.unwrap_or_default());
        self.state.watch_editor(params.process_id);
        self.workspace.change(&params.workspace_folders.unwrap_or_default(), &[]);
        self.state.initialize(abilities, &params.initialization_options.unwrap_or_default()).await;
        let server_info = Some(ServerInfo {
            name: "prestar".to_owned(),
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
        });
        Ok(InitializeResult { capabilities: capabilities::offer(abilities), server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        if self.state.abilities().configuration {
            tokio::spawn(self.state.clone().pull_settings());
        }
    }

    async fn shutdown(&self) -> Result<()> {
        self.state.is_shut_down.store(true, Ordering::Relaxed);
        // Requests that came before still get their answers, so only the publishers end.
        lock(&self.state.documents).clear();
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if params.settings.get("prestar").is_none() && self.state.abilities().configuration {
            tokio::spawn(self.state.clone().pull_settings());
        } else if params.settings.is_object() {
            self.state.configure(&params.settings).await;
        }
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.workspace.change(&params.event.added, &params.event.removed);
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, version, text, language_id } = params.text_document;
        let format = from_proto::format(&uri, &language_id);
        self.close(&uri);
        let text = Text::new(&text, self.state.abilities().units);
        let (document, revisions) =
            watch::channel(Arc::new(Revision::first(uri.clone(), format, version, text)));
        lock(&self.state.documents).insert(uri, document);
        tokio::spawn(publisher::run(self.state.clone(), revisions));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        if let Some(complaint) = self.apply(params) {
            tracing::warn!("{complaint}");
            self.state.client.log_message(MessageType::ERROR, complaint).await;
        }
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.close(&params.text_document.uri);
        publisher::clear(&self.state, &params.text_document.uri);
    }

    /// Not asked for, but some clients send it, and tower-lsp would warn of each.
    async fn did_save(&self, _: DidSaveTextDocumentParams) {}

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let place = params.text_document_position_params;
        let (view, at) = (self.state.view(&place.text_document.uri)?, place.position);
        let needed = move |view: &View| requests::check_at(view, at);
        self.state.run_after_checks(view, needed, move |view| requests::hover(view, at)).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.ask_at(params.text_document_position_params, requests::definition).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let with_heads = params.context.include_declaration;
        let find = move |view: &View, at| requests::references(view, at, with_heads);
        self.ask_at(params.text_document_position, find).await.map(Some)
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.ask_at(params.text_document_position_params, requests::highlights).await.map(Some)
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.ask_at(params, requests::prepare_rename).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let rename = move |view: &View, at| requests::rename(view, at, &params.new_name);
        self.ask_at(params.text_document_position, rename).await?.map(Some)
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let complete = |view: &View, at| requests::completions(view, at, params.context);
        self.ask_at(params.text_document_position, complete).await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        let list = |view: &View| to_proto::symbols(view, structure::headings(view.snapshot()));
        self.ask(params.text_document, list).await.map(Some)
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        self.workspace.clone().symbols(&self.state, params.query).await.map(Some)
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.ask_at(params.text_document_position_params, calls::prepare).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        let CallHierarchyItem { uri, name, .. } = params.item;
        self.ask(TextDocumentIdentifier { uri }, move |view| Some(calls::incoming(view, &name)))
            .await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        let CallHierarchyItem { uri, name, .. } = params.item;
        self.ask(TextDocumentIdentifier { uri }, move |view| Some(calls::outgoing(view, &name)))
            .await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.ask(params.text_document, requests::folds).await.map(Some)
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.ask(params.text_document, |view| Some(colours::whole(view).into())).await
    }

    async fn semantic_tokens_full_delta(
        &self,
        params: SemanticTokensDeltaParams,
    ) -> Result<Option<SemanticTokensFullDeltaResult>> {
        let previous = params.previous_result_id;
        self.ask(params.text_document, move |view| Some(colours::since(view, &previous))).await
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        pull::report(&self.state, params).await.map(Into::into)
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.ask(params.text_document, requests::formatting).await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        let range = params.range;
        self.ask(params.text_document, move |view| requests::range_formatting(view, range)).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let (view, range) = (self.state.view(&params.text_document.uri)?, params.range);
        let needed = move |view: &View| requests::hinted_checks(view, range);
        let hints = move |view: &View| Some(requests::inlay_hints(view, range));
        self.state.run_after_checks(view, needed, hints).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.ask(params.text_document, requests::code_lenses).await.map(Some)
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let (view, range) = (self.state.view(&params.text_document.uri)?, params.range);
        let needed = move |view: &View| requests::check_at(view, range.start);
        let actions = move |view: &View| Some(code_actions(view, range, params.context.only));
        self.state.run_after_checks(view, needed, actions).await
    }

    async fn code_action_resolve(&self, mut action: CodeAction) -> Result<CodeAction> {
        if let Some(data) = action.data.take() {
            let postponed: Postponed = serde_json::from_value(data)
                .map_err(|cause| Error::invalid_params(cause.to_string()))?;
            action.edit = Some(postponed.resolve(&self.state).await?);
        }
        Ok(action)
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(&self.state, &self.searches, params).await.map(Some)
    }
}
