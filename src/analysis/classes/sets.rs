//! Sets of lookaheads as rows of bits: one for each terminal, and a last for the end of the input.

use crate::analysis::{FirstFollow, Model};
pub(super) use crate::engine::Lookahead;
use crate::grammar::{Grammar, Symbol, Terminal, Variable};
use crate::support::{BitSet, Budget, Components, GaveUp, Idx, IndexJagged, IndexVec, indices};

pub(crate) type LookaheadSet = BitSet<Lookahead>;

/// FIRST and FOLLOW of every variable.
pub(crate) struct Lookaheads<'a> {
    model: &'a Model,
    first: IndexVec<Variable, LookaheadSet>,
    follow: IndexVec<Variable, LookaheadSet>,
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
                first[variable].insert(terminal.into());
            }
            for lookahead in follows {
                follow[variable].insert(lookahead.map_or(end(grammar), Lookahead::from));
            }
        }
        Ok(Self { model, first, follow })
    }

    /// Sets `set` to FIRST of `form`. Returns whether `form` is nullable.
    pub(crate) fn first_of(
        &self,
        form: impl IntoIterator<Item = Symbol>,
        set: &mut LookaheadSet,
    ) -> bool {
        set.clear();
        // `all` stops after the first symbol that is not nullable.
        form.into_iter().all(|symbol| {
            match symbol {
                Symbol::Terminal(terminal) => _ = set.insert(terminal.into()),
                Symbol::Variable(variable) => set.union_with(&self.first[variable]),
            }
            self.model.facts.is_nullable(symbol)
        })
    }

    pub(crate) fn can_begin(&self, symbol: Symbol, lookahead: Lookahead) -> bool {
        match symbol {
            Symbol::Terminal(terminal) => lookahead == terminal.into(),
            Symbol::Variable(variable) => self.first[variable].contains(lookahead),
        }
    }

    pub(crate) fn follow(&self, variable: Variable) -> &LookaheadSet {
        &self.follow[variable]
    }

    pub(crate) fn empty_set(&self) -> LookaheadSet {
        BitSet::new(count(&self.model.grammar))
    }

    /// The steps that one union takes.
    pub(crate) fn union_steps(&self) -> usize {
        union_steps(&self.model.grammar)
    }
}

/// The end of the input.
pub(super) fn end(grammar: &Grammar) -> Lookahead {
    Lookahead::new(grammar.terminals().len())
}

/// How many lookaheads there are.
pub(super) fn count(grammar: &Grammar) -> usize {
    grammar.terminals().len() + 1
}

/// `None` for the end of the input.
pub(super) fn terminal_of(grammar: &Grammar, lookahead: Lookahead) -> Option<Terminal> {
    (lookahead != end(grammar)).then(|| Terminal::new(lookahead.index()))
}

pub(super) fn every_lookahead(grammar: &Grammar) -> LookaheadSet {
    let mut all = BitSet::new(count(grammar));
    indices(count(grammar)).for_each(|lookahead| _ = all.insert(lookahead));
    all
}

pub(super) fn union_steps(grammar: &Grammar) -> usize {
    1 + grammar.terminals().len() / 1024
}

pub(super) fn empty_sets<I: Idx>(
    grammar: &Grammar,
    sets: usize,
    budget: &mut Budget,
) -> Result<IndexVec<I, LookaheadSet>, GaveUp> {
    const MAX_BYTES: usize = 400_000_000;
    // Besides its bits, a set costs a vector and an allocation.
    let bytes = sets.saturating_mul(grammar.terminals().len() / 8 + 48);
    GaveUp::unless_within(bytes, MAX_BYTES, "bytes of lookahead sets")?;
    budget.spend(bytes / 16)?;
    Ok(IndexVec::filled(sets, BitSet::new(count(grammar))))
}

/// Adds to the set of each vertex those of all the vertices that it reaches.
pub(super) fn include_reached<V: Idx>(
    sets: &mut IndexVec<V, LookaheadSet>,
    graph: &IndexJagged<V, V>,
) -> Result<(), GaveUp> {
    let Some(mut union) = sets.first().cloned() else { return Ok(()) };
    Components::new(graph).propagate(graph, |members, reached| {
        union.clear();
        for &vertex in members.iter().chain(reached) {
            union.union_with(&sets[vertex]);
        }
        for &member in members {
            sets[member].union_with(&union);
        }
        Ok(())
    })
}
