//! Cuts a file into blocks, and notes what each says about the file's notation.
//!
//! The cuts never depend on the notation or on earlier blocks, so after an edit cutting can begin
//! at any old cut and stop at any other.

use super::ast::Keyword;
use super::lexer::{Dialect, Kind, Lexer, Token};
use super::names::{is_blank, is_prime};
use super::{Notation, Span};

/// A block before it is parsed. Its tokens are those of the default dialect.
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
    pub(crate) fn new(text: &'a str, base: u32, limit: usize) -> Self {
        let text = &text[base as usize..];
        let lexer = Lexer::new(text, Dialect::default());
        Self { text, base, lexer, tokens: Vec::new(), start: 0, opening: Opening::Nothing, limit }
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

    fn cut(&mut self, tokens: usize, end: usize) -> Cut {
        let start = std::mem::replace(&mut self.start, end);
        let relative = |token: Token| Token {
            span: Span::new(token.span.start as usize - start, token.span.end as usize - start),
            ..token
        };
        Cut {
            span: Span::new(start, end).shifted(self.base),
            tokens: self.tokens.drain(..tokens).map(relative).collect(),
        }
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
            if let Some(opening) = self.opened_by(line_start, &self.tokens[before..]) {
                self.opening = opening;
                if line_start > self.start {
                    return Some(self.cut(before, line_start));
                }
            }
        }
    }
}

/// An arrow that is nothing else. `:`, `=` and `:=` are also terminals, and part of configuration files.
pub(crate) fn is_plain_arrow(arrow: &str) -> bool {
    !matches!(arrow, ":" | "=" | ":=")
}

/// What one block says about the notation of its file.
#[derive(Clone, Copy, Default)]
pub(crate) struct Evidence {
    pub(crate) pinned: Option<Notation>,
    pub(crate) has_primed_head: bool,
    /// A nonempty quoted terminal in a rule, or a `%token` pattern.
    pub(crate) has_quotes: bool,
    /// The same, even if every `'` after a name is a prime.
    pub(crate) has_quotes_beside_primes: bool,
}

impl Evidence {
    pub(crate) fn of(text: &str, tokens: &[Token]) -> Self {
        let mut evidence = Self::default();
        let mut significant = tokens.iter().filter(|token| !token.kind.is_trivia());
        let (Some(first), Some(second)) = (significant.next(), significant.next()) else {
            return evidence;
        };
        match (first.kind, second.kind) {
            (Kind::Directive, _) => match Keyword::of(first.span.of(text)) {
                Some(Keyword::Notation) => evidence.pinned = Notation::named(second.span.of(text)),
                Some(Keyword::Token) => {
                    // A pattern that is still being typed must not change the notation.
                    let is_closed = |pattern: &str| pattern[1..].ends_with('/');
                    evidence.has_quotes = significant
                        .any(|token| token.kind == Kind::Regex && is_closed(token.span.of(text)))
                }
                _ => {}
            },
            (Kind::Name, Kind::Arrow) => {
                evidence.has_primed_head = first.span.of(text).ends_with(is_prime);
                evidence.has_quotes = first_quotes(text, tokens, true).is_some();
                if tokens.windows(2).any(|pair| is_glued_literal(pair[0], pair[1])) {
                    let tokens = Lexer::tokens(text, Dialect { is_bare: false, has_primes: true });
                    evidence.has_quotes_beside_primes =
                        first_quotes(text, &tokens, false).is_some();
                    return evidence;
                }
            }
            _ => {}
        }
        evidence.has_quotes_beside_primes = evidence.has_quotes;
        evidence
    }
}

fn is_glued_literal(before: Token, token: Token) -> bool {
    (before.kind, token.kind) == (Kind::Name, Kind::Literal) && before.span.end == token.span.start
}

/// The first nonempty quoted terminal. The `'t | won'` of `can't | won't` is none.
pub(crate) fn first_quotes(text: &str, tokens: &[Token], may_be_glued: bool) -> Option<Span> {
    let counts = |pair: &&[Token]| {
        let literal = pair[1].span.of(text);
        pair[1].kind == Kind::Literal
            && literal.chars().nth(2).is_some()
            && !(is_glued_literal(pair[0], pair[1])
                && literal.starts_with(is_prime)
                && (!may_be_glued || literal.contains([' ', '|'])))
    };
    tokens.windows(2).find(counts).map(|pair| pair[1].span)
}
