//! Regular expressions over symbols, and their automata.
//!
//! Glushkov's construction gives one state for each class in the pattern. Saturation is cubic in
//! the states, so those with the same future are then merged: `.* "a" .*` ends with two.

use rustc_hash::FxHashMap;

use super::{Automaton, State};
use crate::grammar::{Grammar, Symbol};
use crate::support::{Budget, GaveUp, Idx, IndexVec, index_type};

/// Whether every word or no word is claimed to match a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Quantifier {
    Always,
    Never,
}

/// The symbols that may stand at one place.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Class {
    OneOf(Vec<Symbol>),
    TerminalExcept(Vec<Symbol>),
}

/// Its depth is bounded by the parser's limit on nesting.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Pattern {
    Class(Class),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat { body: Box<Pattern>, is_optional: bool, is_unbounded: bool },
}

impl Pattern {
    pub(crate) fn to_automaton(
        &self,
        grammar: &Grammar,
        budget: &mut Budget,
    ) -> Result<Automaton, GaveUp> {
        let mut places =
            Places { classes: IndexVec::default(), follow: IndexVec::default(), budget };
        let start = places.push(None);
        let whole = places.add(self)?;
        places.follow[start] = whole.first;
        let mut is_final = IndexVec::filled(places.follow.len(), false);
        is_final[start] = whole.is_nullable;
        for place in whole.last {
            is_final[place] = true;
        }

        // Places that end alike and go on alike share a state, and the first speaks for them all.
        let mut futures = FxHashMap::default();
        let mut states: IndexVec<Place, State> = IndexVec::default();
        let mut representatives = Vec::new();
        for place in places.follow.indices() {
            let follow = &mut places.follow[place];
            follow.sort_unstable();
            follow.dedup();
            states.push(*futures.entry((is_final[place], follow.clone())).or_insert_with(|| {
                representatives.push(place);
                State::new(representatives.len() - 1)
            }));
        }

        let mut automaton = Automaton::new(0);
        for (&place, from) in representatives.iter().zip(0..) {
            automaton.is_final.push(is_final[place]);
            let mut targets = Vec::new();
            for &next in &places.follow[place] {
                let to = states[next];
                let symbols = places.classes[next].map(|class| class.symbols(grammar));
                targets.extend(symbols.into_iter().flatten().map(|symbol| (to, symbol)));
                let edges = automaton.edges.len() + targets.len();
                GaveUp::unless_within(edges, Automaton::MAX_EDGES, "automaton transitions")?;
            }
            places.budget.spend(targets.len())?;
            targets.sort_unstable();
            targets.dedup();
            for (to, symbol) in targets {
                automaton.add(from, symbol, to);
            }
        }
        Ok(automaton)
    }
}

impl Class {
    fn symbols(&self, grammar: &Grammar) -> Vec<Symbol> {
        match self {
            Self::OneOf(symbols) => symbols.clone(),
            Self::TerminalExcept(excluded) => {
                let excluded: rustc_hash::FxHashSet<_> = excluded.iter().collect();
                grammar
                    .terminals()
                    .map(Symbol::from)
                    .filter(|symbol| !excluded.contains(symbol))
                    .collect()
            }
        }
    }
}

index_type! {
    /// The first place is before the word; each other place is after one class of the pattern.
    struct Place
}

struct Places<'a> {
    classes: IndexVec<Place, Option<&'a Class>>,
    /// The places that can come next.
    follow: IndexVec<Place, Vec<Place>>,
    budget: &'a mut Budget,
}

/// A part of the pattern, by the places that its words can begin and end with.
#[derive(Default)]
struct Fragment {
    is_nullable: bool,
    first: Vec<Place>,
    last: Vec<Place>,
}

impl<'a> Places<'a> {
    fn push(&mut self, class: Option<&'a Class>) -> Place {
        self.follow.push(Vec::new());
        self.classes.push(class)
    }

    fn add(&mut self, pattern: &'a Pattern) -> Result<Fragment, GaveUp> {
        let mut whole = Fragment::default();
        match pattern {
            Pattern::Class(class) => {
                GaveUp::unless_within(
                    self.classes.len(),
                    Automaton::MAX_STATES,
                    "automaton states",
                )?;
                let place = self.push(Some(class));
                whole.first.push(place);
                whole.last.push(place);
            }
            Pattern::Sequence(parts) => {
                whole.is_nullable = true;
                for part in parts {
                    let part = self.add(part)?;
                    self.connect(&whole.last, &part.first)?;
                    if whole.is_nullable {
                        whole.first.extend(part.first);
                    }
                    if !part.is_nullable {
                        whole.last.clear();
                    }
                    whole.last.extend(part.last);
                    whole.is_nullable &= part.is_nullable;
                }
            }
            Pattern::Choice(parts) => {
                for part in parts {
                    let part = self.add(part)?;
                    whole.is_nullable |= part.is_nullable;
                    whole.first.extend(part.first);
                    whole.last.extend(part.last);
                }
            }
            Pattern::Repeat { body, is_optional, is_unbounded } => {
                whole = self.add(body)?;
                whole.is_nullable |= is_optional;
                if *is_unbounded {
                    self.connect(&whole.last, &whole.first)?;
                }
            }
        }
        Ok(whole)
    }

    fn connect(&mut self, sources: &[Place], targets: &[Place]) -> Result<(), GaveUp> {
        self.budget.spend(sources.len() * targets.len())?;
        for &source in sources {
            self.follow[source].extend(targets);
        }
        Ok(())
    }
}
