//! Strongly connected components, by Tarjan's algorithm on an explicit stack. Linear time.

use super::{GaveUp, Idx, IndexJagged, IndexVec, index_type, narrow};

index_type! {
    /// Vertices that all reach each other. A component comes after all those that it reaches.
    pub(crate) struct Component
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Components<V> {
    pub(crate) of: IndexVec<V, Component>,
    pub(crate) members: IndexJagged<Component, V>,
}

#[derive(Clone, Copy)]
enum Visit {
    Unseen,
    /// At this place in the stack of vertices that have no component yet.
    Open(u32),
    Closed,
}

/// A vertex on the path from the root of the search.
struct Frame<'a, V> {
    place: u32,
    /// The lowest place in the stack that the vertex is known to reach.
    lowest: u32,
    successors: std::slice::Iter<'a, V>,
}

impl<V: Idx> Components<V> {
    pub(crate) fn new(graph: &IndexJagged<V, V>) -> Self {
        let mut of = IndexVec::filled(graph.rows(), Component::new(0));
        let mut members = IndexJagged::default();
        let mut visits = IndexVec::filled(graph.rows(), Visit::Unseen);
        let mut open: Vec<V> = Vec::new();
        let mut parents: Vec<Frame<V>> = Vec::new();
        let enter = |vertex: V, visits: &mut IndexVec<V, Visit>, open: &mut Vec<V>| {
            let place = narrow(open.len());
            visits[vertex] = Visit::Open(place);
            open.push(vertex);
            Frame { place, lowest: place, successors: graph[vertex].iter() }
        };
        for root in graph.indices() {
            let Visit::Unseen = visits[root] else { continue };
            let mut frame = enter(root, &mut visits, &mut open);
            loop {
                if let Some(&next) = frame.successors.next() {
                    match visits[next] {
                        Visit::Unseen => {
                            parents.push(frame);
                            frame = enter(next, &mut visits, &mut open);
                        }
                        Visit::Open(place) => frame.lowest = frame.lowest.min(place),
                        Visit::Closed => {}
                    }
                    continue;
                }
                // It reaches nothing below itself, so it and all above it are one component.
                if frame.lowest == frame.place {
                    let component = Component::new(members.rows());
                    members.push_row(open.drain(frame.place.index()..).inspect(|&member| {
                        of[member] = component;
                        visits[member] = Visit::Closed;
                    }));
                }
                let Some(parent) = parents.pop() else { break };
                frame = Frame { lowest: parent.lowest.min(frame.lowest), ..parent };
            }
        }
        Self { of, members }
    }

    /// Hands values up through `graph`, so that each vertex gets those of all that it reaches.
    ///
    /// `merge` is called for each component in order. It gets the members, and one vertex of each
    /// other component that they have an edge to, whose value is complete by then.
    pub(crate) fn propagate(
        &self,
        graph: &IndexJagged<V, V>,
        mut merge: impl FnMut(&[V], &[V]) -> Result<(), GaveUp>,
    ) -> Result<(), GaveUp> {
        // Each starts as itself, which also keeps a component out of its own list.
        let mut last_listed_for: IndexVec<Component, Component> = self.members.indices().collect();
        let mut reached = Vec::new();
        for component in self.members.indices() {
            reached.clear();
            for &member in &self.members[component] {
                for &next in &graph[member] {
                    let listed_for = &mut last_listed_for[self.of[next]];
                    if std::mem::replace(listed_for, component) != component {
                        reached.push(next);
                    }
                }
            }
            merge(&self.members[component], &reached)?;
        }
        Ok(())
    }
}
