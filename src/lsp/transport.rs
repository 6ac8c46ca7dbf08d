//! Standard input and output, on a thread each.
//!
//! The input is checked here, since tower-lsp would stop at the first message that it cannot decode,
//! and would go on waiting after `exit`.

use std::io::{BufRead, Read, Write};
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use serde_json::{Value, json};
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::sync::{mpsc, oneshot};
use tower_lsp::jsonrpc::{Id, Request, Response};

/// The request that stands in for a message that could not be decoded. Its answer is the error.
pub(crate) const MALFORMED: &str = "prestar/malformed";
const MAX_MESSAGE: u64 = 256 << 20;

/// Well-formed messages. The input ends after `exit`.
pub(crate) struct Input {
    messages: mpsc::Receiver<Vec<u8>>,
    current: std::io::Cursor<Vec<u8>>,
}

/// Also returns a signal for the end of the input.
pub(crate) fn read_standard_input() -> (Input, oneshot::Receiver<()>) {
    let ((sender, messages), (ended, has_ended)) = (mpsc::channel(64), oneshot::channel());
    std::thread::spawn(move || {
        let mut input = std::io::stdin().lock();
        while let Some(body) = read_body(&mut input) {
            let message = well_formed(&body);
            let body = message.to_string();
            let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
            if sender.blocking_send(framed.into_bytes()).is_err() || message["method"] == "exit" {
                break;
            }
        }
        ended.send(())
    });
    (Input { messages, current: Default::default() }, has_ended)
}

/// Anything before a `Content-Length` header is passed over. An oversized body comes back empty.
fn read_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let (mut length, mut line) = (None, Vec::new());
    loop {
        line.clear();
        input.by_ref().take(1 << 16).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let header = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match (header.rsplit_once("content-length:"), length) {
            (Some((_, value)), _) => length = value.trim().parse::<u64>().ok(),
            (None, Some(length)) if header.trim().is_empty() => {
                let (mut body, mut rest) = (Vec::new(), input.take(length));
                let read = if length > MAX_MESSAGE {
                    std::io::copy(&mut rest, &mut std::io::sink())
                } else {
                    std::io::copy(&mut rest, &mut body)
                };
                return (read.ok()? == length).then_some(body);
            }
            _ => {}
        }
    }
}

fn well_formed(body: &[u8]) -> Value {
    let parsed = serde_json::from_slice(body).or_else(|_| {
        serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(body)))
    });
    let mut message: Value = match parsed {
        Ok(message) => message,
        Err(cause) => return malformed(Value::Null, false, &cause.to_string()),
    };
    // Some clients send `"params": null`, which tower-lsp takes for a parameter.
    if let Some(fields) =
        message.as_object_mut().filter(|it| it.get("params").is_some_and(Value::is_null))
    {
        fields.remove("params");
    }
    let envelope = Value::from_iter(
        message
            .as_object()
            .into_iter()
            .flatten()
            .filter(|(key, _)| *key != "params")
            .map(|(key, value)| (key.clone(), value.clone())),
    );
    let checked = match message.get("method") {
        Some(_) => serde_json::from_value::<Request>(envelope).map(drop),
        None => serde_json::from_value::<Response>(envelope).map(drop),
    };
    match checked {
        Ok(()) => message,
        Err(cause) => malformed(
            message
                .get("id")
                .filter(|&id| serde_json::from_value::<Id>(id.clone()).is_ok())
                .cloned()
                .into(),
            true,
            &cause.to_string(),
        ),
    }
}

fn malformed(id: Value, is_json: bool, cause: &str) -> Value {
    json!({"jsonrpc": "2.0", "id": id, "method": MALFORMED, "params": {"isJson": is_json, "cause": cause}})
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

impl AsyncRead for Input {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context,
        buffer: &mut ReadBuf,
    ) -> Poll<std::io::Result<()>> {
        if self.current.position() as usize == self.current.get_ref().len() {
            self.current =
                std::io::Cursor::new(ready!(self.messages.poll_recv(context)).unwrap_or_default());
        }
        Pin::new(&mut self.current).poll_read(context, buffer)
    }
}

/// Never waits, so that a client which is busy writing cannot stall the server.
pub(crate) struct Output(std::sync::mpsc::Sender<Vec<u8>>);

/// Also returns a signal that comes once the output is dropped and all of it is written.
pub(crate) fn write_standard_output() -> (Output, std::sync::mpsc::Receiver<()>) {
    let ((sender, pieces), (ended, has_ended)) =
        (std::sync::mpsc::channel::<Vec<u8>>(), std::sync::mpsc::channel());
    std::thread::spawn(move || {
        let mut output = std::io::stdout().lock();
        let _ = pieces
            .iter()
            .try_for_each(|piece| output.write_all(&piece).and_then(|()| output.flush()));
        ended.send(())
    });
    (Output(sender), has_ended)
}

impl AsyncWrite for Output {
    fn poll_write(
        self: Pin<&mut Self>,
        _: &mut Context,
        bytes: &[u8],
    ) -> Poll<std::io::Result<usize>> {
        let sent = self.0.send(bytes.to_vec());
        Poll::Ready(sent.map(|()| bytes.len()).map_err(|_| std::io::ErrorKind::BrokenPipe.into()))
    }

    fn poll_flush(self: Pin<&mut Self>, _: &mut Context) -> Poll<std::io::Result<()>> {
        Poll::Ready(Ok(()))
    }

    fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context) -> Poll<std::io::Result<()>> {
        Poll::Ready(Ok(()))
    }
}
