//! The LR(0) automaton. Linear in the items of all its states, which can be exponentially many.

use rustc_hash::FxHashMap;

pub(super) use crate::engine::LrState as State;
use crate::grammar::{Grammar, Rule, Symbol, Variable};
use crate::support::{Budget, GaveUp, Idx, IndexJagged, IndexVec, index_type};

index_type! {
    /// A transition on a variable, by its place among all of [`Lr0::gotos`].
    pub(super) struct Goto
}

index_type! {
    /// A rule that ends in a state, by its place among all of [`Lr0::reductions`].
    pub(super) struct Reduction
}

/// A rule of which the first `dot` symbols have been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Item {
    pub(crate) rule: Rule,
    pub(crate) dot: u32,
}

/// State `i` is the start for entry point `i`. Reading that entry point from there accepts.
pub(super) struct Lr0<'a> {
    grammar: &'a Grammar,
    /// The items that define each state. The others are predicted from these when needed.
    kernels: IndexJagged<State, Item>,
    /// The transitions of each state on variables and on terminals, sorted by symbol.
    pub(super) gotos: IndexJagged<State, (Symbol, State)>,
    pub(super) shifts: IndexJagged<State, (Symbol, State)>,
    /// The rules that end in each state, sorted.
    pub(super) reductions: IndexJagged<State, Rule>,
    /// For each variable, the number of the last closure that took in its rules.
    closed_in: IndexVec<Variable, u32>,
    /// How many closures were made. The first has the number 1.
    closures: u32,
}

impl<'a> Lr0<'a> {
    const MAX_SIZE: usize = 40_000_000;

    pub(super) fn new(grammar: &'a Grammar, budget: &mut Budget) -> Result<Self, GaveUp> {
        let mut this = Self {
            grammar,
            kernels: IndexJagged::default(),
            gotos: IndexJagged::default(),
            shifts: IndexJagged::default(),
            reductions: IndexJagged::default(),
            closed_in: IndexVec::filled(grammar.variables().len(), 0),
            closures: 0,
        };
        grammar.entries().iter().for_each(|_| this.kernels.push_row([]));
        // An accepting state is reached in one way only, so it is not among these.
        let mut known: FxHashMap<Box<[Item]>, State> = FxHashMap::default();
        let (mut items, mut kernel) = (Vec::new(), Vec::new());
        // A move without an item reads the entry point, and accepts.
        let mut moves: Vec<(Symbol, Option<Item>)> = Vec::new();
        let mut targets: Vec<(Symbol, State)> = Vec::new();
        while this.gotos.rows() < this.states() {
            let state = State::new(this.gotos.rows());
            this.closure(state, &mut items);
            budget.spend(32 + 16 * items.len())?;
            moves.extend(grammar.entries().get(state.index()).map(|&entry| (entry.into(), None)));
            moves.extend(items.iter().filter_map(|&item| {
                Some((this.next_symbol(item)?, Some(Item { dot: item.dot + 1, ..item })))
            }));
            moves.sort_unstable();
            for group in moves.chunk_by(|one, other| one.0 == other.0) {
                kernel.clear();
                kernel.extend(group.iter().filter_map(|&(_, item)| item));
                let accepts = kernel.len() < group.len();
                let target = match known.get(&kernel[..]) {
                    Some(&existing) if !accepts => existing,
                    _ => {
                        let new = State::new(this.states());
                        this.kernels.push_row(kernel.iter().copied());
                        if !accepts {
                            known.insert(kernel[..].into(), new);
                        }
                        new
                    }
                };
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

    /// How many of the items of a closure are not predicted.
    pub(super) fn kernel_size(&self, state: State) -> usize {
        self.kernels[state].len()
    }

    pub(super) fn next_symbol(&self, item: Item) -> Option<Symbol> {
        self.grammar.body(item.rule).get(item.dot.index()).copied()
    }

    /// Sets `items` to those of `state`. This is not [`crate::support::closure`], since their order
    /// decides which conflict is told first, and a set of bits for each state would be quadratic.
    pub(super) fn closure(&mut self, state: State, items: &mut Vec<Item>) {
        self.closures += 1;
        items.clear();
        items.extend(&self.kernels[state]);
        if let Some(&entry) = self.grammar.entries().get(state.index()) {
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
        if std::mem::replace(&mut self.closed_in[variable], self.closures) != self.closures {
            items.extend(self.grammar.rules_of(variable).iter().map(|&rule| Item { rule, dot: 0 }));
        }
    }

    /// The target of a transition that exists, and its place among all `gotos` or all `shifts`.
    pub(super) fn step(&self, state: State, symbol: Symbol) -> (State, usize) {
        let table = if symbol.variable().is_some() { &self.gotos } else { &self.shifts };
        let offset = table[state].partition_point(|&(other, _)| other < symbol);
        let index = table.range(state).start + offset;
        (table.items()[index].1, index)
    }

    /// The variable that a goto reads, and the state that it leads to.
    pub(super) fn goto(&self, goto: Goto) -> (Symbol, State) {
        self.gotos.items()[goto.index()]
    }

    /// A reduction that exists.
    pub(super) fn reduction(&self, state: State, rule: Rule) -> Reduction {
        let offset = self.reductions[state].partition_point(|&other| other < rule);
        Reduction::new(self.reductions.range(state).start + offset)
    }
}
