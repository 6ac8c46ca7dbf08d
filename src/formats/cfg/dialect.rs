//! What a file as a whole decides about its tokens.

/// The notations that share a lexer, and a way of cutting a file into blocks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Family {
    /// `quoted`, `compact` and `spaced`.
    #[default]
    Plain,
    /// The same, with `(* comments *)`.
    Commented,
    /// The same, with names such as NLTK's `VP//NP`.
    Slashed,
    /// The directives of a file in another format, which are always `quoted`.
    Embedded,
    Iso,
    W3c,
}

impl Family {
    /// Whether it is the EBNF of a standard, in which a backslash is itself.
    pub(crate) fn is_standard(self) -> bool {
        matches!(self, Self::Iso | Self::W3c)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Dialect {
    pub(crate) family: Family,
    /// `compact` or `spaced`: quotes in a rule are punctuation.
    pub(crate) is_bare: bool,
    /// Some head ends in a prime, so `A'B'` is two names and not a name and a terminal.
    pub(crate) has_primes: bool,
    /// In `iso`: words that only blanks part are one name.
    pub(crate) joins_words: bool,
    /// Some rule or token has a name such as `3` or `a-z`, so `{3}` and `[a-z | b]` are EBNF around it.
    pub(crate) has_odd_names: bool,
    /// Without quotes, `%prec` is terminals unless the file declares precedence.
    pub(crate) has_bare_prec: bool,
}

impl Dialect {
    /// What a file is cut with, before more is known.
    pub(crate) fn of(family: Family) -> Self {
        Self { family, ..Self::default() }
    }

    pub(crate) fn quoted(has_primes: bool) -> Self {
        Self { has_primes, ..Self::default() }
    }
}
