//! Which moves of a pushdown automaton lie on a path from state 0 to a final state that ends with an empty
//! stack. Cubic in the states at worst.
//!
//! It is saturation again: a *stretch* from one state to another leaves the stack as it was, and a push, a
//! stretch and the matching pop make a longer one.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::automata::State;
use crate::support::{
    BitSet, Budget, GaveUp, Idx, IndexJagged, IndexVec, closure, index_type, narrow,
};

const MAX_REASONS: usize = 8_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stack<Item> {
    Keep,
    Push(Item),
    Pop(Item),
}

#[derive(Clone, Copy)]
pub(super) struct Move<Item> {
    pub(super) from: State,
    pub(super) stack: Stack<Item>,
    pub(super) to: State,
}

index_type!(struct Stretch);

/// A stretch, and the index of a move that leaves its end.
type Exit = (Stretch, u32);

#[derive(Default)]
struct Stretches {
    /// Each begins at state 0 or right after a push.
    ends: IndexVec<Stretch, (State, State)>,
    numbers: FxHashMap<(State, State), Stretch>,
    /// A stretch, and a part of one way to make it.
    reasons: Vec<(Stretch, Exit)>,
}

impl Stretches {
    fn add(&mut self, ends: (State, State), parts: &[Exit]) {
        let stretch = *self.numbers.entry(ends).or_insert_with(|| self.ends.push(ends));
        self.reasons.extend(parts.iter().map(|&part| (stretch, part)));
    }
}

/// The indices of those `moves`.
pub(super) fn taken<Item: Copy + Eq + Hash>(
    moves: &[Move<Item>],
    is_final: &[bool],
    budget: &mut Budget,
) -> Result<BitSet, GaveUp> {
    budget.spend(2 * (moves.len() + is_final.len()))?;
    let numbered = moves.iter().enumerate().map(|(index, each)| (each.from, narrow(index)));
    let leaving = IndexJagged::grouped(is_final.len(), numbered);
    let mut stretches = Stretches::default();
    stretches.add((0, 0), &[]);
    // By the state after a push and the item: the pushes, and the pops that can match them.
    let mut halves: FxHashMap<(State, Item), [Vec<Exit>; 2]> = FxHashMap::default();
    let mut next = 0;
    while let Some(&(begin, end)) = stretches.ends.get(next) {
        for &index in &leaving[end] {
            let (exit, Move { stack, to, .. }) =
                ((Stretch::new(next), index), moves[index.index()]);
            let before = stretches.reasons.len();
            match stack {
                Stack::Keep => stretches.add((begin, to), &[exit]),
                Stack::Push(item) => {
                    stretches.add((to, to), &[]);
                    let [pushes, pops] = halves.entry((to, item)).or_default();
                    pushes.push(exit);
                    for &pop in &*pops {
                        stretches.add((begin, moves[pop.1.index()].to), &[exit, pop]);
                    }
                }
                Stack::Pop(item) => {
                    let [pushes, pops] = halves.entry((begin, item)).or_default();
                    pops.push(exit);
                    for &push in &*pushes {
                        stretches.add((stretches.ends[push.0].0, to), &[push, exit]);
                    }
                }
            }
            budget.spend(10 + 6 * (stretches.reasons.len() - before))?;
        }
        GaveUp::unless_within(stretches.reasons.len(), MAX_REASONS, "reasons")?;
        next += 1;
    }

    let Stretches { ends, reasons, .. } = stretches;
    let reasons = IndexJagged::grouped(ends.len(), reasons.iter().copied());
    let whole = ends.indices().filter(|&each| ends[each].0 == 0 && is_final[ends[each].1.index()]);
    let used = closure(ends.len(), whole, |stretch| reasons[stretch].iter().map(|&(part, _)| part));
    let mut taken = BitSet::new(moves.len());
    for (_, index) in used.iter().flat_map(|stretch| &reasons[stretch]) {
        taken.insert(index.index());
    }
    Ok(taken)
}
