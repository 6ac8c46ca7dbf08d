//! An answer as text, Markdown, SVG, DOT, SARIF or a CI annotation. Nothing is worked out here.
//!
//! The author's text stays text in each of them.

pub(crate) mod diagnostics;
mod dot;
mod excerpt;
pub(crate) mod github;
pub(crate) mod info;
pub(crate) mod manual;
pub(crate) mod markdown;
pub(crate) mod notes;
pub(crate) mod parse;
pub(crate) mod picture;
pub(crate) mod pre;
pub(crate) mod prose;
pub(crate) mod sarif;
pub(crate) mod table;
pub(crate) mod tree_text;
pub(crate) mod verdicts;
