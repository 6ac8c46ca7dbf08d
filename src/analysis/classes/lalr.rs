//! LALR(1) lookaheads by the relations of DeRemer and Pennello, and the conflicts among them.
//!
//! The cost is one union of lookahead sets for each item of each state. What can be read after a
//! transition depends only on its target, so unlike the paper we keep those sets by state.

use rustc_hash::FxHashSet;

use super::lr0::{Item, Lr0, State};
use super::{Choice, Conflict, actions, sets, spell_input};
use crate::analysis::Model;
use crate::analysis::plain::Plain;
use crate::grammar::{Grammar, Rule, Symbol, Terminal};
use crate::support::{BitSet, Budget, GaveUp, Jagged, ShortestPaths};

/// `plain` is made of `written`, with its actions spelt out.
pub(super) fn conflicts(
    written: &Grammar,
    plain: &Plain,
    limit: usize,
    budget: &mut Budget,
) -> Result<Vec<Conflict>, GaveUp> {
    let model = &plain.model;
    let mut lalr = Lalr::ending_with(model, written.end_marker(), budget)?;
    let describe = |clash: &Clash| {
        let choice = match clash.other {
            None => Choice::AcceptReduce,
            Some(Item { rule, dot }) if model.grammar.body(rule).len() == dot as usize => {
                Choice::ReduceReduce
            }
            Some(_) => Choice::ShiftReduce,
        };
        let rules = [clash.ended, clash.other.map_or(clash.ended, |item| item.rule)];
        (choice, rules.map(|rule| actions::written_rule(written, plain.origin(rule).alternative)))
    };
    let mut seen = FxHashSet::default();
    let clashes = lalr.clashes(limit, |clash| seen.insert(describe(clash)), budget)?;
    let explained = clashes.iter().map(|clash| {
        let (choice, rules) = describe(clash);
        let lookahead = sets::terminal_at(&model.grammar, clash.lookahead);
        let input = spell_input(model, &lalr.stack_at(clash, budget)?);
        Ok(Conflict { choice, rules, lookahead, input })
    });
    explained.collect()
}

/// Two actions that one lookahead allows in one state.
pub(crate) struct Clash {
    /// The rule that the first action reduces by.
    pub(crate) ended: Rule,
    /// The item that shifts or reduces instead. `None` accepts.
    pub(crate) other: Option<Item>,
    state: State,
    lookahead: usize,
}

/// A *goto* is a transition on a variable, known by its place in `Lr0::gotos`.
pub(crate) struct Lalr<'a> {
    model: &'a Model,
    automaton: Lr0<'a>,
    /// The lookahead at the end of the input.
    end: usize,
    /// The stack with the shortest words that leads to each state.
    stacks: ShortestPaths<Symbol>,
    /// The state that each goto leaves.
    sources: Vec<State>,
    /// For each state, what can be read next, perhaps after nullable variables.
    reads: Vec<BitSet>,
    /// For each goto, the gotos whose variable it can end, and the item in which it does.
    includes: Jagged<(u32, Item)>,
    /// For each reduction, the gotos that can come after it.
    lookback: Jagged<u32>,
    /// For each goto, what can follow it.
    follows: Vec<BitSet>,
}

impl<'a> Lalr<'a> {
    const MAX_RELATIONS: usize = 40_000_000;

    /// The grammar must be without useless rules.
    pub(crate) fn new(model: &'a Model, budget: &mut Budget) -> Result<Self, GaveUp> {
        Self::ending_with(model, None, budget)
    }

    /// With a `marker`, the parser cannot tell the end of the input from that terminal.
    fn ending_with(
        model: &'a Model,
        marker: Option<Terminal>,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let end = marker.map_or(sets::end(&model.grammar), Terminal::index);
        let automaton = Lr0::new(&model.grammar, budget)?;
        let leaving = |state: u32, edges: &mut Vec<_>| {
            let state = state as usize;
            let transitions = automaton.gotos[state].iter().chain(&automaton.shifts[state]);
            edges.extend(transitions.filter_map(|&(symbol, target)| {
                Some((target, model.facts.shortest_length(symbol)?, symbol))
            }));
        };
        let starts = 0..model.grammar.entries().len() as State;
        let sources = (0..automaton.states())
            .flat_map(|state| automaton.gotos.range(state).map(move |_| state as State));
        let mut this = Self {
            model,
            end,
            stacks: ShortestPaths::new(starts, leaving, budget)?,
            sources: sources.collect(),
            reads: read_sets(model, &automaton, end, budget)?,
            includes: Jagged::default(),
            lookback: Jagged::default(),
            follows: sets::empty_sets(&model.grammar, automaton.gotos.items().len(), budget)?,
            automaton,
        };
        this.relate(budget)?;
        for (follow, &(_, target)) in this.follows.iter_mut().zip(this.automaton.gotos.items()) {
            follow.union_with(&this.reads[target as usize]);
        }
        let mut successors = Jagged::default();
        for goto in 0..this.includes.rows() {
            successors.push_row(this.includes[goto].iter().map(|&(outer, _)| outer));
        }
        budget.spend(successors.items().len() * (2 + sets::union_steps(&model.grammar)))?;
        sets::spread(&mut this.follows, &successors);
        Ok(this)
    }

    /// Finds `includes` and `lookback` by walking each rule from each goto on its head.
    fn relate(&mut self, budget: &mut Budget) -> Result<(), GaveUp> {
        let (Model { grammar, facts, .. }, automaton) = (self.model, &self.automaton);
        let (mut includes, mut lookback) = (Vec::new(), Vec::new());
        for (goto, &(head, _)) in (0u32..).zip(automaton.gotos.items()) {
            for &rule in head.variable().into_iter().flat_map(|head| grammar.rules_of(head)) {
                let body = grammar.body(rule);
                budget.spend(6 + 6 * body.len())?;
                let last_solid = body.iter().rposition(|&it| !facts.is_nullable(it)).unwrap_or(0);
                let mut state = self.sources[goto as usize];
                for (dot, &symbol) in body.iter().enumerate() {
                    let (target, index) = automaton.step(state, symbol);
                    if dot >= last_solid && symbol.variable().is_some() {
                        includes.push((index as u32, (goto, Item { rule, dot: dot as u32 })));
                    }
                    state = target;
                }
                lookback.push((automaton.reduction(state, rule) as u32, goto));
            }
            let size = includes.len() + lookback.len();
            GaveUp::unless_within(size, Self::MAX_RELATIONS, "LALR(1) relations")?;
        }
        let includes = includes.iter().map(|&(inner, outer)| (inner as usize, outer));
        self.includes = Jagged::grouped(self.sources.len(), includes);
        let lookback = lookback.iter().map(|&(reduction, goto)| (reduction as usize, goto));
        self.lookback = Jagged::grouped(automaton.reductions.items().len(), lookback);
        Ok(())
    }

    /// The first `limit` clashes that `is_wanted` admits, those after shorter inputs first.
    pub(crate) fn clashes(
        &mut self,
        limit: usize,
        mut is_wanted: impl FnMut(&Clash) -> bool,
        budget: &mut Budget,
    ) -> Result<Vec<Clash>, GaveUp> {
        let mut states = Vec::from_iter(0..self.automaton.states() as State);
        states.retain(|&state| !self.automaton.reductions[state as usize].is_empty());
        states.sort_by_cached_key(|&state| self.stacks.distance(state));
        let mut clashes = Vec::new();
        for state in states {
            let mut report = |clash| {
                if clashes.len() < limit && is_wanted(&clash) {
                    clashes.push(clash);
                }
                clashes.len() < limit
            };
            if !self.report_clashes(state, &mut report, budget)? {
                break;
            }
        }
        Ok(clashes)
    }

    /// Stops, and returns `false`, as soon as `report` does.
    fn report_clashes(
        &mut self,
        state: State,
        report: &mut impl FnMut(Clash) -> bool,
        budget: &mut Budget,
    ) -> Result<bool, GaveUp> {
        let grammar = &self.model.grammar;
        let (end, union_steps) = (self.end, sets::union_steps(grammar));
        let reductions = self.automaton.reductions.range(state as usize);
        let mut lookaheads = sets::empty_sets(grammar, reductions.len(), budget)?;
        let mut items = Vec::new();
        for (index, reduction) in reductions.enumerate() {
            budget.spend((1 + self.lookback[reduction].len() + index) * 2 * union_steps)?;
            for &goto in &self.lookback[reduction] {
                lookaheads[index].union_with(&self.follows[goto as usize]);
            }
            let allowed = &lookaheads[index];
            // What a state reads includes what it shifts, so most states need no closure.
            if items.is_empty() && allowed.first_shared(&self.reads[state as usize]).is_some() {
                self.automaton.closure(state, &mut items);
            }
            budget.spend(2 * items.len())?;
            let rules = &self.automaton.reductions[state as usize];
            let shifting = items.iter().filter_map(|&item| {
                Some((Some(item), self.automaton.next_symbol(item)?.terminal()?.index()))
            });
            let accepting = (!items.is_empty() && self.accepts(state)).then_some((None, end));
            let reducing = rules.iter().zip(&lookaheads[..index]).filter_map(|(&rule, other)| {
                let dot = grammar.body(rule).len() as u32;
                Some((Some(Item { rule, dot }), allowed.first_shared(other)?))
            });
            let clashing = shifting.chain(accepting).filter(|it| allowed.contains(it.1));
            for (other, lookahead) in clashing.chain(reducing) {
                budget.spend(3)?;
                if !report(Clash { ended: rules[index], other, state, lookahead }) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn accepts(&self, state: State) -> bool {
        accepting_states(self.model, &self.automaton).any(|it| it == state)
    }

    /// The stack with the shortest words on which the clash's lookahead can follow its reduction.
    fn stack_at(&self, clash: &Clash, budget: &mut Budget) -> Result<Vec<Symbol>, GaveUp> {
        const GOAL: u32 = ShortestPaths::<()>::GOAL;
        let Model { grammar, facts, .. } = self.model;
        let is_followed = |goto: u32| self.follows[goto as usize].contains(clash.lookahead);
        let leaving = |goto: u32, edges: &mut Vec<_>| {
            let (_, target) = self.automaton.gotos.items()[goto as usize];
            if self.reads[target as usize].contains(clash.lookahead) {
                let source = self.sources[goto as usize];
                edges.push((GOAL, self.stacks.distance(source), (source, &[][..])));
            }
            for &(outer, item) in self.includes[goto as usize].iter().filter(|it| is_followed(it.0))
            {
                let read = &grammar.body(item.rule)[..item.dot as usize];
                edges.push((outer, facts.form_length(read), (self.sources[outer as usize], read)));
            }
        };
        let gotos = &self.lookback[self.automaton.reduction(clash.state, clash.ended)];
        let gotos = gotos.iter().copied().filter(|&goto| is_followed(goto));
        let paths = ShortestPaths::new(gotos, leaving, budget)?;
        let bottom = paths.back_from(GOAL).next().map_or(0, |(state, _)| state);
        let mut stack: Vec<Symbol> = self.stacks.back_from(bottom).collect();
        stack.reverse();
        stack.extend(paths.back_from(GOAL).flat_map(|(_, read)| read));
        stack.extend(grammar.body(clash.ended));
        budget.spend(stack.len())?;
        Ok(stack)
    }
}

fn accepting_states<'a>(model: &'a Model, automaton: &'a Lr0) -> impl Iterator<Item = State> + 'a {
    (0..).zip(model.grammar.entries()).map(|(start, &entry)| automaton.step(start, entry.into()).0)
}

fn read_sets(
    model: &Model,
    automaton: &Lr0,
    end: usize,
    budget: &mut Budget,
) -> Result<Vec<BitSet>, GaveUp> {
    let Model { grammar, facts, .. } = model;
    let mut reads = sets::empty_sets(grammar, automaton.states(), budget)?;
    let mut over_nullable = Jagged::default();
    for (state, read) in reads.iter_mut().enumerate() {
        for terminal in automaton.shifts[state].iter().filter_map(|(symbol, _)| symbol.terminal()) {
            read.insert(terminal.index());
        }
        let gotos = automaton.gotos[state].iter().filter(|(symbol, _)| facts.is_nullable(*symbol));
        over_nullable.push_row(gotos.map(|&(_, target)| target));
    }
    for state in accepting_states(model, automaton) {
        reads[state as usize].insert(end);
    }
    budget.spend(over_nullable.items().len() * sets::union_steps(grammar))?;
    sets::spread(&mut reads, &over_nullable);
    Ok(reads)
}
