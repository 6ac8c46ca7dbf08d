//! The goal-directed schedule for long samples, where most states look like one that came before.
//!
//! What can happen after a state depends only on the items that enter it, and on the callers that wait for
//! each. States that agree in this are one *class*, which is saturated once. The step from a class by a
//! terminal is remembered too, so the classes are a deterministic automaton that grows as it is needed.
//! Real texts repeat their nestings, and then a terminal costs one lookup.

use rustc_hash::{FxHashMap, FxHashSet};

use super::callers::{self, Callers, Item, Tables, Waiting};
use super::frontier::Frontier;
use super::trie::Trie;
use crate::automata::{Hop, Lattice};
use crate::grammar::{Symbol, Variable};
use crate::support::{Budget, GaveUp, Idx, IndexJagged, IndexVec, index_type, narrow};

index_type!(struct Class with niche);

/// The items that enter a state, or one that lies so many further on. It is sorted.
type Kernel = Vec<(u32, Item)>;

/// Numbers the rows of hops that states have. Each hop counts the states that it advances.
#[derive(Default)]
struct Rows {
    numbers: FxHashMap<Vec<(Symbol, u32)>, u32>,
    row: Vec<(Symbol, u32)>,
}

impl Rows {
    #[inline]
    fn number(&mut self, hops: &[Hop], state: u32) -> u32 {
        // Nearly every state has one terminal, which leads to the next. Those rows are the even ones.
        if let [Hop { symbol: Symbol::Terminal(terminal), to }] = *hops
            && to == state + 1
        {
            return 2 * narrow(terminal.index());
        }
        self.row.clear();
        self.row.extend(hops.iter().map(|hop| (hop.symbol, hop.to - state)));
        let (fresh, known) =
            (2 * narrow(self.numbers.len()) + 1, self.numbers.get(&self.row).copied());
        known.unwrap_or_else(|| *self.numbers.entry(self.row.clone()).or_insert(fresh))
    }
}

struct Classes<'a> {
    trie: &'a Trie,
    numbers: FxHashMap<Kernel, Class>,
    items: IndexJagged<Class, Item>,
    waiting: IndexJagged<Class, Waiting>,
    /// What the kernel has for later states.
    ahead: IndexVec<Class, Kernel>,
    tables: Tables,
    /// What [`Tables::keep`] gave for the callers of a variable in a class.
    kept: FxHashMap<(Class, Variable), Callers>,
    /// The steps spent on classes and moves that were new.
    work: usize,
}

/// `None` if too few states are alike for this to pay. It may spend `head_start` steps on finding that out.
pub(super) fn run(
    trie: &Trie,
    start: Variable,
    lattice: &Lattice,
    head_start: usize,
    budget: &mut Budget,
) -> Result<Option<Frontier>, GaveUp> {
    /// Well below what a state costs the chart.
    const WORK_A_STATE: usize = 2;
    let mut classes = Classes {
        trie,
        numbers: FxHashMap::default(),
        items: IndexJagged::default(),
        waiting: IndexJagged::default(),
        ahead: IndexVec::default(),
        tables: Tables::default(),
        kept: FxHashMap::default(),
        work: 0,
    };
    let mut class = classes.saturate(&[], Some(start));
    let mut last = (0, class);
    let (mut rows, mut moves) = (Rows::default(), FxHashMap::<(Class, u32), Class>::default());
    for state in 0..lattice.end() {
        let hops = lattice.leaving(state);
        budget.spend(hops.len())?;
        let key = (class, rows.number(hops, state));
        class = match moves.get(&key) {
            Some(&known) => known,
            None => {
                let before = classes.work;
                let Some(next) =
                    classes.step(class, hops.iter().map(|hop| (hop.symbol, hop.to - state)))
                else {
                    break;
                };
                budget.spend(classes.work - before)?;
                if classes.work > head_start + WORK_A_STATE * state.index() {
                    return Ok(None);
                }
                *moves.entry(key).or_insert(next)
            }
        };
        if !classes.items[class].is_empty() {
            last = (state + 1, class);
        }
    }
    let (state, class) = last;
    Ok(Some(Frontier {
        state,
        prefixes: classes.items[class].iter().map(|item| item.prefix).collect(),
    }))
}

impl Classes<'_> {
    /// The class of the next state. `None` if nothing reaches that or any later one.
    #[inline(never)]
    fn step(&mut self, class: Class, hops: impl Iterator<Item = (Symbol, u32)>) -> Option<Class> {
        let Self { trie, items, waiting, tables, kept, work, .. } = self;
        let mut kernel: Kernel =
            self.ahead[class].iter().map(|&(distance, item)| (distance - 1, item)).collect();
        for (symbol, distance) in hops {
            *work += items[class].len() / 2;
            let by_terminal = items[class].iter().filter_map(|&item| {
                Some(Item {
                    prefix: trie.after_terminal(&trie.prefixes[item.prefix], symbol)?,
                    ..item
                })
            });
            // A sentential form has hops on variables, which read what waits for them.
            let by_variable = symbol
                .variable()
                .into_iter()
                .flat_map(|variable| callers::of(&waiting[class], variable));
            for mut item in by_terminal.chain(by_variable) {
                if let Callers { table: None, variable } = item.callers {
                    let keep = || tables.keep(trie, &waiting[class], variable, work);
                    item.callers = *kept.entry((class, variable)).or_insert_with(keep);
                }
                kernel.push((distance - 1, item));
            }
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

    /// Makes the class of a kernel. In the first class, the goal waits for `start`.
    fn saturate(&mut self, kernel: &[(u32, Item)], start: Option<Variable>) -> Class {
        let trie = self.trie;
        let here = kernel.partition_point(|&(distance, _)| distance == 0);
        let (mut found, mut waiting) = (Found::default(), Vec::new());
        kernel[..here].iter().for_each(|&(_, item)| found.add(item));
        let mut wait = |found: &mut Found, variable: Variable, after: Item| {
            waiting.push((variable, after));
            found.add(Item {
                prefix: Trie::root(variable),
                callers: Callers { table: None, variable },
            });
            if trie.is_nullable[variable] {
                found.add(after);
            }
        };
        if let Some(variable) = start {
            wait(
                &mut found,
                variable,
                Item { prefix: trie.goal(), callers: Callers { table: None, variable } },
            );
        }
        let (mut completed, mut next) = (FxHashSet::default(), 0);
        while let Some(&item) = found.items.get(next) {
            next += 1;
            let prefix = &trie.prefixes[item.prefix];
            // A rule that began here needs no completing, since nullable variables are stepped over.
            if prefix.completes.is_some()
                && let Some(table) = item.callers.table
                && completed.insert(item.callers)
            {
                self.tables
                    .waiting(table, item.callers.variable)
                    .for_each(|caller| found.add(caller));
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
