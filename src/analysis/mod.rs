//! Questions about a grammar, each put to the engine, each answered with its evidence.

pub(crate) mod ambiguity;
mod approximation;
mod causes;
pub(crate) mod classes;
pub(crate) mod compare;
mod contexts;
mod cycles;
mod facts;
mod first_follow;
pub(crate) mod generate;
mod intersection;
pub(crate) mod left_recursion;
mod model;
pub(crate) mod normal_forms;
pub(crate) mod overlap;
pub(crate) mod permitted;
mod places;
mod plain;
pub(crate) mod predecessors;
pub(crate) mod proof;
pub(crate) mod pushdown;
mod recursion;
mod regular;
pub(crate) mod repair;
pub(crate) mod spelt_out;
pub(crate) mod table;
#[cfg(test)]
mod tests;
pub(crate) mod textbook;
pub(crate) mod texts;
pub(crate) mod transform;

pub(crate) use causes::Causes;
pub(crate) use cycles::Cycles;
pub(crate) use facts::{Facts, Witness};
pub(crate) use first_follow::FirstFollow;
pub(crate) use model::{Language, Model};
pub(crate) use recursion::{Pump, Recursion};
