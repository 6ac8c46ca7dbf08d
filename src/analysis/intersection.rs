//! A grammar for the words of a grammar that an automaton accepts.
//!
//! This is the construction of Bar-Hillel, Perles and Shamir, with a variable `(p, A, q)` only for
//! the transitions that saturation adds. Long bodies are read a symbol at a time.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Model;
use crate::automata::{Automaton, State};
use crate::engine::{Saturation, Scope};
use crate::grammar::{Builder, Construct, Symbol, Variable};
use crate::support::{Budget, GaveUp};

const MAX_SIZE: usize = 2_000_000;
/// The steps that one new rule costs, with its share of the new model.
const STEPS_A_RULE: usize = 40;

/// The terminals keep their numbers.
pub(super) fn intersection(
    model: &Model,
    automaton: &Automaton,
    budget: &mut Budget,
) -> Result<Model, GaveUp> {
    let grammar = &model.grammar;
    let mut builder = Builder::with_terminals_of(grammar);
    let root = builder.variable(grammar.name(grammar.start()));
    let fresh = |builder: &mut Builder| builder.helper(Construct::Group, root);

    // By state and symbol of the old grammar: where it leads, and the new symbol for that way.
    let mut leaving: FxHashMap<(State, Symbol), Vec<(State, Symbol)>> = FxHashMap::default();
    let mut triples: FxHashMap<(State, Variable, State), Variable> = FxHashMap::default();
    let saturation = Saturation::new(model.binary(), automaton, Scope::ALL, budget)?;
    for (_, label, transition) in saturation.labelled() {
        budget.spend(STEPS_A_RULE / 4)?;
        let (from, to) = (transition.from, transition.to);
        let symbol = match label {
            Symbol::Terminal(_) => label,
            Symbol::Variable(variable) => {
                (*triples.entry((from, variable, to)).or_insert(fresh(&mut builder))).into()
            }
        };
        leaving.entry((from, label)).or_default().push((to, symbol));
        GaveUp::unless_within(triples.len(), MAX_SIZE, "variables")?;
    }
    for state in automaton.finals() {
        if let Some(&whole) = triples.get(&(0, grammar.start(), state)) {
            builder.rule(root, [whole.into()]);
        }
    }

    // Only the triples that the start can use get rules, and most triples are not among them.
    let mut work = vec![(0, grammar.start())];
    let mut seen = FxHashSet::from_iter(work.clone());
    while let Some((from, head)) = work.pop() {
        for &rule in grammar.rules_of(head) {
            // For each state that the body has led to so far, what derives the words on the way.
            let mut prefixes: Vec<(State, Option<Variable>)> = vec![(from, None)];
            for &symbol in grammar.body(rule) {
                let mut longer = FxHashMap::default();
                for (state, prefix) in prefixes {
                    budget.spend(4)?;
                    let Some(steps) = leaving.get(&(state, symbol)) else { continue };
                    budget.spend(STEPS_A_RULE * steps.len())?;
                    let wanted = symbol.variable().map(|variable| (state, variable));
                    work.extend(wanted.filter(|&wanted| seen.insert(wanted)));
                    for &(to, last) in steps {
                        let both = *longer.entry(to).or_insert_with(|| fresh(&mut builder));
                        builder.rule(both, prefix.map(Symbol::from).into_iter().chain([last]));
                    }
                    GaveUp::unless_within(builder.size(), MAX_SIZE, "symbols in a grammar")?;
                }
                prefixes = longer.into_iter().map(|(to, both)| (to, Some(both))).collect();
            }
            for (to, whole) in prefixes {
                builder.rule(triples[&(from, head, to)], whole.map(Symbol::from));
            }
        }
    }
    Ok(Model::new(builder.finish(root, &[])))
}
