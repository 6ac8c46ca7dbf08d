//! Bison and Yacc files. Only the rules and tokens count; actions and precedence do not.

mod lexer;
mod parser;
mod reader;
#[cfg(test)]
mod tests;
mod writer;

pub(super) use reader::read;
pub(crate) use writer::write;
