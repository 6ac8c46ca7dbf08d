//! `cyclic-variable`: `A ⇒+ A`. Each cycle is reported at its first variable.
//!
//! A repetition of what can be empty is such a cycle too, of its helper.

use rustc_hash::FxHashMap;

use super::context::Context;
use crate::document::Snapshot;
use crate::grammar::{Construct, Variable};
use crate::syntax::print::code;
use crate::syntax::{Code, Diagnostic, Span};

pub(super) fn check(context: &mut Context) {
    let snapshot = context.snapshot;
    let (grammar, facts, cycles) =
        (snapshot.grammar(), &snapshot.model.facts, snapshot.model.cycles());
    let mut firsts = FxHashMap::default();
    for variable in context.defined() {
        let Some(group) = cycles.group(variable) else { continue };
        let (first, name) = (*firsts.entry(group).or_insert(variable), snapshot.name(variable));
        let problem = if first == variable {
            let cycle = cycles
                .shortest(grammar, facts, variable)
                .into_iter()
                .filter(|&step| grammar.shown_as(step).is_some());
            let names: Vec<&str> =
                cycle.chain([variable]).take(40).map(|step| grammar.name(step)).collect();
            let message = format!(
                "{name} derives itself, {}, so each of its words has infinitely many trees",
                code(&names.join(" ⇒+ "))
            );
            context.at_head(Code::CyclicVariable, variable, message)
        } else {
            let message = format!("{name} derives itself, by way of {}", snapshot.name(first));
            context
                .at_head(Code::CyclicVariable, variable, message)
                .caused_by(snapshot.home(first), "the cycle is reported here")
        };
        report(context, problem, variable);
    }
    for helper in grammar.variables() {
        let is_repetition =
            matches!(grammar.construct(helper), Some(Construct::Star | Construct::Plus));
        // A cycle through a named variable is reported there.
        if is_repetition && cycles.group(helper).is_some_and(|group| !firsts.contains_key(&group)) {
            let (span, owner) =
                (snapshot.outline.rule_span(grammar.rules_of(helper)[0]), grammar.owner(helper));
            let message = format!(
                "{} repeats what can be empty, so each of its words has infinitely many trees",
                code(&on_one_line(span.of(snapshot.text())))
            );
            let problem = Diagnostic::new(Code::CyclicVariable, span, message)
                .about(owner)
                .with_help(help_for_repetition(snapshot, span));
            report(context, problem, owner);
        }
    }
}

fn help_for_repetition(snapshot: &Snapshot, repetition: Span) -> String {
    let mentions = snapshot.outline.mentions_in(repetition).iter();
    let mut variables = mentions.filter_map(|mention| mention.symbol.variable());
    match variables.find(|&variable| snapshot.model.facts.is_nullable(variable)) {
        Some(empty) => {
            format!("repeat only what cannot be empty: {} is nullable", snapshot.name(empty))
        }
        None => "repeat only what cannot be empty".to_owned(),
    }
}

fn on_one_line(text: &str) -> String {
    Vec::from_iter(text.lines().map(str::trim)).join(" ")
}

fn report(context: &mut Context, problem: Diagnostic, variable: Variable) {
    context.found.push(match context.causes.blocked_by(variable) {
        Some(fault) => context.blame(problem, fault),
        // What cannot be read counts as empty, and that alone may close the cycle.
        None => context.unless_unfinished(problem),
    });
}
