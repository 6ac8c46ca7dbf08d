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
    Lalr1,
    Unambiguous,
}

impl Property {
    pub(crate) const ALL: [Self; 7] = [
        Self::Finite,
        Self::Infinite,
        Self::Empty,
        Self::Nonempty,
        Self::Ll1,
        Self::Lalr1,
        Self::Unambiguous,
    ];

    pub(crate) fn name(self) -> &'static str {
        ["finite", "infinite", "empty", "nonempty", "ll1", "lalr1", "unambiguous"][self as usize]
    }
}

/// `%allow`, for one variable or token, or for the whole file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Allow {
    pub(crate) code: Code,
    pub(crate) subject: Option<Symbol>,
}
