//! The fixed point of Andrei and Koh: the triples `[p, X, q]` such that the automaton can go from
//! `p` to `q` while it takes `X` off the stack. `O(n·s²)` for `s` states and `n` pushed symbols,
//! where a move that pops nothing counts once for each stack symbol.
//!
//! Their Algorithm I follows one `q` for each pushed symbol, which loses words; this follows all.
//! It also starts from the initial configuration, and so skips the pairs `p, X` that never occur.

use rustc_hash::FxHashMap;

use crate::automata::{Acceptance, Pushdown, StackSymbol, State};
use crate::grammar::Terminal;
use crate::support::{Budget, GaveUp, Idx, IndexVec, index_type};

const MAX_LINKS: usize = 4_000_000;
/// The steps that one link costs.
const LINK_STEPS: usize = 10;

index_type!(pub(super) struct ItemId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Triple {
    pub(super) from: State,
    pub(super) top: StackSymbol,
    pub(super) to: State,
}

/// A move that pops at most one symbol.
#[derive(Clone, Copy)]
pub(super) struct Step<'a> {
    /// The move that it is, or is a part of.
    pub(super) origin: Option<usize>,
    pub(super) read: &'a [Terminal],
    to: State,
    push: &'a [StackSymbol],
    /// The top that stays below `push`, if the move pops nothing.
    stays: Option<StackSymbol>,
}

/// A step, and how far its pushed symbols have been popped again.
pub(super) struct Item<'a> {
    pub(super) step: Step<'a>,
    /// The state and top at which the step was made; `None` for the filling of the initial stack.
    pub(super) goal: Option<(State, StackSymbol)>,
    /// The item at which nothing has been popped yet.
    first: ItemId,
    pub(super) popped: usize,
    pub(super) state: State,
    /// Each way to get here: an item with one symbol less popped, and the triple that pops it.
    pub(super) links: Vec<(ItemId, Triple)>,
}

impl Item<'_> {
    /// The symbol to pop next, unless the item is finished.
    pub(super) fn next(&self) -> Option<StackSymbol> {
        let Step { push, stays, .. } = self.step;
        if self.popped == push.len() { stays } else { push.get(self.popped).copied() }
    }
}

/// For a state and a top: the items that wait to pop it, and the states where that is known to end.
#[derive(Default)]
struct Goal {
    waiting: Vec<ItemId>,
    exits: Vec<State>,
}

pub(super) struct Triples<'a> {
    automaton: &'a Pushdown,
    /// A new state in which accepted runs end. The states after it are inside moves.
    pub(super) end: State,
    /// A new symbol below the initial stack, for the moves that are possible on an empty one.
    bottom: StackSymbol,
    is_final: IndexVec<State, bool>,
    steps: FxHashMap<(State, Option<StackSymbol>), Vec<Step<'a>>>,
    pub(super) items: IndexVec<ItemId, Item<'a>>,
    /// The finished items of each triple.
    pub(super) proofs: FxHashMap<Triple, Vec<ItemId>>,
    /// The finished items of the initial stack that stand for accepted runs.
    pub(super) accepting: Vec<ItemId>,
    /// Each item by its first item, the number of symbols popped, and its state.
    numbers: FxHashMap<(ItemId, usize, State), ItemId>,
    goals: FxHashMap<(State, StackSymbol), Goal>,
    links: usize,
}

impl<'a> Triples<'a> {
    pub(super) fn new(automaton: &'a Pushdown, budget: &mut Budget) -> Result<Self, GaveUp> {
        let mut is_final = IndexVec::filled(automaton.states.len(), false);
        if let Acceptance::FinalState(finals) = &automaton.acceptance {
            finals.iter().for_each(|&state| is_final[state] = true);
        }
        let mut triples = Self {
            automaton,
            end: State::new(automaton.states.len()),
            bottom: StackSymbol::new(automaton.stack_symbols.len()),
            is_final,
            steps: single_pops(automaton),
            items: IndexVec::default(),
            proofs: FxHashMap::default(),
            accepting: Vec::new(),
            numbers: FxHashMap::default(),
            goals: FxHashMap::default(),
            links: 0,
        };
        // Without a move that pops nothing, an empty stack ends the run and needs no symbol.
        let stays =
            automaton.moves.iter().any(|written| written.pop.is_empty()).then_some(triples.bottom);
        let (to, push) = (automaton.start, &automaton.initial_stack[..]);
        triples.begin(None, Step { origin: None, read: &[], to, push, stays });
        let mut next = 0;
        while next < triples.items.len() {
            let before = triples.links;
            triples.process(ItemId::new(next));
            budget.spend(LINK_STEPS * (1 + triples.links - before))?;
            GaveUp::unless_within(triples.links, MAX_LINKS, "combinations of moves and states")?;
            next += 1;
        }
        Ok(triples)
    }

    fn begin(&mut self, goal: Option<(State, StackSymbol)>, step: Step<'a>) {
        let first = ItemId::new(self.items.len());
        self.items.push(Item { step, goal, first, popped: 0, state: step.to, links: Vec::new() });
        self.links += 1;
    }

    fn process(&mut self, index: ItemId) {
        let item = &self.items[index];
        let state = item.state;
        // Once the run has accepted, what is left on the stack does not matter.
        let next = if state == self.end { None } else { item.next() };
        match (next, item.goal) {
            (Some(top), _) => self.wait(index, state, top),
            (None, Some((from, top))) => self.prove(Triple { from, top, to: state }, index),
            (None, None) => {
                let has_bottom = item.step.stays.is_some();
                if state == self.end || (!has_bottom && self.accepts(state, self.bottom)) {
                    self.accepting.push(index);
                }
            }
        }
    }

    fn accepts(&self, state: State, top: StackSymbol) -> bool {
        state < self.end
            && match self.automaton.acceptance {
                Acceptance::EmptyStack => top == self.bottom,
                Acceptance::FinalState(_) => self.is_final[state],
            }
    }

    fn wait(&mut self, item: ItemId, from: State, top: StackSymbol) {
        let goal = self.goals.entry((from, top)).or_default();
        goal.waiting.push(item);
        let is_new = goal.waiting.len() == 1;
        for to in goal.exits.clone() {
            self.advance(item, Triple { from, top, to });
        }
        // The moves from a state and top are made once, whatever else waits for them.
        if is_new {
            let steps = |pop| self.steps.get(&(from, pop)).into_iter().flatten().copied();
            let keeping = steps(None).map(|step| Step { stays: Some(top), ..step });
            let stop = Step { origin: None, read: &[], to: self.end, push: &[], stays: None };
            let stop = self.accepts(from, top).then_some(stop);
            for step in steps(Some(top)).chain(keeping).chain(stop).collect::<Vec<_>>() {
                self.begin(Some((from, top)), step);
            }
        }
    }

    fn prove(&mut self, triple: Triple, item: ItemId) {
        let proofs = self.proofs.entry(triple).or_default();
        proofs.push(item);
        // A further proof only adds a rule; what waits has already moved on.
        if proofs.len() == 1 {
            let goal = self.goals.entry((triple.from, triple.top)).or_default();
            goal.exits.push(triple.to);
            for waiting in goal.waiting.clone() {
                self.advance(waiting, triple);
            }
        }
    }

    fn advance(&mut self, from: ItemId, triple: Triple) {
        let Item { step, goal, first, popped, .. } = self.items[from];
        let (popped, state) = (popped + 1, triple.to);
        let index = *self.numbers.entry((first, popped, state)).or_insert_with(|| {
            self.items.push(Item { step, goal, first, popped, state, links: Vec::new() })
        });
        self.items[index].links.push((from, triple));
        self.links += 1;
    }
}

/// The moves by state and top. One that pops several symbols goes through new states.
fn single_pops(automaton: &Pushdown) -> FxHashMap<(State, Option<StackSymbol>), Vec<Step<'_>>> {
    let mut steps: FxHashMap<_, Vec<Step>> = FxHashMap::default();
    let mut last_state = State::new(automaton.states.len());
    let mut seen = rustc_hash::FxHashSet::default();
    // A move that is written twice would give each of its runs two trees.
    for (index, written) in
        automaton.moves.iter().enumerate().filter(|&(_, written)| seen.insert(written))
    {
        let whole = Step {
            origin: Some(index),
            read: &written.read,
            to: written.to,
            push: &[],
            stays: None,
        };
        let (mut from, mut read) = (written.from, whole.read);
        for &top in &written.pop[..written.pop.len().saturating_sub(1)] {
            last_state += 1;
            steps.entry((from, Some(top))).or_default().push(Step {
                read,
                to: last_state,
                ..whole
            });
            (from, read) = (last_state, &[]);
        }
        let last = Step { read, push: &written.push, ..whole };
        steps.entry((from, written.pop.last().copied())).or_default().push(last);
    }
    steps
}
