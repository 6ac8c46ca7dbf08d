//! A priority queue for weights that never fall below the last one taken.
//!
//! Nearly all weights are small, and those cost constant time. Equal weights leave in the order
//! in which they came, which keeps derivations shallow.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub(crate) struct Queue<T> {
    /// One for each small weight.
    buckets: Vec<Vec<T>>,
    /// The lightest bucket that may have items left, and how many of its items are gone.
    current: usize,
    taken: usize,
    heavy: BinaryHeap<Reverse<(u64, T)>>,
}

impl<T: Ord> Default for Queue<T> {
    fn default() -> Self {
        Self { buckets: Vec::new(), current: 0, taken: 0, heavy: BinaryHeap::new() }
    }
}

impl<T: Copy + Ord> Queue<T> {
    const BUCKETS: u64 = 256;

    #[inline]
    pub(crate) fn push(&mut self, weight: u64, item: T) {
        if weight >= Self::BUCKETS {
            return self.heavy.push(Reverse((weight, item)));
        }
        let bucket = weight as usize;
        if bucket >= self.buckets.len() {
            self.buckets.resize_with(bucket + 1, Vec::new);
        }
        self.buckets[bucket].push(item);
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<T> {
        while let Some(bucket) = self.buckets.get(self.current) {
            if let Some(&item) = bucket.get(self.taken) {
                self.taken += 1;
                return Some(item);
            }
            self.current += 1;
            self.taken = 0;
        }
        self.heavy.pop().map(|Reverse((_, item))| item)
    }
}
