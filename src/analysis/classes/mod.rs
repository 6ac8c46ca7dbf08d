//! Whether a grammar is LL(1) or LALR(1), and where it is not.
//!
//! Both are decided on the [`Plain`] grammar, so useless parts do not count and EBNF causes no
//! conflict of its own. For LALR(1), an action inside a rule is an empty rule, as it is to Bison.
//! Precedence changes neither class; [`Resolved`] has what it leaves of the LALR(1) conflicts.

mod actions;
mod conflict;
mod lalr;
mod lalr_conflicts;
mod ll;
mod lr0;
mod parser_grammar;
mod resolved;
mod sets;
#[cfg(test)]
mod tests;
mod unresolved;

pub(crate) use conflict::{Choice, Conflict};
pub(crate) use lalr::{Clash, Lalr};
pub(crate) use parser_grammar::ParserGrammar;
pub(crate) use resolved::{Resolved, Unresolved};
pub(crate) use sets::{LookaheadSet, Lookaheads};
pub(crate) use unresolved::{ConflictGroup, ParserConflicts};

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
        match self {
            Self::Ll1 => ll::conflicts(&Plain::new(model, Purpose::Conflicts), limit, budget),
            Self::Lalr1 => {
                lalr_conflicts::conflicts(&model.grammar, &plain_with_actions(model), limit, budget)
            }
        }
    }
}

fn plain_with_actions(model: &Model) -> Plain {
    if model.grammar.inner_actions().is_empty() {
        return Plain::new(model, Purpose::Conflicts);
    }
    Plain::new(&Model::new(actions::spelt_out(&model.grammar)), Purpose::Conflicts)
}

/// The LALR(1) conflicts that precedence leaves.
pub(crate) fn unresolved(model: &Model, budget: &mut Budget) -> Result<Unresolved, GaveUp> {
    let grammar = &model.grammar;
    if grammar.precedence().is_empty() {
        let plain = plain_with_actions(model).model;
        return Resolved::without_precedence(&plain, grammar.end_marker(), budget)?.count(budget);
    }
    Resolved::new(&ParserGrammar::new(model, grammar.start()), budget)?.count(budget)
}
