//! How far a lattice schedule got.

use super::trie::PrefixId;
use crate::automata::State;

/// The last state that a schedule reached, and the prefixes that end there.
pub(super) struct Frontier {
    pub(super) state: State,
    pub(super) prefixes: Vec<PrefixId>,
}
