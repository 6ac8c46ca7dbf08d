//! The message that publishes diagnostics, as bytes.
//!
//! tower-lsp would first make a JSON value of it, on the protocol's thread, and for a large grammar that
//! takes as long as the analysis does. An edit within a line leaves most diagnostics at their lines and
//! columns, and those are not encoded again.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};
use tower_lsp::lsp_types::notification::{Notification, PublishDiagnostics};
use tower_lsp::lsp_types::{Range, Url};

use super::documents::View;
use super::to_proto;
use crate::syntax::{Code, Diagnostic, Span};

pub(crate) struct Encoded {
    pub(crate) body: Vec<u8>,
    pub(crate) diagnostics: usize,
}

impl Encoded {
    pub(crate) fn without_diagnostics(uri: &Url) -> Self {
        Self::new(uri, &[], None)
    }

    fn new(uri: &Url, diagnostics: &[&RawValue], version: Option<i32>) -> Self {
        #[derive(Serialize)]
        struct Message<'a> {
            jsonrpc: &'static str,
            method: &'static str,
            params: Params<'a>,
        }
        #[derive(Serialize)]
        struct Params<'a> {
            uri: &'a Url,
            diagnostics: &'a [&'a RawValue],
            #[serde(skip_serializing_if = "Option::is_none")]
            version: Option<i32>,
        }
        let params = Params { uri, diagnostics, version };
        let message = Message { jsonrpc: "2.0", method: PublishDiagnostics::METHOD, params };
        let length: usize = diagnostics.iter().map(|each| each.get().len() + 1).sum();
        let mut body = Vec::with_capacity(length + 512);
        serde_json::to_writer(&mut body, &message).expect("the protocol's types are JSON");
        Self { body, diagnostics: diagnostics.len() }
    }
}

/// The diagnostics of one document that were encoded last, by their code and where they begin.
#[derive(Default)]
pub(crate) struct Encoder {
    last: FxHashMap<(Code, u32, u32), (Placed, Arc<RawValue>)>,
}

/// A diagnostic with all else that its JSON depends on, besides its document and the client.
struct Placed {
    diagnostic: Diagnostic,
    range: Range,
    related: Vec<Range>,
    is_faded: bool,
}

impl Placed {
    fn key(&self) -> (Code, u32, u32) {
        (self.diagnostic.code, self.range.start.line, self.range.start.character)
    }

    /// For two with one key. Their offsets may differ.
    fn has_the_json_of(&self, other: &Self) -> bool {
        let (one, two) = (&self.diagnostic, &other.diagnostic);
        (self.range, &self.related, self.is_faded) == (other.range, &other.related, other.is_faded)
            && (one.severity, one.repeats) == (two.severity, two.repeats)
            && (&one.message, &one.help) == (&two.message, &two.help)
            && one.related.iter().map(|(_, note)| note).eq(two.related.iter().map(|(_, note)| note))
    }
}

impl Encoder {
    /// Calls `deliver` before it tidies up, since a user waits for the message.
    pub(crate) fn encode(
        &mut self,
        view: &View,
        diagnostics: Vec<Diagnostic>,
        deliver: impl FnOnce(Encoded),
    ) {
        // Many diagnostics point to one cause.
        let mut causes: FxHashMap<Span, Range> = FxHashMap::default();
        let mut cause = |span| *causes.entry(span).or_insert_with(|| to_proto::range(view, span));
        let entries = Vec::from_iter(diagnostics.into_iter().map(|diagnostic| {
            let placed = Placed {
                range: to_proto::range(view, diagnostic.span),
                related: diagnostic.related.iter().map(|&(span, _)| cause(span)).collect(),
                is_faded: to_proto::is_faded(view, &diagnostic),
                diagnostic,
            };
            let json = match self.last.get(&placed.key()) {
                Some((known, json)) if known.has_the_json_of(&placed) => json.clone(),
                _ => to_raw_value(&to_proto::diagnostic(view, placed.diagnostic.clone()))
                    .expect("the protocol's types are JSON")
                    .into(),
            };
            (placed, json)
        }));
        let all = Vec::from_iter(entries.iter().map(|(_, json)| &**json));
        deliver(Encoded::new(&view.revision.uri, &all, Some(view.revision.version)));
        self.last.clear();
        self.last.extend(entries.into_iter().map(|entry| (entry.0.key(), entry)));
    }
}
