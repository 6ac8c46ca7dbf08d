//! The trees that precedence permits: those that a GLR parser builds with the resolved LALR(1) table.

#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::Model;
use super::classes::{ParserGrammar, Resolved};
use crate::automata::Lattice;
use crate::engine::{Forest, Keep, Restriction};
use crate::grammar::Variable;
use crate::support::{Budget, GaveUp};

/// What the table may take. No question is charged for it, so that no answer depends on which came first.
pub(crate) const TABLE_STEPS: u64 = Budget::COMMAND / 2;

/// The permitted trees of `start` for `lattice`. `None` if it has none. Any tree of a sentential form
/// is permitted, since the parser has no lookahead there.
pub(crate) fn forest(
    model: &Model,
    start: Variable,
    lattice: &Lattice,
    keep: Keep,
    budget: &mut Budget,
) -> Result<Option<Forest>, GaveUp> {
    match restriction_of(model, start, lattice, budget)? {
        Some(table) => table.parse(start, lattice, keep, budget),
        None => Ok(model.parse(start, lattice, keep, budget)?.ok()),
    }
}

/// The table that chooses among the trees for `lattice`, if one does.
pub(crate) fn restriction_of(
    model: &Model,
    start: Variable,
    lattice: &Lattice,
    budget: &Budget,
) -> Result<Restriction, GaveUp> {
    let is_form = || lattice.hops.items().iter().any(|hop| hop.symbol.variable().is_some());
    if model.grammar.precedence().is_empty() || is_form() {
        return Ok(None);
    }
    if let Some(known) = model.tables.get(start) {
        return known;
    }
    let made = make(model, start, &mut budget.beside(TABLE_STEPS));
    if !matches!(made, Err(GaveUp::Cancelled | GaveUp::Timeout)) {
        model.tables.set(start, made.clone());
    }
    made
}

/// Whether trees of `start` can be asked for without a wait. Making the table is charged to `budget`.
pub(crate) fn prepare(model: &Model, start: Variable, budget: &mut Budget) -> bool {
    if model.grammar.precedence().is_empty() || model.tables.get(start).is_some() {
        return true;
    }
    make(model, start, budget).map(|table| model.tables.set(start, Ok(table))).is_ok()
}

fn make(model: &Model, start: Variable, budget: &mut Budget) -> Result<Restriction, GaveUp> {
    budget.spend(20 * model.grammar.size())?;
    let rules = ParserGrammar::new(model, start);
    let resolved = Resolved::new(&rules, budget)?;
    Ok(resolved.is_restricted.then(|| Arc::new(resolved.table(&rules))))
}
