//! Formatting a part of a file.

use crate::document::Snapshot;
use crate::syntax::{Edit, Span};

/// What formatting the whole file would do to the rules and lines that `selection` touches.
pub(crate) fn within(snapshot: &Snapshot, selection: Span) -> Option<Vec<Edit>> {
    let (old, new) = (snapshot.text(), snapshot.source.formatted()?);
    // A selection of whole lines ends at the start of the next one.
    let selected = selection.of(old).trim_end_matches(['\n', '\r']);
    let mut wanted = Span { end: selection.start + selected.len() as u32, ..selection }.lines(old);
    // Indentation tells where a rule ends, so a rule is formatted whole.
    for rule in snapshot.outline.definitions.iter().map(|definition| definition.span) {
        if rule.touches(wanted) {
            wanted = Span { start: wanted.start.min(rule.start), end: wanted.end.max(rule.end) };
        }
    }
    // The formatter keeps the lines, so they can be compared one by one.
    let pairs = lines(old).zip(lines(&new)).map(|(line, tidy)| (line, tidy.of(&new)));
    let changed = pairs.filter(|&(line, tidy)| line.touches(wanted) && line.of(old) != tidy);
    let edits = Vec::from_iter(changed.map(|(line, tidy)| {
        let Edit { span, text } = Edit::between(line.of(old), tidy);
        Edit::new(span.shifted(line.start), text)
    }));
    // A rule that is no longer indented could take in its indented neighbour.
    let after = snapshot.updated(Edit::apply(old, &edits));
    let is_same = after.outline.fatal_problem().is_none() && after.grammar() == snapshot.grammar();
    is_same.then_some(edits)
}

/// Without their ends.
fn lines(text: &str) -> impl Iterator<Item = Span> {
    let next = |line: &Span| {
        let start = line.with_line_end(text).end;
        (start > line.end).then(|| Span::at(start).lines(text))
    };
    std::iter::successors(Some(Span::at(0).lines(text)), next)
}
