//! The tokens of both formats, by the part that they play in a rule.

use crate::syntax::{Class, Lexeme, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    LineEnd,
    Comment,
    Name,
    /// `=`, `=/` or `::=`.
    Defines,
    Bar,
    OpenGroup,
    CloseGroup,
    OpenOption,
    CloseOption,
    /// A repetition before its operand, as in `1*x`.
    Prefix,
    /// A repetition after its operand, as in `x+`.
    Postfix,
    Text,
    /// Characters by their numbers, or a class of them.
    Characters,
    /// What stands between `<` and `>`: prose, or a token of a model.
    Angled,
    /// A text, a class or a `<` that lacks its closer.
    Unclosed,
    Other,
}

impl Kind {
    pub(super) fn is_trivia(self) -> bool {
        matches!(self, Self::LineEnd | Self::Comment)
    }

    pub(super) fn opens(self) -> bool {
        matches!(self, Self::OpenGroup | Self::OpenOption)
    }

    pub(crate) fn closes(self) -> bool {
        matches!(self, Self::CloseGroup | Self::CloseOption)
    }
}

impl Token {
    /// All that a format's lexer finds. What it does not know is [`Kind::Other`].
    pub(crate) fn all<'a, Found: logos::Logos<'a>>(
        lexer: logos::Lexer<'a, Found>,
        kind: fn(Found) -> Kind,
    ) -> Vec<Self> {
        let found = lexer.spanned();
        found
            .map(|(it, place)| Self { kind: it.map_or(Kind::Other, kind), span: place.into() })
            .collect()
    }

    pub(super) fn lexeme(self) -> Lexeme {
        let class = match self.kind {
            Kind::LineEnd => Class::LineEnd,
            Kind::Comment => Class::Comment,
            Kind::Name | Kind::Angled => Class::Name,
            Kind::Defines | Kind::Bar | Kind::Prefix | Kind::Postfix => Class::Operator,
            Kind::OpenGroup | Kind::OpenOption => Class::Open,
            Kind::CloseGroup | Kind::CloseOption => Class::Close,
            Kind::Text => Class::Literal,
            Kind::Characters => Class::Pattern,
            Kind::Unclosed => Class::UnclosedLiteral,
            Kind::Other => Class::Other,
        };
        Lexeme { class, span: self.span }
    }
}
