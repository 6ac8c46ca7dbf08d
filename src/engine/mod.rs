//! pre* saturation: if `A → β` and the automaton reads `β` from `q` to `q'`, add `(q, A, q')`.
//!
//! The one rule runs on several schedules. [`Saturation`] adds every transition, for any automaton, and
//! [`ShortestWords`] for the one that reads every word. For a lattice, [`Parser`] adds only those that the
//! start variable can use: one at a time, by whole rows of bits where they are dense, or once for all
//! states that are alike.
//!
//! Precedence is defined by an LR parser, so the trees that it permits come from an [`LrTable`].

mod bit_rows;
mod callers;
mod forest;
mod frontier;
mod glr;
mod goal_directed;
mod lr_table;
mod merged;
mod one_state;
mod parser;
mod queue;
#[cfg(test)]
mod tests;
mod transitions;
mod trie;
mod worklist;

pub(crate) use forest::{Forest, TreeCount};
pub(crate) use lr_table::{Lookahead, LrEntry, LrRule, LrState, LrTable, LrTables, Restriction};
pub(crate) use one_state::ShortestWords;
pub(crate) use parser::{Keep, Parser, Rejection};
pub(crate) use transitions::TransitionId;
pub(crate) use worklist::{Saturation, Scope};
