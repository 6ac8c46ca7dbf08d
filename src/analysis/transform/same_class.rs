//! Plain BNF that is LL(1), and LALR(1), exactly if the EBNF is.
//!
//! No one way to spell lists out is both familiar and true to the classes. So the familiar ways are
//! tried first, and the last resort is the very shape on which the classes are decided.

use super::draft::{Body, Draft};
use super::ebnf::{self, Lists};
use crate::analysis::Model;
use crate::analysis::classes::Class;
use crate::grammar::{Construct, Grammar, Symbol, Variable};
use crate::support::{Budget, GaveUp};

/// For all the trials together. Past it, the result is still right, only less familiar.
const TRIAL_STEPS: u64 = Budget::DIRECTIVE / 2;

pub(super) fn expand(grammar: &Grammar, kept: &[Variable]) -> Grammar {
    if !grammar.variables().any(|variable| grammar.is_helper(variable)) {
        return ebnf::expand(grammar, kept, Lists::LeftRecursive).finish();
    }
    match familiar(grammar, kept, &mut Budget::new(TRIAL_STEPS)) {
        Ok(Some(result)) => result,
        Ok(None) | Err(_) => with_continuations(grammar, kept),
    }
}

/// As [`expand`], and true to `class` as well.
pub(super) fn expand_for(grammar: &Grammar, class: Class) -> Grammar {
    let expanded = expand(grammar, &[]);
    let mut budget = Budget::new(TRIAL_STEPS);
    let mut is_in = |grammar: &Grammar| {
        let conflicts = class.conflicts(&Model::new(grammar.clone()), 1, &mut budget);
        conflicts.map(|found| found.is_empty())
    };
    let is_true = matches!(class, Class::Ll1 | Class::Lalr1)
        || is_in(grammar).is_ok_and(|wanted| is_in(&expanded) == Ok(wanted));
    if is_true { expanded } else { with_continuations(grammar, &[]) }
}

fn familiar(
    grammar: &Grammar,
    kept: &[Variable],
    budget: &mut Budget,
) -> Result<Option<Grammar>, GaveUp> {
    let wanted = classes(&Model::new(grammar.clone()), budget)?;
    for lists in [Lists::LeftRecursive, Lists::Predictive] {
        let candidate = Model::new(ebnf::expand(grammar, kept, lists).finish());
        if classes(&candidate, budget)? == wanted {
            return Ok(Some(candidate.grammar));
        }
    }
    Ok(None)
}

fn classes(model: &Model, budget: &mut Budget) -> Result<[bool; 2], GaveUp> {
    let mut is_in = |class: Class| class.conflicts(model, 1, budget).map(|found| found.is_empty());
    Ok([is_in(Class::Ll1)?, is_in(Class::Lalr1)?])
}

/// Each construct takes the rest of its alternative with it, as in `analysis::plain`. Unlike there,
/// nothing useless is left out, and the new variables have names. Linear.
pub(super) fn with_continuations(grammar: &Grammar, kept: &[Variable]) -> Grammar {
    let mut writer = Writer { grammar, draft: Draft::new(grammar, kept), waiting: Vec::new() };
    for rule in grammar.rules().filter(|&rule| !grammar.is_helper(grammar.head(rule))) {
        writer.add(grammar.head(rule), grammar.body(rule), None);
        while let Some((helper, head, rest)) = writer.waiting.pop() {
            writer.define(helper, head, rest);
        }
    }
    writer.draft.finish()
}

struct Writer<'a> {
    grammar: &'a Grammar,
    draft: Draft<'a>,
    /// A helper, the variable that stands for it, and the symbol that this variable ends with.
    waiting: Vec<(Variable, Variable, Option<Symbol>)>,
}

impl Writer<'_> {
    /// Adds `head → symbols rest`, cut at each helper.
    fn add(&mut self, head: Variable, symbols: &[Symbol], rest: Option<Symbol>) {
        let mut backwards = Body::from_iter(rest);
        for &symbol in symbols.iter().rev() {
            let construct = symbol.variable().and_then(|variable| self.grammar.construct(variable));
            let Some((helper, construct)) = symbol.variable().zip(construct) else {
                backwards.push(symbol);
                continue;
            };
            let named = self.draft.new_part(helper, ebnf::role(construct));
            let after = if backwards.len() > 1 {
                let tail = self.draft.new_part(helper, "rest");
                self.draft.push(tail, backwards.drain(..).rev().collect());
                Some(tail.into())
            } else {
                backwards.pop()
            };
            self.waiting.push((helper, named, after));
            backwards.push(named.into());
        }
        backwards.reverse();
        self.draft.push(head, backwards);
    }

    fn define(&mut self, helper: Variable, head: Variable, rest: Option<Symbol>) {
        let grammar = self.grammar;
        match (grammar.construct(helper), ebnf::operand(grammar, helper)) {
            (Some(Construct::Star), Some(item)) => {
                self.add(head, item, Some(head.into()));
                self.add(head, &[], rest);
            }
            (Some(Construct::Plus), Some(item)) => {
                let more = self.draft.new_part(helper, "tail");
                self.add(head, item, Some(more.into()));
                self.add(more, &[], Some(head.into()));
                self.add(more, &[], rest);
            }
            _ => {
                for &rule in grammar.rules_of(helper) {
                    self.add(head, grammar.body(rule), rest);
                }
            }
        }
    }
}
