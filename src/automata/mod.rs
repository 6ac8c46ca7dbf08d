//! The automata that questions are put as.

mod finite;
mod graph;
mod lattice;
mod overlaps;
mod pattern;
mod pushdown;
mod texts;

pub(crate) use finite::{Automaton, Edge, State};
pub(crate) use graph::Graph;
pub(crate) use lattice::{Hop, Lattice};
pub(crate) use overlaps::{Letter, Overlaps, Piece, Stroke, Transducer, TwoCuts};
pub(crate) use pattern::{Class, Pattern, Quantifier};
pub(crate) use pushdown::{Acceptance, Input, Move, Pushdown, StackSymbol};
pub(crate) use texts::{Matcher, Stretch, Texts, Writer};
