//! The names of symbols, in one piece of memory, so that a version of a large grammar costs no
//! allocation for each.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::support::{Idx, IndexVec, narrow};

#[derive(Clone)]
pub(super) struct NameTable<I> {
    text: String,
    /// Where each name begins and ends in `text`.
    bounds: IndexVec<I, [u32; 2]>,
}

impl<I: Idx> NameTable<I> {
    pub(super) fn reserve_like(&mut self, other: &Self) {
        // An edit seldom adds more.
        const SPARE: usize = 256;
        self.text.reserve(other.text.len() + SPARE);
        self.bounds.reserve(other.bounds.len() + SPARE);
    }

    #[inline]
    pub(super) fn get(&self, index: I) -> &str {
        let [start, end] = self.bounds[index];
        &self.text[start.index()..end.index()]
    }

    /// May be false for a name that is gone.
    pub(super) fn is_surely_ascii(&self) -> bool {
        self.text.is_ascii()
    }

    pub(super) fn push(&mut self, name: &str) -> I {
        let bounds = self.store(name);
        self.bounds.push(bounds)
    }

    pub(super) fn set(&mut self, index: I, name: &str) {
        self.bounds[index] = self.store(name);
    }

    fn store(&mut self, name: &str) -> [u32; 2] {
        let start = narrow(self.text.len());
        self.text += name;
        [start, narrow(self.text.len())]
    }

    fn iter(&self) -> impl Iterator<Item = &str> {
        self.bounds.indices().map(|index| self.get(index))
    }
}

impl<I> Default for NameTable<I> {
    fn default() -> Self {
        Self { text: String::new(), bounds: IndexVec::default() }
    }
}

/// A renaming leaves the old name in `text`, so equal tables may lie differently.
impl<I: Idx> PartialEq for NameTable<I> {
    fn eq(&self, other: &Self) -> bool {
        self.bounds.len() == other.bounds.len() && self.iter().eq(other.iter())
    }
}

impl<I: Idx> Eq for NameTable<I> {}

impl<I: Idx> std::fmt::Debug for NameTable<I> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_list().entries(self.iter()).finish()
    }
}

/// Finds some entries of a [`NameTable`] by their names.
pub(super) struct NameIndex<I>(HashTable<I>);

impl<I: Idx> NameIndex<I> {
    pub(super) fn with_capacity(count: usize) -> Self {
        Self(HashTable::with_capacity(count))
    }

    #[inline]
    pub(super) fn find(&self, names: &NameTable<I>, name: &str) -> Option<I> {
        self.0.find(hash(name), |&entry| names.get(entry) == name).copied()
    }

    /// Adds `name` to both if it is new.
    #[inline]
    pub(super) fn find_or_add(&mut self, names: &mut NameTable<I>, name: &str) -> I {
        let known = hash(name);
        self.0.find(known, |&entry| names.get(entry) == name).copied().unwrap_or_else(|| {
            let index = names.push(name);
            self.0.insert_unique(known, index, |&entry| hash(names.get(entry)));
            index
        })
    }
}

impl<I> Default for NameIndex<I> {
    fn default() -> Self {
        Self(HashTable::new())
    }
}

#[inline]
fn hash(name: &str) -> u64 {
    FxBuildHasher.hash_one(name)
}
