//! Conversions between pushdown automata and grammars.

mod from_grammar;
#[cfg(test)]
mod tests;
mod to_grammar;
mod triples;

pub(crate) use from_grammar::from_grammar;
pub(crate) use to_grammar::{Conversion, to_grammar};
