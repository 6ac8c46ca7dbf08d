//! What a parser cannot decide, and after which input.

use crate::analysis::{Model, Witness};
use crate::grammar::{Grammar, Rule, Symbol, Terminal};

/// What a parser cannot choose between.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Choice {
    /// Two rules of one variable, which may be a helper.
    Predict,
    /// Ending the first alternative, and reading on in the second.
    ShiftReduce,
    /// Ending the first alternative, and ending the second.
    ReduceReduce,
    /// Ending an alternative, which is both rules, and accepting the input.
    AcceptReduce,
}

impl Choice {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Predict => "predict",
            Self::ShiftReduce => "shift/reduce",
            Self::ReduceReduce => "reduce/reduce",
            Self::AcceptReduce => "accept/reduce",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Conflict {
    pub(crate) choice: Choice,
    pub(crate) rules: [Rule; 2],
    /// For each of `rules`, whether the parser would run an action in the middle of it, rather than
    /// end it or read on.
    pub(crate) at_action: [bool; 2],
    /// `None` is the end of the input.
    pub(crate) lookahead: Option<Terminal>,
    /// Two reductions of LR(0) clash whatever comes next. The lookahead is then the end.
    pub(crate) is_on_any_lookahead: bool,
    /// Whether the two alternatives are equal, and so make one tree.
    pub(crate) is_between_equals: bool,
    /// What the parser has read before the lookahead. The two together begin a word, unless the
    /// conflict is one of LR(0) or SLR(1), which reduce before lookaheads that cannot come.
    pub(crate) input: Witness,
}

/// The conflicts of one class.
#[derive(Default)]
pub(crate) struct Conflicts {
    pub(crate) first: Vec<Conflict>,
    /// Whether it is known that there are no more.
    pub(crate) are_all: bool,
}

impl Conflicts {
    /// For a search that stops at `limit`.
    pub(crate) fn up_to(limit: usize, first: Vec<Conflict>) -> Self {
        Self { are_all: first.len() < limit, first }
    }
}

pub(super) fn are_equal(grammar: &Grammar, [one, other]: [Rule; 2]) -> bool {
    grammar.head(one) == grammar.head(other) && grammar.body(one) == grammar.body(other)
}

/// The most terminals of an input that are spelt out.
pub(super) const MAX_INPUT: usize = 200;

/// The input of a conflict that is reached after the productive symbols `read`.
pub(super) fn spell_input(Model { grammar, facts, .. }: &Model, read: &[Symbol]) -> Witness {
    facts.shortest_word(grammar, read, MAX_INPUT).expect("a plain grammar is productive")
}
