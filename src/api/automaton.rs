//! Finite automata, and pre\*.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::error::{Error, undecided};
use super::grammar::Grammar;
use super::symbol::Symbol;
use crate::automata;
use crate::document::pre::{Arrow, Given, Saturated};

/// A nondeterministic finite automaton over variables and terminals. Any number is a state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    start: usize,
    finals: BTreeSet<usize>,
    transitions: Vec<Transition>,
}

/// An edge of an [`Automaton`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transition {
    /// The state that it leaves.
    pub from: usize,
    /// What it reads.
    pub symbol: Symbol,
    /// The state that it enters.
    pub to: usize,
    /// If saturation added it: the symbols that its variable was found to derive in one step.
    pub reason: Option<Vec<Symbol>>,
}

impl Automaton {
    /// An automaton without transitions.
    pub fn new(start: usize, finals: impl IntoIterator<Item = usize>) -> Self {
        Self { start, finals: finals.into_iter().collect(), transitions: Vec::new() }
    }

    /// Adds a transition.
    pub fn add(&mut self, from: usize, symbol: Symbol, to: usize) -> &mut Self {
        self.transitions.push(Transition { from, symbol, to, reason: None });
        self
    }

    /// The transitions, in the order in which they were added.
    pub fn transitions(&self) -> &[Transition] {
        &self.transitions
    }

    /// Whether some path from the start to a final state reads `form`.
    pub fn accepts(&self, form: &[Symbol]) -> bool {
        let reached = form.iter().fold(BTreeSet::from([self.start]), |reached, symbol| {
            let taken = self
                .transitions
                .iter()
                .filter(|next| next.symbol == *symbol && reached.contains(&next.from));
            taken.map(|transition| transition.to).collect()
        });
        !reached.is_disjoint(&self.finals)
    }
}

impl Grammar {
    /// The automaton of all sentential forms that derive a form which `automaton` accepts.
    ///
    /// It has the same states, and more transitions. For a grammar of size `p` and `s` states it
    /// takes `O(p·s³)` time.
    ///
    /// ```
    /// use prestar::{Automaton, Grammar, Symbol};
    ///
    /// let grammar: Grammar = "S -> aSb | ε".parse()?;
    /// // The words with an odd number of `a`, and then any number of `b`.
    /// let (a, b) = (Symbol::terminal("a"), Symbol::terminal("b"));
    /// let mut odd = Automaton::new(0, [1, 2]);
    /// odd.add(0, a.clone(), 1).add(1, a, 0).add(1, b.clone(), 2).add(2, b, 2);
    /// assert!(grammar.pre_star(&odd)?.accepts(&[Symbol::variable("S")]));
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn pre_star(&self, automaton: &Automaton) -> Result<Automaton, Error> {
        let ends =
            automaton.transitions.iter().flat_map(|transition| [transition.from, transition.to]);
        let states = Vec::from_iter(BTreeSet::from_iter(
            ends.chain(automaton.finals.iter().copied()).chain([automaton.start]),
        ));
        let numbers: BTreeMap<usize, u32> = states.iter().copied().zip(0..).collect();
        let mut inner = automata::Automaton::new(states.len());
        // Many characters are one terminal, and a reason must have the one that the caller gave.
        let mut given_as = FxHashMap::default();
        for Transition { from, symbol, to, .. } in &automaton.transitions {
            if let Some(found) = self.find(symbol) {
                inner.add(numbers[from], found, numbers[to]);
                given_as.entry((*from, found, *to)).or_insert(symbol);
            }
        }
        let given = Given::numbered(inner);
        let found =
            Saturated::new(self.snapshot(), &given, true, &mut self.steps()).map_err(undecided)?;
        let read = |hop: &Arrow| {
            let given = given_as.get(&(states[hop.from.number], hop.symbol, states[hop.to.number]));
            given.map_or_else(|| self.named(hop.symbol), |&symbol| symbol.clone())
        };
        let mut saturated = automaton.clone();
        for transition in found.transitions {
            // Only an added transition has a reason, and the given ones are there already.
            let (arrow, Some(reason)) = (transition.arrow, transition.reason) else { continue };
            saturated.transitions.push(Transition {
                from: states[arrow.from.number],
                symbol: self.named(arrow.symbol),
                to: states[arrow.to.number],
                reason: Some(reason.path.iter().map(read).collect()),
            });
        }
        Ok(saturated)
    }
}
