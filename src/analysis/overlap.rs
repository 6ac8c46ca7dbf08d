//! Whether a word of a grammar shares a text with a word of a regular set. One saturation.

use super::Model;
use super::proof::{MAX_TERMINALS, shortest_within};
use crate::automata::{Automaton, Overlaps, TwoCuts};
use crate::grammar::Variable;
use crate::support::{Budget, GaveUp};

/// A text whose first cut is a shortest possible word of `start`, and whose second cut `others`
/// accepts. `None` means that there is none.
pub(crate) fn shared_text(
    model: &Model,
    start: Variable,
    overlaps: &Overlaps,
    others: &Automaton,
    budget: &mut Budget,
) -> Result<Option<TwoCuts>, GaveUp> {
    let rivals = overlaps.rivals_of(others, budget)?;
    let Some(found) = shortest_within(model, start, &rivals, budget)? else { return Ok(None) };
    if !found.word.is_whole() {
        return Err(GaveUp::Size { what: "terminals in a word", limit: MAX_TERMINALS });
    }
    overlaps.text_of(&found.word.terminals, others, budget)
}
