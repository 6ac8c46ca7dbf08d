//! Cuts a file into blocks of lines: the rules, and the stretches that are none. Linear.

use super::token::{Kind, Token};
use crate::syntax::Span;

/// What is known where a line that begins no rule follows a block.
pub(crate) struct LineBreak {
    /// The last token before it, and the first after it.
    pub(crate) before: Kind,
    pub(crate) after: Kind,
    pub(crate) is_in_brackets: bool,
    /// Further than the first line of the block.
    pub(crate) is_indented: bool,
}

/// The tokens of each block, without comments and line ends.
pub(super) fn blocks(
    text: &str,
    tokens: &[Token],
    goes_on: impl Fn(&LineBreak) -> bool,
) -> Vec<Vec<Token>> {
    let lines = tokens.split(|token| token.kind == Kind::LineEnd);
    let lines = lines
        .map(|line| Vec::from_iter(line.iter().copied().filter(|token| !token.kind.is_trivia())));
    let mut lines = lines.filter(|line| !line.is_empty()).peekable();
    let mut blocks: Vec<Vec<Token>> = Vec::new();
    let (mut outer_indent, mut open_brackets) = (0, 0usize);
    while let Some(line) = lines.next() {
        let second = line.get(1).or(lines.peek().map(|below| &below[0]));
        let begins_rule =
            line[0].kind == Kind::Name && second.is_some_and(|token| token.kind == Kind::Defines);
        let indent = indent(text, line[0].span);
        let continued = blocks.last_mut().filter(|block| {
            let before = block[block.len() - 1].kind;
            let (is_in_brackets, is_indented) = (open_brackets > 0, indent > outer_indent);
            !begins_rule
                && goes_on(&LineBreak { before, after: line[0].kind, is_in_brackets, is_indented })
        });
        match continued {
            Some(block) => block.extend(&line),
            None => {
                blocks.push(line.clone());
                (outer_indent, open_brackets) = (indent, 0);
            }
        }
        for token in &line {
            open_brackets += usize::from(token.kind.opens());
            open_brackets = open_brackets.saturating_sub(usize::from(token.kind.closes()));
        }
    }
    blocks
}

fn indent(text: &str, first: Span) -> usize {
    let blanks = Span { end: first.start, ..Span::at(first.start).lines(text) }.of(text);
    blanks.chars().fold(0, |width, blank| if blank == '\t' { width / 8 * 8 + 8 } else { width + 1 })
}
