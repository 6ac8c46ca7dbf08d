//! A priority queue for weights that never fall below the last one taken.
//!
//! Nearly all weights are small, and those cost constant time. Equal weights leave in the order
//! in which they came, which keeps derivations shallow.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[derive(Default)]
pub(crate) struct Queue {
    buckets: Vec<Vec<u32>>,
    current: usize,
    taken: usize,
    heavy: BinaryHeap<Reverse<(u64, u32)>>,
}

impl Queue {
    const BUCKETS: u64 = 256;

    #[inline]
    pub(crate) fn push(&mut self, weight: u64, item: u32) {
        if weight >= Self::BUCKETS {
            return self.heavy.push(Reverse((weight, item)));
        }
        if weight as usize >= self.buckets.len() {
            self.buckets.resize_with(weight as usize + 1, Vec::new);
        }
        self.buckets[weight as usize].push(item);
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<u32> {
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
