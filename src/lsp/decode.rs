//! Makes each incoming message one that tower-lsp takes.
//!
//! tower-lsp stops at the first message that it cannot decode, and drops a notification with wrong
//! parameters unseen. So both are found here, and logged.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};
use tower_lsp::lsp_types as lsp;

use super::log::excerpt;
use super::uris;
use crate::document::json;

/// The request that stands in for a message that could not be decoded. It holds its own answer.
pub(crate) const MALFORMED: &str = "prestar/malformed";

pub(crate) fn decode(body: &[u8]) -> Value {
    tracing::trace!("received {}", excerpt(body));
    let parsed = serde_json::from_slice(body).or_else(|_| {
        serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(body)))
    });
    let mut message: Value = match parsed {
        Ok(message) => message,
        Err(cause) => return malformed(body, Id::Null, ErrorCode::ParseError, &cause),
    };
    if let Err(cause) = check_envelope(&message) {
        let id = Id::deserialize(&message["id"]).unwrap_or(Id::Null);
        return malformed(body, id, ErrorCode::InvalidRequest, &cause);
    }
    let method = message["method"].as_str().unwrap_or_default().to_owned();
    // Some clients send `null` or `{}` where there are no parameters, and tower-lsp refuses both.
    let has_none = message["params"].is_null() || matches!(&*method, "shutdown" | "exit");
    if let Some(fields) = message.as_object_mut().filter(|_| has_none) {
        fields.remove("params");
    }
    match message.get_mut("params") {
        Some(params) if method == "initialize" => *params = what_initialize_needs(params),
        Some(params) => uris::protect(params),
        None if method == "initialized" => message["params"] = Value::Object(Map::new()),
        None => {}
    }
    if let Err(cause) = check_notification(&method, &message["params"]) {
        tracing::warn!("dropped {method}: {cause}: {}", excerpt(body));
    }
    message
}

fn check_envelope(message: &Value) -> serde_json::Result<()> {
    let fields = message.as_object().into_iter().flatten().filter(|(key, _)| *key != "params");
    let envelope = Value::from_iter(fields.map(|(key, value)| (key.clone(), value.clone())));
    match message.get("method") {
        Some(_) => serde_json::from_value::<Request>(envelope).map(drop),
        None => serde_json::from_value::<Response>(envelope).map(drop),
    }
}

fn check_notification(method: &str, params: &Value) -> serde_json::Result<()> {
    match method {
        "textDocument/didOpen" => lsp::DidOpenTextDocumentParams::deserialize(params).map(drop),
        "textDocument/didChange" => lsp::DidChangeTextDocumentParams::deserialize(params).map(drop),
        "textDocument/didClose" => lsp::DidCloseTextDocumentParams::deserialize(params).map(drop),
        "workspace/didChangeConfiguration" => {
            lsp::DidChangeConfigurationParams::deserialize(params).map(drop)
        }
        "window/workDoneProgress/cancel" => {
            lsp::WorkDoneProgressCancelParams::deserialize(params).map(drop)
        }
        "$/cancelRequest" => lsp::CancelParams::deserialize(params).map(drop),
        "$/setTrace" => lsp::SetTraceParams::deserialize(params).map(drop),
        _ => Ok(()),
    }
}

/// One value of a newer protocol, or one odd URI, would fail the whole request. So only what the
/// server reads goes on, and the capabilities go as `experimental`, which may hold any JSON.
fn what_initialize_needs(params: &Value) -> Value {
    tracing::info!(
        "prestar {} on {}, for the client {}",
        env!("CARGO_PKG_VERSION"),
        std::env::consts::OS,
        params["clientInfo"]
    );
    json::value(&Initialize {
        process_id: u32::deserialize(&params["processId"]).ok(),
        trace: lsp::TraceValue::deserialize(&params["trace"]).ok(),
        initialization_options: &params["initializationOptions"],
        workspace_folders: folders(params),
        capabilities: Capabilities { experimental: &params["capabilities"] },
    })
}

/// An older client names its one folder in `rootUri`.
fn folders(params: &Value) -> Vec<lsp::WorkspaceFolder> {
    let uris = match params["workspaceFolders"].as_array() {
        Some(folders) => folders.iter().map(|folder| &folder["uri"]).collect(),
        None => vec![&params["rootUri"]],
    };
    let uris = uris.into_iter().filter_map(|uri| lsp::Url::deserialize(uri).ok());
    uris.map(|uri| lsp::WorkspaceFolder { uri, name: String::new() }).collect()
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Initialize<'a> {
    process_id: Option<u32>,
    trace: Option<lsp::TraceValue>,
    initialization_options: &'a Value,
    workspace_folders: Vec<lsp::WorkspaceFolder>,
    capabilities: Capabilities<'a>,
}

#[derive(Serialize)]
struct Capabilities<'a> {
    experimental: &'a Value,
}

/// A request that only asks to be answered with this error.
#[derive(Serialize)]
struct Malformed {
    jsonrpc: &'static str,
    id: Id,
    method: &'static str,
    params: Error,
}

fn malformed(body: &[u8], id: Id, code: ErrorCode, cause: &serde_json::Error) -> Value {
    tracing::warn!("could not decode a message: {cause}: {}", excerpt(body));
    let error = Error { code, message: format!("malformed message: {cause}").into(), data: None };
    json::value(&Malformed { jsonrpc: "2.0", id, method: MALFORMED, params: error })
}

/// Half an emoji is valid in a JavaScript string. U+FFFD takes as many UTF-16 units.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut result, mut rest) = (String::new(), json);
    while let Some(at) = rest.find('\\') {
        result += &rest[..at];
        rest = &rest[at..];
        let (kept, length) = match unit(rest) {
            Some(0xD800..=0xDBFF) if matches!(unit(&rest[6..]), Some(0xDC00..=0xDFFF)) => {
                (&rest[..12], 12)
            }
            Some(0xD800..=0xDFFF) => ("\\ufffd", 6),
            _ if rest.starts_with("\\\\") => (&rest[..2], 2),
            _ => ("\\", 1),
        };
        result += kept;
        rest = &rest[length..];
    }
    result + rest
}
