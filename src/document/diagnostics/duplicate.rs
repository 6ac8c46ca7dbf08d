//! `duplicate-alternative`: the same alternative twice.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::context::Context;
use super::repeats::MANY;
use crate::grammar::{Grammar, Rule, Symbol, Variable};
use crate::syntax::print::{Printer, code};
use crate::syntax::{Code, Diagnostic, Mistake};

/// Equal EBNF has different helpers, so a body with helpers goes by its text.
#[derive(PartialEq, Eq, Hash)]
enum Body<'a> {
    Plain(&'a [Symbol]),
    Extended(String),
}

pub(super) fn check(context: &mut Context) {
    let snapshot = context.snapshot;
    let (grammar, outline) = (snapshot.grammar(), &snapshot.outline);
    // Where there were none, kept rules alone make none.
    let new_heads = outline.new_heads().filter(|_| !snapshot.had_copies).map(FxHashSet::from_iter);
    let is_new = |head| new_heads.as_ref().is_none_or(|new| new.contains(&grammar.owner(head)));
    let copies = copies(grammar, is_new);
    snapshot.has_copies.get_or_init(|| !copies.is_empty());
    let originals = FxHashSet::from_iter(copies.iter().map(|&(_, original)| original));
    let doubts = outline.problems.iter().filter(|doubt| {
        doubt.code == Code::UnclearNotation && doubt.is_loud() && !outline.silences(doubt)
    });
    let doubted = FxHashSet::from_iter(doubts.map(|doubt| doubt.span));
    for (copy, original) in copies {
        let (owner, first) = (grammar.owner(grammar.head(copy)), outline.rule_span(original));
        let message = format!("{} is written twice", code(&snapshot.printer().rule(copy)));
        let mistake =
            if originals.len() < MANY { Mistake::CopyOf(original) } else { Mistake::Copies };
        let problem = Diagnostic::new(Code::DuplicateAlternative, outline.rule_span(copy), message)
            .about(owner)
            .with_mistake(mistake)
            .with_help("remove one of them")
            .with_related(first, "first written here");
        context.found.push(if context.unfinished.contains_key(&owner) {
            // The two may differ in what could not be read.
            context.blame(problem, owner)
        } else if doubted.contains(&first) {
            problem.caused_by(first, "this may be meant otherwise")
        } else {
            problem
        });
    }
}

/// Each rule that was written before, with that earlier rule, for the heads that `is_wanted` admits.
fn copies(grammar: &Grammar, is_wanted: impl Fn(Variable) -> bool) -> Vec<(Rule, Rule)> {
    let has_helpers = grammar.variables().any(|variable| !grammar.is_named(variable));
    let (mut copies, mut hashes) = (Vec::new(), Vec::new());
    let mut seen: FxHashMap<Body, Rule> = FxHashMap::default();
    for head in grammar.variables().filter(|&head| {
        grammar.derived(head).is_none() && grammar.rules_of(head).len() > 1 && is_wanted(head)
    }) {
        if !has_helpers && are_surely_distinct(grammar, head, &mut hashes) {
            continue;
        }
        seen.clear();
        // Clearing costs the capacity, which one huge variable must not set for all the others.
        seen.shrink_to(256);
        for &rule in grammar.rules_of(head) {
            let is_helper = |variable| !grammar.is_named(variable);
            let body = if has_helpers && grammar.variables_in(rule).any(is_helper) {
                Body::Extended(Printer::quoted(grammar).form(grammar.body(rule)))
            } else {
                Body::Plain(grammar.body(rule))
            };
            match seen.entry(body) {
                Entry::Vacant(entry) => _ = entry.insert(rule),
                Entry::Occupied(original) => copies.push((rule, *original.get())),
            }
        }
    }
    copies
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
