//! The grammar of rules and patterns.

use chumsky::prelude::*;

use super::common::{TokenParser, token};
use crate::formats::cfg::ast::{Alternative, Item, ItemKind, Rule};
use crate::formats::cfg::dialect::Dialect;
use crate::formats::cfg::token::{Kind, Token};
use crate::syntax::Span;
use crate::syntax::tree::Repetition;

pub(crate) fn rules<'t>(dialect: Dialect) -> impl TokenParser<'t, Vec<Rule>> {
    let item = match dialect.is_bare {
        true => token(Kind::Other).map(|span| Item { span, kind: ItemKind::Bare }).boxed(),
        false if dialect.family.is_standard() => standard_item().boxed(),
        false => item(false).boxed(),
    };
    let ends = select! { Token { kind: Kind::Bar | Kind::Semicolon, .. } => () }.or(end());
    // After an error the rest of the rule is passed over, and the alternatives before it stand.
    let rest_of_rule = any().and_is(token(Kind::Semicolon).not()).repeated().to_slice().map(
        |passed: &[Token]| {
            let span =
                passed.first().zip(passed.last()).map(|(first, last)| first.span.to(last.span));
            ((vec![Item { span: span.unwrap_or_default(), kind: ItemKind::Unread }], None), None)
        },
    );
    // Most bodies of a large grammar are symbols alone. Their items are made in one go, with no room to spare.
    let is_quoted = !dialect.is_bare && !dialect.family.is_standard();
    let is_symbol =
        move |next: &Token| is_quoted && matches!(next.kind, Kind::Name | Kind::Literal);
    let as_item = |symbol: &Token| Item {
        span: symbol.span,
        kind: if symbol.kind == Kind::Name { ItemKind::Name } else { ItemKind::Literal },
    };
    let symbols = any().filter(is_symbol).repeated().to_slice().then_ignore(ends.rewind());
    let body = symbols
        .map(move |symbols: &[Token]| symbols.iter().map(as_item).collect())
        .or(item.repeated().collect::<Vec<_>>())
        .then(token(Kind::Prec).or_not())
        .then(token(Kind::Weight).or_not())
        .then_ignore(ends.rewind())
        .recover_with(via_parser(rest_of_rule));
    let alternative = move |lead| {
        token(lead).then(body.clone()).map(|(lead, ((items, prec), weight))| Alternative {
            lead,
            items: items.into(),
            prec,
            weight,
        })
    };
    let rule = token(Kind::Name)
        .then(alternatives(alternative(Kind::Arrow), alternative(Kind::Bar)))
        .then(token(Kind::Semicolon).then_ignore(token(Kind::Semicolon).repeated()).or_not())
        .map(|((head, alternatives), semicolon)| Rule {
            head,
            arrow: alternatives[0].lead,
            alternatives: alternatives.into(),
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
    let items = item.repeated().collect::<Vec<_>>().then(token(Kind::Prec).or_not());
    let unweighted =
        |(lead, (items, prec))| Alternative { lead, items: Box::from(items), prec, weight: None };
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
    // Most items are a symbol alone, and are spared a try at each operator.
    let is_operator =
        |kind: Kind| kind.is_postfix() || matches!(kind, Kind::Bounds | Kind::Minus | Kind::DotDot);
    let no_operator = any().filter(move |next: &Token| !is_operator(next.kind)).ignored();
    symbol().then_ignore(no_operator.rewind().or(end())).or(compound_item(is_pattern))
}

fn compound_item<'t>(is_pattern: bool) -> impl TokenParser<'t, Item> {
    recursive(move |item| {
        let any_terminal = select! { Token { kind: Kind::Dot, span } if is_pattern => Item { span, kind: ItemKind::Any } };
        let tilde = select! { Token { kind: Kind::Tilde, span } if is_pattern => span };
        let class = select! { Token { kind: Kind::Class, span } if !is_pattern => Item { span, kind: ItemKind::Class } };
        let operand =
            tilde.or_not().then(atom(item).or(any_terminal).or(class)).map(|(tilde, atom)| {
                match tilde {
                    Some(tilde) => {
                        Item { span: tilde.to(atom.span), kind: ItemKind::Except(Box::new(atom)) }
                    }
                    None => atom,
                }
            });
        let factor = with_postfix(operand).boxed();
        // Each exception of a chain is one level deeper in the tree.
        let exceptions = token(Kind::Minus).then(factor.clone()).repeated().at_most(4);
        factor.foldl(exceptions, |left, (sign, right)| exception(left, sign, right))
    })
}

fn exception(left: Item, sign: Span, right: Item) -> Item {
    Item {
        span: left.span.to(right.span),
        kind: ItemKind::Exception(sign, Box::new([left, right])),
    }
}

/// An item of `iso` or `w3c`, with the comma after it. Only their own lexers give the tokens that
/// are special to each.
fn standard_item<'t>() -> impl TokenParser<'t, Item> {
    recursive(|item| {
        let special = select! {
            Token { kind: Kind::Prose, span } => Item { span, kind: ItemKind::Prose },
            Token { kind: Kind::CodePoint, span } => Item { span, kind: ItemKind::CodePoint },
            Token { kind: Kind::Class, span } => Item { span, kind: ItemKind::Class },
        };
        let factor = token(Kind::Count)
            .or_not()
            .then(with_postfix(atom(item).or(special)))
            .map(|(count, operand)| match count {
                Some(count) => Item {
                    span: count.to(operand.span),
                    kind: ItemKind::Count(count, Box::new(operand)),
                },
                None => operand,
            })
            .boxed();
        let excepted = token(Kind::Minus).then(factor.clone().or_not());
        let term =
            factor.then(excepted.or_not()).try_map(|(left, excepted), place| match excepted {
                None => Ok(left),
                Some((sign, Some(right))) => Ok(exception(left, sign, right)),
                // `{x}-` excepts the empty word, which is how ISO 14977 says "one or more".
                Some((minus, None)) => match left.kind {
                    ItemKind::Repeat(operand, Repetition::Star) => Ok(Item {
                        span: left.span.to(minus),
                        kind: ItemKind::Repeat(operand, Repetition::Plus),
                    }),
                    _ => Err(chumsky::error::Cheap::new(place)),
                },
            });
        let ends_list = select! { Token { kind, .. } if kind.closes() || matches!(kind, Kind::Bar | Kind::Semicolon) => () };
        let comma = token(Kind::Comma).then(ends_list.or(end()).not());
        term.then_ignore(comma.or_not())
    })
}

fn atom<'t>(item: impl TokenParser<'t, Item>) -> impl TokenParser<'t, Item> {
    let group = |open, close, repetition: Option<Repetition>| {
        choices(token(open), item.clone()).then(token(close)).map(move |(alternatives, close)| {
            let span = alternatives[0].lead.to(close);
            let group = Item { span, kind: ItemKind::Group(alternatives.into()) };
            match repetition {
                Some(repetition) => {
                    Item { span, kind: ItemKind::Repeat(Box::new(group), repetition) }
                }
                None => group,
            }
        })
    };
    let bound = || token(Kind::Literal).or(token(Kind::CodePoint));
    let range = bound()
        .then_ignore(token(Kind::DotDot))
        .then(bound())
        .map(|(low, high)| Item { span: low.to(high), kind: ItemKind::Range(low, high) });
    choice((
        range,
        symbol(),
        group(Kind::OpenParen, Kind::CloseParen, None),
        group(Kind::OpenBracket, Kind::CloseBracket, Some(Repetition::Optional)),
        group(Kind::OpenBrace, Kind::CloseBrace, Some(Repetition::Star)),
    ))
}

fn with_postfix<'t>(operand: impl TokenParser<'t, Item>) -> impl TokenParser<'t, Item> {
    let postfix = select! { token @ Token { kind: Kind::Question | Kind::Star | Kind::Plus | Kind::Bounds, .. } => token };
    operand.foldl(postfix.repeated().at_most(2), |item, sign| {
        let (span, operand) = (item.span.to(sign.span), Box::new(item));
        let kind = match sign.kind {
            Kind::Question => ItemKind::Repeat(operand, Repetition::Optional),
            Kind::Star => ItemKind::Repeat(operand, Repetition::Star),
            Kind::Plus => ItemKind::Repeat(operand, Repetition::Plus),
            _ => ItemKind::Count(sign.span, operand),
        };
        Item { span, kind }
    })
}
