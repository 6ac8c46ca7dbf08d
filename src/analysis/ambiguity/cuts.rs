//! The search for a text with two cuts that are both words. It too may end without an answer.
//!
//! A *suspect* is a word that shares a text with a word of a regular superset of the language.
//! The suspects form a context-free language. Each in turn is checked exactly, so the search is a
//! proof if there are finitely many.

use crate::analysis::Model;
use crate::analysis::approximation::{Memory, superset};
use crate::analysis::generate::Words;
use crate::analysis::intersection::intersection;
use crate::analysis::overlap::shared_text;
use crate::automata::{Automaton, Overlaps, TwoCuts};
use crate::grammar::Symbol;
use crate::support::{Budget, GaveUp};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum CutVerdict {
    /// The first cut is a shortest word that shares a text with another.
    Ambiguous(TwoCuts),
    /// No text has two cuts that are both words.
    Unambiguous,
    Unknown {
        /// No text of a word up to this length has a second cut that is a word.
        checked_length: usize,
        /// Absent if every word up to the given length was tried.
        cause: Option<GaveUp>,
    },
}

/// Looks among the texts of the words of the start variable, up to `max_length` if there is one.
pub(crate) fn search_cuts(
    model: &Model,
    overlaps: &Overlaps,
    max_length: Option<usize>,
    budget: &mut Budget,
    progress: &mut dyn FnMut(usize),
) -> CutVerdict {
    let mut checked_length = 0;
    let mut clear_suspects = || {
        let suspects = suspects(model, overlaps, budget)?;
        let root = suspects.grammar.start();
        let mut words = Words::up_to(&suspects, root, max_length);
        while let Some(word) = words.next(budget)? {
            checked_length = word.len().saturating_sub(1);
            progress(checked_length);
            // Setting up a saturation takes time even if it then adds nothing.
            budget.spend(1000 + model.grammar.size())?;
            let word = Automaton::word(&Vec::from_iter(word.into_iter().map(Symbol::from)));
            if let Some(mut found) =
                shared_text(model, model.grammar.start(), overlaps, &word, budget)?
            {
                // The suspect is the second cut there, and the verdict has it first.
                found.cuts.reverse();
                return Ok(CutVerdict::Ambiguous(found));
            }
        }
        let longest = suspects.recursion().longest(root);
        Ok(match max_length {
            Some(bound) if longest.is_none_or(|longest| longest > bound as u64) => {
                CutVerdict::Unknown { checked_length: bound, cause: None }
            }
            _ => CutVerdict::Unambiguous,
        })
    };
    clear_suspects()
        .unwrap_or_else(|cause| CutVerdict::Unknown { checked_length, cause: Some(cause) })
}

/// By the closest superset that the budget affords.
fn suspects(model: &Model, overlaps: &Overlaps, budget: &mut Budget) -> Result<Model, GaveUp> {
    let with = |memory, budget: &mut Budget| {
        let rivals = overlaps.rivals_of(&superset(model, memory, budget)?, budget)?;
        intersection(model, &rivals, budget)
    };
    for memory in [Memory::Place, Memory::Terminal] {
        let steps = budget.left().min(Budget::DIRECTIVE) / 3;
        if let Ok(suspects) = budget.attempt(steps, |budget| with(memory, budget))? {
            return Ok(suspects);
        }
    }
    with(Memory::Nothing, budget)
}
