//! Automata with any labels, made breadth first from a function that gives the edges of a node.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Automaton, State};
use crate::support::{Budget, GaveUp, Jagged};

/// State 0 is the first start.
#[derive(Debug)]
pub(crate) struct Graph<Label> {
    /// The edges that leave each state.
    pub(crate) edges: Jagged<(Label, State)>,
    pub(crate) is_final: Vec<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    Whole,
    UpToFirstFinal,
}

impl<Label: Copy> Graph<Label> {
    const MAX_STATES: usize = 1_000_000;
    /// The steps that looking up one node costs.
    const LOOKUP: usize = 6;

    /// All that `starts` lead to, with the node behind each state. `expand` appends the edges of
    /// a node, and returns whether it is final.
    pub(crate) fn explore<Node: Clone + Eq + Hash>(
        starts: impl IntoIterator<Item = Node>,
        budget: &mut Budget,
        expand: impl FnMut(&Node, &mut Vec<(Label, Node)>, &mut Budget) -> Result<bool, GaveUp>,
    ) -> Result<(Self, Vec<Node>), GaveUp> {
        Self::grow(starts, Extent::Whole, budget, expand)
    }

    /// The labels of a shortest path to a final node. Among equals, earlier edges win.
    pub(crate) fn shortest_path<Node: Clone + Eq + Hash>(
        start: Node,
        budget: &mut Budget,
        expand: impl FnMut(&Node, &mut Vec<(Label, Node)>, &mut Budget) -> Result<bool, GaveUp>,
    ) -> Result<Option<Vec<Label>>, GaveUp> {
        let (graph, nodes) = Self::grow([start], Extent::UpToFirstFinal, budget, expand)?;
        let Some(mut state) = graph.is_final.iter().position(|&is_final| is_final) else {
            return Ok(None);
        };
        let mut found_by = vec![None; nodes.len()];
        for from in 0..state {
            for &(label, to) in graph.leaving(from as State).iter().filter(|(_, to)| *to != 0) {
                found_by[to as usize].get_or_insert((label, from));
            }
        }
        let mut labels = Vec::new();
        while let Some((label, from)) = found_by[state] {
            labels.push(label);
            state = from;
        }
        labels.reverse();
        Ok(Some(labels))
    }

    fn grow<Node: Clone + Eq + Hash>(
        starts: impl IntoIterator<Item = Node>,
        extent: Extent,
        budget: &mut Budget,
        mut expand: impl FnMut(&Node, &mut Vec<(Label, Node)>, &mut Budget) -> Result<bool, GaveUp>,
    ) -> Result<(Self, Vec<Node>), GaveUp> {
        let mut numbers: FxHashMap<Node, State> = FxHashMap::default();
        let mut number = |node: Node, nodes: &mut Vec<Node>| {
            *numbers.entry(node).or_insert_with_key(|node| {
                nodes.push(node.clone());
                nodes.len() as State - 1
            })
        };
        let mut nodes = Vec::new();
        for start in starts {
            number(start, &mut nodes);
        }
        let mut graph = Self { edges: Jagged::default(), is_final: Vec::new() };
        let mut leaving = Vec::new();
        while let Some(node) = nodes.get(graph.is_final.len()) {
            let is_final = expand(node, &mut leaving, budget)?;
            budget.spend(Self::LOOKUP * (1 + leaving.len()))?;
            graph.is_final.push(is_final);
            let numbered = leaving.drain(..).map(|(label, to)| (label, number(to, &mut nodes)));
            graph.edges.push_row(numbered);
            if is_final && extent == Extent::UpToFirstFinal {
                break;
            }
            GaveUp::unless_within(nodes.len(), Self::MAX_STATES, "automaton states")?;
            let edges = graph.edges.items().len();
            GaveUp::unless_within(edges, Automaton::MAX_EDGES, "automaton transitions")?;
        }
        Ok((graph, nodes))
    }

    pub(crate) fn leaving(&self, state: State) -> &[(Label, State)] {
        &self.edges[state as usize]
    }

    /// Without the edges after which no final state can be reached. States keep their numbers.
    pub(crate) fn trimmed(self) -> Self {
        let states = self.is_final.len();
        let backwards = (0..states as State)
            .flat_map(|from| self.leaving(from).iter().map(move |&(_, to)| (to as usize, from)));
        let is_live = leading_to(&self.is_final, &Jagged::grouped(states, backwards));
        let mut edges = Jagged::default();
        for from in 0..states {
            edges
                .push_row(self.edges[from].iter().copied().filter(|&(_, to)| is_live[to as usize]));
        }
        Self { edges, is_final: self.is_final }
    }
}

/// For each state, whether it leads to a final one. `sources` has the edges backwards.
pub(super) fn leading_to(is_final: &[bool], sources: &Jagged<State>) -> Vec<bool> {
    let mut is_live = is_final.to_vec();
    let mut work: Vec<usize> = (0..is_final.len()).filter(|&state| is_final[state]).collect();
    while let Some(state) = work.pop() {
        for &source in &sources[state] {
            if !std::mem::replace(&mut is_live[source as usize], true) {
                work.push(source as usize);
            }
        }
    }
    is_live
}
