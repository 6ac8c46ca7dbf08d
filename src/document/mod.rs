//! One version of a file, and the answer to each question about it.
//!
//! An answer is a typed value, which the commands, the server and the library share. Its JSON is
//! derived, and `render` makes text of it. A message that is part of an answer is worded here.

pub(crate) mod ambiguity;
pub(crate) mod check;
pub(crate) mod checks;
pub(crate) mod classes;
pub(crate) mod compare;
pub(crate) mod conflicts;
pub(crate) mod convert;
mod cuts;
pub(crate) mod diagnostics;
pub(crate) mod diagram;
mod for_a_model;
pub(crate) mod generate;
pub(crate) mod info;
pub(crate) mod json;
pub(crate) mod left_recursion;
pub(crate) mod losses;
mod normal_forms;
pub(crate) mod outcome;
pub(crate) mod outcomes;
pub(crate) mod parse;
pub(crate) mod places;
pub(crate) mod possible;
pub(crate) mod pre;
pub(crate) mod prove;
mod prove_text;
pub(crate) mod readiness;
mod snapshot;
pub(crate) mod spelling;
mod suggestions;
pub(crate) mod summary;
pub(crate) mod table;
#[cfg(test)]
mod text_tests;
mod tokens;
pub(crate) mod transformed;
pub(crate) mod trial;

pub(crate) use snapshot::Snapshot;
