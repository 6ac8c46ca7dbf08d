//! The LALR(1) automaton once precedence has settled what it can, exactly as in Bison 3.8.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::lalr::{Clash, Lalr};
use super::lr0::{Item, Reduction, State};
use super::parser_grammar::ParserGrammar;
use super::sets::{self, Lookahead, LookaheadSet};
use crate::analysis::Model;
use crate::engine::{LrEntry, LrTable};
use crate::grammar::{Associativity, Level, Precedence, Rule, Symbol, Terminal};
use crate::support::{Budget, GaveUp, IndexJagged, IndexVec, closure, indices, narrow};

/// Conflicts as Bison counts them: by state and lookahead.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub(crate) struct Unresolved {
    pub(crate) shift_reduce: usize,
    pub(crate) reduce_reduce: usize,
}

pub(crate) struct Resolved<'a> {
    model: &'a Model,
    pub(super) lalr: Lalr<'a>,
    /// The lookaheads that are left to each reduction.
    allowed: IndexVec<Reduction, LookaheadSet>,
    /// The shifts that have lost.
    unshifted: FxHashSet<(State, Lookahead)>,
    /// The cells that `%nonassoc` makes an error.
    errors: Vec<(State, Lookahead)>,
    /// Whether any action was taken out.
    pub(crate) is_restricted: bool,
}

impl<'a> Resolved<'a> {
    pub(crate) fn new(rules: &'a ParserGrammar, budget: &mut Budget) -> Result<Self, GaveUp> {
        let (precedence, marker) = (rules.written.precedence(), rules.written.end_marker());
        let mut this = Self::without_precedence(&rules.model, marker, budget)?;
        for state in this.lalr.automaton.reductions.indices() {
            // In the order of the rules, since a shift that loses to one is gone for the next.
            for (reduction, rule) in this.reductions(state) {
                if let Some(level) = rules.level(rule) {
                    budget.spend(4 + 2 * this.lalr.automaton.shifts[state].len())?;
                    this.settle(state, reduction, level, precedence);
                }
            }
        }
        Ok(this)
    }

    /// The grammar must be without useless rules.
    pub(super) fn without_precedence(
        model: &'a Model,
        marker: Option<Terminal>,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let lalr = Lalr::ending_with(model, marker, budget)?;
        let allowed = lalr.lookaheads(budget)?;
        let (unshifted, errors) = Default::default();
        Ok(Self { model, lalr, allowed, unshifted, errors, is_restricted: false })
    }

    fn reductions(&self, state: State) -> Vec<(Reduction, Rule)> {
        let all = &self.lalr.automaton.reductions;
        all.range(state).map(Reduction::new).zip(all[state].iter().copied()).collect()
    }

    /// What `state` still shifts. To accept is to shift the end of the input.
    fn shifted(&self, state: State) -> Vec<Lookahead> {
        let terminals = self.lalr.automaton.shifts[state].iter();
        let mut shifted: Vec<Lookahead> =
            terminals.filter_map(|(symbol, _)| Some(symbol.terminal()?.into())).collect();
        if self.lalr.accepts(state) && !shifted.contains(&self.lalr.end) {
            shifted.push(self.lalr.end);
        }
        shifted.retain(|&next| self.still_shifts(state, next));
        shifted
    }

    fn still_shifts(&self, state: State, next: Lookahead) -> bool {
        !self.unshifted.contains(&(state, next))
    }

    fn settle(&mut self, state: State, reduction: Reduction, level: Level, levels: &Precedence) {
        for next in self.shifted(state) {
            let terminal = sets::terminal_of(&self.model.grammar, next);
            let of_next = terminal.map_or(levels.of_end(), |next| levels.of_terminal(next));
            let Some(of_next) = of_next.filter(|_| self.allowed[reduction].contains(next)) else {
                continue;
            };
            let (shifts, reduces) = match (of_next.cmp(&level), levels.associativity(level)) {
                (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => (false, true),
                (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => (true, false),
                (Ordering::Equal, Associativity::Nonassoc) => (false, false),
                (Ordering::Equal, Associativity::Unspecified) => continue,
            };
            self.is_restricted = true;
            if !shifts {
                self.unshifted.insert((state, next));
            }
            if !reduces {
                self.allowed[reduction].remove(next);
            }
            if !shifts && !reduces {
                self.errors.push((state, next));
            }
        }
    }

    /// The gotos of `state`, and the shifts that are left.
    pub(super) fn moves(&self, state: State) -> impl Iterator<Item = (Symbol, State)> + '_ {
        let automaton = &self.lalr.automaton;
        let all = automaton.gotos[state].iter().chain(&automaton.shifts[state]).copied();
        all.filter(move |(symbol, _)| {
            symbol.terminal().is_none_or(|next| self.still_shifts(state, next.into()))
        })
    }

    /// The states that have a reduction and that some of the first `entries` entry points still lead
    /// to, those after shorter inputs first.
    fn reducing_states(&self, entries: usize) -> Vec<State> {
        let automaton = &self.lalr.automaton;
        let targets = |state| self.moves(state).map(|(_, target)| target);
        let reached = closure(automaton.states(), indices::<State>(entries), targets);
        let mut states = Vec::from_iter(reached.iter());
        states.retain(|&state| !automaton.reductions[state].is_empty());
        states.sort_by_cached_key(|&state| self.lalr.distance(state));
        states
    }

    pub(crate) fn count(&self, budget: &mut Budget) -> Result<Unresolved, GaveUp> {
        let grammar = &self.model.grammar;
        let (mut count, mut any) = (Unresolved::default(), LookaheadSet::new(sets::count(grammar)));
        for state in self.reducing_states(grammar.entries().len()) {
            let (reductions, shifted) = (self.reductions(state), self.shifted(state));
            budget.spend(shifted.len() + 4 * reductions.len() * sets::union_steps(grammar))?;
            any.clear();
            let mut actions = 0;
            for (reduction, _) in reductions {
                any.union_with(&self.allowed[reduction]);
                actions += self.allowed[reduction].len();
            }
            count.shift_reduce += shifted.into_iter().filter(|&next| any.contains(next)).count();
            count.reduce_reduce += actions - any.len();
        }
        Ok(count)
    }

    /// Tells `report` of the clashes that are left on the way from the first `entries` entry points,
    /// until it returns `false`. Those after shorter inputs come first.
    pub(crate) fn report_clashes(
        &mut self,
        entries: usize,
        report: &mut dyn FnMut(Clash) -> bool,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let grammar = &self.model.grammar;
        let mut items = Vec::new();
        for state in self.reducing_states(entries) {
            let (reductions, shifted) = (self.reductions(state), self.shifted(state));
            items.clear();
            for (index, &(reduction, ended)) in reductions.iter().enumerate() {
                let allowed = &self.allowed[reduction];
                if items.is_empty() && shifted.iter().any(|&next| allowed.contains(next)) {
                    self.lalr.automaton.closure(state, &mut items);
                }
                budget
                    .spend(shifted.len() + 3 * items.len() + index * sets::union_steps(grammar))?;
                let shifting = items.iter().filter_map(|&item| {
                    Some((Some(item), self.lalr.automaton.next_symbol(item)?.terminal()?.into()))
                });
                let accepting = self.lalr.accepts(state).then_some((None, self.lalr.end));
                let shifting = shifting
                    .chain(accepting)
                    .filter(|&(_, next)| allowed.contains(next) && self.still_shifts(state, next));
                let reducing = reductions[..index].iter().filter_map(|&(earlier, rule)| {
                    let item = Item { rule, dot: narrow(grammar.body(rule).len()) };
                    Some((Some(item), allowed.first_shared(&self.allowed[earlier])?))
                });
                for (other, lookahead) in shifting.chain(reducing) {
                    if !report(Clash { ended, other, state, lookahead }) {
                        return Ok(());
                    }
                }
            }
        }
        Ok(())
    }

    /// Linear in the automaton. `rules` are those that it was made of.
    pub(crate) fn table(&self, rules: &ParserGrammar) -> LrTable {
        let (automaton, end) = (&self.lalr.automaton, self.lalr.end);
        let mut allowed = self.allowed.clone();
        // An error overrides one other reduction. Several are a conflict, of which GLR tries each.
        for &(state, next) in &self.errors {
            let mut others = self.reductions(state);
            others.retain(|&(reduction, _)| self.allowed[reduction].contains(next));
            if let [(only, _)] = others[..] {
                allowed[only].remove(next);
            }
        }
        let (mut moves, mut reductions) = (IndexJagged::default(), IndexJagged::default());
        let mut allowed = Vec::from(allowed).into_iter();
        for state in automaton.reductions.indices() {
            moves.push_row(self.moves(state));
            reductions.push_row(automaton.reductions[state].iter().copied().zip(allowed.by_ref()));
        }
        let entries = self.model.grammar.entries().iter().enumerate().map(|(index, &variable)| {
            let start = State::new(index);
            let (accepting, _) = automaton.step(start, variable.into());
            let accepting = self.still_shifts(accepting, end).then_some(accepting);
            LrEntry { variable, start, accepting }
        });
        LrTable { rules: rules.table_rules(), entries: entries.collect(), moves, reductions, end }
    }
}
