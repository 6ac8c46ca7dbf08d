//! The tokens of a file in the terms that all formats share.

use super::reading::{Blocks, Placed};
use super::token::{Kind, Token};
use crate::syntax::{Class, Lexeme, Span};

pub(super) fn around(blocks: &Blocks, span: Span) -> Vec<Lexeme> {
    let mut found = Vec::new();
    for placed in blocks.touching(span) {
        let structure = (blocks.dialect().is_bare && placed.block.directive().is_none())
            .then(|| structure(placed));
        found.extend(placed.block.tokens.iter().map(|token| {
            let class = match (class(token, placed), &structure) {
                // Without quotes, a sign in a body is a terminal like any other.
                (Class::Operator | Class::Number, Some(signs))
                    if signs.binary_search(&token.span).is_err() =>
                {
                    Class::Other
                }
                (class, _) => class,
            };
            Lexeme { class, span: token.span.shifted(placed.offset) }
        }));
    }
    found
}

/// The arrows, bars and weights of a block, in order.
fn structure(placed: Placed) -> Vec<Span> {
    let alternatives = placed.block.rules().iter().flat_map(|rule| &rule.alternatives);
    alternatives
        .flat_map(|alternative| [Some(alternative.lead), alternative.weight])
        .flatten()
        .collect()
}

fn class(token: &Token, placed: Placed) -> Class {
    match token.kind {
        Kind::Newline => Class::LineEnd,
        // A line that holds only `;` closes a rule.
        Kind::Comment if token.span.of(placed.text).trim_end() == ";" => Class::Other,
        Kind::Comment | Kind::UnclosedComment => Class::Comment,
        Kind::Label => Class::Label,
        Kind::Directive | Kind::Prec => Class::Directive,
        Kind::Name | Kind::Prose => Class::Name,
        Kind::Literal => Class::Literal,
        Kind::UnclosedLiteral => Class::UnclosedLiteral,
        Kind::Regex | Kind::Class | Kind::CodePoint => Class::Pattern,
        Kind::Weight | Kind::Count | Kind::Bounds => Class::Number,
        Kind::Arrow
        | Kind::Bar
        | Kind::Question
        | Kind::Star
        | Kind::Plus
        | Kind::Dot
        | Kind::DotDot
        | Kind::Tilde
        | Kind::Minus => Class::Operator,
        Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace => Class::Open,
        Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace => Class::Close,
        Kind::Continuation | Kind::Empty | Kind::Semicolon | Kind::Comma | Kind::Other => {
            Class::Other
        }
    }
}
