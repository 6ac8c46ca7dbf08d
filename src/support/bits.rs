//! A set of indices, one bit each.

use std::marker::PhantomData;

use super::Idx;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct BitSet<I = usize>(Vec<u64>, PhantomData<I>);

impl<I: Idx> BitSet<I> {
    /// An empty set for the indices below `capacity`.
    pub(crate) fn new(capacity: usize) -> Self {
        Self(vec![0; capacity.div_ceil(64)], PhantomData)
    }

    #[inline]
    pub(crate) fn contains(&self, member: I) -> bool {
        self.0[member.index() / 64] >> (member.index() % 64) & 1 == 1
    }

    /// Returns whether `member` is new.
    #[inline]
    pub(crate) fn insert(&mut self, member: I) -> bool {
        let is_new = !self.contains(member);
        self.0[member.index() / 64] |= 1 << (member.index() % 64);
        is_new
    }

    pub(crate) fn remove(&mut self, member: I) {
        self.0[member.index() / 64] &= !(1 << (member.index() % 64));
    }

    pub(crate) fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones().index()).sum()
    }

    pub(crate) fn clear(&mut self) {
        self.0.fill(0);
    }

    pub(crate) fn union_with(&mut self, other: &Self) {
        for (word, other) in self.0.iter_mut().zip(&other.0) {
            *word |= other;
        }
    }

    /// The least member of both sets.
    #[inline]
    pub(crate) fn first_shared(&self, other: &Self) -> Option<I> {
        let shared = self.0.iter().zip(&other.0).map(|(word, other)| word & other);
        let (index, word) = shared.enumerate().find(|&(_, word)| word != 0)?;
        Some(I::new(index * 64 + word.trailing_zeros().index()))
    }

    /// The members, in ascending order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = I> + '_ {
        ones(&self.0).map(I::new)
    }
}

/// The positions of the set bits of a row of words, in ascending order.
#[inline]
fn ones(words: &[u64]) -> impl Iterator<Item = usize> + '_ {
    words.iter().enumerate().flat_map(|(index, &word)| {
        let mut rest = word;
        std::iter::from_fn(move || {
            if rest == 0 {
                return None;
            }
            let bit = rest.trailing_zeros().index();
            // Clears the lowest set bit.
            rest &= rest - 1;
            Some(index * 64 + bit)
        })
    })
}
