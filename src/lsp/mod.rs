//! The language server: decode, call `ide`, encode.
//!
//! The protocol runs on one thread, which only applies edits and passes messages. Every analysis
//! runs on another thread, against the revision that was current when it was asked for.

mod capabilities;
mod commands;
mod documents;
mod from_proto;
mod publisher;
mod requests;
mod search;
mod server;
mod settings;
mod to_proto;
mod transport;
mod worker;

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use tower_lsp::{LspService, Server};

use server::{Backend, State};

/// Serves one editor on standard input and output. Returns whether it asked for a shutdown.
pub(crate) fn serve() -> std::io::Result<bool> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build()?;
    let (service, socket) = LspService::build(|client| Backend(Arc::new(State::new(client))))
        .custom_method(transport::MALFORMED, Backend::malformed)
        .custom_method("window/workDoneProgress/cancel", Backend::cancel_progress)
        .finish();
    let state = service.inner().0.clone();
    let (input, input_ended) = transport::read_standard_input();
    let (output, output_ended) = transport::write_standard_output();
    // By default four slow requests would hold up the edit or the cancellation behind them.
    let server = Server::new(input, output, socket).concurrency_level(1024);
    runtime.block_on(async {
        let abandoned = async {
            let _ = input_ended.await;
            tokio::time::sleep(Duration::from_secs(1)).await;
        };
        tokio::select! {
            () = server.serve(service) => {}
            () = abandoned => {}
            () = state.editor_died.notified() => {}
        }
    });
    runtime.shutdown_background();
    let _ = output_ended.recv_timeout(Duration::from_secs(1));
    Ok(state.is_shut_down.load(Ordering::Relaxed))
}
