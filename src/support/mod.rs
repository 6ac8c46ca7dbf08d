//! Containers and bookkeeping that know nothing of grammars.

mod bits;
mod budget;
mod closure;
mod components;
mod index;
mod jagged;
mod parallel;
mod paths;
#[cfg(test)]
mod tests;

pub(crate) use bits::BitSet;
pub(crate) use budget::{Budget, Cancel, GaveUp};
pub(crate) use closure::closure;
pub(crate) use components::{Component, Components};
pub(crate) use index::{Idx, IndexVec, index_type, indices, narrow};
pub(crate) use jagged::{IndexJagged, Jagged};
pub(crate) use parallel::side_by_side;
pub(crate) use paths::{ShortestPaths, Target};
