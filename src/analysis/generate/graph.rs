//! The binarised grammar without ε and without cycles, for making words. Linear in size and time.
//!
//! A vertex stands for the nonempty words of some nodes that derive each other. An edge joins the
//! words of two vertices, or passes on those of one earlier vertex. So every edge leads to shorter
//! words or to an earlier vertex, and whatever follows edges comes to an end.

use crate::analysis::Model;
use crate::grammar::{Node, Pair, Terminal, Variable};
use crate::support::{Components, Jagged, NONE};

pub(super) type VertexId = u32;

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

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) left: VertexId,
    /// [`NONE`] if the edge passes on the words of `left`.
    pub(super) right: VertexId,
    /// Whether it leaves out a symbol that has several trees for ε.
    pub(super) is_ambiguous: bool,
}

pub(super) struct Graph {
    vertex_of: Vec<VertexId>,
    pub(super) vertices: Vec<Vertex>,
    pub(super) edges: Jagged<Edge>,
}

impl Graph {
    pub(super) fn new(model: &Model) -> Self {
        let nodes = measure(model);
        let mut edges: Vec<(Node, Edge)> = Vec::new();
        for &Pair { head, left, right, .. } in productive_pairs(model) {
            let has_words = |node: Node| node != NONE && nodes[node as usize].longest > 0;
            for (kept, dropped) in [(left, right), (right, left)] {
                let dropped = nodes.get(dropped as usize);
                if has_words(kept) && dropped.is_none_or(|it| it.is_nullable) {
                    let is_ambiguous = dropped.is_some_and(|it| it.vanishes_twice);
                    edges.push((head, Edge { left: kept, right: NONE, is_ambiguous }));
                }
            }
            if has_words(left) && has_words(right) {
                edges.push((head, Edge { left, right, is_ambiguous: false }));
            }
        }
        let units = edges.iter().filter(|(_, edge)| edge.right == NONE);
        let units = units.map(|&(head, edge)| (head as usize, edge.left));
        let Components { of, members } = Components::new(&Jagged::grouped(nodes.len(), units));
        let mut vertices: Vec<Vertex> =
            (0..members.rows()).map(|vertex| nodes[members[vertex][0] as usize]).collect();
        edges.retain_mut(|(head, edge)| {
            for node in [&mut *head, &mut edge.left, &mut edge.right] {
                *node = of.get(*node as usize).copied().unwrap_or(NONE);
            }
            let is_loop = edge.right == NONE && edge.left == *head;
            vertices[*head as usize].is_cyclic |= is_loop;
            !is_loop
        });
        let edges = edges.iter().map(|&(head, edge)| (head as usize, edge));
        let mut graph =
            Self { edges: Jagged::grouped(vertices.len(), edges), vertices, vertex_of: of };
        graph.find_shortest_nonempty();
        graph
    }

    pub(super) fn vertex_of(&self, variable: Variable) -> VertexId {
        self.vertex_of[variable.index()]
    }

    pub(super) fn vertex(&self, id: VertexId) -> &Vertex {
        &self.vertices[id as usize]
    }

    /// The lengths of the shortest and of the longest word that an edge makes.
    pub(super) fn bounds(&self, edge: Edge) -> (u64, u64) {
        let left = self.vertex(edge.left);
        let right = self.vertices.get(edge.right as usize).copied().unwrap_or_default();
        (left.shortest.saturating_add(right.shortest), left.longest.saturating_add(right.longest))
    }

    /// Where one side of a join is nullable, an edge that passes on the other side is shorter.
    fn find_shortest_nonempty(&mut self) {
        for vertex in 0..self.vertices.len() {
            if self.vertices[vertex].is_nullable {
                let counts = |edge: &&Edge| {
                    edge.right == NONE
                        || !(self.vertex(edge.left).is_nullable
                            || self.vertex(edge.right).is_nullable)
                };
                let lengths = self.edges[vertex].iter().filter(counts).map(|&it| self.bounds(it).0);
                self.vertices[vertex].shortest = lengths.min().unwrap_or(u64::MAX);
            }
        }
    }
}

fn productive_pairs(model: &Model) -> impl Iterator<Item = &Pair> {
    model.binary.pairs.iter().filter(|pair| model.facts.is_productive_rule(pair.rule))
}

/// What is known of each node. Here `shortest` still counts ε.
fn measure(model: &Model) -> Vec<Vertex> {
    let Model { grammar, binary, facts, .. } = model;
    let mut nodes = vec![Vertex::default(); binary.nodes()];
    for variable in grammar.variables() {
        nodes[binary.node(variable.into()) as usize] = Vertex {
            shortest: facts.shortest_length(variable).unwrap_or(u64::MAX),
            longest: model.recursion().longest(variable).unwrap_or(u64::MAX),
            is_nullable: facts.is_nullable(variable),
            ..Vertex::default()
        };
    }
    for terminal in grammar.terminals() {
        nodes[binary.node(terminal.into()) as usize] =
            Vertex { terminal: Some(terminal), shortest: 1, longest: 1, ..Vertex::default() };
    }
    for pair in productive_pairs(model).filter(|pair| binary.symbol(pair.head).is_none()) {
        let (left, right) = (nodes[pair.left as usize], nodes[pair.right as usize]);
        nodes[pair.head as usize] = Vertex {
            shortest: left.shortest.saturating_add(right.shortest),
            longest: left.longest.saturating_add(right.longest),
            is_nullable: left.is_nullable && right.is_nullable,
            ..Vertex::default()
        };
    }
    mark_vanishing_twice(model, &mut nodes);
    nodes
}

fn mark_vanishing_twice(Model { binary, .. }: &Model, nodes: &mut [Vertex]) {
    let vanishes = |nodes: &[Vertex], pair: &Pair| {
        [pair.left, pair.right].iter().all(|&it| it == NONE || nodes[it as usize].is_nullable)
    };
    let by_pair = binary.pairs.iter().filter(|pair| vanishes(nodes, pair)).map(|pair| pair.head);
    let by_empty_rule = binary.empty_rules.iter().map(|&(head, _)| binary.node(head.into()));
    let mut has_a_way = vec![false; nodes.len()];
    let is_second_way = |node: &Node| std::mem::replace(&mut has_a_way[*node as usize], true);
    let mut work: Vec<Node> = by_pair.chain(by_empty_rule).filter(is_second_way).collect();
    while let Some(node) = work.pop() {
        if !std::mem::replace(&mut nodes[node as usize].vanishes_twice, true) {
            let users = binary.uses[node as usize].iter().map(|&it| &binary.pairs[it as usize]);
            work.extend(users.filter(|pair| vanishes(nodes, pair)).map(|pair| pair.head));
        }
    }
}
