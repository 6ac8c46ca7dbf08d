//! The transitions of the worklist algorithm, and the tables by which it finds them.

use std::num::NonZeroU32;

use rustc_hash::FxHashMap;

use crate::automata::State;
use crate::grammar::{Node, Rule};
use crate::support::index_type;

index_type!(pub(crate) struct TransitionId with niche);

/// Why a transition is there. An edge of the automaton has neither a rule nor parts.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Reason {
    pub(super) rule: Option<Rule>,
    /// The transitions that read the body of a pair of that rule.
    pub(super) parts: [Option<TransitionId>; 2],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Transition {
    pub(crate) from: State,
    pub(crate) to: State,
    /// The least weight of a path that the label derives. It stops growing at `u64::MAX`.
    pub(crate) weight: u64,
    pub(super) node: Node,
    pub(super) reason: Reason,
    /// Whether it has left the queue. Then its weight is the least, and it is in the lists below.
    pub(super) is_done: bool,
    /// The next transition with this label that leaves `from`, and that enters `to`.
    pub(super) next_leaving: Option<TransitionId>,
    pub(super) next_entering: Option<TransitionId>,
}

impl Transition {
    /// The rule that added the transition; `None` for an edge of the automaton.
    pub(crate) fn rule(&self) -> Option<Rule> {
        self.reason.rule
    }
}

/// At most one transition for each key: an array where that is small, as in the paper.
pub(super) enum Table {
    /// Holds the insides of the ids, since only then does `vec!` give untouched zero pages.
    Array(Vec<Option<NonZeroU32>>),
    Map(FxHashMap<usize, TransitionId>),
}

impl Table {
    /// Low in tests, so that small grammars try both kinds.
    const MAX_ARRAY: usize = if cfg!(test) { 1 << 8 } else { 1 << 24 };

    pub(super) fn new(keys: usize) -> Self {
        if keys <= Self::MAX_ARRAY {
            Self::Array(vec![None; keys])
        } else {
            Self::Map(FxHashMap::default())
        }
    }

    #[inline]
    pub(super) fn get(&self, key: usize) -> Option<TransitionId> {
        match self {
            Self::Array(array) => array[key].map(TransitionId),
            Self::Map(map) => map.get(&key).copied(),
        }
    }

    #[inline]
    pub(super) fn replace(&mut self, key: usize, id: TransitionId) -> Option<TransitionId> {
        match self {
            Self::Array(array) => array[key].replace(id.0).map(TransitionId),
            Self::Map(map) => map.insert(key, id),
        }
    }
}
