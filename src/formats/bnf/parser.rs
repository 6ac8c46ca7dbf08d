//! The chumsky parser of one rule, and the words for its errors.

use chumsky::error::Cheap;
use chumsky::prelude::*;

use super::token::{Kind, Token};
use crate::formats::faults::{syntax_error, too_deep};
use crate::syntax::print::code;
use crate::syntax::{Diagnostic, Span};

pub(crate) struct Rule {
    pub(crate) head: Span,
    pub(crate) arrow: Span,
    /// After an error, those before it.
    pub(crate) alternatives: Vec<Alternative>,
    /// All its tokens but comments and line ends.
    pub(crate) tokens: Vec<Token>,
    pub(crate) is_whole: bool,
}

#[derive(Clone)]
pub(crate) struct Alternative {
    /// The arrow, bar or bracket before it.
    pub(crate) lead: Span,
    pub(crate) items: Vec<Item>,
}

#[derive(Clone)]
pub(crate) struct Item {
    pub(crate) span: Span,
    pub(super) kind: ItemKind,
}

#[derive(Clone)]
pub(super) enum ItemKind {
    Leaf(Kind),
    Group(Vec<Alternative>),
    Option(Vec<Alternative>),
    /// The place of the sign, and the operand.
    Repeat(Span, Box<Item>),
}

impl Rule {
    pub(crate) fn span(&self) -> Span {
        self.head.to(self.tokens[self.tokens.len() - 1].span)
    }
}

impl Alternative {
    /// That of its items, or of its lead if it has none.
    pub(super) fn span(&self) -> Span {
        let ends = self.items.first().zip(self.items.last());
        ends.map_or(self.lead, |(first, last)| first.span.to(last.span))
    }
}

type Extra = extra::Err<Cheap>;
type Boxed<'t, Output> = chumsky::Boxed<'t, 't, &'t [Token], Output, Extra>;

fn token<'t>(kind: Kind) -> impl Parser<'t, &'t [Token], Span, Extra> + Copy {
    select! { Token { kind: found, span } if found == kind => span }
}

fn alternatives<'t>(lead: Kind, item: Boxed<'t, Item>) -> Boxed<'t, Vec<Alternative>> {
    let items = item.repeated().collect::<Vec<_>>();
    let after =
        |lead| token(lead).then(items.clone()).map(|(lead, items)| Alternative { lead, items });
    let pushed = |mut all: Vec<_>, next| {
        all.push(next);
        all
    };
    after(lead).map(|first| vec![first]).foldl(after(Kind::Bar).repeated(), pushed).boxed()
}

/// A rule from its arrow on.
fn body<'t>() -> Boxed<'t, Vec<Alternative>> {
    let item = recursive(|item| {
        let item = Parser::boxed(item);
        let leaf = select! {
            Token { kind: kind @ (Kind::Name | Kind::Text | Kind::Characters | Kind::Angled), span } =>
                Item { span, kind: ItemKind::Leaf(kind) }
        };
        let brackets = |open, close, kind: fn(Vec<Alternative>) -> ItemKind| {
            let inside = alternatives(open, item.clone());
            inside.then(token(close)).map(move |(inside, close)| Item {
                span: inside[0].lead.to(close),
                kind: kind(inside),
            })
        };
        let atom = choice((
            leaf,
            brackets(Kind::OpenGroup, Kind::CloseGroup, ItemKind::Group),
            brackets(Kind::OpenOption, Kind::CloseOption, ItemKind::Option),
        ));
        let repeated = |operand: Item, sign: Span| Item {
            span: sign.min(operand.span).to(sign.max(operand.span)),
            kind: ItemKind::Repeat(sign, Box::new(operand)),
        };
        let prefixed = token(Kind::Prefix)
            .or_not()
            .then(atom)
            .map(move |(sign, atom)| sign.into_iter().fold(atom, repeated));
        // Each sign is one level deeper in the tree.
        prefixed.boxed().foldl(token(Kind::Postfix).repeated().at_most(3), repeated)
    });
    alternatives(Kind::Defines, item.boxed())
}

/// `tokens` begin with a name and an arrow. `explain` has the format's own words for a token that
/// does not belong where it is.
pub(super) fn rule(
    text: &str,
    tokens: Vec<Token>,
    explain: impl Fn(Token) -> Option<Diagnostic>,
) -> (Rule, Option<Diagnostic>) {
    let input = &tokens[1..];
    let parse = |input: &[Token]| {
        body().parse(input).into_result().map_err(|faults| faults[0].span().start)
    };
    let brackets = input.iter().map(|token| (token.span, token.kind.opens(), token.kind.closes()));
    let (alternatives, error) = match too_deep(brackets) {
        Some(error) => (Vec::new(), Some(error)),
        None => match parse(input) {
            Ok(alternatives) => (alternatives, None),
            Err(at) => {
                let (before, rest) = input.split_at(at.min(input.len()));
                let (open, last_bar) = outline(before);
                let error = rest.first().and_then(|&found| explain(found));
                let error = error.unwrap_or_else(|| unexpected(text, before, open, rest.first()));
                (parse(&input[..last_bar]).unwrap_or_default(), Some(error))
            }
        },
    };
    let (head, arrow) = (tokens[0].span, tokens[1].span);
    (Rule { head, arrow, alternatives, tokens, is_whole: error.is_none() }, error)
}

/// The innermost bracket that is still open, and the index of the last bar outside all brackets.
fn outline(read: &[Token]) -> (Option<Token>, usize) {
    let (mut open, mut last_bar) = (Vec::new(), 0);
    for (index, &token) in read.iter().enumerate() {
        match token.kind {
            kind if kind.opens() => open.push(token),
            kind if kind.closes() => _ = open.pop(),
            Kind::Bar if open.is_empty() => last_bar = index,
            _ => {}
        }
    }
    (open.pop(), last_bar)
}

fn unexpected(
    text: &str,
    before: &[Token],
    open: Option<Token>,
    found: Option<&Token>,
) -> Diagnostic {
    let shown = |token: &Token| code(token.span.of(text));
    let previous = before.last().copied();
    match (found, open, previous) {
        (Some(found), ..) if found.kind == Kind::Unclosed => {
            let closer = match found.span.of(text).trim_start_matches('!').chars().next() {
                Some('[') => "`]`",
                Some('<') => "`>`",
                _ => "quote",
            };
            syntax_error(
                found.span,
                format!("expected a closing {closer} before the end of the line"),
            )
        }
        (.., Some(sign)) if sign.kind == Kind::Prefix => {
            syntax_error(sign.span, format!("expected what is repeated after {}", shown(&sign)))
        }
        (_, Some(opener), _) if found.is_none_or(|found| found.kind.closes()) => {
            let closer = if opener.kind == Kind::OpenGroup { ')' } else { ']' };
            syntax_error(
                opener.span,
                format!("expected `{closer}` to close this {}", shown(&opener)),
            )
        }
        (Some(found), ..) => match found.kind {
            Kind::Defines => syntax_error(
                found.span,
                format!("expected a symbol, found a second {}", shown(found)),
            )
            .with_help("each rule needs a line of its own"),
            Kind::Postfix => {
                syntax_error(found.span, format!("expected a symbol before {}", shown(found)))
            }
            kind if kind.closes() => {
                syntax_error(found.span, format!("this {} closes nothing", shown(found)))
            }
            _ => syntax_error(
                found.span,
                format!("expected a name or a quoted text, found {}", shown(found)),
            ),
        },
        (None, ..) => syntax_error(
            previous.map_or(Span::default(), |last| last.span),
            "expected more after this",
        ),
    }
}
