//! LL(1) conflicts: two rules of a variable that one lookahead predicts. `O(p·t)` for `t` terminals.

use rustc_hash::FxHashSet;

use super::sets::{self, Lookaheads};
use super::{Choice, Conflict, spell_input};
use crate::analysis::Model;
use crate::analysis::contexts::{Contexts, Sides};
use crate::analysis::plain::Plain;
use crate::grammar::{Rule, Symbol, Variable};
use crate::support::{Budget, GaveUp, ShortestPaths};

pub(super) fn conflicts(
    plain: &Plain,
    limit: usize,
    budget: &mut Budget,
) -> Result<Vec<Conflict>, GaveUp> {
    let model = &plain.model;
    let grammar = &model.grammar;
    if grammar.variables().all(|variable| grammar.rules_of(variable).len() < 2) {
        return Ok(Vec::new());
    }
    let lookaheads = Lookaheads::new(model, budget)?;
    let contexts = Contexts::new(model, Sides::Before, budget)?;
    let mut conflicts = Vec::new();
    for (rules, lookahead) in overlaps(model, &lookaheads, limit, budget)? {
        let head = grammar.head(rules[0]);
        let mut first = lookaheads.empty_set();
        let begins_both = rules.iter().all(|&rule| {
            lookaheads.first_of(grammar.body(rule).iter().copied(), &mut first);
            first.contains(lookahead)
        });
        let read = match begins_both {
            true => contexts.around(grammar, head).into_iter().next().unwrap_or_default(),
            false => before_follower(model, &lookaheads, &contexts, head, lookahead, budget)?,
        };
        budget.spend(read.len())?;
        conflicts.push(Conflict {
            choice: Choice::Predict,
            rules: rules.map(|rule| plain.origin(rule).rule),
            lookahead: sets::terminal_at(grammar, lookahead),
            input: spell_input(model, &read),
        });
    }
    Ok(conflicts)
}

/// Pairs each rule with the first one that the same lookahead predicts.
fn overlaps(
    Model { grammar, .. }: &Model,
    lookaheads: &Lookaheads,
    limit: usize,
    budget: &mut Budget,
) -> Result<Vec<([Rule; 2], usize)>, GaveUp> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    let mut predicted: Vec<Option<Rule>> = vec![None; sets::end(grammar) + 1];
    let mut predicts = lookaheads.empty_set();
    for head in grammar.variables().filter(|&head| grammar.rules_of(head).len() > 1) {
        for &rule in grammar.rules_of(head) {
            budget.spend((4 + grammar.body(rule).len()) * lookaheads.union_steps())?;
            if lookaheads.first_of(grammar.body(rule).iter().copied(), &mut predicts) {
                predicts.union_with(lookaheads.follow(head));
            }
            for lookahead in predicts.iter() {
                budget.spend(1)?;
                match predicted[lookahead].filter(|&earlier| grammar.head(earlier) == head) {
                    None => predicted[lookahead] = Some(rule),
                    Some(_) if found.len() == limit => return Ok(found),
                    Some(earlier) if seen.insert([earlier, rule]) => {
                        found.push(([earlier, rule], lookahead));
                    }
                    Some(_) => {}
                }
            }
        }
    }
    Ok(found)
}

/// The symbols before `variable` in a form where `lookahead` can follow it, as short as can be.
fn before_follower(
    model: &Model,
    lookaheads: &Lookaheads,
    contexts: &Contexts,
    variable: Variable,
    lookahead: usize,
    budget: &mut Budget,
) -> Result<Vec<Symbol>, GaveUp> {
    const GOAL: u32 = ShortestPaths::<()>::GOAL;
    let Model { grammar, facts, .. } = model;
    budget.spend(2 * grammar.size())?;
    // Edges lead from a variable up to a head that it can end, or to a head in which it is followed.
    let mut upwards = vec![Vec::new(); grammar.variables().len()];
    for &entry in grammar.entries().iter().filter(|_| lookahead == sets::end(grammar)) {
        upwards[entry.index()].push((GOAL, 0, (entry, &[][..])));
    }
    for rule in grammar.rules() {
        let (head, body) = (grammar.head(rule), grammar.body(rule));
        let add = |sum: &mut u64, symbol: &[Symbol]| {
            Some(std::mem::replace(sum, sum.saturating_add(facts.form_length(symbol))))
        };
        let lengths_before: Vec<u64> = body.chunks(1).scan(0, add).collect();
        let (mut is_last, mut is_followed) = (true, false);
        for (place, &symbol) in body.iter().enumerate().rev() {
            let (length, label) = (lengths_before[place], (head, &body[..place]));
            if let Some(edges) = symbol.variable().map(|it| &mut upwards[it.index()]) {
                let whole = length.saturating_add(contexts.length(head));
                edges.extend(is_followed.then_some((GOAL, whole, label)));
                edges.extend(is_last.then_some((head.index() as u32, length, label)));
            }
            is_last &= facts.is_nullable(symbol);
            is_followed &= facts.is_nullable(symbol);
            is_followed |= lookaheads.can_begin(symbol, lookahead);
        }
    }
    let leaving = |from: u32, edges: &mut Vec<_>| edges.extend(&upwards[from as usize]);
    let paths = ShortestPaths::new([variable.index() as u32], leaving, budget)?;
    let top = paths.back_from(GOAL).next().map_or(variable, |(head, _)| head);
    let [mut read, _] = contexts.around(grammar, top);
    read.extend(paths.back_from(GOAL).flat_map(|(_, symbols)| symbols));
    Ok(read)
}
