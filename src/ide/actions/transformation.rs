//! A transformation as an edit. Directives and comments stay.

use rustc_hash::{FxHashMap, FxHashSet};

use super::checked::checked;
use super::meaning::Lens;
use super::writer::{Writer, bodies};
use crate::analysis::transform::{Form, right_recursive_bnf, transform};
use crate::document::Snapshot;
use crate::document::checks::{Status, evaluate};
use crate::document::transformed::asked_for;
use crate::grammar::{Grammar, Variable};
use crate::support::{Budget, Cancel};
use crate::syntax::{Check, Edit, Role, Span};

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
    // A rule that stays as it is written still needs what its exception is made from.
    let facts = &snapshot.model.facts;
    kept.extend(
        grammar
            .named_variables()
            .filter(|&variable| facts.is_needed(variable) && !facts.is_useful(variable)),
    );
    let result = transform(grammar, form, &kept, &mut budget)
        .map_err(|cause| format!("the result is too large: {cause}"))?;
    if result.rules_of(result.start()).is_empty() {
        return Err("the language is empty, so no rule would be left".to_owned());
    }
    let untouched = match form {
        Form::NoLeftRecursion | Form::LeftFactored => {
            only_expanded(grammar, &right_recursive_bnf(grammar, &kept), &result)
        }
        Form::Trim if grammar.has_derived() => {
            only_expanded(grammar, &grammar.with_derived_named(), &result)
        }
        _ => FxHashSet::default(),
    };
    let result = with_own_names(snapshot, result);
    let old = Lens::default().meaning(grammar);
    let attempt = |gap| {
        let mut writer = Writer::new(snapshot, &result, &untouched, gap);
        let edits = writer.edits();
        let mut expected = Lens::default().meaning(&result);
        for name in untouched.iter().copied().chain(writer.unwritten()) {
            expected.adopt(name, &old);
        }
        checked(snapshot, edits, |after| {
            let is_left_without_rule = |variable| {
                let old = grammar.find_variable(after.grammar().name(variable));
                old.is_none_or(|old| snapshot.is_defined(old))
            };
            let mut undefined =
                after.grammar().named_variables().filter(|&variable| !after.is_defined(variable));
            Lens::default().meaning(after.grammar()) == expected
                && !undefined
                    .any(|variable| is_in_a_body(after, variable) && is_left_without_rule(variable))
        })
    };
    // Even in `compact` notation a name such as `S_tail` is easier to read between blanks.
    let is_letter =
        |variable| result.name(variable).trim_end_matches('\'').chars().nth(1).is_none();
    let is_tight = snapshot.outline.notation().is_tight();
    let mut edits = match is_tight && result.named_variables().all(is_letter) {
        true => attempt("").or_else(|_| attempt(" "))?,
        false => attempt(snapshot.source.separator())?,
    };
    edits.extend(outdated_checks(snapshot, &edits, &mut budget));
    Ok(edits)
}

/// New names have `_` between their parts, and some formats have only `-`.
fn with_own_names(snapshot: &Snapshot, mut result: Grammar) -> Grammar {
    if snapshot.source.is_name("a_b") {
        return result;
    }
    let old: FxHashSet<&str> = snapshot
        .grammar()
        .named_variables()
        .map(|variable| snapshot.grammar().name(variable))
        .collect();
    let mut taken: FxHashSet<String> = old.iter().map(|name| name.to_ascii_lowercase()).collect();
    let new = Vec::from_iter(
        result.named_variables().filter(|&variable| !old.contains(result.name(variable))),
    );
    for variable in new {
        let mut name =
            result.name(variable).replace(|sign: char| !sign.is_ascii_alphanumeric(), "-");
        while !taken.insert(name.to_ascii_lowercase()) {
            name += "-2";
        }
        result.rename(variable.into(), &name);
    }
    result
}

/// A directive may name a variable that is gone, and then becomes a comment.
fn is_in_a_body(snapshot: &Snapshot, variable: Variable) -> bool {
    let mut mentions = snapshot.outline.mentions().iter();
    mentions
        .any(|mention| mention.symbol == variable.into() && matches!(mention.role, Role::Body(_)))
}

/// The variables of which `result` has merely spelt out the EBNF, as `expanded` has. They can stay as they are written.
fn only_expanded<'a>(
    grammar: &'a Grammar,
    expanded: &Grammar,
    result: &Grammar,
) -> FxHashSet<&'a str> {
    let by_name = |grammar: &Grammar| -> FxHashMap<String, Variable> {
        grammar.named_variables().map(|head| (grammar.name(head).to_owned(), head)).collect()
    };
    let (written, in_expanded, in_result) = (by_name(grammar), by_name(expanded), by_name(result));
    let is_only_expanded = |name: &&str| {
        let mut waiting = Vec::from_iter(in_expanded.get(*name).copied());
        let mut seen = FxHashSet::default();
        while let Some(head) = waiting.pop() {
            let counterpart = in_result.get(expanded.name(head));
            if counterpart.is_none_or(|&other| bodies(result, other) != bodies(expanded, head)) {
                return false;
            }
            let used = expanded.rules_of(head).iter().flat_map(|&rule| expanded.variables_in(rule));
            waiting.extend(
                used.filter(|&used| {
                    !written.contains_key(expanded.name(used)) && seen.insert(used)
                }),
            );
        }
        in_expanded.contains_key(*name)
    };
    let helpers = grammar.variables().filter(|&variable| !grammar.is_named(variable));
    let owners: FxHashSet<&str> = helpers.map(|helper| grammar.name(helper)).collect();
    owners.into_iter().filter(is_only_expanded).collect()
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
    outdated.map(|check| Edit::new(Span::at(check.keyword.start), "# ")).collect()
}
