//! One quoted terminal in a file without quotes makes every other terminal an error.

use crate::document::Snapshot;
use crate::syntax::{Change, Code, Diagnostic, Severity};

/// Leaves the doubt about those quotes loud, and one error.
pub(super) fn quieten(snapshot: &Snapshot, found: &mut [Diagnostic]) {
    if snapshot.outline.notation().is_bare() {
        return;
    }
    // Only this doubt about a file with quotes offers to pin another notation.
    let is_stray = |doubt: &&Diagnostic| {
        doubt.code == Code::UnclearNotation
            && doubt.fixes.iter().any(|fix| matches!(fix.change, Change::Declare(_)))
    };
    let Some(cause) = found.iter().find(is_stray).map(|doubt| doubt.span) else { return };
    // `check` must not pass a file that cannot be read as it stands.
    let kept = found.iter().position(|problem| problem.severity == Severity::Error);
    for (index, other) in found.iter_mut().enumerate() {
        if other.is_loud() && other.span != cause && Some(index) != kept {
            other.drop_behind(cause, "these quotes changed the notation");
        }
    }
}
