//! From text to a grammar and back.
//!
//! [`Source`] cuts a file into blocks, one a rule or directive, and lexes and parses each on its
//! own. [`lower`] then gives the whole a meaning. Neither ever fails: faults become diagnostics.

pub(crate) mod ast;
mod blocks;
mod diagnostic;
pub(crate) mod encoding;
mod foreign;
pub(crate) mod format;
pub(crate) mod lexer;
mod lower;
pub(crate) mod names;
pub(crate) mod notation;
mod outline;
mod parser;
pub(crate) mod print;
pub(crate) mod requote;
pub(crate) mod scan;
mod source;
mod span;
mod token_pattern;

pub(crate) use diagnostic::{Change, Code, Diagnostic, Edit, Severity};
pub(crate) use lower::{lower, lower_form, lower_pattern};
pub(crate) use notation::Notation;
pub(crate) use outline::{
    Allow, Check, Claim, Definition, Lowered, Mention, Outline, Property, Role,
};
pub(crate) use source::{Placed, Source};
pub(crate) use span::Span;
pub(crate) use token_pattern::TokenPattern;
