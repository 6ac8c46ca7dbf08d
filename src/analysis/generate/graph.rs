//! The binarised grammar without ε and without cycles, for making words. Linear in size and time.
//!
//! A vertex stands for the nonempty words of some nodes that derive each other. An edge joins the
//! words of two vertices, or passes on those of one earlier vertex. So every edge leads to shorter
//! words or to an earlier vertex, and whatever follows edges comes to an end.

use crate::analysis::Model;
use crate::grammar::{Binary, Node, Pair, Terminal, Variable};
use crate::support::{Components, IndexJagged, IndexVec, closure, index_type};

index_type!(pub(super) struct VertexId with niche);

#[derive(Clone, Copy, Default)]
pub(super) struct Vertex {
    pub(super) terminal: Option<Terminal>,
    /// Bounds on the length of its nonempty words. Both stop growing at `u64::MAX`.
    pub(super) shortest: u64,
    pub(super) longest: u64,
    pub(super) is_nullable: bool,
    /// Whether ε has several trees.
    pub(super) vanishes_twice: bool,
    /// Whether it derives itself, so that each of its words has infinitely many trees.
    pub(super) is_cyclic: bool,
}

/// Its ends are nodes until those are merged into vertices.
#[derive(Clone, Copy)]
pub(super) struct Edge<End = VertexId> {
    pub(super) left: End,
    /// `None` if the edge passes on the words of `left`.
    pub(super) right: Option<End>,
    /// Whether it leaves out a symbol that has several trees for ε.
    pub(super) is_ambiguous: bool,
}

pub(super) struct Graph {
    vertex_of: IndexVec<Variable, VertexId>,
    pub(super) vertices: IndexVec<VertexId, Vertex>,
    pub(super) edges: IndexJagged<VertexId, Edge>,
}

impl Graph {
    pub(super) fn new(model: &Model) -> Self {
        let nodes = measure(model);
        let edges = edges_without_epsilon(model, &nodes);
        // Nodes that pass words on in a circle have the same words, and become one vertex.
        let passing = edges.iter().filter(|(_, edge)| edge.right.is_none());
        let passing =
            IndexJagged::grouped(nodes.len(), passing.map(|&(head, edge)| (head, edge.left)));
        let Components { of, members } = Components::new(&passing);
        let vertex_of = |node: Node| VertexId::new(of[node].index());
        let mut vertices: IndexVec<VertexId, Vertex> =
            members.indices().map(|component| nodes[members[component][0]]).collect();
        let merged = edges.into_iter().filter_map(|(head, Edge { left, right, is_ambiguous })| {
            let (head, left, right) = (vertex_of(head), vertex_of(left), right.map(vertex_of));
            if right.is_none() && left == head {
                vertices[head].is_cyclic = true;
                return None;
            }
            Some((head, Edge { left, right, is_ambiguous }))
        });
        let merged: Vec<(VertexId, Edge)> = merged.collect();
        let variables = model.grammar.variables().map(|variable| model.binary().node_of(variable));
        let mut graph = Self {
            vertex_of: variables.map(vertex_of).collect(),
            edges: IndexJagged::grouped(vertices.len(), merged.iter().copied()),
            vertices,
        };
        graph.find_shortest_nonempty();
        graph
    }

    pub(super) fn vertex_of(&self, variable: Variable) -> VertexId {
        self.vertex_of[variable]
    }

    pub(super) fn vertex(&self, id: VertexId) -> &Vertex {
        &self.vertices[id]
    }

    /// The lengths of the shortest and of the longest word that an edge makes.
    pub(super) fn bounds(&self, edge: Edge) -> (u64, u64) {
        let left = self.vertex(edge.left);
        let right = self.vertices.lookup(edge.right).copied().unwrap_or_default();
        (left.shortest.saturating_add(right.shortest), left.longest.saturating_add(right.longest))
    }

    /// Where one side of a join is nullable, an edge that passes on the other side is shorter.
    /// Such an edge leads to an earlier vertex, so one pass in order is enough.
    fn find_shortest_nonempty(&mut self) {
        for vertex in self.vertices.indices() {
            if self.vertices[vertex].is_nullable {
                let is_nullable = |side| self.vertex(side).is_nullable;
                let counts = |edge: &&Edge| {
                    edge.right.is_none_or(|right| !is_nullable(edge.left) && !is_nullable(right))
                };
                let lengths =
                    self.edges[vertex].iter().filter(counts).map(|&edge| self.bounds(edge).0);
                self.vertices[vertex].shortest = lengths.min().unwrap_or(u64::MAX);
            }
        }
    }
}

fn productive_pairs(model: &Model) -> impl Iterator<Item = &Pair> {
    model.binary().pairs.iter().filter(|pair| model.facts.is_productive_rule(pair.rule))
}

/// A pair gives a join, and an edge for each side that is left when the other derives ε.
fn edges_without_epsilon(model: &Model, nodes: &IndexVec<Node, Vertex>) -> Vec<(Node, Edge<Node>)> {
    let has_words = |node: Node| nodes[node].longest > 0;
    let mut edges = Vec::new();
    for &Pair { head, left, right, .. } in productive_pairs(model) {
        let Some(right) = right else {
            if has_words(left) {
                edges.push((head, Edge { left, right: None, is_ambiguous: false }));
            }
            continue;
        };
        for (kept, dropped) in [(left, &nodes[right]), (right, &nodes[left])] {
            if dropped.is_nullable && has_words(kept) {
                let is_ambiguous = dropped.vanishes_twice;
                edges.push((head, Edge { left: kept, right: None, is_ambiguous }));
            }
        }
        if has_words(left) && has_words(right) {
            edges.push((head, Edge { left, right: Some(right), is_ambiguous: false }));
        }
    }
    edges
}

/// What is known of each node. Here `shortest` still counts ε.
fn measure(model: &Model) -> IndexVec<Node, Vertex> {
    let (Model { grammar, facts, .. }, binary) = (model, model.binary());
    let mut nodes = IndexVec::filled(binary.nodes(), Vertex::default());
    for variable in grammar.variables() {
        nodes[binary.node_of(variable)] = Vertex {
            shortest: facts.shortest_length(variable).unwrap_or(u64::MAX),
            longest: model.recursion().longest(variable).unwrap_or(u64::MAX),
            is_nullable: facts.is_nullable(variable),
            ..Vertex::default()
        };
    }
    for terminal in grammar.terminals() {
        nodes[binary.node_of(terminal)] =
            Vertex { terminal: Some(terminal), shortest: 1, longest: 1, ..Vertex::default() };
    }
    // A prefix has one pair, and that comes after the pair of any prefix in it.
    for pair in productive_pairs(model).filter(|pair| binary.symbol(pair.head).is_none()) {
        let (left, right) = (nodes[pair.left], nodes[pair.right.expect("a prefix has two parts")]);
        nodes[pair.head] = Vertex {
            shortest: left.shortest.saturating_add(right.shortest),
            longest: left.longest.saturating_add(right.longest),
            is_nullable: left.is_nullable && right.is_nullable,
            ..Vertex::default()
        };
    }
    mark_vanishing_twice(binary, &mut nodes);
    nodes
}

/// ε has several trees where a node derives it in two ways, or by way of such a node.
fn mark_vanishing_twice(binary: &Binary, nodes: &mut IndexVec<Node, Vertex>) {
    let vanishes = |pair: &&Pair| {
        nodes[pair.left].is_nullable && pair.right.is_none_or(|right| nodes[right].is_nullable)
    };
    let by_pair = binary.pairs.iter().filter(vanishes).map(|pair| pair.head);
    let by_empty_rule = binary.empty_rules.iter().map(|&(head, _)| binary.node_of(head));
    let mut has_a_way = IndexVec::filled(nodes.len(), false);
    let is_second_way = |&node: &Node| std::mem::replace(&mut has_a_way[node], true);
    let roots = by_pair.chain(by_empty_rule).filter(is_second_way);
    let users = |node| binary.pairs_using(node).filter(vanishes).map(|pair| pair.head);
    for node in closure(nodes.len(), roots, users).iter() {
        nodes[node].vanishes_twice = true;
    }
}
