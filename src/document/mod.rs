//! One version of a file, and the answer to each question about it.

pub(crate) mod ambiguity;
pub(crate) mod checks;
pub(crate) mod classes;
pub(crate) mod diagnostics;
pub(crate) mod outcomes;
pub(crate) mod prose;
mod snapshot;
pub(crate) mod summary;
pub(crate) mod transformed;
pub(crate) mod tree_text;
pub(crate) mod trial;

pub(crate) use snapshot::Snapshot;
