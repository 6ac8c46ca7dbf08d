//! What all formats share: the one syntax tree, its lowering, and the scanner of samples.
//!
//! A format's [`Source`] gives a [`SyntaxTree`], and [`read`] gives that its meaning. Neither ever
//! fails: faults become diagnostics.

mod claims;
pub(crate) mod class_text;
mod classes;
mod diagnostic;
mod edit;
pub(crate) mod encoding;
mod exceptions;
pub(crate) mod keywords;
mod lower;
mod mentions;
pub(crate) mod names;
mod notation;
mod outline;
pub(crate) mod print;
pub(crate) mod scan;
mod source;
mod span;
pub(crate) mod spelling;
mod token_pattern;
pub(crate) mod tree;
pub(crate) mod written;

pub(crate) use claims::{Check, Claim, Property};
pub(crate) use diagnostic::{Change, Code, Diagnostic, Fix, Mistake, Severity};
pub(crate) use edit::Edit;
pub(crate) use lower::MAX_SIZE;
pub(crate) use mentions::{Mention, Role};
pub(crate) use notation::{Notation, Reading};
pub(crate) use outline::{Definition, Earlier, Lowered, Outline};
pub(crate) use source::{
    Class, Label, LabelKind, Lexeme, MAX_BYTES, Source, line_end, read, read_after, read_parsed,
};
pub(crate) use span::Span;
pub(crate) use token_pattern::TokenPattern;
pub(crate) use tree::Parsed;
