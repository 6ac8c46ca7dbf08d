//! What the client can do.

use serde_json::Value;
use tower_lsp::lsp_types::PositionEncodingKind;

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
    pub(crate) nested_symbols: bool,
    pub(crate) prepare_rename: bool,
    pub(crate) configuration: bool,
    pub(crate) progress: bool,
    pub(crate) refresh_hints: bool,
    pub(crate) refresh_lenses: bool,
    pub(crate) pull_diagnostics: bool,
    pub(crate) refresh_diagnostics: bool,
    pub(crate) token_deltas: bool,
    /// It shows the answer itself when a code action runs `prestar.workbench` or `prestar.transform`.
    pub(crate) workbench: bool,
}

impl Abilities {
    pub(crate) fn new(client: &Value) -> Self {
        let at = |path: &str| client.pointer(path).filter(|value| !value.is_null());
        let has = |path: &str| at(path).is_some_and(|value| *value != false);
        let lists = |path: &str, item: &str| {
            at(path).and_then(Value::as_array).is_some_and(|list| list.contains(&item.into()))
        };
        let encodings =
            at("/general/positionEncodings").and_then(Value::as_array).into_iter().flatten();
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
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            prepare_rename: has("/textDocument/rename/prepareSupport"),
            configuration: has("/workspace/configuration"),
            progress: has("/window/workDoneProgress"),
            refresh_hints: has("/workspace/inlayHint/refreshSupport"),
            refresh_lenses: has("/workspace/codeLens/refreshSupport"),
            // The editor plugins show the facts before the slow checks end, which publishing does best.
            pull_diagnostics: has("/textDocument/diagnostic") && !has("/experimental/workbench"),
            refresh_diagnostics: has("/workspace/diagnostics/refreshSupport"),
            token_deltas: has("/textDocument/semanticTokens/requests/full/delta"),
            workbench: has("/experimental/workbench"),
        }
    }
}

pub(crate) const ENCODINGS: [(Units, PositionEncodingKind); 3] = [
    (Units::Bytes, PositionEncodingKind::UTF8),
    (Units::Utf16, PositionEncodingKind::UTF16),
    (Units::Characters, PositionEncodingKind::UTF32),
];
