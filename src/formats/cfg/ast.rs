//! The syntax of one block. Spans count from the start of the block, so it can move unchanged.
//!
//! Lists are boxed slices, since blocks are most of the memory that a large file takes.

use super::token::{Kind, Token};
use crate::automata::Quantifier;
use crate::grammar::Associativity;
use crate::syntax::scan::ScanMode;
use crate::syntax::tree::Repetition;
use crate::syntax::{Code, Diagnostic, Notation, Property, Span, TokenPattern};

/// A rule or a directive, with the comments and blank lines after it.
#[derive(Debug, PartialEq)]
pub(crate) struct Block {
    pub(crate) tokens: Box<[Token]>,
    pub(crate) content: Content,
    /// Whether it has a label or a comment. Most have neither, and their tokens need no second look.
    pub(crate) has_remarks: bool,
    /// Whether it is one rule of names, literals, groups and repetitions, and no more.
    pub(crate) is_plain_rule: bool,
    /// Whether it goes on over a line end in any way but the usual one, with a single bar after it.
    pub(crate) has_odd_break: bool,
    /// The first thing in it that could not be read.
    pub(crate) error: Option<Box<Diagnostic>>,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Content {
    Blank,
    /// More than one only where a `;` parts them.
    Rules(Box<[Rule]>),
    Directive(Box<Directive>),
    /// Text that begins as neither.
    Unread,
}

impl Block {
    /// The flags are set here, while the parser's thread still has the block in its cache.
    pub(crate) fn new(
        tokens: Box<[Token]>,
        content: Content,
        error: Option<Box<Diagnostic>>,
    ) -> Self {
        let is_remark = |token: &Token| token.kind == Kind::Label || token.kind.is_comment();
        let is_plain = matches!(&content, Content::Rules(rules)
            if matches!(&rules[..], [only] if are_plain(&only.alternatives)));
        Self {
            has_remarks: tokens.iter().any(is_remark),
            is_plain_rule: is_plain && error.is_none(),
            has_odd_break: has_odd_break(&tokens),
            tokens,
            content,
            error,
        }
    }

    pub(crate) fn rules(&self) -> &[Rule] {
        match &self.content {
            Content::Rules(rules) => rules,
            _ => &[],
        }
    }

    pub(crate) fn directive(&self) -> Option<&Directive> {
        match &self.content {
            Content::Directive(directive) => Some(directive),
            _ => None,
        }
    }

    /// Its tokens without comments and line ends.
    pub(crate) fn significant(&self) -> impl DoubleEndedIterator<Item = &Token> + Clone {
        self.tokens.iter().filter(|token| !token.kind.is_trivia())
    }

    /// From its first significant token to its last.
    pub(crate) fn span(&self) -> Option<Span> {
        Some(self.significant().next()?.span.to(self.significant().next_back()?.span))
    }
}

fn has_odd_break(tokens: &[Token]) -> bool {
    let (mut last, mut line_ended) = (None, false);
    for token in tokens {
        line_ended |= token.kind == Kind::Newline;
        if token.kind.is_trivia() {
            continue;
        }
        if line_ended && last.is_some_and(|last| last == Kind::Bar || token.kind != Kind::Bar) {
            return true;
        }
        (last, line_ended) = (Some(token.kind), false);
    }
    false
}

fn are_plain(alternatives: &[Alternative]) -> bool {
    alternatives.iter().all(|each| each.prec.is_none() && each.items.iter().all(is_plain))
}

fn is_plain(item: &Item) -> bool {
    match &item.kind {
        ItemKind::Name | ItemKind::Literal => true,
        ItemKind::Group(alternatives) => are_plain(alternatives),
        ItemKind::Repeat(operand, _) => is_plain(operand),
        _ => false,
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rule {
    pub(crate) head: Span,
    pub(crate) arrow: Span,
    pub(crate) alternatives: Box<[Alternative]>,
    /// The `;` at its end, or in `iso` the `.`.
    pub(crate) semicolon: Option<Span>,
}

impl Rule {
    pub(crate) fn span(&self) -> Span {
        let last =
            self.alternatives.last().map(|last| last.weight.or(last.prec).unwrap_or(last.span()));
        self.head.to(self.semicolon.or(last).unwrap_or(self.arrow))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Alternative {
    /// The arrow, bar or bracket before it.
    pub(crate) lead: Span,
    pub(crate) items: Box<[Item]>,
    /// `%prec` with its argument.
    pub(crate) prec: Option<Span>,
    pub(crate) weight: Option<Span>,
}

impl Alternative {
    /// That of its items, or of its lead if it has none.
    pub(crate) fn span(&self) -> Span {
        self.items
            .first()
            .zip(self.items.last())
            .map_or(self.lead, |(first, last)| first.span.to(last.span))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Item {
    pub(crate) span: Span,
    pub(crate) kind: ItemKind,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ItemKind {
    Name,
    Literal,
    /// `%empty` or `\e`.
    Empty,
    /// The two literals of `"a".."z"`.
    Range(Span, Span),
    /// Symbols without quotes. Where they part depends on the heads of the whole file.
    Bare,
    /// `.`, in a pattern.
    Any,
    /// `~x`, in a pattern.
    Except(Box<Item>),
    Group(Box<[Alternative]>),
    Repeat(Box<Item>, Repetition),
    /// `x{2,5}` or `3 * x`: the place of the numbers, and the operand.
    Count(Span, Box<Item>),
    /// `a - b`: the place of the sign, and the two sides.
    Exception(Span, Box<[Item; 2]>),
    /// Words that describe a token, in `iso`.
    Prose,
    /// `#x20`, in `w3c`.
    CodePoint,
    /// `[a-z]`
    Class,
    /// What was passed over after a syntax error.
    Unread,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Directive {
    pub(crate) keyword: Span,
    /// The `A` of `%accept(A)`.
    pub(crate) start: Option<Span>,
    pub(crate) argument: Span,
    pub(crate) kind: DirectiveKind,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum DirectiveKind {
    Start(Vec<Span>),
    Tokens(Vec<(Span, Option<TokenPattern>)>),
    Skip(TokenPattern),
    Notation(Notation),
    Scan(ScanMode),
    Epsilon,
    Sample { items: Vec<Item>, is_derivable: bool },
    Proof(Quantifier, Vec<Alternative>),
    TextProof(Quantifier, TokenPattern),
    Assert(Property),
    Allow(Code, Vec<Span>),
    Precedence(Associativity, Vec<Token>),
}
