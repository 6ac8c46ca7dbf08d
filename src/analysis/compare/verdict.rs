//! How a comparison can end.

use crate::analysis::transform::Form;
use crate::grammar::{Terminal, Variable};
use crate::support::GaveUp;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Proof {
    /// Both languages are finite, and have the same words.
    Exhausted,
    /// Why the first is within the second, and then, if that was asked, the second within the first.
    Inclusions(Vec<Argument>),
}

/// Why one language, the inner, is within another, the outer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Argument {
    /// The outer grammar derives the rules of the inner.
    SameRules,
    /// The outer grammar has no self-embedding, and so has a finite automaton.
    Regular,
    /// The outer language has one letter, and so has a finite automaton.
    OneLetter,
    /// The first lemma is the inclusion itself.
    Induction(Vec<Lemma>),
    /// As [`Self::SameRules`], once the grammar `changed`, 0 or 1, has been brought into `form`.
    NormalForm { form: Form, changed: usize },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// `only_in` is 0 or 1, and `word` is in the terminals of that grammar.
    Different {
        word: Vec<Terminal>,
        only_in: usize,
    },
    Equal(Proof),
    /// With the reason, unless every word up to the given length was tried.
    Unknown(Option<GaveUp>),
}

/// One claim of an induction: every word of `form` is a word of `within`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lemma {
    pub(crate) form: Vec<Term>,
    /// The place of the term whose rules are the cases.
    pub(crate) pivot: usize,
    pub(crate) within: Term,
}

/// A symbol of a [`Lemma`], in a proof that the inner language is within the outer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Term {
    /// One of the outer grammar, which has every terminal of a word of a true lemma.
    Terminal(Terminal),
    Inner(Variable),
    Outer(Variable),
    /// An outer variable, or the empty word.
    Optional(Variable),
    /// Terminals and outer variables, taken as one.
    Part(Vec<Term>),
}
