//! Standard input, read on a thread of its own. tower-lsp would go on waiting after `exit`.

use std::io::{BufRead, Read};
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use tokio::io::{AsyncRead, ReadBuf};
use tokio::sync::{mpsc, oneshot};

use super::decode::decode;
use super::log::excerpt;

const MAX_MESSAGE: u64 = 256 << 20;

/// Messages that tower-lsp can decode. The input ends after `exit`.
pub(crate) struct Input {
    messages: mpsc::Receiver<Vec<u8>>,
    current: std::io::Cursor<Vec<u8>>,
}

/// Also returns a signal for the end of the input.
pub(crate) fn read_standard_input() -> std::io::Result<(Input, oneshot::Receiver<()>)> {
    let ((sender, messages), (ended, has_ended)) = (mpsc::channel(64), oneshot::channel());
    std::thread::Builder::new().name("input".to_owned()).spawn(move || {
        let mut input = std::io::stdin().lock();
        while let Some(body) = read_body(&mut input) {
            let message = decode(&body);
            let body = message.to_string();
            let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
            if sender.blocking_send(framed.into_bytes()).is_err() || message["method"] == "exit" {
                break;
            }
        }
        ended.send(())
    })?;
    Ok((Input { messages, current: Default::default() }, has_ended))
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
            _ if header.trim().is_empty() || header.starts_with("content-type:") => {}
            _ => tracing::warn!("passed over a line that is no header: {}", excerpt(&line)),
        }
    }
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
