//! LALR(1) lookaheads by the relations of DeRemer and Pennello, and the conflicts among them.
//!
//! The cost is one union of lookahead sets for each item of each state. What can be read after a
//! transition depends only on its target, so unlike the paper we keep those sets by state.

use super::class::Class;
use super::conflict::{Choice, are_equal};
use super::lr0::{Goto, Item, Lr0, Reduction, State};
use super::sets::{self, Lookahead, LookaheadSet, Lookaheads};
use crate::analysis::Model;
use crate::grammar::{Grammar, Rule, Symbol, Terminal, Variable};
use crate::support::{
    Budget, GaveUp, Idx, IndexJagged, IndexVec, ShortestPaths, Target, indices, narrow,
};

/// Two actions that one lookahead allows in one state.
pub(crate) struct Clash {
    /// The rule that the first action reduces by.
    pub(crate) ended: Rule,
    /// The item that shifts or reduces instead. `None` accepts.
    pub(crate) other: Option<Item>,
    pub(super) state: State,
    pub(super) lookahead: Lookahead,
}

impl Clash {
    pub(super) fn choice(&self, grammar: &Grammar) -> Choice {
        match self.other {
            None => Choice::AcceptReduce,
            Some(item) if grammar.body(item.rule).len() == item.dot.index() => Choice::ReduceReduce,
            Some(_) => Choice::ShiftReduce,
        }
    }

    /// To accept counts as the rule that ends.
    pub(super) fn rules(&self) -> [Rule; 2] {
        [self.ended, self.other.map_or(self.ended, |item| item.rule)]
    }

    /// Whether it is between two equal alternatives, which give one tree.
    pub(crate) fn is_between_equals(&self, grammar: &Grammar) -> bool {
        self.choice(grammar) == Choice::ReduceReduce && are_equal(grammar, self.rules())
    }
}

pub(crate) struct Lalr<'a> {
    pub(super) model: &'a Model,
    pub(super) automaton: Lr0<'a>,
    /// The lookahead at the end of the input.
    pub(super) end: Lookahead,
    /// The stack with the shortest words that leads to each state.
    stacks: ShortestPaths<State, Symbol>,
    /// The state that each goto leaves.
    sources: IndexVec<Goto, State>,
    /// For each state, what can be read next, perhaps after nullable variables.
    reads: IndexVec<State, LookaheadSet>,
    /// For each goto, the gotos whose variable it can end, and the item in which it does.
    includes: IndexJagged<Goto, (Goto, Item)>,
    /// For each reduction, the gotos that can come after it.
    lookback: IndexJagged<Reduction, Goto>,
    /// For each goto, what can follow it.
    follows: IndexVec<Goto, LookaheadSet>,
}

impl<'a> Lalr<'a> {
    const MAX_RELATIONS: usize = 40_000_000;

    /// The grammar must be without useless rules.
    pub(crate) fn new(model: &'a Model, budget: &mut Budget) -> Result<Self, GaveUp> {
        Self::ending_with(model, None, budget)
    }

    /// With a `marker`, the parser cannot tell the end of the input from that terminal.
    pub(super) fn ending_with(
        model: &'a Model,
        marker: Option<Terminal>,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let end = marker.map_or(sets::end(&model.grammar), Lookahead::from);
        let automaton = Lr0::new(&model.grammar, budget)?;
        let leaving = |state: State, edges: &mut Vec<_>| {
            let transitions = automaton.gotos[state].iter().chain(&automaton.shifts[state]);
            edges.extend(transitions.filter_map(|&(symbol, target)| {
                Some((Target::Vertex(target), model.facts.shortest_length(symbol)?, symbol))
            }));
        };
        let starts = indices(model.grammar.entries().len());
        let sources = indices(automaton.states())
            .flat_map(|state| automaton.gotos.range(state).map(move |_| state));
        let mut this = Self {
            model,
            end,
            stacks: ShortestPaths::new(starts, leaving, budget)?,
            sources: sources.collect(),
            reads: read_sets(model, &automaton, end, budget)?,
            includes: IndexJagged::default(),
            lookback: IndexJagged::default(),
            follows: sets::empty_sets(&model.grammar, automaton.gotos.items().len(), budget)?,
            automaton,
        };
        this.relate(budget)?;
        // A goto is followed by what its target reads, and by all that follows those it can end.
        for (follow, &(_, target)) in this.follows.iter_mut().zip(this.automaton.gotos.items()) {
            follow.union_with(&this.reads[target]);
        }
        let mut successors = IndexJagged::default();
        for goto in this.includes.indices() {
            successors.push_row(this.includes[goto].iter().map(|&(outer, _)| outer));
        }
        budget.spend(successors.items().len() * (2 + sets::union_steps(&model.grammar)))?;
        sets::include_reached(&mut this.follows, &successors)?;
        Ok(this)
    }

    /// Finds `includes` and `lookback` by walking each rule from each goto on its head.
    fn relate(&mut self, budget: &mut Budget) -> Result<(), GaveUp> {
        let (Model { grammar, facts, .. }, automaton) = (self.model, &self.automaton);
        let (mut includes, mut lookback) = (Vec::new(), Vec::new());
        for (goto, &(head, _)) in self.sources.indices().zip(automaton.gotos.items()) {
            for &rule in head.variable().into_iter().flat_map(|head| grammar.rules_of(head)) {
                let body = grammar.body(rule);
                budget.spend(6 + 6 * body.len())?;
                // From here on, only nullable symbols stand between a variable and the end.
                let can_end_from =
                    body.iter().rposition(|&symbol| !facts.is_nullable(symbol)).unwrap_or(0);
                let mut state = self.sources[goto];
                for (dot, &symbol) in body.iter().enumerate() {
                    let (target, index) = automaton.step(state, symbol);
                    if dot >= can_end_from && symbol.variable().is_some() {
                        includes.push((Goto::new(index), (goto, Item { rule, dot: narrow(dot) })));
                    }
                    state = target;
                }
                lookback.push((automaton.reduction(state, rule), goto));
            }
            let size = includes.len() + lookback.len();
            GaveUp::unless_within(size, Self::MAX_RELATIONS, "LALR(1) relations")?;
        }
        self.includes = IndexJagged::grouped(self.sources.len(), includes.iter().copied());
        let reductions = automaton.reductions.items().len();
        self.lookback = IndexJagged::grouped(reductions, lookback.iter().copied());
        Ok(())
    }

    /// The first `limit` clashes that `is_wanted` admits, those after shorter inputs first.
    pub(crate) fn clashes(
        &mut self,
        limit: usize,
        is_wanted: impl FnMut(&Clash) -> bool,
        budget: &mut Budget,
    ) -> Result<Vec<Clash>, GaveUp> {
        self.clashes_on(None, limit, is_wanted, budget)
    }

    /// As [`Self::clashes`], with the `given` lookaheads in place of those of LALR(1).
    pub(super) fn clashes_on(
        &mut self,
        given: Option<&IndexVec<Reduction, LookaheadSet>>,
        limit: usize,
        mut is_wanted: impl FnMut(&Clash) -> bool,
        budget: &mut Budget,
    ) -> Result<Vec<Clash>, GaveUp> {
        let mut states = Vec::from_iter(self.automaton.reductions.indices());
        states.retain(|&state| !self.automaton.reductions[state].is_empty());
        states.sort_by_cached_key(|&state| self.stacks.distance(state));
        let mut clashes = Vec::new();
        for state in states {
            let mut report = |clash| {
                if clashes.len() < limit && is_wanted(&clash) {
                    clashes.push(clash);
                }
                clashes.len() < limit
            };
            if !self.report_clashes(state, given, &mut report, budget)? {
                break;
            }
        }
        Ok(clashes)
    }

    /// Stops, and returns `false`, as soon as `report` does.
    fn report_clashes(
        &mut self,
        state: State,
        given: Option<&IndexVec<Reduction, LookaheadSet>>,
        report: &mut impl FnMut(Clash) -> bool,
        budget: &mut Budget,
    ) -> Result<bool, GaveUp> {
        let grammar = &self.model.grammar;
        let (end, union_steps) = (self.end, sets::union_steps(grammar));
        let reductions = self.automaton.reductions.range(state).map(Reduction::new);
        let mut lookaheads: IndexVec<usize, _> =
            sets::empty_sets(grammar, reductions.len(), budget)?;
        let mut items = Vec::new();
        for (index, reduction) in reductions.enumerate() {
            budget.spend((1 + self.lookback[reduction].len() + index) * 2 * union_steps)?;
            match given {
                Some(given) => lookaheads[index].union_with(&given[reduction]),
                None => self.add_lookaheads(reduction, &mut lookaheads[index]),
            }
            let allowed = &lookaheads[index];
            // What a state reads includes what it shifts, so most states need no closure.
            if items.is_empty() && allowed.first_shared(&self.reads[state]).is_some() {
                self.automaton.closure(state, &mut items);
            }
            budget.spend(2 * items.len())?;
            let rules = &self.automaton.reductions[state];
            let shifting = items.iter().filter_map(|&item| {
                Some((Some(item), self.automaton.next_symbol(item)?.terminal()?.into()))
            });
            let accepting = (!items.is_empty() && self.accepts(state)).then_some((None, end));
            // Only the earlier reductions, so that each pair is told once.
            let reducing =
                rules.iter().zip(lookaheads.iter().take(index)).filter_map(|(&rule, other)| {
                    let dot = narrow(grammar.body(rule).len());
                    Some((Some(Item { rule, dot }), allowed.first_shared(other)?))
                });
            let clashing = shifting.chain(accepting).filter(|&(_, next)| allowed.contains(next));
            for (other, lookahead) in clashing.chain(reducing) {
                budget.spend(3)?;
                if !report(Clash { ended: rules[index], other, state, lookahead }) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// What can follow each reduction.
    pub(super) fn lookaheads(
        &self,
        budget: &mut Budget,
    ) -> Result<IndexVec<Reduction, LookaheadSet>, GaveUp> {
        let grammar = &self.model.grammar;
        let mut all = sets::empty_sets(grammar, self.lookback.rows(), budget)?;
        for reduction in self.lookback.indices() {
            budget.spend(2 * self.lookback[reduction].len() * sets::union_steps(grammar))?;
            self.add_lookaheads(reduction, &mut all[reduction]);
        }
        Ok(all)
    }

    fn add_lookaheads(&self, reduction: Reduction, set: &mut LookaheadSet) {
        for &goto in &self.lookback[reduction] {
            set.union_with(&self.follows[goto]);
        }
    }

    /// Before what a parser of `class` makes each reduction: anything in LR(0), and what follows the
    /// head anywhere in SLR(1).
    pub(super) fn lookaheads_in(
        &self,
        class: Class,
        budget: &mut Budget,
    ) -> Result<IndexVec<Reduction, LookaheadSet>, GaveUp> {
        let (grammar, rules) = (&self.model.grammar, self.automaton.reductions.items());
        let mut all = sets::empty_sets(grammar, rules.len(), budget)?;
        match class {
            Class::Lr0 => all.fill(sets::every_lookahead(grammar)),
            Class::Slr1 => {
                let lookaheads = Lookaheads::new(self.model, budget)?;
                for (set, &rule) in all.iter_mut().zip(rules) {
                    set.union_with(lookaheads.follow(grammar.head(rule)));
                }
            }
            _ => return self.lookaheads(budget),
        }
        // With an end marker, the end of the input is that terminal.
        for set in all.iter_mut().filter(|set| set.contains(sets::end(grammar))) {
            set.remove(sets::end(grammar));
            set.insert(self.end);
        }
        Ok(all)
    }

    /// What can follow `variable` where `state` predicts it.
    pub(super) fn follow(&self, state: State, variable: Variable) -> &LookaheadSet {
        &self.follows[Goto::new(self.automaton.step(state, variable.into()).1)]
    }

    /// The stack with the shortest words that leads to `state`.
    pub(super) fn stack_to(&self, state: State) -> Vec<Symbol> {
        let mut stack = Vec::from_iter(self.stacks.back_from(Target::Vertex(state)));
        stack.reverse();
        stack
    }

    /// The length of the shortest input that leads to `state`.
    pub(super) fn distance(&self, state: State) -> u64 {
        self.stacks.distance(state)
    }

    pub(super) fn accepts(&self, state: State) -> bool {
        accepting_states(self.model, &self.automaton).any(|accepting| accepting == state)
    }

    /// The stack with the shortest words on which the clash's lookahead can follow its reduction.
    pub(super) fn stack_at(
        &self,
        clash: &Clash,
        budget: &mut Budget,
    ) -> Result<Vec<Symbol>, GaveUp> {
        let Model { grammar, facts, .. } = self.model;
        let is_followed = |goto: Goto| self.follows[goto].contains(clash.lookahead);
        // The shortest stack to the state may not allow the lookahead, since LALR(1) merges states.
        // So this follows the relations outwards, to a goto after which it is read.
        let leaving = |goto: Goto, edges: &mut Vec<_>| {
            let (_, target) = self.automaton.goto(goto);
            if self.reads[target].contains(clash.lookahead) {
                let source = self.sources[goto];
                edges.push((Target::Goal, self.stacks.distance(source), (source, &[][..])));
            }
            for &(outer, item) in
                self.includes[goto].iter().filter(|&&(outer, _)| is_followed(outer))
            {
                let read = &grammar.body(item.rule)[..item.dot.index()];
                edges.push((
                    Target::Vertex(outer),
                    facts.form_length(read),
                    (self.sources[outer], read),
                ));
            }
        };
        let gotos = &self.lookback[self.automaton.reduction(clash.state, clash.ended)];
        let gotos = gotos.iter().copied().filter(|&goto| is_followed(goto));
        let paths = ShortestPaths::new(gotos, leaving, budget)?;
        let bottom = paths.back_from(Target::Goal).next().map_or(State::new(0), |(state, _)| state);
        let mut stack = self.stack_to(bottom);
        stack.extend(paths.back_from(Target::Goal).flat_map(|(_, read)| read));
        stack.extend(grammar.body(clash.ended));
        budget.spend(stack.len())?;
        Ok(stack)
    }
}

fn accepting_states<'a>(model: &'a Model, automaton: &'a Lr0) -> impl Iterator<Item = State> + 'a {
    let entries = model.grammar.entries().iter().enumerate();
    entries.map(|(start, &entry)| automaton.step(State::new(start), entry.into()).0)
}

fn read_sets(
    model: &Model,
    automaton: &Lr0,
    end: Lookahead,
    budget: &mut Budget,
) -> Result<IndexVec<State, LookaheadSet>, GaveUp> {
    let Model { grammar, facts, .. } = model;
    let mut reads = sets::empty_sets(grammar, automaton.states(), budget)?;
    let mut over_nullable = IndexJagged::default();
    for (state, read) in reads.indices().zip(reads.iter_mut()) {
        for terminal in automaton.shifts[state].iter().filter_map(|(symbol, _)| symbol.terminal()) {
            read.insert(terminal.into());
        }
        let gotos = automaton.gotos[state].iter().filter(|(symbol, _)| facts.is_nullable(*symbol));
        over_nullable.push_row(gotos.map(|&(_, target)| target));
    }
    for state in accepting_states(model, automaton) {
        reads[state].insert(end);
    }
    budget.spend(over_nullable.items().len() * sets::union_steps(grammar))?;
    sets::include_reached(&mut reads, &over_nullable)?;
    Ok(reads)
}
