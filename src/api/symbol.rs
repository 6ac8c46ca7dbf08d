//! Symbols by name.

use std::fmt;

use crate::grammar::{self, Terminal};
use crate::syntax::print::quote;

/// A variable or a terminal, by name.
///
/// It displays as in a rule, with quotes around a literal.
///
/// ```
/// use prestar::Symbol;
///
/// let body = [Symbol::terminal("if"), Symbol::token("NAME"), Symbol::variable("Block")];
/// assert_eq!(body.map(|symbol| symbol.to_string()), ["\"if\"", "NAME", "Block"]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Symbol {
    /// A symbol that rules rewrite.
    Variable(String),
    /// A symbol of words, by its text. Where a grammar has no such literal, it names a token too.
    Terminal(String),
    /// A symbol of words that goes by a name, and is never the literal with that text.
    Token(String),
}

impl Symbol {
    /// The variable with this name.
    pub fn variable(name: impl Into<String>) -> Self {
        Self::Variable(name.into())
    }

    /// The terminal with this name.
    pub fn terminal(name: impl Into<String>) -> Self {
        Self::Terminal(name.into())
    }

    /// The token with this name.
    ///
    /// ```
    /// use prestar::Symbol;
    ///
    /// assert_ne!(Symbol::token("id"), Symbol::terminal("id"));
    /// ```
    pub fn token(name: impl Into<String>) -> Self {
        Self::Token(name.into())
    }

    /// Its name, which for a literal is its text.
    ///
    /// ```
    /// assert_eq!(prestar::Symbol::terminal("+").name(), "+");
    /// ```
    pub fn name(&self) -> &str {
        let (Self::Variable(name) | Self::Terminal(name) | Self::Token(name)) = self;
        name
    }

    pub(super) fn of(grammar: &grammar::Grammar, symbol: impl Into<grammar::Symbol>) -> Self {
        let symbol = symbol.into();
        Self::with_name(grammar, symbol, grammar.name(symbol).to_owned())
    }

    /// For a class, `name` is the character that it stands for here.
    pub(super) fn with_name(
        grammar: &grammar::Grammar,
        symbol: grammar::Symbol,
        name: String,
    ) -> Self {
        match symbol.terminal() {
            None => Self::Variable(name),
            Some(terminal) if grammar.is_token(terminal) => Self::Token(name),
            Some(_) => Self::Terminal(name),
        }
    }

    pub(super) fn word(grammar: &grammar::Grammar, word: &[Terminal]) -> Vec<Self> {
        word.iter().map(|&terminal| Self::of(grammar, terminal)).collect()
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Terminal(text) => formatter.write_str(&quote(text)),
            Self::Variable(name) | Self::Token(name) => formatter.write_str(name),
        }
    }
}
