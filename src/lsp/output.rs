//! Standard output, written on a thread of its own.
//!
//! A client that is busy writing must not stall the server, so messages queue. A client that has
//! stopped reading must not grow it, so the queue is bounded: diagnostics wait until it is nearly
//! empty, and are then made for the newest text alone.

use std::io::Write;
use std::sync::mpsc;

use tokio::io::{AsyncBufReadExt, AsyncReadExt, BufReader, DuplexStream};
use tokio::sync::watch;

use super::uris;

/// Past this, answers wait too, and in the end the server stops reading.
const MAX_BACKLOG: usize = 8 << 20;
const NEARLY_EMPTY: usize = 256 << 10;
const PIPE_BYTES: usize = 256 << 10;

/// The way out, with the number of bytes that are queued.
#[derive(Clone)]
pub(crate) struct Output {
    backlog: watch::Sender<usize>,
    messages: mpsc::Sender<Vec<u8>>,
}

impl Output {
    pub(crate) fn start() -> std::io::Result<Self> {
        let (messages, queue) = mpsc::channel::<Vec<u8>>();
        let backlog = watch::Sender::new(0);
        let queued = backlog.clone();
        std::thread::Builder::new().name("output".to_owned()).spawn(move || {
            let mut output = std::io::stdout().lock();
            for body in queue {
                // Once the client is gone, the end of the input or of its process ends the server.
                let _ = write_message(&mut output, &body);
                queued.send_modify(|bytes| *bytes -= body.len());
            }
        })?;
        Ok(Self { backlog, messages })
    }

    pub(crate) async fn nearly_empty(&self) {
        self.below(NEARLY_EMPTY).await;
    }

    async fn below(&self, limit: usize) {
        let _ = self.backlog.subscribe().wait_for(|&bytes| bytes < limit).await;
    }

    /// Queues a message that is encoded already.
    pub(crate) fn send(&self, body: Vec<u8>) {
        let body = uris::restore(body);
        self.backlog.send_modify(|bytes| *bytes += body.len());
        let _ = self.messages.send(body);
    }

    /// The end that tower-lsp writes to, and the work of passing that on. The work is done once
    /// that end is dropped and all is written.
    pub(crate) fn pipe(self) -> (DuplexStream, impl Future<Output = ()>) {
        let (writer, reader) = tokio::io::duplex(PIPE_BYTES);
        let relay = async move {
            let mut reader = BufReader::new(reader);
            while let Some(body) = read_message(&mut reader).await {
                self.below(MAX_BACKLOG).await;
                self.send(body);
            }
            self.below(1).await;
        };
        (writer, relay)
    }
}

/// tower-lsp writes one header and an empty line before each body.
async fn read_message(reader: &mut BufReader<DuplexStream>) -> Option<Vec<u8>> {
    let mut header = String::new();
    reader.read_line(&mut header).await.ok()?;
    reader.read_line(&mut header).await.ok()?;
    let mut body = vec![0; header.strip_prefix("Content-Length:")?.trim().parse().ok()?];
    reader.read_exact(&mut body).await.ok()?;
    Some(body)
}

fn write_message(output: &mut impl Write, body: &[u8]) -> std::io::Result<()> {
    output.write_all(format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes())?;
    output.write_all(body)?;
    output.flush()
}
