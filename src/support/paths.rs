//! Shortest paths by Dijkstra's algorithm, in a graph that is given as a function.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{Budget, GaveUp, NONE};

/// An edge as the graph offers it: where it leads, its length and its label.
type Edge<L> = (u32, u64, L);

pub(crate) struct ShortestPaths<L> {
    /// The distance of each vertex, with the vertex before it and the label in between.
    reached: FxHashMap<u32, (u64, Option<(u32, L)>)>,
}

impl<L: Copy> ShortestPaths<L> {
    /// A vertex at which the search stops.
    pub(crate) const GOAL: u32 = NONE;

    /// `leaving` adds the edges that leave a vertex to a list. Distances stop at `u64::MAX`.
    pub(crate) fn new(
        sources: impl IntoIterator<Item = u32>,
        mut leaving: impl FnMut(u32, &mut Vec<Edge<L>>),
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let mut queue: BinaryHeap<_> = sources.into_iter().map(|it| Reverse((0u64, it))).collect();
        let mut reached: FxHashMap<_, _> = queue.iter().map(|it| (it.0.1, (0, None))).collect();
        let mut edges = Vec::new();
        while let Some(Reverse((distance, from))) = queue.pop().filter(|it| it.0.1 != Self::GOAL) {
            if reached[&from].0 < distance {
                continue;
            }
            leaving(from, &mut edges);
            budget.spend(8 + 2 * edges.len())?;
            for (to, length, label) in edges.drain(..) {
                let distance = distance.saturating_add(length);
                if reached.get(&to).is_none_or(|known| distance < known.0) {
                    reached.insert(to, (distance, Some((from, label))));
                    queue.push(Reverse((distance, to)));
                }
            }
        }
        Ok(Self { reached })
    }

    /// `u64::MAX` also if there is no path.
    pub(crate) fn distance(&self, vertex: u32) -> u64 {
        self.reached.get(&vertex).map_or(u64::MAX, |known| known.0)
    }

    /// The labels on the path to `vertex`, the last one first.
    pub(crate) fn back_from(&self, mut vertex: u32) -> impl Iterator<Item = L> + '_ {
        std::iter::from_fn(move || {
            let (before, label) = self.reached.get(&vertex)?.1?;
            vertex = before;
            Some(label)
        })
    }
}
