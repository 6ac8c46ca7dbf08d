//! The grammar of rules and patterns.

use chumsky::prelude::*;

use super::{TokenParser, token};
use crate::syntax::Span;
use crate::syntax::ast::{Alternative, Item, ItemKind, Repetition, Rule};
use crate::syntax::lexer::{Dialect, Kind, Token};
use crate::syntax::names::is_blank;

/// The tokens of a block that the parser is to see.
///
/// Without quotes only the head, arrow, bars, weights and closing `;` have a meaning of their own.
/// Each run of other tokens becomes one [`Kind::Other`], which lowering cuts into symbols.
pub(crate) fn input(text: &str, tokens: &[Token], dialect: Dialect) -> impl Iterator<Item = Token> {
    let mut input: Vec<Token> = Vec::with_capacity(tokens.len());
    let (mut line_ended, mut run_ended, mut has_lead) = (false, true, false);
    for (index, &token) in tokens.iter().enumerate() {
        if token.kind.is_trivia() {
            line_ended |= token.kind == Kind::Newline;
            run_ended = true;
            continue;
        }
        let in_body =
            input.len() >= 2 && (input[0].kind, input[1].kind) == (Kind::Name, Kind::Arrow);
        let follows_arrow = in_body && input.len() == 2 && !has_lead;
        if std::mem::take(&mut line_ended) && follows_arrow && token.kind == Kind::Bar {
            has_lead = true;
            continue;
        }
        if !dialect.is_bare || !in_body || is_structure(text, token, &tokens[index + 1..]) {
            input.push(token);
            run_ended = true;
        } else if let Some(run) = input.last_mut().filter(|_| !run_ended) {
            run.span.end = token.span.end;
        } else {
            input.push(Token { kind: Kind::Other, ..token });
            run_ended = false;
        }
    }
    input.into_iter()
}

fn is_structure(text: &str, token: Token, rest: &[Token]) -> bool {
    let mut rest = rest.iter().map(|token| token.kind).filter(|kind| !kind.is_trivia());
    match token.kind {
        Kind::Bar => true,
        Kind::Semicolon => rest.next().is_none(),
        // `A[1]` and `[0]` are terminals.
        Kind::Weight => {
            token.span.of(text).contains('.')
                && text[..token.span.start as usize].ends_with(is_blank)
                && matches!(
                    (rest.next(), rest.next()),
                    (None | Some(Kind::Bar), _) | (Some(Kind::Semicolon), None)
                )
        }
        _ => false,
    }
}

pub(crate) fn rules<'t>(dialect: Dialect) -> impl TokenParser<'t, Vec<Rule>> {
    let item = match dialect.is_bare {
        true => token(Kind::Other).map(|span| Item { span, kind: ItemKind::Bare }).boxed(),
        false => item(false).boxed(),
    };
    let ends = select! { Token { kind: Kind::Bar | Kind::Semicolon, .. } => () }.or(end());
    // After an error the rest of the rule is passed over, and the alternatives before it stand.
    let rest_of_rule = any().and_is(token(Kind::Semicolon).not()).repeated().to_slice().map(
        |passed: &[Token]| {
            let span =
                passed.first().zip(passed.last()).map(|(first, last)| first.span.to(last.span));
            (vec![Item { span: span.unwrap_or_default(), kind: ItemKind::Unread }], None)
        },
    );
    let body = item
        .repeated()
        .collect::<Vec<_>>()
        .then(token(Kind::Weight).or_not())
        .then_ignore(ends.rewind())
        .recover_with(via_parser(rest_of_rule));
    let alternative = move |lead| {
        token(lead).then(body.clone()).map(|(lead, (items, weight))| Alternative {
            lead,
            items,
            weight,
        })
    };
    let rule = token(Kind::Name)
        .then(alternatives(alternative(Kind::Arrow), alternative(Kind::Bar)))
        .then(token(Kind::Semicolon).or_not())
        .map(|((head, alternatives), semicolon)| Rule {
            head,
            arrow: alternatives[0].lead,
            alternatives,
            semicolon,
        });
    let leftover = end().recover_with(via_parser(any().repeated()));
    rule.clone().map(|first| vec![first]).foldl(rule.repeated(), pushed).then_ignore(leftover)
}

/// A pattern after the token that `lead` takes.
pub(crate) fn pattern<'t>(
    lead: impl TokenParser<'t, Span>,
) -> impl TokenParser<'t, Vec<Alternative>> {
    choices(lead, item(true))
}

fn pushed<T>(mut all: Vec<T>, next: T) -> Vec<T> {
    all.push(next);
    all
}

fn alternatives<'t>(
    first: impl TokenParser<'t, Alternative>,
    next: impl TokenParser<'t, Alternative>,
) -> impl TokenParser<'t, Vec<Alternative>> {
    first.map(|first| vec![first]).foldl(next.repeated(), pushed)
}

fn choices<'t>(
    lead: impl TokenParser<'t, Span>,
    item: impl TokenParser<'t, Item>,
) -> impl TokenParser<'t, Vec<Alternative>> {
    let items = item.repeated().collect::<Vec<_>>();
    let unweighted = |(lead, items)| Alternative { lead, items, weight: None };
    alternatives(
        lead.then(items.clone()).map(unweighted),
        token(Kind::Bar).then(items).map(unweighted),
    )
}

/// A name, a literal or the empty word.
pub(crate) fn symbol<'t>() -> impl TokenParser<'t, Item> + Copy {
    select! {
        Token { kind: Kind::Name, span } => Item { span, kind: ItemKind::Name },
        Token { kind: Kind::Literal, span } => Item { span, kind: ItemKind::Literal },
        Token { kind: Kind::Empty, span } => Item { span, kind: ItemKind::Empty },
    }
}

fn item<'t>(is_pattern: bool) -> impl TokenParser<'t, Item> {
    recursive(move |item| {
        let group = |open, close, repetition: Option<Repetition>| {
            choices(token(open), item.clone()).then(token(close)).map(
                move |(alternatives, close)| {
                    let span = alternatives[0].lead.to(close);
                    let group = Item { span, kind: ItemKind::Group(alternatives.into()) };
                    match repetition {
                        Some(repetition) => {
                            Item { span, kind: ItemKind::Repeat(Box::new(group), repetition) }
                        }
                        None => group,
                    }
                },
            )
        };
        let range = token(Kind::Literal)
            .then_ignore(token(Kind::DotDot))
            .then(token(Kind::Literal))
            .map(|(low, high)| Item { span: low.to(high), kind: ItemKind::Range(low, high) });
        let any_terminal = select! { Token { kind: Kind::Dot, span } if is_pattern => Item { span, kind: ItemKind::Any } };
        let atom = choice((
            range,
            symbol(),
            group(Kind::OpenParen, Kind::CloseParen, None),
            group(Kind::OpenBracket, Kind::CloseBracket, Some(Repetition::Optional)),
            group(Kind::OpenBrace, Kind::CloseBrace, Some(Repetition::Star)),
            any_terminal,
        ));
        let tilde = select! { Token { kind: Kind::Tilde, span } if is_pattern => span };
        let operand = tilde.or_not().then(atom).map(|(tilde, atom)| match tilde {
            Some(tilde) => {
                Item { span: tilde.to(atom.span), kind: ItemKind::Except(Box::new(atom)) }
            }
            None => atom,
        });
        let postfix = select! {
            Token { kind: Kind::Question, span } => (span, Repetition::Optional),
            Token { kind: Kind::Star, span } => (span, Repetition::Star),
            Token { kind: Kind::Plus, span } => (span, Repetition::Plus),
        };
        operand.foldl(postfix.repeated().at_most(2), |item, (sign, repetition)| Item {
            span: item.span.to(sign),
            kind: ItemKind::Repeat(Box::new(item), repetition),
        })
    })
}
