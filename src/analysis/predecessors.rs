//! The saturated automaton in the author's own symbols, with the reason for each transition.

use super::Model;
use crate::automata::{Automaton, State};
use crate::engine::{Saturation, Scope, TransitionId};
use crate::grammar::{Rule, Symbol};
use crate::support::{Budget, GaveUp};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Arrow {
    pub(crate) from: State,
    pub(crate) symbol: Symbol,
    pub(crate) to: State,
}

pub(crate) struct Entry {
    pub(crate) arrow: Arrow,
    /// The rule that added it; `None` if the automaton had it.
    pub(crate) rule: Option<Rule>,
    /// The earlier transitions that read the rule's body.
    pub(crate) path: Vec<Arrow>,
}

/// The given transitions, then the added ones, each after those that it rests on.
pub(crate) fn predecessors(
    model: &Model,
    automaton: &Automaton,
    with_paths: bool,
    budget: &mut Budget,
) -> Result<Vec<Entry>, GaveUp> {
    // Without weights, a given transition is never replaced by a lighter added one.
    let mut automaton = automaton.clone();
    automaton.edges.iter_mut().for_each(|edge| edge.weight = 0);
    let saturation = Saturation::new(model.binary(), &automaton, Scope::ALL, budget)?;
    let arrow = |id: TransitionId| {
        let symbol = saturation.label(id)?;
        if symbol.variable().is_some_and(|variable| !model.grammar.is_named(variable)) {
            return None;
        }
        Some(Arrow {
            from: saturation.transition(id).from,
            symbol,
            to: saturation.transition(id).to,
        })
    };
    let mut entries = Vec::new();
    for (id, _, transition) in saturation.labelled() {
        let Some(shown) = arrow(id) else { continue };
        let mut path = Vec::new();
        let mut work = if with_paths { saturation.path(id) } else { Vec::new() };
        while let Some(part) = work.pop() {
            budget.spend(10)?;
            // A helper is not shown, so the path that it read stands in its place.
            match arrow(part) {
                Some(hop) => path.push(hop),
                None => work.extend(saturation.path(part)),
            }
        }
        path.reverse();
        entries.push(Entry { arrow: shown, rule: transition.rule(), path });
    }
    Ok(entries)
}
