//! Gives each URI back exactly as the client sent it.
//!
//! tower-lsp reads a URI as a `Url`, which refuses some and respells others: `file://` gains a
//! slash, and `file://localhost/a` loses its host. Such a URI goes through the server as a
//! stand-in that holds its text, and is put back on the way out.

use std::sync::LazyLock;

use percent_encoding::{NON_ALPHANUMERIC, percent_decode, utf8_percent_encode};
use serde_json::Value;
use tower_lsp::lsp_types::Url;

/// Random, so that no text of a user's is taken for a stand-in.
static SCHEME: LazyLock<String> = LazyLock::new(|| format!("sent{:032x}:", fastrand::u128(..)));
const END: u8 = b';';

fn protected(uri: String) -> String {
    if Url::parse(&uri).is_ok_and(|parsed| parsed.as_str() == uri) {
        return uri;
    }
    format!("{}{}{}", *SCHEME, utf8_percent_encode(&uri, NON_ALPHANUMERIC), char::from(END))
}

/// Puts in the stand-ins. serde_json has bounded the depth of `value`.
pub(crate) fn protect(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(protect),
        Value::Object(fields) => {
            for (key, field) in fields {
                match (key.as_str(), field) {
                    ("uri", Value::String(uri)) => *uri = protected(std::mem::take(uri)),
                    // A workspace edit has URIs as its keys.
                    ("changes", Value::Object(edits)) => {
                        let by_uri = std::mem::take(edits).into_iter();
                        edits.extend(by_uri.map(|(uri, edits)| (protected(uri), edits)));
                    }
                    (_, other) => protect(other),
                }
            }
        }
        _ => {}
    }
}

/// `json` with each stand-in as the URI that it stands for.
pub(crate) fn restore(json: Vec<u8>) -> Vec<u8> {
    let (mut restored, mut done) = (Vec::new(), 0);
    for start in memchr::memmem::find_iter(&json, SCHEME.as_bytes()) {
        let encoded = &json[start + SCHEME.len()..];
        let Some(length) = memchr::memchr(END, encoded).filter(|_| start >= done) else { continue };
        let quoted =
            Value::from(percent_decode(&encoded[..length]).decode_utf8_lossy()).to_string();
        restored.extend(&json[done..start]);
        restored.extend(&quoted.as_bytes()[1..quoted.len() - 1]);
        done = start + SCHEME.len() + length + 1;
    }
    if done == 0 {
        return json;
    }
    restored.extend(&json[done..]);
    restored
}

/// A URI as the client sent it, for the log.
pub(crate) fn shown(uri: &Url) -> String {
    String::from_utf8_lossy(&restore(uri.as_str().into())).into_owned()
}
