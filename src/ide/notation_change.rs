//! Notices an edit that changes how the rest of the file is read.

use super::Snapshot;
use crate::syntax::{Code, Edit, Mention, Notation, Span};

/// The notation that `before` had, if the edit ended it and gave other lines a new meaning.
/// Where a diagnostic already says so, there is nothing to add.
pub(crate) fn lost_notation(before: &Snapshot, after: &Snapshot) -> Option<Notation> {
    let (old, new) = (&before.outline, &after.outline);
    let is_inferred = before.source.pinned().is_none() && after.source.pinned().is_none();
    let is_told = new.problems.iter().any(|problem| problem.code == Code::UnclearNotation);
    if old.notation == new.notation || !is_inferred || is_told || old.is_blank || new.is_blank {
        return None;
    }
    let (changed, new_end) = Edit::difference(before.text(), after.text());
    let (old_lines, new_lines) = (
        changed.lines(before.text()),
        Span::new(changed.start as usize, new_end).lines(after.text()),
    );
    fn elsewhere(snapshot: &Snapshot, lines: Span) -> impl Iterator<Item = (&str, bool)> {
        let mentions =
            snapshot.outline.mentions.iter().filter(move |mention| !lines.contains(mention.span));
        mentions.map(|&Mention { span, symbol, .. }| {
            (span.of(snapshot.text()), symbol.variable().is_some())
        })
    }
    (!elsewhere(before, old_lines).eq(elsewhere(after, new_lines))).then_some(old.notation)
}
