//! What the editor and the command line ask of a file: one module a feature, in byte offsets.
//!
//! Every feature reads an immutable [`Snapshot`], so it can run on any thread.

pub(crate) mod actions;
pub(crate) mod ambiguity;
pub(crate) mod checks;
pub(crate) mod classes;
pub(crate) mod completion;
pub(crate) mod diagnostics;
pub(crate) mod highlighting;
pub(crate) mod hover;
pub(crate) mod navigation;
pub(crate) mod outcomes;
pub(crate) mod preview;
pub(crate) mod prose;
pub(crate) mod rename;
mod snapshot;
pub(crate) mod structure;
pub(crate) mod summary;
#[cfg(test)]
mod tests;
mod text;
pub(crate) mod tree_text;
pub(crate) mod trial;
pub(crate) mod typing;

pub(crate) use snapshot::Snapshot;
pub(crate) use text::{Position, Text, Units};
