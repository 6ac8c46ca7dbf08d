//! The outcomes of a snapshot's checks, each worked out once.

use super::Snapshot;
use super::checks::evaluate;
use super::outcome::Outcome;
use crate::support::{Budget, Cancel};
use crate::syntax::{Check, Claim, Property};

/// The outcome of the check with this index, worked out on first use. `None` if cancelled.
pub(crate) fn outcome<'a>(
    snapshot: &'a Snapshot,
    index: usize,
    cancel: &Cancel,
) -> Option<&'a Outcome> {
    let cell = &snapshot.outcomes[index];
    if let Some(known) = cell.get() {
        return Some(known);
    }
    if cancel.is_cancelled() {
        return None;
    }
    let outcome = evaluate(
        snapshot,
        &snapshot.outline.checks[index],
        &mut Budget::new(Budget::DIRECTIVE).cancelled_by(cancel),
    );
    (!cancel.is_cancelled()).then(|| cell.get_or_init(|| outcome))
}

/// The outcomes that are known so far.
pub(crate) fn known(snapshot: &Snapshot) -> impl Iterator<Item = (&Check, &Outcome)> {
    snapshot
        .outline
        .checks
        .iter()
        .zip(&snapshot.outcomes)
        .filter_map(|(check, cell)| Some((check, cell.get()?)))
}

pub(crate) fn is_known(snapshot: &Snapshot, index: usize) -> bool {
    snapshot.outcomes[index].get().is_some()
}

pub(crate) fn are_all_known(snapshot: &Snapshot) -> bool {
    snapshot.outcomes.iter().all(|cell| cell.get().is_some())
}

/// Runs the checks that take a moment together, so that their squiggles do not blink on each edit.
pub(crate) fn settle_quick(snapshot: &Snapshot) {
    const MAX_GRAMMAR: usize = 10_000;
    let mut budget = Budget::new(200_000);
    for (check, cell) in snapshot.outline.checks.iter().zip(&snapshot.outcomes) {
        let is_search = matches!(
            check.claim,
            Claim::Property(Property::Ll1 | Property::Lalr1 | Property::Unambiguous)
        );
        if cell.get().is_some() || is_search || snapshot.grammar().size() > MAX_GRAMMAR {
            continue;
        }
        let outcome = evaluate(snapshot, check, &mut budget);
        if budget.has_run_out() {
            return;
        }
        cell.get_or_init(|| outcome);
    }
}
