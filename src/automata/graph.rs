//! Automata with any labels, made breadth first from a function that gives the edges of a node.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Automaton, State};
use crate::grammar::Terminal;
use crate::support::{Budget, GaveUp, Idx, IndexJagged, IndexVec, Jagged, closure, indices};

/// State 0 is the first start.
#[derive(Debug, PartialEq)]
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
        let Some(mut state) = graph.finals().next() else { return Ok(None) };
        // States are numbered breadth first, so the first edge into each is on a shortest path.
        let mut found_by = IndexVec::filled(nodes.len(), None);
        for from in 0..state {
            for &(label, to) in graph.leaving(from).iter().filter(|(_, to)| *to != 0) {
                found_by[to].get_or_insert((label, from));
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
                State::new(nodes.len() - 1)
            })
        };
        let mut nodes = Vec::new();
        for start in starts {
            number(start, &mut nodes);
        }
        let mut graph = Self { edges: Jagged::default(), is_final: Vec::new() };
        let mut leaving = Vec::new();
        // The nodes that have a number but no edges yet are the queue.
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
        &self.edges[state.index()]
    }

    pub(crate) fn accepts_at(&self, state: State) -> bool {
        self.is_final[state.index()]
    }

    fn finals(&self) -> impl Iterator<Item = State> + '_ {
        indices(self.is_final.len()).filter(|&state| self.accepts_at(state))
    }

    /// Without the edges after which no final state can be reached. States keep their numbers.
    pub(crate) fn trimmed(self) -> Self {
        let states = self.is_final.len();
        let backwards = indices(states)
            .flat_map(|from| self.leaving(from).iter().map(move |&(_, to)| (to, from)));
        let sources = IndexJagged::grouped(states, backwards);
        let live = closure(states, self.finals(), |state| sources[state].iter().copied());
        let mut edges = Jagged::default();
        for from in indices(states) {
            edges.push_row(self.leaving(from).iter().copied().filter(|&(_, to)| live.contains(to)));
        }
        Self { edges, is_final: self.is_final }
    }
}

impl From<Graph<Terminal>> for Automaton {
    fn from(graph: Graph<Terminal>) -> Self {
        let mut automaton = Self { is_final: graph.is_final.clone(), edges: Vec::new() };
        for from in indices(automaton.states()) {
            for &(terminal, to) in graph.leaving(from) {
                automaton.add(from, terminal.into(), to);
            }
        }
        automaton
    }
}
