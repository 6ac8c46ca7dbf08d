//! What the client can do, and what the server offers in return.

use tower_lsp::lsp_types::*;

use super::{commands, to_proto};
use crate::ide::Units;

#[derive(Clone, Copy, Default)]
pub(crate) struct Abilities {
    pub(crate) units: Units,
    pub(crate) markdown: bool,
    pub(crate) related_information: bool,
    pub(crate) diagnostic_tags: bool,
    pub(crate) action_literals: bool,
    pub(crate) action_resolve: bool,
    pub(crate) versioned_edits: bool,
    pub(crate) apply_edit: bool,
    pub(crate) nested_symbols: bool,
    pub(crate) prepare_rename: bool,
    pub(crate) configuration: bool,
    pub(crate) progress: bool,
    pub(crate) refresh_hints: bool,
    pub(crate) refresh_lenses: bool,
}

impl Abilities {
    pub(crate) fn new(client: &ClientCapabilities) -> Self {
        let client = serde_json::to_value(client).unwrap_or_default();
        let at = |path: &str| client.pointer(path).filter(|value| !value.is_null());
        let has = |path: &str| at(path).is_some_and(|value| *value != false);
        let lists = |path: &str, item: &str| {
            at(path).and_then(|it| it.as_array()).is_some_and(|it| it.iter().any(|it| it == item))
        };
        let encodings =
            at("/general/positionEncodings").and_then(|it| it.as_array()).into_iter().flatten();
        let mut known = encodings
            .filter_map(|name| ENCODINGS.into_iter().find(|(_, known)| name == known.as_str()));
        Self {
            units: known.next().map_or(Units::Utf16, |(units, _)| units),
            markdown: !has("/textDocument/hover/contentFormat")
                || lists("/textDocument/hover/contentFormat", "markdown"),
            related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            diagnostic_tags: has("/textDocument/publishDiagnostics/tagSupport"),
            action_literals: has("/textDocument/codeAction/codeActionLiteralSupport"),
            action_resolve: has("/textDocument/codeAction/dataSupport")
                && lists("/textDocument/codeAction/resolveSupport/properties", "edit"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            apply_edit: has("/workspace/applyEdit"),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            prepare_rename: has("/textDocument/rename/prepareSupport"),
            configuration: has("/workspace/configuration"),
            progress: has("/window/workDoneProgress"),
            refresh_hints: has("/workspace/inlayHint/refreshSupport"),
            refresh_lenses: has("/workspace/codeLens/refreshSupport"),
        }
    }

    pub(crate) fn offer(self) -> ServerCapabilities {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            ..Default::default()
        };
        let actions = CodeActionOptions { resolve_provider: Some(true), ..Default::default() };
        let rename = RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        };
        let tokens = SemanticTokensOptions {
            legend: to_proto::legend(),
            full: Some(SemanticTokensFullOptions::Bool(true)),
            ..Default::default()
        };
        ServerCapabilities {
            position_encoding: ENCODINGS
                .into_iter()
                .find(|&(units, _)| units == self.units)
                .map(|(_, name)| name),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            document_symbol_provider: Some(OneOf::Left(true)),
            document_formatting_provider: Some(OneOf::Left(true)),
            inlay_hint_provider: Some(OneOf::Left(true)),
            folding_range_provider: Some(true.into()),
            rename_provider: Some(if self.prepare_rename {
                OneOf::Right(rename)
            } else {
                OneOf::Left(true)
            }),
            code_action_provider: Some(if self.action_literals {
                actions.into()
            } else {
                true.into()
            }),
            code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(false) }),
            completion_provider: Some(CompletionOptions {
                trigger_characters: Some(vec!["%".to_owned()]),
                ..Default::default()
            }),
            semantic_tokens_provider: Some(tokens.into()),
            execute_command_provider: Some(ExecuteCommandOptions {
                commands: commands::ALL.map(String::from).into(),
                ..Default::default()
            }),
            ..Default::default()
        }
    }
}

const ENCODINGS: [(Units, PositionEncodingKind); 3] = [
    (Units::Bytes, PositionEncodingKind::UTF8),
    (Units::Utf16, PositionEncodingKind::UTF16),
    (Units::Characters, PositionEncodingKind::UTF32),
];
