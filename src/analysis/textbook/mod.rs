//! Parsing tables as a course has them: the plain rules that they are made of, and the trace of a word.

mod rules;
#[cfg(test)]
mod tests;
mod trace;

pub(crate) use rules::TableRules;
pub(crate) use trace::{Action, Input, Stacked, Trace, TraceStep};
