//! No edit is offered before its result has been read.
//!
//! Without quotes a symbol's meaning depends on the heads and on its neighbours, and even with them
//! one new head can change the notation, the scan mode or what counts as a token.

use super::placing::declare;
use crate::document::Snapshot;
use crate::syntax::{Edit, Role, Span};

const MISREAD: &str = "the result would be read differently";

/// `edits`, with any directives that it takes for their result to be right.
pub(crate) fn checked(
    before: &Snapshot,
    edits: Vec<Edit>,
    is_right: impl Fn(&Snapshot) -> bool,
) -> Result<Vec<Edit>, String> {
    let attempt = |edits| match with_same_notation(before, edits)? {
        (edits, after) if is_right(&after) => Ok(with_same_scan_mode(before, &after, edits)),
        _ => Err(MISREAD.to_owned()),
    };
    attempt(edits.clone()).or_else(|cause| match implicit_tokens(before) {
        Some(line) => attempt([vec![declare(before, &line)], edits].concat()),
        None => Err(cause),
    })
}

fn with_same_notation(
    before: &Snapshot,
    mut edits: Vec<Edit>,
) -> Result<(Vec<Edit>, Snapshot), String> {
    let notation = before.outline.notation();
    match reread(before, &edits) {
        Ok(after) if after.outline.notation() == notation => Ok((edits, after)),
        _ => {
            edits.insert(0, declare(before, &format!("%notation {}", notation.name())));
            let after = reread(before, &edits)?;
            Ok((edits, after))
        }
    }
}

/// The mode matters only to samples.
pub(super) fn with_same_scan_mode(
    before: &Snapshot,
    after: &Snapshot,
    mut edits: Vec<Edit>,
) -> Vec<Edit> {
    if after.scan_mode != before.scan_mode && !before.outline.checks.is_empty() {
        edits.insert(0, declare(before, &format!("%scan {}", before.scan_mode.name())));
    }
    edits
}

/// The line that declares the tokens which are not, if there are any.
fn implicit_tokens(snapshot: &Snapshot) -> Option<String> {
    let grammar = snapshot.grammar();
    let mut is_declared = vec![false; grammar.terminals().len()];
    let heads = snapshot.outline.mentions().iter().filter(|mention| mention.role == Role::Head);
    for token in heads.filter_map(|mention| mention.symbol.terminal()) {
        is_declared[token.index()] = true;
    }
    let implicit =
        grammar.terminals().filter(|&it| grammar.is_token(it) && !is_declared[it.index()]);
    let names = grammar.names(&Vec::from_iter(implicit));
    (!names.is_empty()).then(|| format!("%token {}", names.join(" ")))
}

/// The file after `edits`. They must not add a syntax error.
pub(super) fn reread(before: &Snapshot, edits: &[Edit]) -> Result<Snapshot, String> {
    let mut spans: Vec<Span> = edits.iter().map(|edit| edit.span).collect();
    spans.sort_unstable();
    if spans.windows(2).any(|pair| pair[0].end > pair[1].start) {
        return Err("the rules share their lines too closely for this".to_owned());
    }
    let after = before.updated(Edit::apply(before.text(), edits));
    let errors = |snapshot: &Snapshot| {
        snapshot.outline.problems.iter().filter(|problem| problem.code.is_fatal()).count()
    };
    match after.outline.fatal_problem().filter(|_| errors(&after) > errors(before)) {
        Some(problem) => Err(format!("the result could not be read: {}", problem.one_line())),
        None => Ok(after),
    }
}
