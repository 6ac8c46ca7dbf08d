//! The goal-directed schedule: add only what the start variable can use at each state.
//!
//! This is Earley's order, state by state, with one symbol of lookahead, Aycock and Horspool's
//! step over nullable variables and Leo's shortcut for right recursion. It is linear on lists and
//! on deterministic grammars, quadratic on unambiguous ones, and cubic at worst.

use std::collections::hash_map::Entry;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::forest::{Forest, Part};
use super::frontier::Frontier;
use super::trie::{Label, PrefixId, Trie};
use crate::automata::{Hop, Lattice, State};
use crate::grammar::{Rule, Variable};
use crate::support::{BitSet, Budget, GaveUp, Idx, IndexVec, narrow};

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
    variable: Variable,
    item: Item,
}

/// An entry of [`Chart::waiting`] that finishes `rule` when its variable is read.
#[derive(Clone, Copy)]
struct Completion {
    entry: usize,
    head: Variable,
    rule: Rule,
}

/// The first transition with some label that enters a state. Most labels have only one.
#[derive(Clone, Copy)]
struct Seen {
    state: State,
    origin: State,
    part: Part,
}

impl Seen {
    /// No lattice has this state. An `Option` would add a test to every attempt at a transition,
    /// which must compare the state anyway: that is what saves clearing the table at each state.
    const NEVER: Self = Self { state: State::MAX, origin: 0, part: Part::NOTHING };
}

/// With `REASONS`, it keeps the reasons in a forest.
pub(crate) struct Chart<'a, const REASONS: bool> {
    trie: &'a Trie,
    empty_nodes: &'a IndexVec<Variable, Part>,
    lattice: &'a Lattice,
    forest: Option<&'a mut Forest>,
    state: State,
    /// The items of the current state, which are also its worklist.
    items: Vec<Item>,
    /// Items that have read an edge to a later state, with that edge's part.
    ahead: Vec<(State, Item, Part)>,
    /// State by state; within a long stretch, sorted by variable.
    waiting: Vec<Waiting>,
    /// Where the stretch of each state begins.
    waiting_starts: IndexVec<State, u32>,
    seen: IndexVec<Label, Seen>,
    /// The other transitions into the current state, by label and origin.
    also_seen: FxHashMap<(Label, State), Part>,
    /// Room for [`Self::shorten`], which leaves it empty.
    chain: Vec<(usize, Rule)>,
    /// How many attempts gave a new item, and how many a known transition.
    found: usize,
    found_again: usize,
}

impl<'a, const REASONS: bool> Chart<'a, REASONS> {
    const MAX_WAITING: usize = 60_000_000;
    /// A stretch of `waiting` up to this long is searched from end to end.
    const SHORT: usize = 8;
    const FITS_IN_CACHE: usize = if cfg!(test) { 0 } else { 1 << 14 };

    #[inline]
    pub(crate) fn new(
        trie: &'a Trie,
        empty_nodes: &'a IndexVec<Variable, Part>,
        lattice: &'a Lattice,
        forest: Option<&'a mut Forest>,
    ) -> Self {
        let mut waiting_starts = IndexVec::with_capacity(lattice.hops.rows() + 1);
        waiting_starts.push(0);
        Self {
            trie,
            empty_nodes,
            lattice,
            forest,
            state: 0,
            items: Vec::new(),
            ahead: Vec::new(),
            waiting: Vec::new(),
            waiting_starts,
            seen: IndexVec::filled(trie.labels(), Seen::NEVER),
            also_seen: FxHashMap::default(),
            chain: Vec::new(),
            found: 0,
            found_again: 0,
        }
    }

    /// Returns how far it got, and the part of the goal there.
    ///
    /// This and [`Self::new`] are inlined so that they are optimised as one, in whichever unit of
    /// code generation the parser lands.
    #[inline]
    pub(crate) fn run(
        mut self,
        start: Variable,
        budget: &mut Budget,
    ) -> Result<(Frontier, Part), Halt> {
        let (trie, lattice) = (self.trie, self.lattice);
        let mut scratch = BitSet::new(trie.variables());
        let goal = Item { prefix: trie.goal(), origin: 0, part: Part::NOTHING };
        self.wait(start, goal);
        if trie.is_nullable[start] {
            self.add(goal, self.empty_nodes[start]);
        }
        loop {
            let hops = lattice.leaving(self.state);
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
            // Bit rows keep no reasons, and the first few states say little about density.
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
    fn process(&mut self, item: Item, hops: &[Hop], viable: &BitSet<Variable>) -> usize {
        let trie = self.trie;
        let prefix = &trie.prefixes[item.prefix];
        let branches = trie.variable_branches(prefix);
        let mut steps = 2 + branches.len() / 4;
        // An empty span needs no completing: nullable variables are stepped over below.
        if let Some((head, rule)) = prefix.completes
            && item.origin != self.state
        {
            steps += self.complete(head, rule, item);
        }
        for branch in branches {
            let (variable, next) = (branch.variable(), Item { prefix: branch.next, ..item });
            if viable.contains(variable) {
                self.wait(variable, next);
            }
            if trie.is_nullable[variable] {
                self.add(next, self.empty_nodes[variable]);
            }
        }
        for hop in hops {
            if let Some(prefix) = trie.after_terminal(prefix, hop.symbol) {
                self.ahead.push((hop.to, Item { prefix, ..item }, Part::keep(hop.symbol)));
            }
        }
        steps
    }

    /// Lets `item` wait for `variable`, whose rules are begun here unless they already are.
    #[inline(always)]
    fn wait(&mut self, variable: Variable, item: Item) {
        self.waiting.push(Waiting { variable, item });
        let root = Trie::root(variable);
        let seen = &mut self.seen[root.into()];
        if seen.state != self.state {
            seen.state = self.state;
            self.items.push(Item { prefix: root, origin: self.state, part: Part::NOTHING });
        }
    }

    /// Adds `item`, whose part is still without its last symbol.
    #[inline(always)]
    fn add(&mut self, item: Item, last: Part) {
        if let Some(part) = self.record(item.prefix.into(), item.origin, item.part, last) {
            self.items.push(Item { part, ..item });
        }
    }

    /// Notes one reason for `(origin, label, state)`. Returns the transition's part if it is new.
    #[inline(always)]
    fn record(&mut self, label: Label, origin: State, first: Part, second: Part) -> Option<Part> {
        // Testing the constant lets the compiler drop all of this from a chart without reasons.
        let mut forest = if REASONS { self.forest.as_deref_mut() } else { None };
        let mut node =
            || forest.as_mut().map_or(Part::NOTHING, |forest| forest.add_node(first, second));
        let seen = &mut self.seen[label];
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
    fn complete(&mut self, head: Variable, rule: Rule, body: Item) -> usize {
        let label = self.trie.label_of(head);
        // If it is known, what waits for it has moved on, and shares the node with the new reason.
        let Some(whole) = self.record(label, body.origin, Part::apply(rule), body.part) else {
            return 0;
        };
        let candidates = self.candidates(body.origin, head);
        if let Some(only) = self.sole_completion(candidates.clone(), head) {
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
    fn candidates(&self, state: State, variable: Variable) -> Range<usize> {
        let start = self.waiting_starts[state].index();
        let end = self.waiting_starts[state + 1].index();
        if end - start <= Self::SHORT {
            return start..end;
        }
        let start =
            start + self.waiting[start..end].partition_point(|entry| entry.variable < variable);
        let matches =
            self.waiting[start..end].iter().take_while(|entry| entry.variable == variable);
        start..start + matches.count()
    }

    /// The one entry that waits for `variable`, if reading it can do nothing but finish a rule.
    #[inline(always)]
    fn sole_completion(&self, candidates: Range<usize>, variable: Variable) -> Option<Completion> {
        let mut matches = candidates.filter(|&index| self.waiting[index].variable == variable);
        let entry = matches.next()?;
        let (head, rule) = self.trie.prefixes[self.waiting[entry].item.prefix].only_completes()?;
        matches.next().is_none().then_some(Completion { entry, head, rule })
    }

    /// Leo's shortcut: points a chain of sole completions straight at its top. Without it, each
    /// terminal of a right-recursive list would complete the list once for each one before it.
    ///
    /// The chain has no loop, since whatever first asked for one of its variables waits too.
    #[inline]
    fn shorten(&mut self, mut highest: Completion) {
        loop {
            let Completion { entry, head, rule } = highest;
            let candidates = self.candidates(self.waiting[entry].item.origin, head);
            let Some(above) = self.sole_completion(candidates, head) else { break };
            self.chain.push((entry, rule));
            highest = above;
        }
        let mut top = highest.entry;
        while let Some((lower, rule)) = self.chain.pop() {
            let (mut outer, inner) = (self.waiting[top].item, self.waiting[lower].item);
            // The rules that are skipped still belong in the derivation, before what is awaited.
            if REASONS && let Some(forest) = &mut self.forest {
                let opened = forest.add_node(Part::apply(rule), inner.part);
                outer.part = forest.add_node(outer.part, opened);
            }
            self.waiting[lower].item = outer;
            top = lower;
        }
    }

    /// Reuses the room of the latest states in which no item that is left began. So `waiting` grows with the
    /// nesting of a sample, and not with its length.
    #[inline]
    fn forget_dead_states(&mut self) {
        let (state, here) = (self.state, self.waiting_starts[self.state].index());
        let earlier = |item: &Item| if item.origin < state { item.origin } else { 0 };
        let waiting =
            self.waiting[here..].iter().fold(0, |most, entry| earlier(&entry.item).max(most));
        let latest = self.ahead.iter().fold(waiting, |most, (_, item, _)| earlier(item).max(most));
        if latest + 1 < state {
            let free = self.waiting_starts[latest + 1];
            self.waiting.drain(free.index()..here);
            self.waiting_starts[state] = free;
        }
    }

    /// Closes the current state and moves to the next one that an item reaches, if any.
    #[inline(always)]
    fn advance(&mut self, hops: &[Hop]) -> bool {
        let here = &mut self.waiting[self.waiting_starts[self.state].index()..];
        if here.len() > Self::SHORT {
            here.sort_by_key(|entry| entry.variable);
        }
        // A sentential form has hops on variables, which read what waits for them.
        for hop in hops {
            let Some(variable) = hop.symbol.variable() else { continue };
            let readers = here.iter().filter(|entry| entry.variable == variable);
            self.ahead.extend(readers.map(|entry| (hop.to, entry.item, Part::keep(hop.symbol))));
        }
        let Some(next) = self.ahead.iter().map(|&(to, ..)| to).min() else { return false };
        if self.waiting.len() > Self::FITS_IN_CACHE {
            self.forget_dead_states();
        }
        for _ in self.state..next {
            self.waiting_starts.push(narrow(self.waiting.len()));
        }
        self.state = next;
        self.items.clear();
        if !self.also_seen.is_empty() {
            // Clearing costs the capacity, which one crowded state must not set for good.
            let used = self.also_seen.len();
            self.also_seen.clear();
            if self.also_seen.capacity() > 128 + used * 16 {
                self.also_seen.shrink_to(64 + used * 8);
            }
        }
        // Hops can skip states, so the items for later ones are moved up to stay.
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
