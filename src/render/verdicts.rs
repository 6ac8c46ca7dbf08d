//! Proofs and searches as text.

use super::tree_text;
use crate::document::Snapshot;
use crate::document::ambiguity::{self, Finding};
use crate::document::compare::{self, Comparison};
use crate::document::outcome::{Outcome, Status};

/// The most lines of a tree that is evidence.
const MAX_LINES: usize = 500;
/// The most lines of a proof.
const MAX_STEPS: usize = 60;

/// A claim about a pattern, with the tree of its counterexample.
pub(crate) fn proof(snapshot: &Snapshot, outcome: &Outcome) -> String {
    let lead = if outcome.status == Status::Failed { "refuted: " } else { "" };
    let mut parts = vec![format!("{lead}{}", outcome.message)];
    let trees = outcome.trees.iter();
    parts.extend(trees.map(|tree| tree_text::draw(snapshot.printer(), tree, MAX_LINES)));
    parts.join("\n")
}

pub(crate) fn comparison(answer: &Comparison) -> String {
    let verdict = match answer.verdict {
        compare::Conclusion::Different => "different",
        compare::Conclusion::Equal => "equal",
        compare::Conclusion::Subset => "subset",
        compare::Conclusion::Unknown => "unknown",
    };
    let mut lines = vec![format!("{verdict}: {}", answer.message)];
    lines.extend(answer.steps.iter().take(MAX_STEPS).cloned());
    if let Some(more) = answer.steps.len().checked_sub(MAX_STEPS).filter(|&more| more > 0) {
        lines.push(format!("… and {more} more; `--format json` has them all"));
    }
    lines.join("\n")
}

pub(crate) fn ambiguity(snapshot: &Snapshot, answer: &ambiguity::Answer) -> String {
    let verdict = match answer.finding.verdict {
        ambiguity::Conclusion::Ambiguous => "ambiguous",
        ambiguity::Conclusion::Unambiguous => "unambiguous",
        ambiguity::Conclusion::Unknown => "unknown",
    };
    let mut parts = vec![format!("{verdict}: {}", answer.finding.message)];
    if let Some([one, other]) = &answer.trees {
        parts.push(tree_text::draw(snapshot.printer(), &one.tree, MAX_LINES));
        parts.push(if one.tree == other.tree {
            let how = match answer.finding.text {
                Some(_) => "the text is cut",
                None => "the EBNF is matched",
            };
            format!("Both trees look like this. They differ in how {how}.")
        } else {
            tree_text::draw(snapshot.printer(), &other.tree, MAX_LINES)
        });
    }
    parts.join("\n\n")
}

/// For a notification in an editor, which has no room for trees.
pub(crate) fn ambiguity_sentence(Finding { verdict, message, .. }: &Finding) -> String {
    match verdict {
        ambiguity::Conclusion::Ambiguous => format!(
            "The grammar is ambiguous. {message}. Add `%assert unambiguous` to see the trees."
        ),
        ambiguity::Conclusion::Unambiguous => format!("The grammar is unambiguous: {message}."),
        ambiguity::Conclusion::Unknown => format!("Unknown: {message}."),
    }
}
