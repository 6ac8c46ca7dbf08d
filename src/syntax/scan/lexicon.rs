//! What a file says about scanning.

use crate::grammar::{Grammar, Terminal};
use crate::syntax::TokenPattern;
use crate::syntax::names::is_word;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ScanMode {
    /// Every way of cutting the text counts.
    Characters,
    /// The longest match, as in a lexer.
    Tokens,
    /// As `Characters`, but nothing is skipped and no accent is composed.
    Exact,
}

impl ScanMode {
    pub(crate) const ALL: [Self; 3] = [Self::Characters, Self::Tokens, Self::Exact];

    pub(crate) fn name(self) -> &'static str {
        ["characters", "tokens", "exact"][self as usize]
    }

    /// The mode that the author of a rejected sample may have had in mind.
    pub(crate) fn other(self) -> Self {
        if self == Self::Characters { Self::Tokens } else { Self::Characters }
    }

    pub(crate) fn inferred(grammar: &Grammar, terminals: impl Iterator<Item = Terminal>) -> Self {
        if grammar.has_classes() {
            return Self::Characters;
        }
        Self::of_literals(
            terminals.map(|it| Some(grammar.name(it)).filter(|_| !grammar.is_token(it))),
        )
    }

    /// The same from the text of each terminal. A token has none.
    pub(crate) fn of_literals(texts: impl Iterator<Item = Option<impl AsRef<str>>>) -> Self {
        let (mut short, mut long) = (0, 0);
        for text in texts {
            let Some(text) = text else { return Self::Tokens };
            let text = text.as_ref();
            if text.chars().all(is_word) && text.contains(char::is_alphanumeric) {
                *(if text.chars().nth(1).is_none() { &mut short } else { &mut long }) += 1;
            }
        }
        if short >= long { Self::Characters } else { Self::Tokens }
    }
}

/// Whether one of `terminals` has a blank in it, so that blanks cannot be skipped.
pub(crate) fn has_blank_terminal(
    grammar: &Grammar,
    mut terminals: impl Iterator<Item = Terminal>,
) -> bool {
    terminals.any(|terminal| match grammar.atom(terminal) {
        Some(atom) => " \t\n\r".chars().any(|blank| atom.contains(blank)),
        None => grammar.name(terminal).contains(char::is_whitespace),
    })
}

/// What the directives of a file say about scanning.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Lexicon {
    pub(crate) patterns: Vec<(Terminal, TokenPattern)>,
    pub(crate) skips: Vec<TokenPattern>,
    /// Further spellings of terminals, which Bison files have.
    pub(crate) aliases: Vec<(Terminal, String)>,
    pub(crate) mode: Option<ScanMode>,
}

impl Lexicon {
    pub(crate) fn mode(&self, grammar: &Grammar) -> ScanMode {
        self.mode.unwrap_or_else(|| ScanMode::inferred(grammar, grammar.terminals()))
    }

    pub(crate) fn has_pattern(&self, terminal: Terminal) -> bool {
        self.patterns.iter().any(|&(token, _)| token == terminal)
    }
}
