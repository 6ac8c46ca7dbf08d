//! The LR(0) automaton. Linear in the items of all its states, which can be exponentially many.

use rustc_hash::FxHashMap;

use crate::grammar::{Grammar, Rule, Symbol, Variable};
use crate::support::{Budget, GaveUp, Jagged, NONE};

pub(super) type State = u32;

/// A rule of which the first `dot` symbols have been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Item {
    pub(crate) rule: Rule,
    pub(crate) dot: u32,
}

/// State `i` is the start for entry point `i`. Reading that entry point from there accepts.
pub(super) struct Lr0<'a> {
    grammar: &'a Grammar,
    kernels: Jagged<Item>,
    /// The transitions of each state on variables and on terminals, sorted by symbol.
    pub(super) gotos: Jagged<(Symbol, State)>,
    pub(super) shifts: Jagged<(Symbol, State)>,
    /// The rules that end in each state, sorted.
    pub(super) reductions: Jagged<Rule>,
    /// For each variable, the number of the last closure that took in its rules.
    closed_in: Vec<u32>,
    closures: u32,
}

impl<'a> Lr0<'a> {
    const MAX_SIZE: usize = 40_000_000;

    pub(super) fn new(grammar: &'a Grammar, budget: &mut Budget) -> Result<Self, GaveUp> {
        let mut this = Self {
            grammar,
            kernels: Jagged::default(),
            gotos: Jagged::default(),
            shifts: Jagged::default(),
            reductions: Jagged::default(),
            closed_in: vec![NONE; grammar.variables().len()],
            closures: 0,
        };
        grammar.entries().iter().for_each(|_| this.kernels.push_row([]));
        // An accepting state is reached in one way only, so it is not among these.
        let mut known: FxHashMap<Box<[Item]>, State> = FxHashMap::default();
        let (mut items, mut kernel) = (Vec::new(), Vec::new());
        let mut moves: Vec<(Symbol, Option<Item>)> = Vec::new();
        let mut targets: Vec<(Symbol, State)> = Vec::new();
        while this.gotos.rows() < this.states() {
            let state = this.gotos.rows();
            this.closure(state as State, &mut items);
            budget.spend(32 + 16 * items.len())?;
            moves.extend(grammar.entries().get(state).map(|&entry| (entry.into(), None)));
            moves.extend(items.iter().filter_map(|&item| {
                Some((this.next_symbol(item)?, Some(Item { dot: item.dot + 1, ..item })))
            }));
            moves.sort_unstable();
            for group in moves.chunk_by(|one, other| one.0 == other.0) {
                kernel.clear();
                kernel.extend(group.iter().filter_map(|&(_, item)| item));
                let accepts = kernel.len() < group.len();
                let existing = known.get(&kernel[..]).copied().filter(|_| !accepts);
                let target = existing.unwrap_or(this.states() as State);
                if existing.is_none() {
                    this.kernels.push_row(kernel.iter().copied());
                    known.extend((!accepts).then(|| (kernel[..].into(), target)));
                }
                targets.push((group[0].0, target));
            }
            moves.clear();
            let on_variables = targets.partition_point(|(symbol, _)| symbol.variable().is_some());
            this.shifts.push_row(targets.drain(on_variables..));
            this.gotos.push_row(targets.drain(..));
            items.retain(|&item| this.next_symbol(item).is_none());
            items.sort_unstable();
            this.reductions.push_row(items.iter().map(|item| item.rule));
            let transitions = this.gotos.items().len() + this.shifts.items().len();
            let size = this.kernels.items().len() + transitions;
            GaveUp::unless_within(size, Self::MAX_SIZE, "LR(0) items and transitions")?;
        }
        Ok(this)
    }

    pub(super) fn states(&self) -> usize {
        self.kernels.rows()
    }

    pub(super) fn next_symbol(&self, item: Item) -> Option<Symbol> {
        self.grammar.body(item.rule).get(item.dot as usize).copied()
    }

    /// Sets `items` to those of `state`.
    pub(super) fn closure(&mut self, state: State, items: &mut Vec<Item>) {
        self.closures += 1;
        items.clear();
        items.extend(&self.kernels[state as usize]);
        if let Some(&entry) = self.grammar.entries().get(state as usize) {
            self.predict(entry, items);
        }
        let mut next = 0;
        while let Some(&item) = items.get(next) {
            next += 1;
            if let Some(Symbol::Variable(variable)) = self.next_symbol(item) {
                self.predict(variable, items);
            }
        }
    }

    fn predict(&mut self, variable: Variable, items: &mut Vec<Item>) {
        if std::mem::replace(&mut self.closed_in[variable.index()], self.closures) != self.closures
        {
            items.extend(self.grammar.rules_of(variable).iter().map(|&rule| Item { rule, dot: 0 }));
        }
    }

    /// The target of a transition that exists, and its place among all `gotos` or all `shifts`.
    pub(super) fn step(&self, state: State, symbol: Symbol) -> (State, usize) {
        let table = if symbol.variable().is_some() { &self.gotos } else { &self.shifts };
        let offset = table[state as usize].partition_point(|&(other, _)| other < symbol);
        let index = table.range(state as usize).start + offset;
        (table.items()[index].1, index)
    }

    /// The place of a reduction that exists among all `reductions`.
    pub(super) fn reduction(&self, state: State, rule: Rule) -> usize {
        let offset = self.reductions[state as usize].partition_point(|&other| other < rule);
        self.reductions.range(state as usize).start + offset
    }
}
