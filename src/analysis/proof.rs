//! Proofs that every word, or no word, matches a pattern.
//!
//! A counterexample is a word of the grammar that an automaton accepts: the pattern's own for
//! "never", its complement for "always". One saturation finds a shortest, or shows there is none.

use super::{Model, Witness};
use crate::automata::{Automaton, Pattern, Quantifier};
use crate::engine::{Saturation, Scope};
use crate::grammar::{Tree, Variable};
use crate::support::{Budget, GaveUp};

#[derive(Clone, Debug)]
pub(crate) struct Counterexample {
    pub(crate) word: Witness,
    /// Absent when the word or its tree is too large to spell out.
    pub(crate) tree: Option<Tree>,
}

/// The most terminals of a counterexample that are spelt out.
pub(super) const MAX_TERMINALS: usize = 10_000;

/// The words for which a claim is false.
pub(crate) fn offending_words(
    model: &Model,
    quantifier: Quantifier,
    pattern: &Pattern,
    budget: &mut Budget,
) -> Result<Automaton, GaveUp> {
    let matching = pattern.to_automaton(&model.grammar, budget)?;
    match quantifier {
        // Saturation is cubic in the states, so dead ones go first.
        Quantifier::Never => Ok(matching.trimmed()),
        Quantifier::Always => matching.complement(&model.grammar, budget),
    }
}

/// A shortest word of `start` that `offending` accepts. `None` means that there is none.
pub(crate) fn shortest_within(
    model: &Model,
    start: Variable,
    offending: &Automaton,
    budget: &mut Budget,
) -> Result<Option<Counterexample>, GaveUp> {
    let saturation = Saturation::new(model.binary(), offending, Scope::until(start), budget)?;
    Ok(saturation.goal().map(|goal| {
        let terminals = saturation
            .leaves(goal, MAX_TERMINALS)
            .into_iter()
            .filter_map(|symbol| symbol.terminal());
        let word =
            Witness { terminals: terminals.collect(), length: saturation.transition(goal).weight };
        // No terminal weighs less than 1, so a word this light is spelt out whole.
        let is_whole = word.length <= MAX_TERMINALS as u64;
        let derivation = if is_whole { saturation.derivation(goal).ok() } else { None };
        Counterexample { word, tree: derivation.map(|steps| Tree::new(&model.grammar, &steps)) }
    }))
}
