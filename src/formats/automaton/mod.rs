//! The text files of pushdown and finite automata: one move a line, with the tokens of `.cfg`.

mod file;
mod finite;
mod lines;
mod meaning;
mod reader;
#[cfg(test)]
mod tests;
mod writer;

pub(super) use file::PushdownFile;
pub(crate) use finite::{FiniteFile, read_characters, read_finite};
pub(super) use lines::Numbering;
pub(super) use meaning::{Places, with_rules};
pub(crate) use writer::{word, write_pushdown};
