//! What a file claims of its grammar, and what it allows.

use super::diagnostic::Code;
use super::scan::Sample;
use super::span::Span;
use super::token_pattern::TokenPattern;
use crate::automata::{Pattern, Quantifier};
use crate::grammar::{Symbol, Variable};

/// A sample or an assertion.
#[derive(Clone, Debug)]
pub(crate) struct Check {
    pub(crate) span: Span,
    pub(crate) keyword: Span,
    /// What follows the keyword and its `(A)`.
    pub(crate) argument: Span,
    pub(crate) start: Variable,
    pub(crate) claim: Claim,
    /// The directive in `quoted` notation. For one grammar, equal texts have equal outcomes.
    pub(crate) text: String,
}

#[derive(Clone, Debug)]
pub(crate) enum Claim {
    /// Each pair of `places` is an offset in the sample, and the offset in the file from which
    /// the two run in step.
    Sample {
        sample: Sample,
        is_derivable: bool,
        places: Vec<(u32, u32)>,
    },
    Pattern(Quantifier, Pattern),
    /// About whole texts.
    Text(Quantifier, TokenPattern),
    Property(Property),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Property {
    Finite,
    Infinite,
    Empty,
    Nonempty,
    Ll1,
    Lr0,
    Slr1,
    Lalr1,
    Lr1,
    Unambiguous,
    Cnf,
    Gnf,
    NoLeftRecursion,
}

impl Property {
    pub(crate) const ALL: [Self; 13] = [
        Self::Finite,
        Self::Infinite,
        Self::Empty,
        Self::Nonempty,
        Self::Ll1,
        Self::Lr0,
        Self::Slr1,
        Self::Lalr1,
        Self::Lr1,
        Self::Unambiguous,
        Self::Cnf,
        Self::Gnf,
        Self::NoLeftRecursion,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Finite => "finite",
            Self::Infinite => "infinite",
            Self::Empty => "empty",
            Self::Nonempty => "nonempty",
            Self::Ll1 => "ll1",
            Self::Lr0 => "lr0",
            Self::Slr1 => "slr1",
            Self::Lalr1 => "lalr1",
            Self::Lr1 => "lr1",
            Self::Unambiguous => "unambiguous",
            Self::Cnf => "cnf",
            Self::Gnf => "gnf",
            Self::NoLeftRecursion => "no-left-recursion",
        }
    }

    pub(crate) fn meaning(self) -> &'static str {
        match self {
            Self::Finite => "the language has finitely many words",
            Self::Infinite => "the language has infinitely many words",
            Self::Empty => "the language has no word",
            Self::Nonempty => "the language has a word",
            Self::Ll1 => "there is no LL(1) conflict",
            Self::Lr0 => "there is no LR(0) conflict",
            Self::Slr1 => "there is no SLR(1) conflict",
            Self::Lalr1 => "there is no LALR(1) conflict",
            Self::Lr1 => "there is no LR(1) conflict",
            Self::Unambiguous => "no word has two trees",
            Self::Cnf => "the rules are in Chomsky normal form",
            Self::Gnf => "the rules are in Greibach normal form",
            Self::NoLeftRecursion => "no variable can begin with itself",
        }
    }

    /// Whether it may differ between two grammars of one language.
    pub(crate) fn is_about_rules(self) -> bool {
        !matches!(self, Self::Finite | Self::Infinite | Self::Empty | Self::Nonempty)
    }

    /// Whether it may take much more than a pass over the rules.
    pub(crate) fn is_costly(self) -> bool {
        self.is_about_rules() && !matches!(self, Self::Cnf | Self::Gnf | Self::NoLeftRecursion)
    }
}

/// `%allow`, for one variable or token, or for the whole file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Allow {
    pub(crate) code: Code,
    pub(crate) subject: Option<Symbol>,
}
