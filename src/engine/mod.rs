//! pre* saturation: if `A → β` and the automaton reads `β` from `q` to `q'`, add `(q, A, q')`.
//!
//! The one rule runs on three schedules. [`Saturation`] adds every transition, for any automaton.
//! For a lattice, [`Parser`] adds only those that the start variable can use, one at a time or,
//! where they are dense, by whole rows of bits.
//!
//! Precedence is defined by an LR parser, so the trees that it permits come from an [`LrTable`].

mod bit_rows;
mod forest;
mod frontier;
mod glr;
mod goal_directed;
mod lr_table;
mod parser;
mod queue;
#[cfg(test)]
mod tests;
mod transitions;
mod trie;
mod worklist;

pub(crate) use forest::{Forest, TreeCount};
pub(crate) use lr_table::{Lookahead, LrEntry, LrRule, LrState, LrTable, LrTables, Restriction};
pub(crate) use parser::{Keep, Parser, Rejection};
pub(crate) use transitions::TransitionId;
pub(crate) use worklist::{Saturation, Scope};
