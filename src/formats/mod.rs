//! A folder for each format, with its reader and its writer.

mod abnf;
pub(crate) mod automaton;
pub(crate) mod bison;
mod bnf;
pub(crate) mod cfg;
mod export;
mod faults;
mod file_format;
pub(crate) mod gbnf;
mod jflap;
mod levels;
pub(crate) mod nltk;
#[cfg(test)]
mod tests;

// Samples and patterns are written alike in every format.
pub(crate) use cfg::{pattern_characters, read_form, read_pattern};
pub(crate) use export::MAX_LISTED;
pub(crate) use file_format::FileFormat;
