//! The clashes of the canonical LR(1) automaton, without making all of it.
//!
//! To merge the states of one core adds only clashes between two reductions. So any other clash of
//! the LALR(1) automaton is one of LR(1), and states need to be split only by the lookaheads on which
//! two reductions clash.

use super::conflict::Choice;
use super::lalr::{Clash, Lalr};
use super::lr0::Reduction;
use super::lr1::{Lr1, Lr1State};
use super::sets::{self, LookaheadSet};
use crate::analysis::Model;
use crate::grammar::Symbol;
use crate::support::{Budget, GaveUp, IndexVec};

/// Whether `plain`, which has no useless rules, is LR(1). If so, it is unambiguous.
pub(crate) fn is_lr1(plain: &Model, budget: &mut Budget) -> Result<bool, GaveUp> {
    let mut lalr = Lalr::new(plain, budget)?;
    let is_certain = |clash: &Clash| clash.choice(&plain.grammar) != Choice::ReduceReduce;
    Ok(lalr.clashes(1, is_certain, budget)?.is_empty()
        && between_reductions(&mut lalr, 1, |_| true, budget)?.is_empty())
}

/// The first `limit` clashes between two reductions that `is_wanted` admits, each with its stack.
pub(super) fn between_reductions(
    lalr: &mut Lalr,
    limit: usize,
    mut is_wanted: impl FnMut(&Clash) -> bool,
    budget: &mut Budget,
) -> Result<Vec<(Clash, Vec<Symbol>)>, GaveUp> {
    let (model, contested) = (lalr.model, contested(lalr, budget)?);
    let (grammar, mut found) = (&model.grammar, Vec::new());
    if contested.len() == 0 || limit == 0 {
        return Ok(found);
    }
    let mut automaton = Lr1::new(model, &mut lalr.automaton, lalr.end, contested, budget)?;
    // How each state was first reached.
    let mut ways: IndexVec<Lr1State, Option<(Lr1State, Symbol)>> =
        IndexVec::filled(automaton.states(), None);
    let mut state = Lr1State::new(0);
    while state.index() < automaton.states() {
        let mut expansion = automaton.expand(state, budget)?;
        for (symbol, target) in expansion.moves {
            if target.index() == ways.len() {
                ways.push(Some((state, symbol)));
            }
        }
        let ended = &mut expansion.items;
        ended.retain(|(item, _)| item.dot as usize == grammar.body(item.rule).len());
        ended.sort_unstable();
        for (index, &(item, set)) in ended.iter().enumerate() {
            budget.spend(3 * index * sets::union_steps(grammar))?;
            for &(other, others) in &ended[..index] {
                let shared = automaton.set(set).first_shared(automaton.set(others));
                let Some(lookahead) = shared else { continue };
                let core = automaton.core(state);
                let clash = Clash { ended: item.rule, other: Some(other), state: core, lookahead };
                if !is_wanted(&clash) {
                    continue;
                }
                let back = std::iter::successors(ways[state], |&(before, _)| ways[before]);
                let mut stack = Vec::from_iter(back.map(|(_, symbol)| symbol));
                stack.reverse();
                found.push((clash, stack));
                if found.len() == limit {
                    return Ok(found);
                }
            }
        }
        state = Lr1State::new(state.index() + 1);
    }
    Ok(found)
}

/// The lookaheads that allow two reductions in some state.
fn contested(lalr: &Lalr, budget: &mut Budget) -> Result<LookaheadSet, GaveUp> {
    let (grammar, reductions) = (&lalr.model.grammar, &lalr.automaton.reductions);
    let lookaheads = lalr.lookaheads(budget)?;
    let mut contested = LookaheadSet::new(sets::count(grammar));
    let mut taken = contested.clone();
    for state in reductions.indices().filter(|&state| reductions[state].len() > 1) {
        taken.clear();
        for allowed in reductions.range(state).map(|index| &lookaheads[Reduction::new(index)]) {
            budget.spend(2 * sets::union_steps(grammar) + allowed.len())?;
            for lookahead in allowed.iter().filter(|&lookahead| !taken.insert(lookahead)) {
                contested.insert(lookahead);
            }
        }
    }
    Ok(contested)
}
