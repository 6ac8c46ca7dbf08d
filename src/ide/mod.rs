//! What only an editor needs: one module a feature, in byte offsets. It knows no format.
//!
//! Every feature reads an immutable snapshot, so it can run on any thread.

pub(crate) mod actions;
pub(crate) mod calls;
pub(crate) mod completion;
pub(crate) mod formatting;
pub(crate) mod highlighting;
pub(crate) mod hover;
mod labels;
pub(crate) mod navigation;
pub(crate) mod preview;
pub(crate) mod rename;
pub(crate) mod structure;
#[cfg(test)]
mod tests;
mod text;
pub(crate) mod typing;
mod why;
pub(crate) mod workbench;

pub(crate) use text::{Position, Text, Units};
