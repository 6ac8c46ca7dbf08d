//! Cuts a file into blocks, one a rule or directive.
//!
//! Within a family of notations the cuts never depend on earlier blocks, so after an edit cutting can begin
//! at any old cut and stop at any other.

use super::dialect::{Dialect, Family};
use super::lexer::Lexer;
use super::token::{Kind, Token};
use crate::syntax::Span;
use crate::syntax::names::is_blank;

/// A block before it is parsed. Its tokens are those of its family's first dialect.
pub(crate) struct Cut {
    pub(crate) span: Span,
    pub(crate) tokens: Vec<Token>,
}

pub(crate) struct Cutter<'a> {
    text: &'a str,
    base: u32,
    lexer: Lexer<'a>,
    /// The tokens of the block that is being gathered, which begins at `start`.
    tokens: Vec<Token>,
    start: usize,
    opening: Opening,
    /// The brackets that its lines have left open, and the last token of those that counts.
    open_brackets: usize,
    last: Kind,
    family: Family,
    limit: usize,
}

/// How the current block began.
#[derive(Clone, Copy, PartialEq)]
enum Opening {
    Nothing,
    Directive,
    /// A name alone on its line: the arrow may be on the next.
    Name {
        indent: usize,
    },
    Line {
        indent: usize,
        has_plain_arrow: bool,
    },
}

impl<'a> Cutter<'a> {
    /// Begins at `base`, a cut. A block with more than `limit` tokens is cut short just past it.
    pub(crate) fn new(text: &'a str, base: u32, family: Family, limit: usize) -> Self {
        let text = &text[base as usize..];
        let lexer = Lexer::new(text, Dialect::of(family));
        Self {
            text,
            base,
            lexer,
            tokens: Vec::new(),
            start: 0,
            opening: Opening::Nothing,
            open_brackets: 0,
            last: Kind::Newline,
            family,
            limit,
        }
    }

    /// What a line opens; `None` if it goes on with the current block.
    fn opened_by(&self, line_start: usize, line: &[Token]) -> Option<Opening> {
        let mut significant = line.iter().filter(|token| !token.kind.is_trivia());
        let (first, second) = (significant.next()?, significant.next());
        let blanks =
            self.text[line_start..].chars().take_while(|&it| is_blank(it) && it != '\u{FEFF}');
        let indent =
            blanks.fold(0, |width, it| if it == '\t' { width / 8 * 8 + 8 } else { width + 1 });
        let arrow = second.filter(|second| (first.kind, second.kind) == (Kind::Name, Kind::Arrow));
        let has_plain_arrow = arrow.is_some_and(|arrow| is_plain_arrow(arrow.span.of(self.text)));
        let goes_on = match self.opening {
            _ if first.kind == Kind::Directive => return Some(Opening::Directive),
            Opening::Nothing | Opening::Directive => false,
            _ if first.kind == Kind::Bar => true,
            _ if self.family == Family::Iso && self.last == Kind::Semicolon => false,
            _ if self.is_incomplete(first.kind) && !self.begins_rule(line) => true,
            _ if self.family == Family::Iso && self.begins_rule(line) => false,
            Opening::Name { indent: outer } => {
                first.kind == Kind::Arrow || (indent > outer && arrow.is_none())
            }
            // Under `Stmt -> …`, an indented `id = Expr` is more of the body.
            Opening::Line { indent: outer, has_plain_arrow: outer_is_plain } => {
                indent > outer && (arrow.is_none() || (outer_is_plain && !has_plain_arrow))
            }
        };
        (!goes_on).then_some(match (first.kind, second) {
            (Kind::Name, None) => Opening::Name { indent },
            _ => Opening::Line { indent, has_plain_arrow },
        })
    }

    /// Whether the block so far, or a line that begins with `first`, cannot stand alone.
    fn is_incomplete(&self, first: Kind) -> bool {
        use Kind::{Arrow, Bar, Comma, Minus, Semicolon};
        let is_joined = matches!(self.last, Arrow | Bar | Comma | Minus)
            || matches!(first, Arrow | Comma | Minus | Semicolon);
        self.open_brackets > 0 || (self.family.is_standard() && is_joined)
    }

    /// Whether `line` has a head, with its arrow there or on the next line.
    fn begins_rule(&self, line: &[Token]) -> bool {
        let mut significant = line.iter().filter(|token| !token.kind.is_trivia()).peekable();
        // Only in `iso` may a name have blanks.
        let most = if self.family == Family::Iso { usize::MAX } else { 1 };
        let words = std::iter::from_fn(|| significant.next_if(|token| token.kind == Kind::Name));
        let has_head = words.take(most).count() > 0;
        let below = || Lexer::first_kind(self.text[self.lexer.offset()..].trim_start());
        has_head && significant.next().map(|token| token.kind).or_else(below) == Some(Kind::Arrow)
    }

    fn note_line(&mut self, first: usize) {
        for token in self.tokens[first..].iter().filter(|token| !token.kind.is_trivia()) {
            self.last = token.kind;
            self.open_brackets += usize::from(token.kind.opens());
            self.open_brackets =
                self.open_brackets.saturating_sub(usize::from(token.kind.closes()));
        }
    }

    fn cut(&mut self, tokens: usize, end: usize) -> Cut {
        let start = std::mem::replace(&mut self.start, end);
        let relative = |token: Token| Token {
            span: Span::new(token.span.start as usize - start, token.span.end as usize - start),
            ..token
        };
        // A small block gets a list of just its size. A huge one is not copied.
        let tokens = if tokens < 4096 {
            self.tokens.drain(..tokens).map(relative).collect()
        } else {
            let rest = self.tokens.split_off(tokens);
            std::mem::replace(&mut self.tokens, rest).into_iter().map(relative).collect()
        };
        Cut { span: Span::new(start, end).shifted(self.base), tokens }
    }
}

impl Iterator for Cutter<'_> {
    type Item = Cut;

    fn next(&mut self) -> Option<Cut> {
        loop {
            let (before, line_start) = (self.tokens.len(), self.lexer.offset());
            if before > self.limit || !self.lexer.line(&mut self.tokens, self.limit) {
                return (self.start < line_start).then(|| self.cut(before, line_start));
            }
            let opening = self.opened_by(line_start, &self.tokens[before..]);
            if let Some(opening) = opening {
                (self.opening, self.open_brackets) = (opening, 0);
            }
            self.note_line(before);
            if opening.is_some() && line_start > self.start {
                return Some(self.cut(before, line_start));
            }
        }
    }
}

/// An arrow that is nothing else. `:`, `=` and `:=` are also terminals, and part of configuration files.
pub(crate) fn is_plain_arrow(arrow: &str) -> bool {
    !matches!(arrow, ":" | "=" | ":=")
}
