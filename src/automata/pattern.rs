//! Regular expressions over symbols, and their automata.
//!
//! Glushkov's construction gives one state for each class in the pattern. Saturation is cubic in
//! the states, so those with the same future are then merged: `.* "a" .*` ends with two.

use rustc_hash::FxHashMap;

use super::{Automaton, State};
use crate::grammar::{Grammar, Symbol};
use crate::support::{Budget, GaveUp};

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
        let mut places = Places { classes: vec![None], follow: vec![Vec::new()], budget };
        let whole = places.add(self)?;
        places.follow[0] = whole.first;
        let mut is_final = vec![false; places.follow.len()];
        is_final[0] = whole.is_nullable;
        for place in whole.last {
            is_final[place as usize] = true;
        }

        let mut futures = FxHashMap::default();
        let mut states = Vec::new();
        let mut representatives = Vec::new();
        for (place, follow) in places.follow.iter_mut().enumerate() {
            follow.sort_unstable();
            follow.dedup();
            states.push(*futures.entry((is_final[place], follow.clone())).or_insert_with(|| {
                representatives.push(place);
                representatives.len() as State - 1
            }));
        }

        let mut automaton = Automaton::new(0);
        for (&place, from) in representatives.iter().zip(0..) {
            automaton.is_final.push(is_final[place]);
            let mut targets = Vec::new();
            for &next in &places.follow[place] {
                let to = states[next as usize];
                let symbols = places.classes[next as usize].map(|class| class.symbols(grammar));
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
                grammar.terminals().map(Symbol::from).filter(|it| !excluded.contains(it)).collect()
            }
        }
    }
}

/// Place 0 is before the word; each other place is after one class of the pattern.
struct Places<'a> {
    classes: Vec<Option<&'a Class>>,
    follow: Vec<Vec<State>>,
    budget: &'a mut Budget,
}

#[derive(Default)]
struct Fragment {
    is_nullable: bool,
    first: Vec<State>,
    last: Vec<State>,
}

impl<'a> Places<'a> {
    fn add(&mut self, pattern: &'a Pattern) -> Result<Fragment, GaveUp> {
        let mut whole = Fragment::default();
        match pattern {
            Pattern::Class(class) => {
                let place = self.classes.len();
                GaveUp::unless_within(place, Automaton::MAX_STATES, "automaton states")?;
                self.classes.push(Some(class));
                self.follow.push(Vec::new());
                whole.first.push(place as State);
                whole.last.push(place as State);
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

    fn connect(&mut self, sources: &[State], targets: &[State]) -> Result<(), GaveUp> {
        self.budget.spend(sources.len() * targets.len())?;
        for &source in sources {
            self.follow[source as usize].extend(targets);
        }
        Ok(())
    }
}
