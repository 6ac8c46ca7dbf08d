//! The automata that questions are put as.

mod finite;
mod lattice;
mod pattern;
mod pushdown;

pub(crate) use finite::{Automaton, Edge, State};
pub(crate) use lattice::{Hop, Lattice};
pub(crate) use pattern::{Class, Pattern, Quantifier};
pub(crate) use pushdown::{Acceptance, Input, Move, Pushdown, StackSymbol};
