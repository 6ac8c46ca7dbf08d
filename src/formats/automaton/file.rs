//! A `.pda` file as a [`Source`]. Its states and stack symbols are labels, found line by line, so that
//! a half-typed move has them too.

use super::lines::{Word, is_word, means_empty};
use super::reader::read_pushdown;
use crate::formats::cfg::{Dialect, Kind, Lexer, Token, leaves_the_grammar_alone};
use crate::formats::faults::unreadable_file;
use crate::syntax::keywords::{self, Keyword};
use crate::syntax::{Class, Label, LabelKind, Lexeme, MAX_BYTES, Parsed, Source, Span};

pub(crate) struct PushdownFile {
    text: String,
    tokens: Vec<Token>,
}

/// How far a line has come.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Field {
    From,
    Read,
    Pop,
    To,
    Push,
    /// After `%start` or `%final`.
    States,
    /// After `%stack`.
    Stack,
    Other,
}

impl Field {
    fn after(self, token: Token, text: &str) -> Self {
        let written = token.span.of(text);
        match (self, token.kind, written) {
            (_, Kind::Newline, _) => Self::From,
            (_, Kind::Directive, _) => {
                match written.trim_start_matches(|sign: char| !sign.is_alphabetic()) {
                    "start" | "final" => Self::States,
                    "stack" => Self::Stack,
                    _ => Self::Other,
                }
            }
            (Self::From | Self::Read | Self::Pop, Kind::Arrow, _) => Self::To,
            (Self::From, _, ",") => Self::Read,
            (Self::Read, _, ",") => Self::Pop,
            (Self::To, _, ",") => Self::Push,
            _ => self,
        }
    }

    fn label(self) -> Option<LabelKind> {
        match self {
            Self::From | Self::To | Self::States => Some(LabelKind::State),
            Self::Read => Some(LabelKind::Input),
            Self::Pop | Self::Push | Self::Stack => Some(LabelKind::StackSymbol),
            Self::Other => None,
        }
    }
}

impl PushdownFile {
    pub(crate) fn new(text: String) -> Self {
        let tokens = if text.len() > MAX_BYTES {
            Vec::new()
        } else {
            Lexer::tokens(&text, Dialect::quoted(true))
        };
        Self { text, tokens }
    }
}

impl Source for PushdownFile {
    fn text(&self) -> &str {
        &self.text
    }

    fn updated(&self, text: String) -> Box<dyn Source> {
        Box::new(Self::new(text))
    }

    fn parse(&self) -> Parsed {
        unreadable_file(&self.text).unwrap_or_else(|| read_pushdown(&self.text))
    }

    fn lexemes(&self, span: Span) -> Vec<Lexeme> {
        // Each line end of a move is a token, so the next after the span closes its line.
        let is_before = |token: &Token| token.kind == Kind::Newline && token.span.end <= span.start;
        let is_after = |token: &Token| token.kind == Kind::Newline && token.span.start >= span.end;
        let first = self.tokens.iter().rposition(is_before).unwrap_or(0);
        let end = self.tokens.iter().position(is_after).map_or(self.tokens.len(), |last| last + 1);
        let near = self.tokens[first..end].iter();
        let lexeme = |&Token { kind, span }| {
            let class = match kind {
                Kind::Newline => Class::LineEnd,
                Kind::Comment | Kind::UnclosedComment => Class::Comment,
                Kind::Directive => Class::Directive,
                Kind::Name => Class::Name,
                Kind::Literal => Class::Literal,
                Kind::UnclosedLiteral => Class::UnclosedLiteral,
                Kind::Regex => Class::Pattern,
                Kind::Arrow => Class::Operator,
                _ => Class::Other,
            };
            Lexeme { class, span }
        };
        near.map(lexeme).collect()
    }

    fn labels(&self) -> Vec<Label> {
        let (mut labels, mut field) = (Vec::new(), Field::From);
        for &token in &self.tokens {
            field = field.after(token, &self.text);
            let is_name = !token.kind.is_trivia()
                && !matches!(token.kind, Kind::Directive | Kind::UnclosedLiteral)
                && is_word(token.span.of(&self.text), token.kind);
            let Some(kind) = field.label().filter(|_| is_name) else { continue };
            let Word { text, is_quoted, span } = Word::new(&self.text, token);
            if kind == LabelKind::State || !(text.is_empty() || (!is_quoted && means_empty(&text)))
            {
                let is_definition = matches!(field, Field::From | Field::Push | Field::Stack);
                labels.push(Label { span, kind, name: text.into_owned(), is_definition });
            }
        }
        labels
    }

    fn directives_like(&self, _: &str) -> Vec<(&'static str, &'static str)> {
        let own = [
            ("start", "the start state"),
            ("stack", "the stack at the start"),
            ("final", "the states that accept"),
        ];
        let is_shared = |keyword| {
            leaves_the_grammar_alone(keyword)
                || matches!(keyword, Keyword::Token | Keyword::Skip | Keyword::Scan)
        };
        own.into_iter().chain(keywords::described(is_shared)).collect()
    }

    fn expected_label(&self, offset: u32) -> Option<LabelKind> {
        let before = self.tokens.iter().take_while(|token| token.span.end <= offset);
        before.fold(Field::From, |field, &token| field.after(token, &self.text)).label()
    }
}
