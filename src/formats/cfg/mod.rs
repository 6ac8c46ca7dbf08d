//! The `.cfg` format, in its five notations.
//!
//! A file is cut into blocks, one a rule or directive, and each is lexed and parsed on its own.
//! `resolve` then says what each name is, which depends on the whole file.

mod ast;
mod bare_ebnf;
mod bare_notation;
mod blocks;
mod classes;
mod comments;
mod dialect;
mod doubts;
mod embedded;
mod evidence;
mod file;
mod flags;
mod formatter;
mod inference;
mod lexemes;
mod lexer;
mod parser;
mod reading;
mod refusal;
mod requote;
mod resolve;
mod standards;
mod survey;
#[cfg(test)]
mod tests;
mod titles;
mod token;
mod writer;

pub(super) use comments::leaves_the_grammar_alone;
pub(super) use dialect::Dialect;
pub(super) use embedded::Embedded;
pub(super) use file::CfgFile;
pub(super) use lexer::{Lexer, is_name};
pub(crate) use resolve::{pattern_characters, read_form, read_pattern};
pub(super) use token::{Kind, Token};
pub(super) use writer::misread_without_rule;
pub(crate) use writer::write;
