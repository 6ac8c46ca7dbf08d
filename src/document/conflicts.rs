//! The conflicts of a Bison file's parser, worked out once for all versions with the same rules.

use super::Snapshot;
use crate::analysis::classes::ParserConflicts;
use crate::analysis::permitted::TABLE_STEPS;
use crate::grammar::Variable;
use crate::support::{Budget, Cancel, GaveUp};
use crate::syntax::Code;

/// Whether the file has a parser to speak of. Bison makes none while a name lacks its rules.
fn are_wanted(snapshot: &Snapshot) -> bool {
    let outline = &snapshot.outline;
    let mut variables = snapshot.grammar().named_variables();
    outline.origin.expectations.is_some()
        && outline.fatal_problem().is_none()
        && !outline.is_allowed(Code::ParserConflict, None::<Variable>)
        && variables.all(|variable| snapshot.is_defined(variable))
}

pub(crate) fn are_pending(snapshot: &Snapshot) -> bool {
    snapshot.conflicts.get().is_none() && are_wanted(snapshot)
}

pub(super) fn known(snapshot: &Snapshot) -> Option<&Result<ParserConflicts, GaveUp>> {
    snapshot.conflicts.get().filter(|_| are_wanted(snapshot))
}

pub(crate) fn settle(snapshot: &Snapshot, cancel: &Cancel) {
    if are_pending(snapshot) {
        let found = find(snapshot, &mut Budget::new(TABLE_STEPS).cancelled_by(cancel));
        if !cancel.is_cancelled() {
            snapshot.conflicts.get_or_init(|| found);
        }
    }
}

/// As [`settle`], if `budget` is enough.
pub(super) fn settle_within(snapshot: &Snapshot, budget: &mut Budget) {
    if are_pending(snapshot)
        && let Ok(found) = find(snapshot, budget)
    {
        snapshot.conflicts.get_or_init(|| Ok(found));
    }
}

fn find(snapshot: &Snapshot, budget: &mut Budget) -> Result<ParserConflicts, GaveUp> {
    let grammar = snapshot.grammar();
    // Nobody can type Bison's `error`, so an input with it tells little.
    let mut tokens = grammar.terminals().filter(|&terminal| grammar.is_token(terminal));
    let error = tokens.find(|&token| grammar.name(token) == "error");
    ParserConflicts::new(&snapshot.model, error, budget)
}
