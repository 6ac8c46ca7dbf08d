//! The outcomes of a snapshot's checks, each worked out once.

use super::checks::evaluate;
use super::outcome::Outcome;
use super::{Snapshot, conflicts};
use crate::analysis::permitted;
use crate::support::{Budget, Cancel};
use crate::syntax::{Check, Claim};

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

/// Whether no diagnostic is still to come.
pub(crate) fn are_all_known(snapshot: &Snapshot) -> bool {
    snapshot.outcomes.iter().all(|cell| cell.get().is_some()) && !conflicts::are_pending(snapshot)
}

/// Runs the checks that take a moment together, so that their squiggles do not blink on each edit.
pub(crate) fn settle_quick(snapshot: &Snapshot) {
    const MAX_GRAMMAR: usize = 10_000;
    if snapshot.grammar().size() > MAX_GRAMMAR {
        return;
    }
    let (mut budget, mut for_automata) = (Budget::new(200_000), Budget::new(500_000));
    conflicts::settle_within(snapshot, &mut for_automata);
    for (check, cell) in snapshot.outline.checks.iter().zip(&snapshot.outcomes) {
        let is_search = matches!(check.claim, Claim::Property(property) if property.is_costly());
        if cell.get().is_some() || is_search {
            continue;
        }
        let needs_trees = matches!(check.claim, Claim::Sample { .. });
        if needs_trees && !permitted::prepare(&snapshot.model, check.start, &mut for_automata) {
            continue;
        }
        let outcome = evaluate(snapshot, check, &mut budget);
        if budget.has_run_out() {
            return;
        }
        cell.get_or_init(|| outcome);
    }
}
