//! Diagnostics for a client that asks for them. From its first request on, none are published.

use std::hash::BuildHasher;
use std::sync::atomic::Ordering;

use rustc_hash::FxBuildHasher;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    DocumentDiagnosticParams, DocumentDiagnosticReport, FullDocumentDiagnosticReport,
    RelatedFullDocumentDiagnosticReport, RelatedUnchangedDocumentDiagnosticReport,
    UnchangedDocumentDiagnosticReport,
};

use super::documents::{View, lock};
use super::pool::Lane;
use super::state::{State, unless_overtaken};
use super::{publisher, to_proto};
use crate::document::outcomes;

pub(crate) async fn report(
    state: &State,
    params: DocumentDiagnosticParams,
) -> Result<DocumentDiagnosticReport> {
    let view = state.view(&params.text_document.uri)?;
    if !state.is_pulled.swap(true, Ordering::Relaxed) {
        // The client would show each of them twice.
        lock(&state.documents).keys().for_each(|uri| publisher::clear(state, uri));
    }
    let steps = async {
        state.run(Lane::Edit, view.clone(), |view| outcomes::settle_quick(view.snapshot())).await?;
        // Any other client is told to ask again once the slow checks are done.
        if !view.abilities.refresh_diagnostics {
            state.finish_checks(&view).await?;
        }
        state.run(Lane::Edit, view.clone(), |view| compared(view, params.previous_result_id)).await
    };
    unless_overtaken(&view.revision, steps).await
}

fn compared(view: &View, previous: Option<String>) -> DocumentDiagnosticReport {
    let found = publisher::shown(view).into_iter();
    let items = Vec::from_iter(found.map(|diagnostic| to_proto::diagnostic(view, diagnostic)));
    let result_id =
        format!("{:x}", FxBuildHasher.hash_one(serde_json::to_vec(&items).unwrap_or_default()));
    if previous.as_ref() == Some(&result_id) {
        let report = UnchangedDocumentDiagnosticReport { result_id };
        return RelatedUnchangedDocumentDiagnosticReport {
            related_documents: None,
            unchanged_document_diagnostic_report: report,
        }
        .into();
    }
    let report = FullDocumentDiagnosticReport { result_id: Some(result_id), items };
    RelatedFullDocumentDiagnosticReport {
        related_documents: None,
        full_document_diagnostic_report: report,
    }
    .into()
}
