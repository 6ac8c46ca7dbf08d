//! `duplicate-alternative`: the same alternative twice.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::Context;
use crate::grammar::{Rule, Symbol};
use crate::syntax::print::{Printer, code};
use crate::syntax::{Code, Diagnostic};

/// Equal EBNF has different helpers, so a body with helpers goes by its text.
#[derive(PartialEq, Eq, Hash)]
enum Body<'a> {
    Plain(&'a [Symbol]),
    Extended(String),
}

pub(crate) fn check(context: &mut Context) {
    let snapshot = context.snapshot;
    let grammar = snapshot.grammar();
    let has_helpers = grammar.variables().any(|variable| grammar.is_helper(variable));
    let mut seen: FxHashMap<Body, Rule> = FxHashMap::default();
    for head in grammar.variables().filter(|&head| grammar.rules_of(head).len() > 1) {
        seen.clear();
        seen.shrink_to(256);
        for &rule in grammar.rules_of(head) {
            let body =
                match has_helpers && grammar.variables_in(rule).any(|it| grammar.is_helper(it)) {
                    true => Body::Extended(Printer::quoted(grammar).form(grammar.body(rule))),
                    false => Body::Plain(grammar.body(rule)),
                };
            match seen.entry(body) {
                Entry::Vacant(entry) => drop(entry.insert(rule)),
                Entry::Occupied(first) => {
                    let message =
                        format!("{} is written twice", code(&snapshot.printer().rule(rule)));
                    let problem = Diagnostic::new(
                        Code::DuplicateAlternative,
                        snapshot.outline.rule_span(rule),
                        message,
                    );
                    let first = snapshot.outline.rule_span(*first.get());
                    context.found.push(
                        problem
                            .about(grammar.owner(head))
                            .with_related(first, "first written here"),
                    );
                }
            }
        }
    }
}
