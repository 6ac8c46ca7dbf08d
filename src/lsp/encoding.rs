//! The message that publishes diagnostics, as bytes.
//!
//! tower-lsp would first make a JSON value of it, on the protocol's thread, and for a large grammar that
//! takes as long as the analysis does. An edit within a line leaves most diagnostics at their lines and
//! columns, and those are not encoded again.

use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};
use tower_lsp::lsp_types::notification::{Notification, PublishDiagnostics};
use tower_lsp::lsp_types::{Range, Url};

use super::documents::View;
use super::to_proto;
use crate::syntax::{Code, Diagnostic, Severity};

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
    last: FxHashMap<(Code, u32, u32), (Content, Box<RawValue>)>,
}

/// All that the JSON of a diagnostic depends on, besides its code, its document and the client.
#[derive(PartialEq, Eq)]
struct Content {
    range: Range,
    severity: Severity,
    is_faded: bool,
    message: String,
    help: Option<Box<str>>,
    repeats: u32,
    related: Vec<(Range, String)>,
}

impl Content {
    fn new(view: &View, diagnostic: &Diagnostic) -> Self {
        let placed = |(span, note): &(_, String)| (to_proto::range(view, *span), note.clone());
        Self {
            range: to_proto::range(view, diagnostic.span),
            severity: diagnostic.severity,
            is_faded: to_proto::is_faded(view, diagnostic),
            message: diagnostic.message.clone(),
            help: diagnostic.help.clone(),
            repeats: diagnostic.repeats,
            related: diagnostic.related.iter().map(placed).collect(),
        }
    }
}

impl Encoder {
    pub(crate) fn encode(&mut self, view: &View, diagnostics: Vec<Diagnostic>) -> Encoded {
        let entries = Vec::from_iter(diagnostics.into_iter().map(|diagnostic| {
            let content = Content::new(view, &diagnostic);
            let key = (diagnostic.code, content.range.start.line, content.range.start.character);
            let json = match self.last.remove(&key) {
                Some((same, json)) if same == content => json,
                _ => to_raw_value(&to_proto::diagnostic(view, diagnostic))
                    .expect("the protocol's types are JSON"),
            };
            (key, (content, json))
        }));
        let all = Vec::from_iter(entries.iter().map(|(_, (_, json))| &**json));
        let encoded = Encoded::new(&view.revision.uri, &all, Some(view.revision.version));
        self.last.clear();
        self.last.extend(entries);
        encoded
    }
}
