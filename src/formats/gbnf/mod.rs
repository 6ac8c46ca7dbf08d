//! GBNF, in which llama.cpp and other tools take a grammar for a language model.

mod lexer;
mod limits;
mod reader;
#[cfg(test)]
mod tests;
mod values;
mod writer;

pub(super) use reader::Gbnf;
pub(crate) use writer::{Tokens, write};
