//! Whether a grammar is LL(1), LR(0), SLR(1), LALR(1) or LR(1), and where it is not.
//!
//! All are decided on the [`Plain`] grammar, so useless parts do not count and EBNF causes no
//! conflict of its own. For the LR classes, an action inside a rule is an empty rule, as it is to Bison.
//! Precedence changes no class; [`Resolved`] has what it leaves of the LALR(1) conflicts.

pub(super) mod actions;
mod class;
mod conflict;
mod lalr;
mod ll;
mod ll_table;
mod lr0;
mod lr1;
mod lr1_clashes;
mod lr_conflicts;
mod lr_table;
mod parser_grammar;
mod resolved;
mod sets;
mod table;
#[cfg(test)]
mod tests;
mod unresolved;

pub(crate) use class::Class;
pub(crate) use conflict::{Choice, Conflict, Conflicts};
pub(crate) use lalr::{Clash, Lalr};
pub(crate) use lr_conflicts::{LrClasses, LrRules};
pub(crate) use lr1_clashes::is_lr1;
pub(crate) use parser_grammar::ParserGrammar;
pub(crate) use resolved::{Resolved, Unresolved};
pub(crate) use sets::{LookaheadSet, Lookaheads};
pub(crate) use table::{Column, Entry, ItemRule, ParseTable, Row, StateItem, Subject};
pub(crate) use unresolved::{ConflictGroup, ParserConflicts};

use super::Model;
use super::plain::{Plain, Purpose};
use crate::support::{Budget, GaveUp};

impl Class {
    /// At most `limit` conflicts, and at most one of a kind for each two rules.
    pub(crate) fn conflicts(
        self,
        model: &Model,
        limit: usize,
        budget: &mut Budget,
    ) -> Result<Vec<Conflict>, GaveUp> {
        if self == Self::Ll1 {
            return ll::conflicts(&Plain::new(model, Purpose::Conflicts), limit, budget);
        }
        let rules = LrRules::new(model);
        Ok(LrClasses::new(&rules, budget)?.conflicts(self, limit, budget)?.first)
    }

    /// `model` must be without useless rules, EBNF and inner actions.
    pub(crate) fn table(self, model: &Model, budget: &mut Budget) -> Result<ParseTable, GaveUp> {
        match self {
            Self::Ll1 => ll_table::ll_table(model, budget),
            _ => lr_table::lr_table(model, self, budget),
        }
    }
}

/// The LALR(1) conflicts that precedence leaves.
pub(crate) fn unresolved(model: &Model, budget: &mut Budget) -> Result<Unresolved, GaveUp> {
    let grammar = &model.grammar;
    if grammar.precedence().is_empty() {
        let plain = LrRules::new(model).plain.model;
        return Resolved::without_precedence(&plain, grammar.end_marker(), budget)?.count(budget);
    }
    Resolved::new(&ParserGrammar::new(model, grammar.start()), budget)?.count(budget)
}
