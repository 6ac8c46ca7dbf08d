//! Whether a grammar is LL(1) or LALR(1), and where it is not.
//!
//! Both are decided on the [`Plain`] grammar, so useless parts do not count and EBNF causes no
//! conflict of its own. For LALR(1), an action inside a rule is an empty rule, as it is to Bison.

mod actions;
mod lalr;
mod ll;
mod lr0;
mod sets;
#[cfg(test)]
mod tests;

pub(crate) use lalr::{Clash, Lalr};
pub(crate) use sets::Lookaheads;

use super::plain::{Plain, Purpose};
use super::{Model, Witness};
use crate::grammar::{Rule, Symbol, Terminal};
use crate::support::{Budget, GaveUp};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Ll1,
    Lalr1,
}

impl Class {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Ll1 => "LL(1)",
            Self::Lalr1 => "LALR(1)",
        }
    }

    /// At most `limit` conflicts, and at most one of a kind for each two rules.
    pub(crate) fn conflicts(
        self,
        model: &Model,
        limit: usize,
        budget: &mut Budget,
    ) -> Result<Vec<Conflict>, GaveUp> {
        let grammar = &model.grammar;
        let plain = if self == Self::Lalr1 && !grammar.inner_actions().is_empty() {
            Plain::new(&Model::new(actions::spelt_out(grammar)), Purpose::Conflicts)
        } else {
            Plain::new(model, Purpose::Conflicts)
        };
        match self {
            Self::Ll1 => ll::conflicts(&plain, limit, budget),
            Self::Lalr1 => lalr::conflicts(grammar, &plain, limit, budget),
        }
    }
}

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
        ["predict", "shift/reduce", "reduce/reduce", "accept/reduce"][self as usize]
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Conflict {
    pub(crate) choice: Choice,
    pub(crate) rules: [Rule; 2],
    /// `None` is the end of the input.
    pub(crate) lookahead: Option<Terminal>,
    /// What the parser has read before the lookahead. The two together begin a word.
    pub(crate) input: Witness,
}

/// The input of a conflict that is reached after the productive symbols `read`.
fn spell_input(Model { grammar, facts, .. }: &Model, read: &[Symbol]) -> Witness {
    const MAX_LENGTH: usize = 200;
    facts.shortest_word(grammar, read, MAX_LENGTH).expect("a plain grammar is productive")
}
