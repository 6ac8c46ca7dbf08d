//! An LR table in which a cell may hold several actions.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::grammar::{Rule, Symbol, Terminal, Variable};
use crate::support::{BitSet, GaveUp, IndexJagged, IndexVec, index_type};

index_type!(pub(crate) struct LrState);

index_type! {
    /// A terminal, or after those the end of the input.
    pub(crate) struct Lookahead
}

impl From<Terminal> for Lookahead {
    fn from(terminal: Terminal) -> Self {
        Self::new(terminal.index())
    }
}

/// A rule as the parser has it, where each inner action is a symbol and an empty rule.
pub(crate) struct LrRule {
    pub(crate) head: Variable,
    pub(crate) length: u32,
    /// The first of the equal alternatives that it is in a tree. An action is none.
    pub(crate) shown_as: Option<Rule>,
}

/// Where the parser begins for one variable.
pub(crate) struct LrEntry {
    pub(crate) variable: Variable,
    pub(crate) start: LrState,
    /// The state that accepts at the end of the input, unless precedence forbids that.
    pub(crate) accepting: Option<LrState>,
}

pub(crate) struct LrTable {
    pub(crate) rules: IndexVec<Rule, LrRule>,
    pub(crate) entries: Vec<LrEntry>,
    /// The gotos and the shifts of each state, sorted by symbol.
    pub(crate) moves: IndexJagged<LrState, (Symbol, LrState)>,
    /// The rules that can end in each state, and before what.
    pub(crate) reductions: IndexJagged<LrState, (Rule, BitSet<Lookahead>)>,
    pub(crate) end: Lookahead,
}

impl LrTable {
    #[inline]
    pub(super) fn target(&self, state: LrState, symbol: Symbol) -> Option<LrState> {
        let moves = &self.moves[state];
        let index = moves.binary_search_by_key(&symbol, |&(read, _)| read).ok()?;
        Some(moves[index].1)
    }
}

/// A table that forbids some trees. `None` forbids none.
pub(crate) type Restriction = Option<Arc<LrTable>>;

/// What became of making the table for each start variable.
#[derive(Default)]
pub(crate) struct LrTables(Mutex<FxHashMap<Variable, Result<Restriction, GaveUp>>>);

impl LrTables {
    pub(crate) fn get(&self, start: Variable) -> Option<Result<Restriction, GaveUp>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).get(&start).cloned()
    }

    pub(crate) fn set(&self, start: Variable, made: Result<Restriction, GaveUp>) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).insert(start, made);
    }
}
