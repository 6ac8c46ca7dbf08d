//! The public library. All that is here is kept for good, so it stays small and owns its types.

mod automaton;
mod grammar;
mod membership;

pub use automaton::{Automaton, Transition};
pub use grammar::{Facts, Grammar, Language};
pub use membership::{Rejection, Verdict};

/// A variable or a terminal, by name.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Symbol {
    /// A symbol that rules rewrite.
    Variable(String),
    /// A symbol of words: its text, or the name of a token.
    Terminal(String),
}

impl Symbol {
    /// The variable with this name.
    pub fn variable(name: impl Into<String>) -> Self {
        Self::Variable(name.into())
    }

    /// The terminal with this name.
    pub fn terminal(name: impl Into<String>) -> Self {
        Self::Terminal(name.into())
    }
}

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is not a whole grammar. This is its first fault.
    #[error("line {line}, column {column}: {message}")]
    #[non_exhaustive]
    Syntax {
        /// What is wrong.
        message: String,
        /// From 1.
        line: usize,
        /// From 1, in characters.
        column: usize,
    },
    /// The question needs more work or memory than the limits allow.
    #[error("undecided: {cause}")]
    #[non_exhaustive]
    Undecided {
        /// The limit that was reached.
        cause: String,
    },
}

fn undecided(cause: crate::support::GaveUp) -> Error {
    Error::Undecided { cause: cause.to_string() }
}

fn budget() -> crate::support::Budget {
    crate::support::Budget::new(crate::support::Budget::COMMAND)
}
