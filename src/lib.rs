//! Context-free grammars, answered by pre\* saturation of finite automata.
//!
//! ```
//! use prestar::{Grammar, Language};
//!
//! let grammar: Grammar = "S -> aSb | ε".parse()?;
//! assert_eq!(grammar.language(), Language::Infinite);
//! assert!(grammar.test("aabb")?.is_accepted());
//! assert_eq!(grammar.test("aab")?.rejection.unwrap().expected, ["b"]);
//! # Ok::<(), prestar::Error>(())
//! ```
//!
//! A [`Grammar`] gives its [`Facts`], tests words, and saturates any [`Automaton`] with
//! [`Grammar::pre_star`]. Symbols go by their names. A question that would take too long ends in
//! [`Error::Undecided`], never in a guess.

#![forbid(unsafe_code)]
#![warn(missing_docs, clippy::dbg_macro)]
#![cfg_attr(not(test), warn(clippy::print_stdout, clippy::print_stderr))]

mod analysis;
mod api;
mod automata;
mod cli;
mod document;
mod engine;
mod formats;
#[cfg(any(test, feature = "fuzzing"))]
#[doc(hidden)]
pub mod fuzzing;
mod grammar;
mod ide;
mod lsp;
mod render;
mod support;
mod syntax;
#[cfg(test)]
mod testing;

pub use api::{Automaton, Error, Facts, Grammar, Language, Rejection, Symbol, Transition, Verdict};

/// The `prestar` binary's entry point. It is no part of the library's interface.
#[doc(hidden)]
pub fn run_command_line() -> std::process::ExitCode {
    cli::run()
}
