//! Bison and Yacc files. The rules, the tokens and the places of actions count; precedence does not.

mod code;
mod directives;
mod lexer;
mod parser;
mod reader;
mod terminals;
#[cfg(test)]
mod tests;
mod writer;

pub(crate) use lexer::has_code;
pub(super) use reader::read;
pub(crate) use writer::write;
