//! The goal-directed schedule: add only what the start variable can use at each state.
//!
//! This is Earley's order, state by state, with one symbol of lookahead, Aycock and Horspool's
//! step over nullable variables and Leo's shortcut for right recursion. It is linear on lists and
//! on deterministic grammars, quadratic on unambiguous ones, and cubic at worst.

use std::collections::hash_map::Entry;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::forest::{Forest, Part};
use super::parser::{Frontier, Parser};
use super::trie::{PrefixId, Trie};
use crate::automata::{Hop, Lattice, State};
use crate::grammar::Variable;
use crate::support::{BitSet, Budget, GaveUp, NONE};

pub(crate) enum Halt {
    GaveUp(GaveUp),
    /// Most of the work finds what is already known, so bit rows will be faster.
    Dense,
}

impl From<GaveUp> for Halt {
    fn from(cause: GaveUp) -> Self {
        Self::GaveUp(cause)
    }
}

/// The transition `(origin, prefix, the current state)`.
#[derive(Clone, Copy)]
struct Item {
    prefix: PrefixId,
    origin: State,
    part: Part,
}

/// What to add when `variable` has been read from the state where this waits.
/// The item's part holds what came before the variable.
#[derive(Clone, Copy)]
struct Waiting {
    variable: u32,
    item: Item,
}

/// The first transition with some label that enters a state. Most labels have only one.
#[derive(Clone, Copy)]
struct Seen {
    state: State,
    origin: State,
    part: Part,
}

/// With `REASONS`, it keeps the reasons in a forest.
pub(crate) struct Chart<'a, const REASONS: bool> {
    trie: &'a Trie,
    empty_nodes: &'a [Part],
    lattice: &'a Lattice,
    forest: Option<&'a mut Forest>,
    state: State,
    /// The items of the current state, which are also its worklist.
    items: Vec<Item>,
    /// Items that have read an edge to a later state, with that edge's part.
    ahead: Vec<(State, Item, Part)>,
    /// State by state; within a long stretch, sorted by variable.
    waiting: Vec<Waiting>,
    waiting_starts: Vec<u32>,
    /// By label: prefixes, then variables.
    seen: Vec<Seen>,
    also_seen: FxHashMap<(u32, State), Part>,
    chain: Vec<usize>,
    found: usize,
    found_again: usize,
}

impl<'a, const REASONS: bool> Chart<'a, REASONS> {
    const MAX_WAITING: usize = 60_000_000;
    /// A stretch of `waiting` up to this long is searched from end to end.
    const SHORT: usize = 8;

    pub(crate) fn new(
        parser: &'a Parser,
        lattice: &'a Lattice,
        forest: Option<&'a mut Forest>,
    ) -> Self {
        let trie = &parser.trie;
        let unseen = Seen { state: NONE, origin: 0, part: Part::NOTHING };
        let mut waiting_starts = Vec::with_capacity(lattice.hops.rows() + 1);
        waiting_starts.push(0);
        Self {
            trie,
            empty_nodes: &parser.empty_nodes,
            lattice,
            forest,
            state: 0,
            items: Vec::new(),
            ahead: Vec::new(),
            waiting: Vec::new(),
            waiting_starts,
            seen: vec![unseen; trie.prefixes.len() + trie.variables()],
            also_seen: FxHashMap::default(),
            chain: Vec::new(),
            found: 0,
            found_again: 0,
        }
    }

    /// Returns how far it got, and the part of the goal there.
    pub(crate) fn run(
        mut self,
        start: Variable,
        budget: &mut Budget,
    ) -> Result<(Frontier, Part), Halt> {
        let (trie, lattice) = (self.trie, self.lattice);
        let mut scratch = BitSet::new(trie.variables());
        let goal = Item { prefix: trie.goal(), origin: 0, part: Part::NOTHING };
        self.wait(Trie::root(start), goal);
        if trie.is_nullable[start.index()] {
            self.add(goal, self.empty_nodes[start.index()]);
        }
        loop {
            let hops = &lattice.hops[self.state as usize];
            let viable = trie.viable(hops, &mut scratch);
            let mut next = 0;
            while let Some(&item) = self.items.get(next) {
                next += 1;
                budget.spend(self.process(item, hops, viable))?;
                if REASONS {
                    let links = self.forest.as_ref().map_or(0, |forest| forest.size());
                    GaveUp::unless_within(links, Forest::MAX_LINKS, "reasons")?;
                }
            }
            self.found += next;
            if !REASONS && self.state >= 32 && self.found_again > 3 * self.found {
                return Err(Halt::Dense);
            }
            GaveUp::unless_within(
                self.waiting.len() + self.ahead.len(),
                Self::MAX_WAITING,
                "transitions",
            )?;
            budget.spend(self.ahead.len())?;
            if !self.advance(hops) {
                break;
            }
        }
        let root = self.items.iter().find(|item| item.prefix == trie.goal());
        let prefixes = self.items.iter().map(|item| item.prefix).collect();
        Ok((Frontier { state: self.state, prefixes }, root.map_or(Part::NOTHING, |item| item.part)))
    }

    /// Draws every consequence of an item, and returns the number of steps taken.
    #[inline(always)]
    fn process(&mut self, item: Item, hops: &[Hop], viable: &BitSet) -> usize {
        let trie = self.trie;
        let prefix = &trie.prefixes[item.prefix as usize];
        let branches = trie.variable_branches(prefix);
        let mut steps = 2 + branches.len() / 4;
        // An empty span needs no completing: nullable variables are stepped over below.
        if prefix.rule != NONE && item.origin != self.state {
            steps += self.complete(prefix.head, prefix.rule, item);
        }
        for branch in branches {
            let next = Item { prefix: branch.next, ..item };
            if viable.contains(branch.symbol as usize) {
                self.wait(branch.symbol, next);
            }
            if trie.is_nullable[branch.symbol as usize] {
                self.add(next, self.empty_nodes[branch.symbol as usize]);
            }
        }
        for hop in hops {
            if let Some(prefix) = trie.after_terminal(prefix, hop.symbol) {
                self.ahead.push((hop.to, Item { prefix, ..item }, Part::keep(hop.symbol)));
            }
        }
        steps
    }

    #[inline(always)]
    fn wait(&mut self, variable: u32, item: Item) {
        self.waiting.push(Waiting { variable, item });
        let root = &mut self.seen[variable as usize];
        if root.state != self.state {
            root.state = self.state;
            self.items.push(Item { prefix: variable, origin: self.state, part: Part::NOTHING });
        }
    }

    /// Adds `item`, whose part is still without its last symbol.
    #[inline(always)]
    fn add(&mut self, item: Item, last: Part) {
        if let Some(part) = self.record(item.prefix, item.origin, item.part, last) {
            self.items.push(Item { part, ..item });
        }
    }

    /// Notes one reason for `(origin, label, state)`. Returns the transition's part if it is new.
    #[inline(always)]
    fn record(&mut self, label: u32, origin: State, first: Part, second: Part) -> Option<Part> {
        let mut forest = self.forest.as_deref_mut().filter(|_| REASONS);
        let mut node = || forest.as_mut().map_or(Part::NOTHING, |it| it.add_node(first, second));
        let seen = &mut self.seen[label as usize];
        let known = if seen.state != self.state {
            *seen = Seen { state: self.state, origin, part: node() };
            return Some(seen.part);
        } else if seen.origin == origin {
            seen.part
        } else {
            match self.also_seen.entry((label, origin)) {
                Entry::Vacant(entry) => return Some(*entry.insert(node())),
                Entry::Occupied(entry) => *entry.get(),
            }
        };
        self.found_again += 1;
        if let Some(forest) = forest {
            forest.add_link(known, first, second);
        }
        None
    }

    /// Adds `(origin, head, state)`, and moves on what waits for it.
    #[inline(always)]
    fn complete(&mut self, head: u32, rule: u32, body: Item) -> usize {
        let label = self.trie.prefixes.len() as u32 + head;
        let Some(whole) = self.record(label, body.origin, Part::apply(rule), body.part) else {
            return 0;
        };
        let candidates = self.candidates(body.origin, head);
        if let Some(only) = self.lone_leaf(candidates.clone(), head) {
            self.shorten(only);
        }
        for index in candidates.clone() {
            let Waiting { variable, item } = self.waiting[index];
            if variable == head {
                self.add(item, whole);
            }
        }
        candidates.len()
    }

    /// A stretch of `waiting` with all that waits for `variable` at `state`.
    #[inline(always)]
    fn candidates(&self, state: State, variable: u32) -> Range<usize> {
        let start = self.waiting_starts[state as usize] as usize;
        let end = self.waiting_starts[state as usize + 1] as usize;
        if end - start <= Self::SHORT {
            return start..end;
        }
        let start = start + self.waiting[start..end].partition_point(|it| it.variable < variable);
        start
            ..start
                + self.waiting[start..end].iter().take_while(|it| it.variable == variable).count()
    }

    /// The one entry that waits for `variable`, if reading it can do nothing but finish a rule.
    #[inline(always)]
    fn lone_leaf(&self, candidates: Range<usize>, variable: u32) -> Option<usize> {
        let mut matches = candidates.filter(|&index| self.waiting[index].variable == variable);
        let only = matches.next()?;
        let is_leaf = self.trie.prefixes[self.waiting[only].item.prefix as usize].is_leaf();
        (is_leaf && matches.next().is_none()).then_some(only)
    }

    /// Leo's shortcut: points a chain of lone leaves straight at its top.
    ///
    /// The chain has no loop, since whatever first asked for one of its variables waits too.
    #[inline]
    fn shorten(&mut self, bottom: usize) {
        let mut top = bottom;
        loop {
            let item = self.waiting[top].item;
            let head = self.trie.prefixes[item.prefix as usize].head;
            let Some(above) = self.lone_leaf(self.candidates(item.origin, head), head) else {
                break;
            };
            self.chain.push(top);
            top = above;
        }
        while let Some(lower) = self.chain.pop() {
            let (mut outer, inner) = (self.waiting[top].item, self.waiting[lower].item);
            if let Some(forest) = self.forest.as_mut().filter(|_| REASONS) {
                let rule = self.trie.prefixes[inner.prefix as usize].rule;
                let opened = forest.add_node(Part::apply(rule), inner.part);
                outer.part = forest.add_node(outer.part, opened);
            }
            self.waiting[lower].item = outer;
            top = lower;
        }
    }

    /// Closes the current state and moves to the next one that an item reaches, if any.
    #[inline(always)]
    fn advance(&mut self, hops: &[Hop]) -> bool {
        let here = &mut self.waiting[self.waiting_starts[self.state as usize] as usize..];
        if here.len() > Self::SHORT {
            here.sort_by_key(|entry| entry.variable);
        }
        for hop in hops {
            let Some(variable) = hop.symbol.variable() else { continue };
            let readers = here.iter().filter(|entry| entry.variable == Trie::root(variable));
            self.ahead.extend(readers.map(|entry| (hop.to, entry.item, Part::keep(hop.symbol))));
        }
        let Some(next) = self.ahead.iter().map(|&(to, ..)| to).min() else { return false };
        for _ in self.state..next {
            self.waiting_starts.push(self.waiting.len() as u32);
        }
        self.state = next;
        self.items.clear();
        if !self.also_seen.is_empty() {
            // Clearing costs the capacity, which one crowded state must not set for good.
            let used = self.also_seen.len();
            self.also_seen.clear();
            self.also_seen.shrink_to(64 + used * 8);
        }
        let mut later = 0;
        for index in 0..self.ahead.len() {
            let (to, item, last) = self.ahead[index];
            if to == next {
                self.add(item, last);
            } else {
                self.ahead[later] = self.ahead[index];
                later += 1;
            }
        }
        self.ahead.truncate(later);
        true
    }
}
