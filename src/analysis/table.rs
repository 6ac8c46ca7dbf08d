//! The CYK table, read off the saturated automaton of a sample. The grammar needs no normal form.

use std::collections::BTreeMap;

use super::Model;
use crate::automata::{Lattice, State};
use crate::engine::{Saturation, Scope};
use crate::grammar::{Symbol, Variable};
use crate::support::{Budget, GaveUp};

/// For each pair of states `q < q'`, the variables that derive what lies between them.
/// Empty cells are left out.
pub(crate) type Table = BTreeMap<(State, State), Vec<Variable>>;

pub(crate) fn cyk_table(
    model: &Model,
    lattice: &Lattice,
    budget: &mut Budget,
) -> Result<Table, GaveUp> {
    let saturation = Saturation::new(model.binary(), &lattice.to_automaton(), Scope::ALL, budget)?;
    let mut table = Table::new();
    for (_, label, transition) in saturation.labelled() {
        if let Symbol::Variable(variable) = label
            && transition.from < transition.to
            && model.grammar.is_named(variable)
        {
            table.entry((transition.from, transition.to)).or_default().push(variable);
        }
    }
    for cell in table.values_mut() {
        cell.sort_by_key(|&variable| model.grammar.name(variable));
    }
    Ok(table)
}
