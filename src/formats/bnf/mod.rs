//! What ABNF and GBNF share: rules over exact texts, one after another, with directives in comments.
//!
//! A format brings its tokens and their meaning as a [`Syntax`]. Each rule is parsed on its own, so
//! an error never reaches the next.

mod file;
mod layout;
mod parser;
mod reader;
mod token;

pub(super) use file::BnfFile;
pub(super) use layout::LineBreak;
pub(super) use parser::{Item, Rule};
pub(super) use reader::{Reader, Syntax};
pub(super) use token::{Kind, Token};
