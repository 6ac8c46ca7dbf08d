//! What looks like EBNF in a rule without quotes, where it is read as terminals.

use rustc_hash::FxHashMap;

use super::ast::Rule;
use crate::syntax::names::{is_blank, is_prime, is_word};
use crate::syntax::{Mention, Outline, Reading, Span};

/// Whether the terminal at `span` stands where EBNF would have it: `b*`, `(a b)+`, not `a*b`.
pub(crate) fn is_repetition(text: &str, span: Span) -> bool {
    let (before, after) = (&text[..span.start as usize], &text[span.end as usize..]);
    matches!(span.of(text), "*" | "+" | "?")
        && before.ends_with(|it: char| {
            is_word(it)
                || is_prime(it)
                || ")]".contains(it)
                || (it == '>' && !before.ends_with("->") && !before.ends_with("=>"))
        })
        && after.chars().next().is_none_or(|it| is_blank(it) || "|;)\r\n".contains(it))
}

/// Two brackets that match, with a symbol just inside each.
pub(crate) struct Pair<'a> {
    pub(crate) open: Span,
    pub(crate) close: Span,
    /// Whether they stand in different alternatives.
    pub(crate) holds_bar: bool,
    /// The symbol before the pair, in the same alternative.
    pub(crate) before: Option<&'a Mention>,
    pub(crate) inside: &'a [Mention],
}

/// The pairs of `rule`, whose block begins at `offset`, in the order in which they close.
pub(crate) fn pairs<'a>(
    text: &str,
    outline: &'a Outline,
    rule: &Rule,
    offset: u32,
) -> Vec<Pair<'a>> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (number, alternative) in rule.alternatives.iter().enumerate() {
        let symbols = outline.mentions_in(alternative.span().shifted(offset));
        for (at, symbol) in symbols.iter().enumerate() {
            let sign = symbol.span.of(text);
            let before = at.checked_sub(1).map(|before| &symbols[before]);
            if let Some(closer) = closer_of(sign).filter(|_| at + 1 < symbols.len()) {
                open.push((symbol.span, closer, number, before));
            } else if let Some((opener, _, first, before)) =
                open.pop_if(|(_, closer, ..)| *closer == sign)
            {
                let inside =
                    outline.mentions_in(Span { start: opener.end, end: symbol.span.start });
                if at > 0 && !inside.is_empty() {
                    pairs.push(Pair {
                        open: opener,
                        close: symbol.span,
                        holds_bar: first < number,
                        before,
                        inside,
                    });
                }
            }
        }
    }
    pairs
}

fn closer_of(opener: &str) -> Option<&'static str> {
    match opener {
        "(" => Some(")"),
        "[" => Some("]"),
        "{" => Some("}"),
        _ => None,
    }
}

/// The brackets of `rule` that are EBNF under `reading`, each with the sign that then stands for it.
pub(crate) fn bracket_signs<'a>(
    text: &'a str,
    outline: &Outline,
    rule: &Rule,
    offset: u32,
    reading: Reading,
) -> FxHashMap<Span, &'a str> {
    let mut signs = FxHashMap::default();
    if !reading.has_ebnf() {
        return signs;
    }
    for Pair { open, close, holds_bar, .. } in pairs(text, outline, rule, offset) {
        let is_round = open.of(text) == "(";
        let next = outline.mention_at(close.end).filter(|next| next.span.start == close.end);
        let is_repeated = is_round && next.is_some_and(|next| is_repetition(text, next.span));
        if reading == Reading::Options && is_round && !is_repeated {
            signs.extend([(open, "["), (close, "]")]);
        } else if holds_bar || is_repeated || (reading == Reading::Brackets && !is_round) {
            signs.extend([open, close].map(|bracket| (bracket, bracket.of(text))));
        }
    }
    signs
}
