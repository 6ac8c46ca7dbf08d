//! Writes the triples that an accepted run can use as a grammar, with one tree for each run.
//!
//! A move that pushes `k` symbols has up to `sᵏ` rules for `s` states. Where there would be more
//! than a few, their common beginnings get a variable, which keeps the grammar polynomial.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::triples::{ItemId, Triple, Triples};
use crate::automata::{Pushdown, StackSymbol, State};
use crate::grammar::{Builder, FreshNames, Grammar, Symbol, Variable};
use crate::support::{Budget, GaveUp, Idx, IndexVec};

const MAX_SIZE: usize = 4_000_000;
/// The most ways to pop the first symbols of a push that are written out in each rule.
const MAX_WAYS: usize = 8;

pub(crate) struct Conversion {
    /// Without useless variables, but for the start of an empty language. Terminals are the inputs.
    pub(crate) grammar: Grammar,
    /// For each rule, the index of the move that it stands for, if any.
    pub(crate) moves: Vec<Option<usize>>,
    /// Then the grammar is `S → S`.
    pub(crate) accepts_nothing: bool,
}

pub(crate) fn to_grammar(automaton: &Pushdown, budget: &mut Budget) -> Result<Conversion, GaveUp> {
    let triples = &Triples::new(automaton, budget)?;
    let mut writer = Writer {
        automaton,
        triples,
        is_shared: shared_beginnings(triples),
        builder: Builder::default(),
        names: FreshNames::default(),
        variables: FxHashMap::default(),
        waiting: VecDeque::new(),
        moves: Vec::new(),
    };
    for input in &automaton.inputs {
        writer.builder.terminal(&input.name, input.is_token);
        if input.is_token {
            writer.names.reserve(&input.name);
        }
    }
    let start = writer.variable(Meaning::Start);
    while let Some((meaning, head)) = writer.waiting.pop_front() {
        let mut items = match meaning {
            Meaning::Start => triples.accepting.clone(),
            Meaning::Triple(triple) => triples.proofs[&triple].clone(),
            Meaning::Beginning(item) => vec![item],
        };
        // Rules are listed in the order of the moves that they stand for.
        items.sort_by_key(|&item| triples.items[item].step.origin.unwrap_or(usize::MAX));
        for item in items {
            writer.write_rules(head, item, budget)?;
        }
    }
    let accepts_nothing = triples.accepting.is_empty();
    if accepts_nothing {
        writer.builder.rule(start, [start.into()]);
        writer.moves.push(None);
    }
    Ok(Conversion {
        grammar: writer.builder.finish(start, &[]),
        moves: writer.moves,
        accepts_nothing,
    })
}

/// Whether each item gets a variable of its own.
fn shared_beginnings(triples: &Triples) -> IndexVec<ItemId, bool> {
    let items = &triples.items;
    let mut order: Vec<ItemId> = items.indices().collect();
    // A link leads to an item with one symbol less popped, whose ways are then known.
    order.sort_by_key(|&item| items[item].popped);
    let mut ways = IndexVec::filled(items.len(), 1);
    let mut is_shared = IndexVec::filled(items.len(), false);
    for item in order {
        let sum: usize = items[item].links.iter().map(|&(before, _)| ways[before]).sum();
        is_shared[item] = sum > MAX_WAYS;
        ways[item] = if is_shared[item] { 1 } else { sum.max(1) };
    }
    is_shared
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Meaning {
    Start,
    Triple(Triple),
    /// What is read up to an item.
    Beginning(ItemId),
}

struct Writer<'a> {
    automaton: &'a Pushdown,
    triples: &'a Triples<'a>,
    is_shared: IndexVec<ItemId, bool>,
    builder: Builder,
    names: FreshNames,
    variables: FxHashMap<Meaning, Variable>,
    /// The variables that have no rules yet.
    waiting: VecDeque<(Meaning, Variable)>,
    moves: Vec<Option<usize>>,
}

impl<'a> Writer<'a> {
    /// One rule for each path of links back from `last`.
    fn write_rules(
        &mut self,
        head: Variable,
        last: ItemId,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let items = &self.triples.items;
        let step = items[last].step;
        let mut reversed: Vec<Meaning> = Vec::new();
        let mut work = vec![(last, None)];
        while let Some((item, triple)) = work.pop() {
            // The walk is depth first, so this drops the triples of the path that was just left.
            reversed.truncate((items[last].popped - items[item].popped).saturating_sub(1));
            reversed.extend(triple.map(Meaning::Triple));
            let mut body: Vec<Symbol> = if item != last && self.is_shared[item] {
                vec![self.variable(Meaning::Beginning(item)).into()]
            } else if items[item].links.is_empty() {
                step.read.iter().map(|&terminal| terminal.into()).collect()
            } else {
                work.extend(
                    items[item].links.iter().rev().map(|&(before, triple)| (before, Some(triple))),
                );
                continue;
            };
            body.extend(reversed.iter().rev().map(|&meaning| Symbol::from(self.variable(meaning))));
            budget.spend(body.len() + 1)?;
            self.builder.rule(head, body);
            self.moves.push(step.origin);
            GaveUp::unless_within(self.builder.size(), MAX_SIZE, "symbols")?;
        }
        Ok(())
    }

    fn variable(&mut self, meaning: Meaning) -> Variable {
        if let Some(&variable) = self.variables.get(&meaning) {
            return variable;
        }
        let top_name = |top: StackSymbol| {
            self.automaton.stack_symbols.get(top.index()).map_or("bottom", |name| name)
        };
        let parts = match meaning {
            Meaning::Start => vec!["S"],
            Meaning::Triple(Triple { from, top, to }) => {
                vec![self.state_name(from), top_name(top), self.state_name(to)]
            }
            Meaning::Beginning(item) => match self.triples.items[item].goal {
                Some((from, top)) => vec![self.state_name(from), top_name(top), "part"],
                None => vec!["S", "part"],
            },
        };
        let variable = self.builder.variable(&self.names.fresh(&parts));
        self.variables.insert(meaning, variable);
        self.waiting.push_back((meaning, variable));
        variable
    }

    fn state_name(&self, state: State) -> &'a str {
        let new = if state == self.triples.end { "accept" } else { "popping" };
        self.automaton.states.get(state.index()).map_or(new, |name| name)
    }
}
