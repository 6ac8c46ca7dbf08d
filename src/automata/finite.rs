//! Nondeterministic finite automata over a grammar's symbols, without ε-transitions.

use rustc_hash::FxHashMap;

use crate::grammar::{Grammar, Symbol};
use crate::support::{Budget, GaveUp, Idx, IndexJagged, IndexVec, closure, indices};

/// State 0 is the start.
pub(crate) type State = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edge {
    pub(crate) from: State,
    pub(crate) symbol: Symbol,
    pub(crate) to: State,
    /// What it costs to take the edge; 1 makes the weight of a word its length.
    pub(crate) weight: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Automaton {
    /// One entry a state.
    pub(crate) is_final: Vec<bool>,
    pub(crate) edges: Vec<Edge>,
}

impl Automaton {
    pub(crate) const MAX_STATES: usize = 4096;
    pub(crate) const MAX_EDGES: usize = 10_000_000;

    pub(crate) fn new(states: usize) -> Self {
        Self { is_final: vec![false; states], edges: Vec::new() }
    }

    /// `{ε}`.
    pub(crate) fn empty_word() -> Self {
        Self::word(&[])
    }

    /// `T*`.
    pub(crate) fn every_word(grammar: &Grammar) -> Self {
        let mut automaton = Self::empty_word();
        for terminal in grammar.terminals() {
            automaton.add(0, terminal.into(), 0);
        }
        automaton
    }

    pub(crate) fn word(symbols: &[Symbol]) -> Self {
        let mut automaton = Self::new(symbols.len() + 1);
        automaton.is_final[symbols.len()] = true;
        for (&symbol, from) in symbols.iter().zip(0..) {
            automaton.add(from, symbol, from + 1);
        }
        automaton
    }

    pub(crate) fn states(&self) -> usize {
        self.is_final.len()
    }

    pub(crate) fn finals(&self) -> impl Iterator<Item = State> + '_ {
        indices(self.states()).filter(|&state| self.accepts_at(state))
    }

    pub(crate) fn accepts_at(&self, state: State) -> bool {
        self.is_final[state.index()]
    }

    pub(crate) fn add(&mut self, from: State, symbol: Symbol, to: State) {
        self.edges.push(Edge { from, symbol, to, weight: 1 });
    }

    /// The words over the terminals of `grammar` that `self` rejects, by the subset construction.
    pub(crate) fn complement(
        &self,
        grammar: &Grammar,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let terminal_edges = self
            .edges
            .iter()
            .filter_map(|edge| Some((edge.from, (edge.symbol.terminal()?, edge.to))));
        let outgoing = IndexJagged::grouped(self.states(), terminal_edges);
        let mut subsets: Vec<Vec<State>> = vec![vec![0]];
        let mut numbers = FxHashMap::from_iter([(vec![0], 0)]);
        let mut targets = IndexVec::filled(grammar.terminals().len(), Vec::<State>::new());
        let mut result = Self::new(0);
        while let Some(subset) = subsets.get(result.states()) {
            let from = State::new(result.states());
            result.is_final.push(!subset.iter().any(|&state| self.accepts_at(state)));
            for &state in subset {
                budget.spend(outgoing[state].len())?;
                for &(terminal, to) in &outgoing[state] {
                    targets[terminal].push(to);
                }
            }
            // The empty subset is a state too: it accepts whatever `self` cannot read.
            for (terminal, target) in grammar.terminals().zip(targets.iter_mut()) {
                target.sort_unstable();
                target.dedup();
                let to = numbers.get(target).copied().unwrap_or_else(|| {
                    let new = State::new(subsets.len());
                    numbers.insert(target.clone(), new);
                    subsets.push(target.clone());
                    new
                });
                result.add(from, terminal.into(), to);
                target.clear();
            }
            GaveUp::unless_within(subsets.len(), Self::MAX_STATES, "automaton states")?;
            GaveUp::unless_within(result.edges.len(), Self::MAX_EDGES, "automaton transitions")?;
        }
        Ok(result.trimmed())
    }

    /// Without the states from which no final state can be reached. The start always stays.
    pub(crate) fn trimmed(&self) -> Self {
        let backwards = self.edges.iter().map(|edge| (edge.to, edge.from));
        let sources = IndexJagged::grouped(self.states(), backwards);
        let live = closure(self.states(), self.finals(), |state| sources[state].iter().copied());
        let mut result = Self::new(0);
        let mut numbers = IndexVec::filled(self.states(), 0);
        for state in indices(self.states()).filter(|&state| state == 0 || live.contains(state)) {
            numbers[state] = State::new(result.states());
            result.is_final.push(self.accepts_at(state));
        }
        let live_edges = self.edges.iter().filter(|edge| live.contains(edge.to));
        result.edges.extend(live_edges.map(|&edge| Edge {
            from: numbers[edge.from],
            to: numbers[edge.to],
            ..edge
        }));
        result
    }
}
