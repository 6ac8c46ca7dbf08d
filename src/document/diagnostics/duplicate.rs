//! `duplicate-alternative`: the same alternative twice.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::Context;
use crate::grammar::{Grammar, Rule, Symbol, Variable};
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
    let mut hashes = Vec::new();
    let mut seen: FxHashMap<Body, Rule> = FxHashMap::default();
    for head in grammar.variables().filter(|&head| grammar.rules_of(head).len() > 1) {
        if !has_helpers && are_surely_distinct(grammar, head, &mut hashes) {
            continue;
        }
        seen.clear();
        seen.shrink_to(256);
        for &rule in grammar.rules_of(head) {
            let body =
                match has_helpers && grammar.variables_in(rule).any(|it| grammar.is_helper(it)) {
                    true => Body::Extended(Printer::quoted(grammar).form(grammar.body(rule))),
                    false => Body::Plain(grammar.body(rule)),
                };
            match seen.entry(body) {
                Entry::Vacant(entry) => _ = entry.insert(rule),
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

/// Nearly every variable passes this, which is cheaper than the table.
fn are_surely_distinct(grammar: &Grammar, head: Variable, hashes: &mut Vec<u32>) -> bool {
    let mix = |hash: u32, symbol: &Symbol| {
        let number = match symbol {
            Symbol::Variable(variable) => 2 * variable.index() + 1,
            Symbol::Terminal(terminal) => 2 * terminal.index() + 2,
        };
        hash.wrapping_mul(0x9E37_79B1).wrapping_add(number as u32)
    };
    hashes.clear();
    hashes
        .extend(grammar.rules_of(head).iter().map(|&rule| grammar.body(rule).iter().fold(0, mix)));
    hashes.sort_unstable();
    hashes.is_sorted_by(|a, b| a < b)
}
