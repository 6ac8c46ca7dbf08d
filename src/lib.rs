mod analysis;
mod automata;
mod cli;
mod engine;
mod formats;
mod grammar;
mod ide;
mod lsp;
mod support;
mod syntax;
#[cfg(test)]
mod testing;

/// The `prestar` binary's entry point. It is no part of the library's interface.
#[doc(hidden)]
pub fn run_command_line() -> std::process::ExitCode {
    cli::run()
}
