//! The line up to the cursor, and which items fit what is typed there.

use super::item::Item;
use crate::document::Snapshot;
use crate::syntax::names::{is_prime, is_word};
use crate::syntax::{Class, Lexeme, Span};

pub(super) struct Place<'a> {
    pub(super) snapshot: &'a Snapshot,
    pub(super) offset: u32,
    pub(super) line_start: u32,
    pub(super) tokens: Vec<Lexeme>,
}

impl<'a> Place<'a> {
    pub(super) fn new(snapshot: &'a Snapshot, offset: u32) -> Self {
        let line_start = Span::at(offset).lines(snapshot.text()).start;
        let is_before = |token: &Lexeme| {
            token.span.start < offset
                && line_start <= token.span.end
                && token.class != Class::LineEnd
        };
        let tokens =
            snapshot.source.lexemes(Span::at(offset)).into_iter().filter(is_before).collect();
        Self { snapshot, offset, line_start, tokens }
    }

    pub(super) fn text(&self, span: Span) -> &'a str {
        span.of(self.snapshot.text())
    }

    /// The token that the cursor is in, or at the end of.
    pub(super) fn current(&self) -> Option<Lexeme> {
        self.tokens.last().copied().filter(|token| self.offset <= token.span.end)
    }

    /// The name that ends at the cursor. It may be empty.
    pub(super) fn word(&self) -> Span {
        // A sign that may be part of a name in one format parts two names in another.
        let is_sign = |token: &&Lexeme| {
            token.class == Class::Operator && self.snapshot.outline.notation().is_own_format()
        };
        let earliest = self
            .tokens
            .iter()
            .rfind(is_sign)
            .map_or(self.line_start, |sign| sign.span.end.min(self.offset));
        let before = self.text(Span { start: earliest, end: self.offset });
        let mut word = &before[before.trim_end_matches(is_in_name).len()..];
        word = word.trim_start_matches(|letter| !is_word(letter));
        let start = self.offset - word.len() as u32;
        let has_angle = before[..before.len() - word.len()].ends_with('<');
        Span { start: start - u32::from(has_angle), end: self.offset }
    }

    /// Whether the cursor is between the brackets of `%accept(A)`.
    pub(super) fn is_naming_start(&self) -> bool {
        match self.tokens[..] {
            [directive, open] | [directive, open, Lexeme { class: Class::Name, .. }] => {
                open.class == Class::Open && open.span.start == directive.span.end
            }
            _ => false,
        }
    }

    /// The symbol that is being typed: a name, or a terminal with its quotes. `None` just after a
    /// closing quote.
    pub(super) fn symbol(&self) -> Option<Span> {
        match self.current() {
            Some(Lexeme { class: Class::Literal, span }) => {
                (self.offset < span.end).then_some(span)
            }
            Some(Lexeme { class: Class::UnclosedLiteral, span }) => {
                Some(Span { end: self.offset, ..span })
            }
            _ => Some(self.word()),
        }
    }

    /// The items that fit what is typed at `span`, the best first.
    pub(super) fn matching(
        &self,
        span: Span,
        items: impl Iterator<Item = Item>,
    ) -> (Span, Vec<Item>) {
        let typed = self.text(Span { end: self.offset, ..span });
        let ranked = items.filter_map(|item| Some((fit(typed, &item.text)?, item)));
        let mut ranked: Vec<(Fit, Item)> = ranked.collect();
        ranked.sort_by_key(|&(fit, _)| fit);
        if ranked.first().is_some_and(|&(best, _)| best == Fit::Whole) {
            ranked.retain(|&(fit, _)| fit != Fit::Part);
        }
        (span, ranked.into_iter().map(|(_, item)| item).collect())
    }
}

fn is_in_name(letter: char) -> bool {
    is_word(letter) || is_prime(letter) || "-/^".contains(letter)
}

/// What is typed in full comes first, so that accepting it by accident changes nothing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Whole,
    Beginning,
    Part,
}

/// One or two letters are often a whole symbol, so they must match exactly.
fn fit(typed: &str, text: &str) -> Option<Fit> {
    const QUOTES: [char; 2] = ['"', '\''];
    if typed.starts_with(QUOTES) {
        return text.strip_prefix(QUOTES)?.starts_with(&typed[1..]).then_some(Fit::Beginning);
    }
    if text == typed {
        return Some(Fit::Whole);
    }
    if text.starts_with(typed) {
        return Some(Fit::Beginning);
    }
    let is_long = typed.chars().nth(2).is_some();
    (is_long && text.to_lowercase().contains(&typed.to_lowercase())).then_some(Fit::Part)
}
