//! Why there is no answer.

use crate::support::GaveUp;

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
    /// The question needs more work, memory or time than the limits allow.
    #[error("undecided: {cause}")]
    #[non_exhaustive]
    Undecided {
        /// The limit that was reached.
        cause: String,
    },
    /// The pattern or the regular expression of a [`Claim`](crate::Claim) cannot be read.
    #[error("in the pattern: {message}")]
    #[non_exhaustive]
    Pattern {
        /// What is wrong.
        message: String,
    },
    /// [`Cancel::cancel`](crate::Cancel::cancel) was called.
    #[error("cancelled")]
    Cancelled,
}

pub(super) fn undecided(cause: GaveUp) -> Error {
    match cause {
        GaveUp::Cancelled => Error::Cancelled,
        _ => Error::Undecided { cause: cause.to_string() },
    }
}
