//! What a parser cannot decide, and after which input.

use crate::analysis::{Model, Witness};
use crate::grammar::{Rule, Symbol, Terminal};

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
    /// What the parser has read before the lookahead. The two together begin a word.
    pub(crate) input: Witness,
}

/// The most terminals of an input that are spelt out.
pub(super) const MAX_INPUT: usize = 200;

/// The input of a conflict that is reached after the productive symbols `read`.
pub(super) fn spell_input(Model { grammar, facts, .. }: &Model, read: &[Symbol]) -> Witness {
    facts.shortest_word(grammar, read, MAX_INPUT).expect("a plain grammar is productive")
}
