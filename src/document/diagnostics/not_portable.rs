//! `not-portable`: the left recursion of a GBNF file. Its reader finds the other cases.

use rustc_hash::FxHashSet;

use super::context::Context;
use crate::analysis::left_recursion::{LeftRecursion, repetitions};
use crate::grammar::{Derived, Grammar, Variable};
use crate::syntax::print::code;
use crate::syntax::{Code, Diagnostic, Notation, Severity};

pub(super) fn check(context: &mut Context) {
    const MAX_SHOWN: usize = 40;
    let snapshot = context.snapshot;
    if snapshot.outline.notation() != Notation::Gbnf {
        return;
    }
    let (grammar, recursion) = (snapshot.grammar(), LeftRecursion::new(&snapshot.model));
    let mut found = Vec::new();
    for &variable in &recursion.firsts {
        let cycle = recursion.cycle(variable);
        let heads =
            cycle.iter().map(|&rule| grammar.head(rule)).filter(|&head| grammar.is_named(head));
        let names =
            Vec::from_iter(heads.take(MAX_SHOWN).chain([variable]).map(|head| grammar.name(head)));
        let message = format!(
            "llama.cpp refuses left recursion: {} can begin with itself, by {}",
            snapshot.name(variable),
            code(&names.join(" → "))
        );
        let problem = context
            .at_head(Code::NotPortable, variable, message)
            .with_help("write `a ::= b c*` for `a ::= a c | b`");
        let begins = cycle.first().map(|&rule| snapshot.outline.rule_span(rule));
        found.push(begins.into_iter().fold(problem, |problem, span| {
            problem.with_related(span, "the recursion begins here")
        }));
    }
    for (helper, _) in
        repetitions(&snapshot.model).filter(|&(_, operand)| is_plainly_optional(grammar, operand))
    {
        let span = snapshot.outline.rule_span(grammar.rules_of(helper)[0]);
        let message = "llama.cpp refuses to repeat what has an empty alternative, which to it is left recursion";
        found.push(
            Diagnostic::new(Code::NotPortable, span, message)
                .with_help("repeat only what cannot be empty"),
        );
    }
    found.retain(|problem| !snapshot.outline.silences(problem));
    // One mend serves both.
    let places = FxHashSet::from_iter(found.iter().map(|problem| problem.span));
    for cycle in context
        .found
        .iter_mut()
        .filter(|other| other.code == Code::CyclicVariable && places.contains(&other.span))
    {
        cycle.severity = Severity::Hint;
    }
    let found = Vec::from_iter(found.into_iter().map(|problem| context.unless_unfinished(problem)));
    context.found.extend(found);
}

/// llama.cpp looks no deeper than this for the empty word.
fn is_plainly_optional(grammar: &Grammar, variable: Variable) -> bool {
    matches!(grammar.derived(variable), Some(Derived::Count { least: 0, .. }))
        || grammar.rules_of(variable).iter().any(|&rule| grammar.body(rule).is_empty())
}
