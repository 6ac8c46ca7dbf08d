//! Semantic tokens, whole or as a change to those that the client has.

use std::sync::atomic::{AtomicU64, Ordering};

use tower_lsp::lsp_types::{
    SemanticToken, SemanticTokens, SemanticTokensDelta, SemanticTokensEdit,
    SemanticTokensFullDeltaResult,
};

use super::documents::{View, lock};
use super::to_proto;
use crate::ide::highlighting;

/// The protocol counts the numbers that tokens are written as.
const NUMBERS_A_TOKEN: u32 = 5;

pub(crate) fn whole(view: &View) -> SemanticTokens {
    renewed(view).0
}

pub(crate) fn since(view: &View, previous_id: &str) -> SemanticTokensFullDeltaResult {
    let (new, old) = renewed(view);
    match old.filter(|old| old.result_id.as_deref() == Some(previous_id)) {
        Some(old) => SemanticTokensDelta {
            edits: Vec::from_iter(difference(&old.data, &new.data)),
            result_id: new.result_id,
        }
        .into(),
        None => new.into(),
    }
}

/// The tokens of this revision, which are remembered, and those that were remembered so far.
fn renewed(view: &View) -> (SemanticTokens, Option<SemanticTokens>) {
    let mut new = to_proto::semantic_tokens(view, highlighting::highlights(view.snapshot()));
    if !view.abilities.token_deltas {
        return (new, None);
    }
    // A document that is opened again begins anew, so the ids count for the whole server.
    static COUNT: AtomicU64 = AtomicU64::new(0);
    new.result_id = Some(COUNT.fetch_add(1, Ordering::Relaxed).to_string());
    let old = lock(&view.revision.sent_tokens).replace(new.clone());
    (new, old)
}

/// Each token's place counts from the one before, so an edit changes only a few in the middle.
fn difference(old: &[SemanticToken], new: &[SemanticToken]) -> Option<SemanticTokensEdit> {
    let front = old.iter().zip(new).take_while(|(one, other)| one == other).count();
    let (old, new) = (&old[front..], &new[front..]);
    let back =
        old.iter().rev().zip(new.iter().rev()).take_while(|(one, other)| one == other).count();
    (old != new).then(|| SemanticTokensEdit {
        start: NUMBERS_A_TOKEN * front as u32,
        delete_count: NUMBERS_A_TOKEN * (old.len() - back) as u32,
        data: Some(new[..new.len() - back].to_vec()),
    })
}
