//! Variables without a name that have the same rules, as the two `"a"*` of a grammar do. Linear.
//!
//! A proof pairs variables by their shape, and could not choose among such twins.

use rustc_hash::FxHashMap;

use crate::grammar::{Grammar, Symbol, Variable};
use crate::support::{Components, IndexJagged, IndexVec};

/// For each variable, the first of its twins, or itself.
pub(super) fn first_twins(grammar: &Grammar) -> IndexVec<Variable, Variable> {
    let unnamed = grammar.rules().filter(|&rule| !grammar.is_named(grammar.head(rule)));
    let uses = unnamed
        .flat_map(|rule| grammar.variables_in(rule).map(move |used| (grammar.head(rule), used)));
    let components = Components::new(&IndexJagged::grouped(grammar.variables().len(), uses));
    let mut firsts: IndexVec<Variable, Variable> = grammar.variables().collect();
    let mut by_rules = FxHashMap::default();
    // Each comes after all that it uses, so those have their first twins already.
    for component in components.members.indices() {
        let [variable] = components.members[component] else { continue };
        if grammar.is_named(variable) {
            continue;
        }
        let part = |&symbol: &Symbol| match symbol {
            Symbol::Variable(used) if used == variable => None,
            Symbol::Variable(used) => Some(firsts[used].into()),
            Symbol::Terminal(_) => Some(symbol),
        };
        let rules = grammar.rules_of(variable).iter();
        let mut bodies =
            Vec::from_iter(rules.map(|&rule| Vec::from_iter(grammar.body(rule).iter().map(part))));
        bodies.sort_unstable();
        firsts[variable] = *by_rules.entry(bodies).or_insert(variable);
    }
    firsts
}
