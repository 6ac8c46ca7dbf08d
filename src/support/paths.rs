//! Shortest paths by Dijkstra's algorithm, in a graph that is given as a function.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{Budget, GaveUp, Idx};

/// Where an edge leads. The goal sorts last, so it waits for the vertices that are as near.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Target<V> {
    Vertex(V),
    /// The search stops here.
    Goal,
}

/// An edge as the graph offers it: where it leads, its length and its label.
type Edge<V, L> = (Target<V>, u64, L);

/// The shortest known way to a target.
struct Way<V, L> {
    distance: u64,
    /// The vertex before, and the label in between. A source has none.
    last_edge: Option<(V, L)>,
}

pub(crate) struct ShortestPaths<V, L> {
    ways: FxHashMap<V, Way<V, L>>,
    to_goal: Option<Way<V, L>>,
}

impl<V: Idx, L: Copy> ShortestPaths<V, L> {
    /// `leaving` adds the edges that leave a vertex to a list. Distances stop at `u64::MAX`.
    pub(crate) fn new(
        sources: impl IntoIterator<Item = V>,
        mut leaving: impl FnMut(V, &mut Vec<Edge<V, L>>),
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let mut paths = Self { ways: FxHashMap::default(), to_goal: None };
        let mut queue = BinaryHeap::new();
        for source in sources {
            paths.ways.insert(source, Way { distance: 0, last_edge: None });
            queue.push(Reverse((0, Target::Vertex(source))));
        }
        let mut edges = Vec::new();
        while let Some(Reverse((distance, Target::Vertex(from)))) = queue.pop() {
            // A shorter way was found after this entry was queued.
            if paths.distance(from) < distance {
                continue;
            }
            leaving(from, &mut edges);
            budget.spend(8 + 2 * edges.len())?;
            for (to, length, label) in edges.drain(..) {
                let distance = distance.saturating_add(length);
                if paths.way(to).is_none_or(|known| distance < known.distance) {
                    let way = Way { distance, last_edge: Some((from, label)) };
                    match to {
                        Target::Vertex(vertex) => _ = paths.ways.insert(vertex, way),
                        Target::Goal => paths.to_goal = Some(way),
                    }
                    queue.push(Reverse((distance, to)));
                }
            }
        }
        Ok(paths)
    }

    /// `u64::MAX` also if there is no path.
    pub(crate) fn distance(&self, vertex: V) -> u64 {
        self.ways.get(&vertex).map_or(u64::MAX, |way| way.distance)
    }

    /// The labels on the path to `target`, the last one first.
    pub(crate) fn back_from(&self, mut target: Target<V>) -> impl Iterator<Item = L> + '_ {
        std::iter::from_fn(move || {
            let (before, label) = self.way(target)?.last_edge?;
            target = Target::Vertex(before);
            Some(label)
        })
    }

    fn way(&self, target: Target<V>) -> Option<&Way<V, L>> {
        match target {
            Target::Vertex(vertex) => self.ways.get(&vertex),
            Target::Goal => self.to_goal.as_ref(),
        }
    }
}
