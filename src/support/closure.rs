//! All that some vertices lead to, in a graph that is given as a function. Linear time.
//!
//! FIRST, FOLLOW, left corners, expected terminals and reachability are all this one walk.

use super::{BitSet, Idx};

/// `roots` and whatever they lead to, among `vertices` many. `successors` is called once for each.
pub(crate) fn closure<V: Idx, Successors: IntoIterator<Item = V>>(
    vertices: usize,
    roots: impl IntoIterator<Item = V>,
    mut successors: impl FnMut(V) -> Successors,
) -> BitSet<V> {
    let mut reached = BitSet::new(vertices);
    let mut work: Vec<V> = roots.into_iter().filter(|&root| reached.insert(root)).collect();
    while let Some(vertex) = work.pop() {
        // Callers chain and flatten iterators, which `for_each` runs as plain nested loops.
        successors(vertex).into_iter().for_each(|next| {
            if reached.insert(next) {
                work.push(next);
            }
        });
    }
    reached
}
