//! A transformation as an edit. Directives and comments stay.

use rustc_hash::FxHashMap;

use super::checked::checked;
use super::meaning::Lens;
use super::writer::Writer;
use crate::analysis::transform::{Form, transform};
use crate::grammar::Variable;
use crate::ide::Snapshot;
use crate::ide::checks::{Status, evaluate};
use crate::support::{Budget, Cancel};
use crate::syntax::{Check, Edit, Notation, Span};

pub(crate) fn in_place(
    snapshot: &Snapshot,
    form: Form,
    cancel: &Cancel,
) -> Result<Vec<Edit>, String> {
    let mut budget = Budget::new(Budget::DIRECTIVE).cancelled_by(cancel);
    let (grammar, mut kept) = (snapshot.grammar(), asked_for(snapshot));
    // A rule that is not in use yet is the author's work too, and only `trim` is asked to drop it.
    if form != Form::Trim {
        kept.extend(grammar.named_variables().filter(|&it| !snapshot.model.facts.is_reachable(it)));
    }
    let result = transform(grammar, form, &kept, &mut budget)
        .map_err(|cause| format!("the result is too large: {cause}"))?;
    if result.rules_of(result.start()).is_empty() {
        return Err("the language is empty, so no rule would be left".to_owned());
    }
    let expected = Lens::default().meaning(&result);
    let attempt = |gap| {
        let edits = Writer::new(snapshot, &result, gap)
            .edits()
            .ok_or("the file has no rules to rewrite")?;
        checked(snapshot, edits, |after| Lens::default().meaning(after.grammar()) == expected)
    };
    // Even in `compact` notation a name such as `S_tail` is easier to read between blanks.
    let is_letter =
        |variable| result.name(variable).trim_end_matches('\'').chars().nth(1).is_none();
    let is_tight = snapshot.outline.notation == Notation::Compact;
    let mut edits = match is_tight && result.named_variables().all(is_letter) {
        true => attempt("").or_else(|_| attempt(" "))?,
        false => attempt(" ")?,
    };
    edits.extend(outdated_checks(snapshot, &edits, &mut budget));
    Ok(edits)
}

/// The variables that `%accept(A)` and the like name. They keep their names and their words.
pub(crate) fn asked_for(snapshot: &Snapshot) -> Vec<Variable> {
    let outline = &snapshot.outline;
    let leads = outline.checks.iter().map(|check| check.keyword.to(Span::at(check.argument.start)));
    let mentions = leads.flat_map(|lead| outline.mentions_in(lead));
    mentions.filter_map(|mention| mention.symbol.variable()).collect()
}

/// A check that names a variable may speak of the old rules. If it does, it becomes a comment.
fn outdated_checks(before: &Snapshot, edits: &[Edit], budget: &mut Budget) -> Vec<Edit> {
    let named = |snapshot: &Snapshot, check: &Check| {
        let mentions = snapshot.outline.mentions_in(check.span).iter();
        let variables = mentions.filter_map(|mention| mention.symbol.variable());
        variables.filter(|&variable| snapshot.is_defined(variable)).count()
    };
    let after = before.updated(Edit::apply(before.text(), edits));
    let by_text = after.outline.checks.iter().map(|check| (check.span.of(after.text()), check));
    let by_text: FxHashMap<&str, &Check> = by_text.collect();
    let mut is_outdated = |old: &Check| {
        let Some(new) = by_text.get(old.span.of(before.text())) else { return true };
        named(&after, new) != named(before, old)
            || (evaluate(before, old, budget).status == Status::Passed
                && evaluate(&after, new, budget).status == Status::Failed)
    };
    let checks = before.outline.checks.iter();
    let outdated = checks.filter(|check| named(before, check) > 0 && is_outdated(check));
    outdated.map(|check| Edit::new(Span::at(check.span.start), "# ")).collect()
}
