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
//! All questions are methods of a [`Grammar`]:
//!
//! | to | use |
//! |---|---|
//! | read any format, with diagnostics | [`Grammar::read`], [`Grammar::check`] |
//! | see its rules and facts | [`Grammar::rules`], [`Grammar::facts`] |
//! | test a word, and get its trees | [`Grammar::test`], [`Grammar::tree`], [`Grammar::tree_count`] |
//! | prove a claim about all words | [`Grammar::prove`], [`Grammar::pre_star`] |
//! | list words or texts | [`Grammar::words`], [`Grammar::texts`] |
//! | get a normal form | [`Grammar::transform`] |
//! | search for two trees, or for a difference | [`Grammar::ambiguity`], [`Grammar::compare`] |
//!
//! Symbols go by their names. A question that would exceed its [`Budget`] ends in [`Error::Undecided`]
//! or in an unknown verdict, never in a guess.
//!
//! The default features `cli` and `server` build the `prestar` binary. The library needs neither.

#![forbid(unsafe_code)]
#![warn(missing_docs, clippy::dbg_macro)]
#![cfg_attr(not(test), warn(clippy::print_stdout, clippy::print_stderr))]
// Much of the lower layers serves only the binary. The build with all features finds what is dead.
#![cfg_attr(not(feature = "server"), allow(dead_code, unused_imports))]

mod analysis;
mod api;
mod automata;
#[cfg(feature = "cli")]
mod cli;
mod document;
mod engine;
mod formats;
#[cfg(any(all(test, feature = "server"), feature = "fuzzing"))]
#[doc(hidden)]
pub mod fuzzing;
mod grammar;
#[cfg(feature = "server")]
mod ide;
#[cfg(feature = "server")]
mod lsp;
#[cfg(feature = "cli")]
mod render;
mod support;
mod syntax;
#[cfg(test)]
mod testing;

pub use api::{
    Ambiguity, AmbiguityVerdict, Automaton, Budget, Cancel, Check, Claim, Comparison,
    ComparisonVerdict, Diagnostic, Error, Facts, Form, Format, Grammar, Language, Node, Order,
    Proof, Reading, Rejection, Rule, Severity, Symbol, Transition, Tree, TreeCount, Verdict,
};

/// The `prestar` binary's entry point. It is no part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub fn run_command_line() -> std::process::ExitCode {
    cli::run()
}

/// The examples of the manual are run as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;
