//! Pushdown automata whose moves read, pop and push strings, each of which may be empty.

use super::State;
use crate::grammar::{Grammar, Terminal};

/// An index into [`Pushdown::stack_symbols`].
pub(crate) type StackSymbol = u32;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Input {
    pub(crate) name: String,
    pub(crate) is_token: bool,
}

impl Input {
    pub(crate) fn of(grammar: &Grammar, terminal: Terminal) -> Self {
        Self { name: grammar.name(terminal).to_owned(), is_token: grammar.is_token(terminal) }
    }
}

/// `pop` and `push` have the top first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Move {
    pub(crate) from: State,
    pub(crate) read: Vec<Terminal>,
    pub(crate) pop: Vec<StackSymbol>,
    pub(crate) to: State,
    pub(crate) push: Vec<StackSymbol>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Acceptance {
    #[default]
    EmptyStack,
    /// Whatever is on the stack.
    FinalState(Vec<State>),
}

impl Acceptance {
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::EmptyStack => "empty stack",
            Self::FinalState(_) => "final state",
        }
    }
}

/// A move that pops nothing is possible on an empty stack too.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Pushdown {
    pub(crate) states: Vec<String>,
    pub(crate) stack_symbols: Vec<String>,
    /// All different, and indexed by [`Terminal`].
    pub(crate) inputs: Vec<Input>,
    pub(crate) start: State,
    /// The top first.
    pub(crate) initial_stack: Vec<StackSymbol>,
    pub(crate) acceptance: Acceptance,
    pub(crate) moves: Vec<Move>,
}

impl Pushdown {
    /// Whether no configuration allows two different moves. `O(n log n)` for short moves.
    pub(crate) fn is_deterministic(&self) -> bool {
        let overlap = |one: &Move, other: &Move| {
            one.pop.starts_with(&other.pop) || other.pop.starts_with(&one.pop)
        };
        // In sorted order, a string is followed directly by those that it is a prefix of.
        let moves = self.sorted_moves();
        // The groups of moves from this state whose read begins that of the current group.
        let mut shorter_reads: Vec<&[&Move]> = Vec::new();
        for group in moves.chunk_by(|one, other| (one.from, &one.read) == (other.from, &other.read))
        {
            let Move { from, read, .. } = group[0];
            shorter_reads
                .retain(|earlier| earlier[0].from == *from && read.starts_with(&earlier[0].read));
            let clashes_with = |others: &&[&Move]| {
                group.iter().any(|one| {
                    // Within a group no pop begins another, so only a neighbour can overlap.
                    let place = others.partition_point(|other| other.pop < one.pop);
                    let neighbours = others.iter().take(place + 1).skip(place.saturating_sub(1));
                    neighbours.copied().any(|other| overlap(one, other))
                })
            };
            if group.windows(2).any(|pair| overlap(pair[0], pair[1]))
                || shorter_reads.iter().any(clashes_with)
            {
                return false;
            }
            shorter_reads.push(group);
        }
        true
    }

    /// Andrei and Koh's class: moves that only pop lead to one state for each state and top.
    pub(crate) fn is_popping_static(&self) -> bool {
        let popping = self.moves.iter().filter(|step| step.push.is_empty() && !step.pop.is_empty());
        let mut targets: Vec<_> = popping.map(|step| ((step.from, &step.pop), step.to)).collect();
        targets.sort_unstable();
        targets.dedup();
        targets.windows(2).all(|pair| pair[0].0 != pair[1].0)
    }

    fn sorted_moves(&self) -> Vec<&Move> {
        let mut moves: Vec<&Move> = self.moves.iter().collect();
        moves.sort_unstable();
        moves.dedup();
        moves
    }
}
