//! LL(1) conflicts: two rules of a variable that one lookahead predicts. `O(p·t)` for `t` terminals.

use rustc_hash::FxHashSet;

use super::conflict::{Choice, Conflict, are_equal, spell_input};
use super::sets::{self, Lookahead, Lookaheads};
use crate::analysis::Model;
use crate::analysis::contexts::{Contexts, Sides};
use crate::analysis::plain::Plain;
use crate::grammar::{Rule, Symbol, Variable};
use crate::support::{Budget, GaveUp, IndexVec, ShortestPaths, Target};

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
        // If one rule is predicted by what follows it, not every context of the head will do.
        let read = if begins_both {
            let [before, _] = contexts.around(grammar, head);
            before
        } else {
            before_follower(model, &lookaheads, &contexts, head, lookahead, budget)?
        };
        budget.spend(read.len())?;
        conflicts.push(Conflict {
            choice: Choice::Predict,
            rules: rules.map(|rule| plain.origin(rule).rule),
            at_action: [false; 2],
            lookahead: sets::terminal_of(grammar, lookahead),
            is_on_any_lookahead: false,
            is_between_equals: are_equal(grammar, rules),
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
) -> Result<Vec<([Rule; 2], Lookahead)>, GaveUp> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    // It is never cleared: a rule of another head counts as no entry.
    let mut predicted: IndexVec<Lookahead, Option<Rule>> =
        IndexVec::filled(sets::count(grammar), None);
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
    lookahead: Lookahead,
    budget: &mut Budget,
) -> Result<Vec<Symbol>, GaveUp> {
    let Model { grammar, facts, .. } = model;
    budget.spend(2 * grammar.size())?;
    // Edges lead from a variable up to a head that it can end, or to a head in which it is followed.
    let mut upwards = IndexVec::filled(grammar.variables().len(), Vec::new());
    if lookahead == sets::end(grammar) {
        for &entry in grammar.entries() {
            upwards[entry].push((Target::Goal, 0, (entry, &[][..])));
        }
    }
    for rule in grammar.rules() {
        let (head, body) = (grammar.head(rule), grammar.body(rule));
        let add = |sum: &mut u64, symbol: &[Symbol]| {
            Some(std::mem::replace(sum, sum.saturating_add(facts.form_length(symbol))))
        };
        let lengths_before: Vec<u64> = body.chunks(1).scan(0, add).collect();
        // Of what stands after the place: whether it can be empty, and begin with the lookahead.
        let (mut is_last, mut is_followed) = (true, false);
        for (place, &symbol) in body.iter().enumerate().rev() {
            let (length, label) = (lengths_before[place], (head, &body[..place]));
            if let Symbol::Variable(inner) = symbol {
                if is_followed {
                    upwards[inner].push((
                        Target::Goal,
                        length.saturating_add(contexts.length(head)),
                        label,
                    ));
                }
                if is_last {
                    upwards[inner].push((Target::Vertex(head), length, label));
                }
            }
            is_last &= facts.is_nullable(symbol);
            is_followed &= facts.is_nullable(symbol);
            is_followed |= lookaheads.can_begin(symbol, lookahead);
        }
    }
    let leaving = |from: Variable, edges: &mut Vec<_>| edges.extend(&upwards[from]);
    let paths = ShortestPaths::new([variable], leaving, budget)?;
    let top = paths.back_from(Target::Goal).next().map_or(variable, |(head, _)| head);
    let [mut read, _] = contexts.around(grammar, top);
    read.extend(paths.back_from(Target::Goal).flat_map(|(_, symbols)| symbols));
    Ok(read)
}
