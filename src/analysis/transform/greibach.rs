//! Greibach normal form: `A → a B C …`.
//!
//! The textbook way removes left recursion and then expands leading variables. Its results are easy
//! to follow, but can be exponential. The left-corner transform of the whole grammar (Rosenkrantz's
//! construction) is polynomial. Unless the first result is small, the smaller of the two is taken.

use super::draft::Draft;
use super::empty_rules::{self, NewStart};
use super::left_corner::{self, Reach};
use super::{chomsky, unit_rules};
use crate::grammar::Symbol;
use crate::support::{Budget, GaveUp};

/// A result up to this size is not worth a second attempt.
const SMALL: usize = 200;

pub(super) fn normalise(draft: &mut Draft, budget: &mut Budget) -> Result<(), GaveUp> {
    let nullable = empty_rules::remove(draft, budget)?;
    unit_rules::merge_cycles(draft);
    *draft = match lead_with_terminals(draft, Reach::Recursion, budget) {
        Ok(textbook) if textbook.size() <= SMALL => textbook,
        Ok(textbook) => match lead_with_terminals(draft, Reach::Everything, budget) {
            Ok(other) if other.size() < textbook.size() => other,
            Ok(_) | Err(GaveUp::Size { .. }) => textbook,
            Err(cause) => return Err(cause),
        },
        Err(GaveUp::Size { .. }) => lead_with_terminals(draft, Reach::Everything, budget)?,
        Err(cause) => return Err(cause),
    };
    chomsky::wrap_terminals(draft, 1);
    if nullable.contains(&draft.start) {
        empty_rules::restore_to_start(draft, NewStart::ByCopy);
    }
    Ok(())
}

/// `draft` has neither ε-rules nor cycles.
pub(super) fn lead_with_terminals<'a>(
    draft: &Draft<'a>,
    reach: Reach,
    budget: &mut Budget,
) -> Result<Draft<'a>, GaveUp> {
    let mut draft = draft.clone();
    left_corner::rewrite(&mut draft, reach, budget)?;
    empty_rules::remove(&mut draft, budget)?;
    // Nothing is left-recursive now, so each variable comes after those that it can begin with.
    for &head in draft.components(left_corner::first_symbol).members.items() {
        for body in draft.take(head) {
            let [Symbol::Variable(first), ref rest @ ..] = body[..] else {
                draft.push(head, body);
                continue;
            };
            for index in 0..draft.bodies(first).len() {
                let expanded = [&draft.bodies(first)[index], rest].concat();
                draft.add(head, expanded, budget)?;
            }
        }
        draft.deduplicate(head);
    }
    draft.trim();
    Ok(draft)
}
