//! What each stretch of the text is. Without quotes, only the whole file can tell.

use super::Snapshot;
use crate::grammar::Symbol;
use crate::syntax::ast::{DirectiveKind, ItemKind};
use crate::syntax::lexer::Kind;
use crate::syntax::{Placed, Role, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Colour {
    Variable,
    Terminal,
    Token,
    Keyword,
    Operator,
    Comment,
    Number,
    Regex,
}

pub(crate) struct Highlight {
    pub(crate) span: Span,
    pub(crate) colour: Colour,
    pub(crate) is_definition: bool,
}

/// In the order of the text. None overlaps another or spans a line end.
pub(crate) fn highlights(snapshot: &Snapshot) -> Vec<Highlight> {
    if snapshot.outline.is_blank && !snapshot.outline.problems.is_empty() {
        return Vec::new();
    }
    let mut found = Vec::new();
    for mention in &snapshot.outline.mentions {
        let colour = match mention.symbol {
            Symbol::Variable(_) => Colour::Variable,
            Symbol::Terminal(terminal) if snapshot.grammar().is_token(terminal) => Colour::Token,
            Symbol::Terminal(_) => Colour::Terminal,
        };
        found.push(Highlight {
            span: mention.span,
            colour,
            is_definition: mention.role == Role::Head,
        });
    }
    for placed in snapshot.source.blocks() {
        let mut add = |span: Span, colour| {
            let mut start = span.start + placed.offset;
            for line in span.of(placed.text).split(['\n', '\r']) {
                found.extend((!line.is_empty()).then(|| Highlight {
                    span: Span::new(0, line.len()).shifted(start),
                    colour,
                    is_definition: false,
                }));
                start += line.len() as u32 + 1;
            }
        };
        around_symbols(snapshot, placed, &mut add);
    }
    // Stable, so that a mention wins over what was found at its place later.
    found.sort_by_key(|highlight| highlight.span.start);
    found.dedup_by(|next, kept| next.span.start < kept.span.end);
    found
}

fn around_symbols(snapshot: &Snapshot, placed: Placed, add: &mut impl FnMut(Span, Colour)) {
    let is_unmentioned =
        |span: Span| snapshot.outline.mentions_in(span.shifted(placed.offset)).is_empty();
    let is_bare_rule = snapshot.source.dialect().is_bare && placed.block.directive().is_none();
    let is_title = placed
        .block
        .span()
        .is_some_and(|it| snapshot.outline.definition_at(placed.offset + it.start).is_none());
    if let Some(DirectiveKind::Sample { items, .. }) =
        placed.block.directive().map(|directive| &directive.kind)
    {
        let texts =
            items.iter().filter(|item| item.kind == ItemKind::Bare && is_unmentioned(item.span));
        texts.for_each(|item| add(item.span, Colour::Terminal));
    }
    for rule in placed.block.rules().iter().filter(|_| is_bare_rule && !is_title) {
        for alternative in &rule.alternatives {
            add(alternative.lead, Colour::Operator);
            alternative.weight.into_iter().for_each(|weight| add(weight, Colour::Number));
            alternative
                .items
                .iter()
                .filter(|item| is_unmentioned(item.span))
                .for_each(|item| add(item.span, Colour::Keyword));
        }
    }
    for token in &placed.block.tokens {
        let colour = match token.kind {
            Kind::Comment | Kind::UnclosedComment | Kind::Label => Colour::Comment,
            Kind::Directive => Colour::Keyword,
            Kind::Bar | Kind::Arrow if !is_bare_rule => Colour::Operator,
            _ if is_bare_rule => continue,
            Kind::Literal | Kind::UnclosedLiteral => Colour::Terminal,
            Kind::Regex => Colour::Regex,
            Kind::Weight => Colour::Number,
            Kind::Empty => Colour::Keyword,
            Kind::Name if crate::syntax::names::is_epsilon_sign(token.span.of(placed.text)) => {
                Colour::Keyword
            }
            Kind::Question | Kind::Star | Kind::Plus | Kind::Dot | Kind::DotDot | Kind::Tilde => {
                Colour::Operator
            }
            _ => continue,
        };
        add(token.span, colour);
    }
}
