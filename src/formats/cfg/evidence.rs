//! What one block says about the notation of its file.

use super::classes;
use super::dialect::{Dialect, Family};
use super::lexer::Lexer;
use super::token::{Kind, Token};
use crate::syntax::keywords::Keyword;
use crate::syntax::names::is_prime;
use crate::syntax::{Notation, Span};

#[derive(Clone, Copy, Default)]
pub(crate) struct Evidence {
    pub(crate) pinned: Option<Notation>,
    has_primed_head: bool,
    /// A nonempty quoted terminal in a rule, or a `%token` pattern.
    has_quotes: bool,
    /// The same, even if every `'` after a name is a prime.
    has_quotes_beside_primes: bool,
    /// In `iso`: a comma, or a head of several words.
    has_blanks_in_names: bool,
    has_odd_names: bool,
    pub(crate) has_precedence: bool,
    /// A head such as `VP//NP`.
    pub(crate) has_slashed_head: bool,
    /// The first arrow is `=`, `:=` or `::=`.
    pub(crate) has_standard_arrow: bool,
    /// The first arrow is `::=`.
    pub(crate) has_bnf_arrow: bool,
}

impl Evidence {
    pub(crate) fn of(text: &str, tokens: &[Token], family: Family) -> Self {
        let mut significant = tokens.iter().filter(|token| !token.kind.is_trivia());
        let arrow = significant.clone().find(|token| token.kind == Kind::Arrow);
        let arrow = arrow.map_or("", |arrow| arrow.span.of(text));
        let mut evidence = Self {
            has_standard_arrow: matches!(arrow, "=" | ":=" | "::="),
            has_bnf_arrow: arrow == "::=",
            has_slashed_head: arrow.is_empty() && is_slashed_head(text, tokens),
            has_blanks_in_names: family == Family::Iso
                && tokens.iter().any(|token| token.kind == Kind::Comma),
            ..Self::default()
        };
        let (Some(first), Some(second)) = (significant.next(), significant.next()) else {
            return evidence;
        };
        match (first.kind, second.kind) {
            (Kind::Directive, _) => match Keyword::of(first.span.of(text)) {
                Some(Keyword::Notation) => evidence.pinned = Notation::named(second.span.of(text)),
                Some(Keyword::Token) => {
                    evidence.has_odd_names = tokens.iter().any(|token| is_odd_name(text, token));
                    // A pattern that is still being typed must not change the notation.
                    let is_closed = |pattern: &str| pattern[1..].ends_with('/');
                    evidence.has_quotes = significant
                        .any(|token| token.kind == Kind::Regex && is_closed(token.span.of(text)))
                }
                Some(keyword) => evidence.has_precedence = keyword.associativity().is_some(),
                None => {}
            },
            (Kind::Name, Kind::Name) => {
                evidence.has_blanks_in_names |= family == Family::Iso && !arrow.is_empty()
            }
            (Kind::Name, Kind::Arrow) => {
                // A `;` may part several rules on one line.
                evidence.has_odd_names = is_odd_name(text, first)
                    || tokens
                        .windows(2)
                        .any(|pair| pair[0].kind == Kind::Semicolon && is_odd_name(text, &pair[1]));
                evidence.has_primed_head = first.span.of(text).ends_with(is_prime);
                evidence.has_quotes = first_quotes(text, tokens, true).is_some();
                if tokens.windows(2).any(|pair| is_glued_literal(pair[0], pair[1])) {
                    let tokens = Lexer::tokens(text, Dialect { family, ..Dialect::quoted(true) });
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

    /// Of two `%notation` lines the later counts.
    pub(crate) fn with(self, later: Self) -> Self {
        Self {
            pinned: later.pinned.or(self.pinned),
            has_primed_head: self.has_primed_head | later.has_primed_head,
            has_quotes: self.has_quotes | later.has_quotes,
            has_quotes_beside_primes: self.has_quotes_beside_primes
                | later.has_quotes_beside_primes,
            has_blanks_in_names: self.has_blanks_in_names | later.has_blanks_in_names,
            has_odd_names: self.has_odd_names | later.has_odd_names,
            has_precedence: self.has_precedence | later.has_precedence,
            has_slashed_head: self.has_slashed_head | later.has_slashed_head,
            has_standard_arrow: self.has_standard_arrow | later.has_standard_arrow,
            has_bnf_arrow: self.has_bnf_arrow | later.has_bnf_arrow,
        }
    }

    /// The dialect of a file with this evidence in all.
    pub(crate) fn dialect(self, family: Family) -> Dialect {
        if family.is_standard() || family == Family::Embedded {
            return Dialect { joins_words: self.has_blanks_in_names, ..Dialect::of(family) };
        }
        let has_quotes =
            if self.has_primed_head { self.has_quotes_beside_primes } else { self.has_quotes };
        let is_bare = self.pinned.map_or(!has_quotes, Notation::is_bare);
        Dialect {
            is_bare,
            has_primes: self.has_primed_head,
            has_odd_names: self.has_odd_names,
            has_bare_prec: is_bare && self.has_precedence,
            ..Dialect::of(family)
        }
    }
}

fn is_odd_name(text: &str, token: &Token) -> bool {
    token.kind == Kind::Name && classes::is_odd_name(token.span.of(text))
}

/// `VP//NP -> …` is a name and a comment, until such names are known to be there.
fn is_slashed_head(text: &str, tokens: &[Token]) -> bool {
    let [name, comment, ..] = tokens else { return false };
    (name.kind, comment.kind, name.span.end) == (Kind::Name, Kind::Comment, comment.span.start)
        && comment.span.of(text).starts_with("//")
        && comment.span.of(text).contains("->")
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
