//! Whether a grammar is LL(1) or LALR(1), and where it is not.
//!
//! Both are decided on the [`Plain`] grammar, so useless parts do not count and EBNF causes no
//! conflict of its own. For LALR(1), an action inside a rule is an empty rule, as it is to Bison.

mod actions;
mod conflict;
mod lalr;
mod lalr_conflicts;
mod ll;
mod lr0;
mod sets;
#[cfg(test)]
mod tests;

pub(crate) use conflict::{Choice, Conflict};
pub(crate) use lalr::{Clash, Lalr};
pub(crate) use sets::{LookaheadSet, Lookaheads};

use super::Model;
use super::plain::{Plain, Purpose};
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
            Self::Lalr1 => lalr_conflicts::conflicts(grammar, &plain, limit, budget),
        }
    }
}
