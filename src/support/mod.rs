//! Containers and bookkeeping that know nothing of grammars.

mod bits;
mod budget;
mod components;
mod jagged;
mod paths;

pub(crate) use bits::BitSet;
pub(crate) use budget::{Budget, Cancel, GaveUp};
pub(crate) use components::Components;
pub(crate) use jagged::Jagged;
pub(crate) use paths::ShortestPaths;

/// The absent index, in tables where an `Option<u32>` would double the size.
pub(crate) const NONE: u32 = u32::MAX;
