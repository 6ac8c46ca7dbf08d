//! The item sets and the table of an LR class.
//!
//! States are numbered as a student finds them: breadth first, and from one state in the order in
//! which its items name their next symbols.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::class::Class;
use super::lalr::Lalr;
use super::lr0::{Item, State};
use super::lr1::{Lr1, Lr1State};
use super::sets::{self, LookaheadSet};
use super::table::{Column, Entry, ItemRule, ParseTable, Row, Size, StateItem, Subject};
use crate::analysis::Model;
use crate::grammar::{Grammar, Symbol, Variable};
use crate::support::{Budget, GaveUp, narrow};

/// A state of either automaton, which has numbers of its own.
struct Found {
    core: State,
    /// In LR(0) and SLR(1), only an item that has ended has lookaheads.
    items: Vec<(Item, LookaheadSet)>,
    /// Sorted by symbol.
    moves: Vec<(Symbol, usize)>,
}

pub(super) fn lr_table(
    model: &Model,
    class: Class,
    budget: &mut Budget,
) -> Result<ParseTable, GaveUp> {
    let grammar = &model.grammar;
    let mut lalr = Lalr::ending_with(model, grammar.end_marker(), budget)?;
    let writer = Writer::new(&lalr, class);
    if class == Class::Lr1 {
        let all = sets::every_lookahead(grammar);
        let mut automaton = Lr1::new(model, &mut lalr.automaton, lalr.end, all, budget)?;
        return writer.write(budget, |number, budget| {
            let state = Lr1State::new(number);
            let expansion = automaton.expand(state, budget)?;
            pay_for_sets(grammar, expansion.items.len(), budget)?;
            let items = expansion.items.iter().map(|&(item, id)| (item, automaton.set(id).clone()));
            let moves = expansion.moves.iter().map(|&(symbol, target)| (symbol, target.index()));
            Ok(Found {
                core: automaton.core(state),
                items: items.collect(),
                moves: moves.collect(),
            })
        });
    }
    let mut lookaheads = item_lookaheads(&lalr, class, budget)?;
    let mut closure = Vec::new();
    writer.write(budget, |number, budget| {
        let core = State::new(number);
        lalr.automaton.closure(core, &mut closure);
        pay_for_sets(grammar, closure.len(), budget)?;
        let automaton = &lalr.automaton;
        let set_of = |item: Item| match lookaheads.remove(&(core, item)) {
            Some(set) => set,
            None if class == Class::Lalr1 => lalr.follow(core, grammar.head(item.rule)).clone(),
            None => LookaheadSet::new(sets::count(grammar)),
        };
        let items = closure.iter().copied().zip(closure.iter().copied().map(set_of)).collect();
        let moves = automaton.gotos[core].iter().chain(&automaton.shifts[core]);
        let moves = moves.map(|&(symbol, target)| (symbol, target.index())).collect();
        Ok(Found { core, items, moves })
    })
}

fn pay_for_sets(grammar: &Grammar, sets: usize, budget: &mut Budget) -> Result<(), GaveUp> {
    budget.spend(sets * (10 + grammar.terminals().len() / 32))
}

/// For LALR(1), those of the items of each kernel. Otherwise those of the items that have ended.
fn item_lookaheads(
    lalr: &Lalr,
    class: Class,
    budget: &mut Budget,
) -> Result<FxHashMap<(State, Item), LookaheadSet>, GaveUp> {
    let (grammar, automaton) = (&lalr.model.grammar, &lalr.automaton);
    if class != Class::Lalr1 {
        let ended = automaton.reductions.indices().flat_map(|state| {
            let item =
                move |&rule: &_| (state, Item { rule, dot: narrow(grammar.body(rule).len()) });
            automaton.reductions[state].iter().map(item)
        });
        return Ok(ended.zip(Vec::from(lalr.lookaheads_in(class, budget)?)).collect());
    }
    // An item keeps the lookaheads that it was predicted with, all along its rule.
    let mut lookaheads: FxHashMap<_, LookaheadSet> = FxHashMap::default();
    for source in automaton.gotos.indices() {
        for head in automaton.gotos[source].iter().filter_map(|(symbol, _)| symbol.variable()) {
            let follow = lalr.follow(source, head);
            for &rule in grammar.rules_of(head) {
                pay_for_sets(grammar, grammar.body(rule).len(), budget)?;
                let mut state = source;
                for (&symbol, dot) in grammar.body(rule).iter().zip(1..) {
                    (state, _) = automaton.step(state, symbol);
                    let known = lookaheads.entry((state, Item { rule, dot }));
                    known
                        .and_modify(|set| set.union_with(follow))
                        .or_insert_with(|| follow.clone());
                }
            }
        }
    }
    Ok(lookaheads)
}

struct Writer<'a> {
    grammar: &'a Grammar,
    shows_lookaheads: bool,
    end: Column,
    /// The entry point that each accepting core has read.
    accepting: FxHashMap<State, Variable>,
    /// LR(0) reduces before any terminal, but one that no rule has gets no column.
    is_used: Vec<bool>,
    /// The automaton's number for each row, and the other way round.
    order: Vec<usize>,
    rows_of: FxHashMap<usize, usize>,
    size: Size,
}

impl<'a> Writer<'a> {
    fn new(lalr: &Lalr<'a>, class: Class) -> Self {
        let grammar = &lalr.model.grammar;
        let accepting =
            grammar.entries().iter().enumerate().map(|(start, &entry)| {
                (lalr.automaton.step(State::new(start), entry.into()).0, entry)
            });
        let mut is_used = vec![false; sets::count(grammar)];
        let symbols = grammar.rules().flat_map(|rule| grammar.body(rule));
        symbols
            .filter_map(|symbol| symbol.terminal())
            .for_each(|used| is_used[used.index()] = true);
        is_used[lalr.end.index()] = true;
        let starts = 0..grammar.entries().len();
        Self {
            grammar,
            shows_lookaheads: matches!(class, Class::Lalr1 | Class::Lr1),
            end: Column::of(grammar, lalr.end),
            accepting: accepting.collect(),
            is_used,
            order: starts.clone().collect(),
            rows_of: starts.clone().zip(starts).collect(),
            size: Size::default(),
        }
    }

    fn write(
        mut self,
        budget: &mut Budget,
        mut expand: impl FnMut(usize, &mut Budget) -> Result<Found, GaveUp>,
    ) -> Result<ParseTable, GaveUp> {
        let mut rows = Vec::new();
        while let Some(&number) = self.order.get(rows.len()) {
            let found = expand(number, budget)?;
            let items = self.items(&found)?;
            let cells = self.cells(&found, &items)?;
            rows.push(Row { subject: Subject::State(items), cells });
        }
        Ok(ParseTable { rows, end: self.end })
    }

    fn items(&mut self, found: &Found) -> Result<Vec<StateItem>, GaveUp> {
        let grammar = self.grammar;
        let start = grammar.entries().get(found.core.index()).map(|&entry| (entry, 0));
        let goal = start.or(self.accepting.get(&found.core).map(|&entry| (entry, 1)));
        let mut items = Vec::from_iter(goal.map(|(entry, dot)| StateItem {
            rule: ItemRule::Goal(entry),
            dot,
            lookaheads: Vec::from_iter(self.shows_lookaheads.then_some(self.end)),
        }));
        for (item, set) in &found.items {
            let mut lookaheads = Vec::new();
            if self.shows_lookaheads {
                lookaheads.extend(set.iter().map(|lookahead| Column::of(grammar, lookahead)));
            }
            self.size.add(3 + grammar.body(item.rule).len() + lookaheads.len())?;
            let (rule, dot) = (ItemRule::Written(item.rule), item.dot as usize);
            items.push(StateItem { rule, dot, lookaheads });
        }
        Ok(items)
    }

    fn cells(
        &mut self,
        found: &Found,
        items: &[StateItem],
    ) -> Result<BTreeMap<Column, Vec<Entry>>, GaveUp> {
        let grammar = self.grammar;
        let mut cells: BTreeMap<Column, Vec<Entry>> = BTreeMap::new();
        let next_symbols = items.iter().filter_map(|item| match item.rule {
            ItemRule::Goal(entry) => (item.dot == 0).then_some(entry.into()),
            ItemRule::Written(rule) => grammar.body(rule).get(item.dot).copied(),
        });
        for symbol in next_symbols {
            let (_, target) = found.moves[found.moves.partition_point(|&(read, _)| read < symbol)];
            let row = *self.rows_of.entry(target).or_insert_with(|| {
                self.order.push(target);
                self.order.len() - 1
            });
            let entry = if symbol.terminal().is_some() { Entry::Shift } else { Entry::Goto };
            cells.entry(symbol.into()).or_insert_with(|| vec![entry(row)]);
        }
        if self.accepting.contains_key(&found.core) {
            cells.entry(self.end).or_default().push(Entry::Accept);
        }
        for (item, set) in &found.items {
            if item.dot as usize == grammar.body(item.rule).len() {
                self.size.add(2 * set.len())?;
                for lookahead in set.iter().filter(|lookahead| self.is_used[lookahead.index()]) {
                    let cell = cells.entry(Column::of(grammar, lookahead)).or_default();
                    cell.push(Entry::Reduce(item.rule));
                }
            }
        }
        cells.values_mut().for_each(|entries| entries.sort_unstable());
        Ok(cells)
    }
}
