//! The automaton of a sample: every way to read one text as symbols.
//!
//! Edges only lead forwards, from state 0 to the last state, which is the only final one. Where a
//! text cannot be read to its end, nothing leads to the last state.

use super::{Automaton, State};
use crate::grammar::{Symbol, Terminal};
use crate::support::{Idx, Jagged};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Hop {
    pub(crate) symbol: Symbol,
    pub(crate) to: State,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lattice {
    /// The edges that leave each state.
    pub(crate) hops: Jagged<Hop>,
}

impl Lattice {
    /// The lattice with one path.
    pub(crate) fn line(symbols: impl IntoIterator<Item = Symbol>) -> Self {
        let symbols = symbols.into_iter();
        let (least, most) = symbols.size_hint();
        // The upper bound of an iterator can be far too high, so it is trusted only so far.
        let mut hops = Jagged::with_capacity(most.unwrap_or(least).min(1 << 24) + 2);
        for (symbol, to) in symbols.zip(1..) {
            hops.push_row([Hop { symbol, to }]);
        }
        hops.push_row([]);
        Self { hops }
    }

    pub(crate) fn word(word: &[Terminal]) -> Self {
        Self::line(word.iter().map(|&terminal| terminal.into()))
    }

    pub(crate) fn end(&self) -> State {
        State::new(self.hops.rows() - 1)
    }

    #[inline]
    pub(crate) fn leaving(&self, state: State) -> &[Hop] {
        &self.hops[state.index()]
    }

    /// Whether `word` is one way to read the whole text.
    pub(crate) fn has_path(&self, word: &[Terminal]) -> bool {
        let mut states: Vec<State> = vec![0];
        for &terminal in word {
            let hops = states.iter().flat_map(|&state| self.leaving(state));
            states = hops.filter(|hop| hop.symbol == terminal.into()).map(|hop| hop.to).collect();
            states.sort_unstable();
            states.dedup();
        }
        states.contains(&self.end())
    }

    pub(crate) fn to_automaton(&self) -> Automaton {
        let mut automaton = Automaton::new(self.hops.rows());
        automaton.is_final[self.end().index()] = true;
        for from in 0..self.end() {
            for hop in self.leaving(from) {
                automaton.add(from, hop.symbol, hop.to);
            }
        }
        automaton
    }
}
