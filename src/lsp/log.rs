//! The log. It goes to standard error, as much as `PRESTAR_LOG` asks for, and to the client, as
//! much as `$/setTrace` asks for. Lines that nobody reads are dropped, and never waited for.

use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering};
use std::sync::mpsc::{Receiver, sync_channel};
use std::time::Duration;

use tokio::sync::mpsc;
use tower_lsp::lsp_types::TraceValue;
use tracing::Level;
use tracing_subscriber::filter::{Targets, dynamic_filter_fn};
use tracing_subscriber::fmt;
use tracing_subscriber::prelude::*;

const VARIABLE: &str = "PRESTAR_LOG";
const MAX_WAITING_LINES: usize = 4096;

/// How much of the log the client wants.
#[derive(Clone, Default)]
pub(crate) struct Trace(Arc<AtomicU8>);

impl Trace {
    const OFF: u8 = 0;
    const MESSAGES: u8 = 1;
    const VERBOSE: u8 = 2;

    pub(crate) fn set(&self, value: TraceValue) {
        let amount = match value {
            TraceValue::Off => Self::OFF,
            TraceValue::Messages => Self::MESSAGES,
            TraceValue::Verbose => Self::VERBOSE,
        };
        self.0.store(amount, Ordering::Relaxed);
    }

    fn wants(&self, level: Level) -> bool {
        match self.0.load(Ordering::Relaxed) {
            Self::OFF => false,
            Self::MESSAGES => level <= Level::DEBUG,
            _ => true,
        }
    }
}

pub(crate) struct Log {
    pub(crate) trace: Trace,
    /// `None` asks the thread to end.
    standard_error: std::sync::mpsc::SyncSender<Option<Vec<u8>>>,
    is_written: Receiver<()>,
}

impl Log {
    /// Also returns the lines for the client.
    pub(crate) fn start() -> std::io::Result<(Self, mpsc::Receiver<String>)> {
        let (standard_error, lines) = sync_channel::<Option<Vec<u8>>>(MAX_WAITING_LINES);
        let (written, is_written) = sync_channel(1);
        std::thread::Builder::new().name("log".to_owned()).spawn(move || {
            for line in lines.iter().map_while(|line| line) {
                let _ = std::io::stderr().write_all(&line);
            }
            written.send(())
        })?;
        let (for_client, client_lines) = mpsc::channel(MAX_WAITING_LINES);
        let log = Self { trace: Trace::default(), standard_error, is_written };

        let wanted = std::env::var(VARIABLE).ok().filter(|wanted| !wanted.is_empty());
        let filter = wanted.as_deref().unwrap_or("prestar=warn").parse::<Targets>();
        let complaint = filter.as_ref().err().map(ToString::to_string);
        let filter = filter.unwrap_or_else(|_| Targets::new().with_default(Level::WARN));
        let sender = log.standard_error.clone();
        let to_standard_error = Lines(move |line: &[u8]| _ = sender.try_send(Some(line.to_vec())));
        let to_client = Lines(move |line: &[u8]| {
            let _ = for_client.try_send(String::from_utf8_lossy(line).trim_end().to_owned());
        });
        // tower-lsp logs what it sends, so its events would feed on themselves.
        let trace = log.trace.clone();
        let is_traced = dynamic_filter_fn(move |event, _| {
            event.target().starts_with("prestar") && trace.wants(*event.level())
        });
        let _ = tracing_subscriber::registry()
            .with(fmt::layer().with_writer(move || to_standard_error.clone()).with_filter(filter))
            .with(fmt::layer().with_writer(move || to_client.clone()).with_filter(is_traced))
            .try_init();
        std::panic::set_hook(Box::new(|panic| tracing::error!("{panic}")));
        if let Some(complaint) = complaint {
            tracing::warn!("{VARIABLE} is no level such as `debug`: {complaint}");
        }
        Ok((log, client_lines))
    }

    /// Gives the last lines a moment to be written.
    pub(crate) fn finish(self) {
        let _ = self.standard_error.try_send(None);
        let _ = self.is_written.recv_timeout(Duration::from_secs(1));
    }
}

/// tracing writes each event in one piece.
#[derive(Clone)]
struct Lines<F>(F);

impl<F: Fn(&[u8])> Write for Lines<F> {
    fn write(&mut self, line: &[u8]) -> std::io::Result<usize> {
        self.0(line);
        Ok(line.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// The beginning of a message, on one line and without control characters.
pub(crate) fn excerpt(message: &[u8]) -> String {
    const MAX_BYTES: usize = 2000;
    let start = String::from_utf8_lossy(&message[..message.len().min(MAX_BYTES)]);
    let mut shown = start.replace(char::is_control, " ");
    if message.len() > MAX_BYTES {
        shown += &format!("… ({} bytes)", message.len());
    }
    shown
}
