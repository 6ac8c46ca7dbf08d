//! Sets of lookaheads as rows of bits: one for each terminal, and a last for the end of the input.

use crate::analysis::{FirstFollow, Model};
use crate::grammar::{Grammar, Symbol, Terminal, Variable};
use crate::support::{BitSet, Budget, Components, GaveUp, Jagged};

/// FIRST and FOLLOW of every variable.
pub(crate) struct Lookaheads<'a> {
    model: &'a Model,
    first: Vec<BitSet>,
    follow: Vec<BitSet>,
}

impl<'a> Lookaheads<'a> {
    pub(crate) fn new(model: &'a Model, budget: &mut Budget) -> Result<Self, GaveUp> {
        let grammar = &model.grammar;
        let mut first = empty_sets(grammar, grammar.variables().len(), budget)?;
        let mut follow = first.clone();
        let sets = FirstFollow::new(model).tabulate(budget)?;
        for variable in grammar.variables() {
            let (begins, follows) = (sets.first(variable), sets.follow(variable));
            budget.spend(8 + (begins.len() + follows.len()) / 2)?;
            for terminal in begins {
                first[variable.index()].insert(terminal.index());
            }
            for lookahead in follows {
                follow[variable.index()].insert(lookahead.map_or(end(grammar), Terminal::index));
            }
        }
        Ok(Self { model, first, follow })
    }

    /// Sets `set` to FIRST of `form`. Returns whether `form` is nullable.
    pub(crate) fn first_of(
        &self,
        form: impl IntoIterator<Item = Symbol>,
        set: &mut BitSet,
    ) -> bool {
        set.clear();
        form.into_iter().all(|symbol| {
            match symbol {
                Symbol::Terminal(terminal) => _ = set.insert(terminal.index()),
                Symbol::Variable(variable) => set.union_with(&self.first[variable.index()]),
            }
            self.model.facts.is_nullable(symbol)
        })
    }

    pub(crate) fn can_begin(&self, symbol: Symbol, lookahead: usize) -> bool {
        match symbol {
            Symbol::Terminal(terminal) => terminal.index() == lookahead,
            Symbol::Variable(variable) => self.first[variable.index()].contains(lookahead),
        }
    }

    pub(crate) fn follow(&self, variable: Variable) -> &BitSet {
        &self.follow[variable.index()]
    }

    pub(crate) fn empty_set(&self) -> BitSet {
        BitSet::new(end(&self.model.grammar) + 1)
    }

    /// The steps that one union takes.
    pub(crate) fn union_steps(&self) -> usize {
        union_steps(&self.model.grammar)
    }
}

/// The bit for the end of the input.
pub(super) fn end(grammar: &Grammar) -> usize {
    grammar.terminals().len()
}

pub(super) fn terminal_at(grammar: &Grammar, bit: usize) -> Option<Terminal> {
    (bit != end(grammar)).then(|| Terminal::new(bit))
}

pub(super) fn union_steps(grammar: &Grammar) -> usize {
    1 + end(grammar) / 1024
}

pub(super) fn empty_sets(
    grammar: &Grammar,
    count: usize,
    budget: &mut Budget,
) -> Result<Vec<BitSet>, GaveUp> {
    const MAX_BYTES: usize = 400_000_000;
    let bytes = count.saturating_mul(end(grammar) / 8 + 48);
    GaveUp::unless_within(bytes, MAX_BYTES, "bytes of lookahead sets")?;
    budget.spend(bytes / 16)?;
    Ok(vec![BitSet::new(end(grammar) + 1); count])
}

/// Adds to the set of each vertex those of all the vertices that it reaches.
pub(super) fn spread(sets: &mut [BitSet], successors: &Jagged<u32>) {
    let Components { members, .. } = Components::new(successors);
    let mut union = sets.first().cloned().unwrap_or_default();
    for component in 0..members.rows() {
        union.clear();
        for &member in &members[component] {
            for &vertex in successors[member as usize].iter().chain([&member]) {
                union.union_with(&sets[vertex as usize]);
            }
        }
        for &member in &members[component] {
            sets[member as usize].union_with(&union);
        }
    }
}
