//! The language server: decode, ask `document` or `ide`, encode.
//!
//! The protocol runs on one thread, which only applies edits and passes messages. Every analysis
//! runs in the [`pool`], against the revision that was current when it was asked for.

mod abilities;
mod calls;
mod capabilities;
mod code_actions;
mod colours;
mod commands;
mod decode;
mod documents;
mod encoding;
mod from_proto;
mod gate;
mod input;
mod log;
mod output;
mod pool;
mod publisher;
mod pull;
mod requests;
mod search;
mod server;
mod settings;
mod state;
mod to_proto;
mod uris;
mod workbench;
mod workspace;

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use tokio::sync::mpsc;
use tower_lsp::lsp_types::LogTraceParams;
use tower_lsp::lsp_types::notification::LogTrace;
use tower_lsp::{LspService, Server};

use gate::Gate;
use log::Log;
use output::Output;
use server::Backend;
use state::State;

/// Serves one editor on standard input and output. Returns whether it asked for a shutdown.
///
/// The server also ends when the process `editor` does.
pub(crate) fn serve(editor: Option<u32>) -> std::io::Result<bool> {
    let (log, trace_lines) = Log::start()?;
    // Large files are parsed on rayon's threads, of which there would be one for each core.
    let _ = rayon::ThreadPoolBuilder::new().num_threads(pool::cores()).build_global();
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build()?;
    let (input, input_ended) = input::read_standard_input()?;
    let output = Output::start()?;
    let backend = |client| Backend::new(State::new(client, output.clone(), log.trace.clone()));
    let (service, socket) = LspService::build(backend)
        .custom_method("window/workDoneProgress/cancel", Backend::cancel_progress)
        .custom_method("$/setTrace", Backend::set_trace)
        .finish();
    let state = service.inner().state.clone();
    let (output, relay) = output.pipe();
    // By default four slow requests would hold up the edit or the cancellation behind them.
    let server = Server::new(input, output, socket).concurrency_level(1024);
    runtime.block_on(async {
        tokio::spawn(send_trace(state.clone(), trace_lines));
        state.watch_editor(editor);
        let abandoned = async {
            let _ = input_ended.await;
            tokio::time::sleep(Duration::from_secs(1)).await;
        };
        tokio::select! {
            _ = async { tokio::join!(server.serve(Gate(service)), relay) } => {}
            () = abandoned => {}
            () = state.editor_died.notified() => tracing::info!("the editor's process has ended"),
        }
    });
    runtime.shutdown_background();
    log.finish();
    Ok(state.is_shut_down.load(Ordering::Relaxed))
}

async fn send_trace(state: Arc<State>, mut lines: mpsc::Receiver<String>) {
    while let Some(message) = lines.recv().await {
        state.output.nearly_empty().await;
        state.client.send_notification::<LogTrace>(LogTraceParams { message, verbose: None }).await;
    }
}
