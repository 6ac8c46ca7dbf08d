//! How one variable leads to another: the evidence that it is reached, or that it is infinite.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::analysis::Language;
use crate::document::{Snapshot, summary};
use crate::grammar::{Grammar, Rule, Variable};
use crate::syntax::print::{code, list};

/// A longer way is told by its variables, and not by its rules.
const MAX_RULES: usize = 3;
const MAX_RULES_LENGTH: usize = 120;
const MAX_NAMES: usize = 8;

/// ``from `S` by `S → a A` ``. `None` for an entry point, and for a variable that is not reached.
pub(super) fn reached(snapshot: &Snapshot, variable: Variable) -> Option<String> {
    let grammar = snapshot.grammar();
    let from = |roots: &[Variable]| way(grammar, roots, variable, |_| true);
    let rules = from(&[grammar.start()]).or_else(|| from(grammar.entries()))?;
    let root = grammar.head(*rules.first()?);
    Some(format!("from {} {}", snapshot.name(root), told(snapshot, &rules)))
}

/// As [`summary::extent`]. If the recursion is another variable's, it says how that is reached.
pub(super) fn extent(snapshot: &Snapshot, variable: Variable) -> String {
    let extent = summary::extent(snapshot, variable);
    match way_to_recursion(snapshot, variable) {
        Some(how) => format!("{extent}, and {how}"),
        None => extent,
    }
}

fn way_to_recursion(snapshot: &Snapshot, variable: Variable) -> Option<String> {
    let (model, grammar) = (&snapshot.model, snapshot.grammar());
    if model.language_of(variable) != Language::Infinite {
        return None;
    }
    let recursive =
        grammar.owner(model.recursion().pump(grammar, &model.facts, variable, 0)?.variable);
    let rules = way(grammar, &[variable], recursive, |rule| model.facts.is_productive_rule(rule))?;
    let [from, to] = [variable, recursive].map(|each| snapshot.name(each));
    (!rules.is_empty()).then(|| format!("{from} leads to {to} {}", told(snapshot, &rules)))
}

fn told(snapshot: &Snapshot, rules: &[Rule]) -> String {
    let written =
        Vec::from_iter(rules.iter().take(MAX_RULES).map(|&rule| snapshot.printer().rule(rule)));
    let is_short = rules.len() <= MAX_RULES && written.concat().chars().count() <= MAX_RULES_LENGTH;
    if is_short || rules.len() == 1 {
        return format!("by {}", list(written.iter().map(|rule| code(rule)), MAX_RULES, "and"));
    }
    let between = rules[1..].iter().map(|&rule| snapshot.name(snapshot.grammar().head(rule)));
    format!("through {}", list(between, MAX_NAMES, "and"))
}

/// The written rules of a shortest way from a root to `goal`, among those that `follows` admits.
fn way(
    grammar: &Grammar,
    roots: &[Variable],
    goal: Variable,
    follows: impl Fn(Rule) -> bool,
) -> Option<Vec<Rule>> {
    let mut entered_by = FxHashMap::from_iter(roots.iter().map(|&root| (root, None::<Rule>)));
    let mut queue = VecDeque::from_iter(roots.iter().copied());
    while !entered_by.contains_key(&goal) {
        for &rule in grammar.rules_of(queue.pop_front()?).iter().filter(|&&rule| follows(rule)) {
            for next in grammar.variables_in(rule) {
                entered_by.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    Some(rule)
                });
            }
        }
    }
    let back = std::iter::successors(entered_by[&goal], |&rule| entered_by[&grammar.head(rule)]);
    let mut rules = Vec::from_iter(back.filter(|&rule| grammar.is_named(grammar.head(rule))));
    rules.reverse();
    Some(rules)
}
