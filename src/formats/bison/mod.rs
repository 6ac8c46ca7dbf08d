//! Bison and Yacc files. The rules, the tokens, precedence and the places of actions count.

mod code;
mod declarations;
mod directives;
mod file;
mod lexer;
mod names;
mod parser;
mod reader;
mod terminals;
#[cfg(test)]
mod tests;
mod writer;

pub(super) use file::BisonFile;
pub(crate) use lexer::has_code;
pub(crate) use writer::write;
