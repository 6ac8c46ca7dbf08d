//! The goal-directed schedule for long samples, where most states look like one that came before.
//!
//! What can happen after a state depends only on the items that enter it, and on what waits where those
//! began. States that agree in this are one *class*, which is saturated once. The step from a class by a
//! terminal is remembered too, so the classes are a deterministic automaton that grows as it is needed.
//! Real texts repeat their nestings, and then a terminal costs one lookup.

use rustc_hash::{FxHashMap, FxHashSet};

use super::frontier::Frontier;
use super::trie::{PrefixId, Trie};
use crate::automata::{Hop, Lattice, State};
use crate::grammar::{Symbol, Variable};
use crate::support::{Budget, GaveUp, Idx, IndexJagged, IndexVec, index_type};

index_type!(struct Class with niche);

/// All that waits for a variable in a class.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Callers {
    class: Class,
    variable: Variable,
}

/// A prefix that has been read, and who goes on once its rule is complete.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Item {
    prefix: PrefixId,
    callers: Callers,
}

/// The items that enter a state, or one that lies so many further on. It is sorted.
type Kernel = Vec<(u32, Item)>;

/// The hops of a state, each with the number of states that it advances.
type Row = Vec<(Symbol, u32)>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum RowKey {
    /// One hop to the next state, as nearly all have.
    Single(Symbol),
    Numbered(usize),
}

struct Classes<'a> {
    trie: &'a Trie,
    numbers: FxHashMap<Kernel, Class>,
    items: IndexJagged<Class, Item>,
    /// Sorted, each with the item that reading the variable gives.
    waiting: IndexJagged<Class, (Variable, Item)>,
    /// What the kernel has for later states.
    ahead: IndexVec<Class, Kernel>,
    /// The steps spent on classes and moves that were new.
    work: usize,
}

/// `None` if too few states are alike for this to pay, which is noticed early.
pub(super) fn run(
    trie: &Trie,
    start: Variable,
    lattice: &Lattice,
    head_start: usize,
    budget: &mut Budget,
) -> Result<Option<Frontier>, GaveUp> {
    /// Well below what a state costs the chart.
    const WORK_A_STATE: usize = 10;
    let mut classes = Classes {
        trie,
        numbers: FxHashMap::default(),
        items: IndexJagged::default(),
        waiting: IndexJagged::default(),
        ahead: IndexVec::default(),
        work: 0,
    };
    let mut class = classes.saturate(&[], Some(start));
    let mut last = (0, class);
    let mut moves: FxHashMap<(Class, RowKey), Option<Class>> = FxHashMap::default();
    let (mut rows, mut row): (FxHashMap<Row, usize>, Row) = Default::default();
    for state in 0..lattice.end() {
        let relative = |hop: &Hop| (hop.symbol, hop.to - state);
        let key = match lattice.leaving(state) {
            [hop] if hop.to == state + 1 => RowKey::Single(hop.symbol),
            hops => {
                row.clear();
                row.extend(hops.iter().map(relative));
                budget.charge(2 * hops.len());
                let (fresh, known) = (rows.len(), rows.get(&row).copied());
                RowKey::Numbered(known.unwrap_or_else(|| *rows.entry(row.clone()).or_insert(fresh)))
            }
        };
        let before = classes.work;
        let hops = lattice.leaving(state).iter().map(relative);
        let next = *moves.entry((class, key)).or_insert_with(|| classes.step(class, hops));
        budget.spend(1 + classes.work - before)?;
        if classes.work > head_start + WORK_A_STATE * state.index() {
            return Ok(None);
        }
        let Some(next) = next else { break };
        class = next;
        if !classes.items[class].is_empty() {
            last = (state + 1, class);
        }
    }
    let (state, class): (State, _) = last;
    Ok(Some(Frontier {
        state,
        prefixes: classes.items[class].iter().map(|item| item.prefix).collect(),
    }))
}

impl Classes<'_> {
    /// The class of the next state. `None` if nothing reaches that or any later one.
    fn step(&mut self, class: Class, hops: impl Iterator<Item = (Symbol, u32)>) -> Option<Class> {
        let mut kernel: Kernel =
            self.ahead[class].iter().map(|&(distance, item)| (distance - 1, item)).collect();
        for (symbol, distance) in hops {
            self.work += self.items[class].len() / 2;
            let by_terminal = self.items[class].iter().filter_map(|&item| {
                let prefix = self.trie.after_terminal(&self.trie.prefixes[item.prefix], symbol)?;
                Some(Item { prefix, ..item })
            });
            // A sentential form has hops on variables, which read what waits for them.
            let by_variable = symbol
                .variable()
                .into_iter()
                .flat_map(|variable| self.callers(Callers { class, variable }));
            kernel.extend(
                by_terminal
                    .chain(by_variable)
                    .map(|item| (distance - 1, self.past_tail_calls(item))),
            );
        }
        kernel.sort_unstable();
        kernel.dedup();
        self.work += 15 + 4 * kernel.len();
        if kernel.is_empty() {
            return None;
        }
        self.numbers.get(&kernel).copied().or_else(|| {
            let new = self.saturate(&kernel, None);
            self.numbers.insert(kernel, new);
            Some(new)
        })
    }

    fn callers(&self, Callers { class, variable }: Callers) -> impl Iterator<Item = Item> + '_ {
        let waiting = &self.waiting[class];
        let first = waiting.partition_point(|&(awaited, _)| awaited < variable);
        waiting[first..]
            .iter()
            .take_while(move |&&(awaited, _)| awaited == variable)
            .map(|&(_, item)| item)
    }

    /// Leo's shortcut: a sole caller that would only complete its own rule is passed over. So each terminal of
    /// a right-recursive list leads to the same class.
    fn past_tail_calls(&self, mut item: Item) -> Item {
        loop {
            let mut callers = self.callers(item.callers);
            match (callers.next(), callers.next()) {
                (Some(only), None)
                    if self.trie.prefixes[only.prefix].only_completes().is_some() =>
                {
                    item.callers = only.callers
                }
                _ => return item,
            }
        }
    }

    /// Makes the class of a kernel. In the first class, the goal waits for `start`.
    fn saturate(&mut self, kernel: &[(u32, Item)], start: Option<Variable>) -> Class {
        let (trie, class) = (self.trie, Class::new(self.items.rows()));
        let here = kernel.partition_point(|&(distance, _)| distance == 0);
        let mut found = Found::default();
        kernel[..here].iter().for_each(|&(_, item)| found.add(item));
        let mut waiting = Vec::new();
        let mut wait = |found: &mut Found, variable: Variable, after: Item| {
            waiting.push((variable, after));
            found.add(Item { prefix: Trie::root(variable), callers: Callers { class, variable } });
            if trie.is_nullable[variable] {
                found.add(after);
            }
        };
        if let Some(variable) = start {
            wait(
                &mut found,
                variable,
                Item { prefix: trie.goal(), callers: Callers { class, variable } },
            );
        }
        let (mut completed, mut next) = (FxHashSet::default(), 0);
        while let Some(&item) = found.items.get(next) {
            next += 1;
            let prefix = &trie.prefixes[item.prefix];
            // An empty span needs no completing, since nullable variables are stepped over.
            if prefix.completes.is_some()
                && item.callers.class != class
                && completed.insert(item.callers)
            {
                self.callers(item.callers).for_each(|caller| found.add(caller));
            }
            for branch in trie.variable_branches(prefix) {
                wait(&mut found, branch.variable(), Item { prefix: branch.next, ..item });
            }
        }
        waiting.sort_unstable();
        self.work += 40 + 3 * found.attempts;
        self.waiting.push_row(waiting);
        self.items.push_row(found.items);
        self.ahead.push(kernel[here..].to_vec())
    }
}

/// The items of a class, which are also its worklist.
#[derive(Default)]
struct Found {
    items: Vec<Item>,
    seen: FxHashSet<Item>,
    attempts: usize,
}

impl Found {
    fn add(&mut self, item: Item) {
        self.attempts += 1;
        if self.seen.insert(item) {
            self.items.push(item);
        }
    }
}
