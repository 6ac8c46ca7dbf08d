//! Paragraphs, rules and drawings, as Markdown or as plain text.

use super::prose::plain;
use crate::syntax::print::longest_backtick_run;

pub(crate) enum Block {
    /// The author's text in it is in code spans.
    Prose(String),
    Rules(String),
    Drawing(String),
}

pub(crate) fn page(blocks: &[Block], is_markdown: bool) -> String {
    let blocks = blocks.iter().map(|block| match block {
        Block::Rules(text) if is_markdown => fenced("prestar", text),
        Block::Drawing(text) if is_markdown => fenced("text", text),
        Block::Prose(text) if !is_markdown => plain(text),
        Block::Prose(text) | Block::Rules(text) | Block::Drawing(text) => text.clone(),
    });
    Vec::from_iter(blocks).join("\n\n")
}

/// In a fence that nothing in `text` can close.
fn fenced(language: &str, text: &str) -> String {
    let fence = "`".repeat(longest_backtick_run(text).max(2) + 1);
    format!("{fence}{language}\n{text}\n{fence}")
}
