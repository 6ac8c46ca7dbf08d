//! Runs an LR table on a lattice, taking every action of a cell. Cubic at worst, and linear where
//! the table has no conflict.
//!
//! All stacks share one graph. A *position* is a hop of the lattice or its end, so the lookahead is
//! known. A rule is reduced one symbol at a time, and each partial reduction is made once for a
//! position. That bounds the work, and makes empty rules and cycles no special case.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::forest::{Forest, Part};
use super::lr_table::{Lookahead, LrEntry, LrState, LrTable};
use super::parser::Keep;
use crate::automata::Lattice;
use crate::grammar::{Rule, Symbol, Terminal, Variable};
use crate::support::{Budget, GaveUp, Idx, IndexVec, index_type};

index_type!(struct VertexId);
index_type!(struct EdgeId with niche);

/// The top of some stacks.
struct Vertex {
    state: LrState,
    last_edge: Option<EdgeId>,
}

#[derive(Clone, Copy)]
struct Edge {
    below: VertexId,
    /// The trees of the symbol between the two vertices.
    trees: Part,
    previous: Option<EdgeId>,
}

/// A reduction that has still to take `left` symbols off the stacks of `vertex`.
#[derive(Clone, Copy)]
struct Partial {
    rule: Rule,
    left: u32,
    vertex: VertexId,
    /// The trees of the symbols that it has taken.
    taken: Part,
}

/// What is known only while the parser reduces at one position.
#[derive(Default)]
struct Position {
    /// The vertices that reductions have made here, which alone can get more edges.
    made: FxHashMap<LrState, VertexId>,
    edges: FxHashMap<(VertexId, VertexId), Part>,
    partials: FxHashMap<(Rule, u32, VertexId), Part>,
    /// The reductions that must also follow each later edge of a vertex.
    waiting: FxHashMap<VertexId, Vec<Partial>>,
    /// Of equal alternatives, the one that gives the trees on top of a vertex.
    chosen: FxHashMap<(Rule, VertexId), Rule>,
}

struct Stacks<'a> {
    table: &'a LrTable,
    vertices: IndexVec<VertexId, Vertex>,
    edges: IndexVec<EdgeId, Edge>,
    forest: Forest,
    position: Position,
    /// The first vertex that a reduction has made at this position.
    first_made: usize,
    work: Vec<Partial>,
}

impl LrTable {
    /// The trees of `start` that the table builds for a lattice of terminals. `None` if it builds none.
    pub(crate) fn parse(
        &self,
        start: Variable,
        lattice: &Lattice,
        keep: Keep,
        budget: &mut Budget,
    ) -> Result<Option<Forest>, GaveUp> {
        let Some(entry) = self.entries.iter().find(|entry| entry.variable == start) else {
            return Ok(None);
        };
        let mut stacks = Stacks::new(self, keep);
        let tops = stacks.read(entry, lattice, self.end, budget)?;
        let accepting = tops.iter().find(|&&top| Some(stacks.state(top)) == entry.accepting);
        // Only the start state leads to an accepting one, so that has one edge.
        let edge = accepting.and_then(|&top| stacks.edges.lookup(stacks.vertices[top].last_edge));
        let Some(edge) = edge else { return Ok(None) };
        stacks.forest.root = edge.trees;
        Ok(Some(stacks.forest))
    }

    /// Whether the parser can be in `state` after `input`, with `next` to come.
    pub(crate) fn reaches(
        &self,
        state: LrState,
        input: &[Terminal],
        next: Lookahead,
        budget: &mut Budget,
    ) -> Result<bool, GaveUp> {
        for entry in &self.entries {
            let mut stacks = Stacks::new(self, Keep::TwoTrees);
            let tops = stacks.read(entry, &Lattice::word(input), next, budget)?;
            if tops.into_iter().any(|top| stacks.state(top) == state) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl<'a> Stacks<'a> {
    fn new(table: &'a LrTable, keep: Keep) -> Self {
        Self {
            table,
            vertices: IndexVec::default(),
            edges: IndexVec::default(),
            forest: Forest::new(keep == Keep::EveryTree),
            position: Position::default(),
            first_made: 0,
            work: Vec::new(),
        }
    }

    fn state(&self, vertex: VertexId) -> LrState {
        self.vertices[vertex].state
    }

    /// Returns the tops of the stacks at the end of `lattice`, where `last` is the lookahead.
    fn read(
        &mut self,
        entry: &LrEntry,
        lattice: &Lattice,
        last: Lookahead,
        budget: &mut Budget,
    ) -> Result<Vec<VertexId>, GaveUp> {
        // For each state of the lattice, the vertices that shifts have made there.
        let mut shifted: Vec<Vec<VertexId>> = vec![Vec::new(); lattice.hops.rows()];
        shifted[0].push(self.vertices.push(Vertex { state: entry.start, last_edge: None }));
        for from in 0..lattice.end() {
            let arrived = std::mem::take(&mut shifted[from.index()]);
            for hop in lattice.leaving(from) {
                let Symbol::Terminal(terminal) = hop.symbol else { continue };
                let ahead = &mut shifted[hop.to.index()];
                for top in self.reduce(&arrived, terminal.into(), budget)? {
                    budget.spend(4 + ahead.len() / 4)?;
                    self.shift(top, hop.symbol, ahead);
                }
            }
        }
        self.reduce(&shifted[lattice.end().index()], last, budget)
    }

    fn shift(&mut self, top: VertexId, symbol: Symbol, ahead: &mut Vec<VertexId>) {
        let Some(state) = self.table.target(self.state(top), symbol) else { return };
        let known = ahead.iter().copied().find(|&vertex| self.state(vertex) == state);
        let vertex = known.unwrap_or_else(|| {
            let vertex = self.vertices.push(Vertex { state, last_edge: None });
            ahead.push(vertex);
            vertex
        });
        self.add_edge(vertex, top, Part::keep(symbol));
    }

    fn add_edge(&mut self, vertex: VertexId, below: VertexId, trees: Part) -> Edge {
        let edge = Edge { below, trees, previous: self.vertices[vertex].last_edge };
        self.vertices[vertex].last_edge = Some(self.edges.push(edge));
        edge
    }

    /// Makes every reduction that `next` allows. Returns `arrived` and the vertices that this adds.
    fn reduce(
        &mut self,
        arrived: &[VertexId],
        next: Lookahead,
        budget: &mut Budget,
    ) -> Result<Vec<VertexId>, GaveUp> {
        // Afresh, since clearing a map takes as long as the most that it ever held.
        self.position = Position::default();
        self.first_made = self.vertices.len();
        arrived.iter().for_each(|&vertex| self.begin_reductions(vertex, next));
        while let Some(partial) = self.work.pop() {
            budget.spend(8)?;
            if partial.left == 0 {
                self.complete(partial, next, budget)?;
            } else {
                self.descend(partial, budget)?;
            }
            let size = self.forest.size() + self.edges.len();
            GaveUp::unless_within(size, Forest::MAX_LINKS / 2, "reasons")?;
        }
        let made = (self.first_made..self.vertices.len()).map(VertexId::new);
        Ok(arrived.iter().copied().chain(made).collect())
    }

    fn begin_reductions(&mut self, vertex: VertexId, next: Lookahead) {
        for (rule, allowed) in &self.table.reductions[self.state(vertex)] {
            if allowed.contains(next) {
                let left = self.table.rules[*rule].length;
                self.work.push(Partial { rule: *rule, left, vertex, taken: Part::NOTHING });
            }
        }
    }

    fn descend(&mut self, partial: Partial, budget: &mut Budget) -> Result<(), GaveUp> {
        if partial.vertex.index() >= self.first_made {
            self.position.waiting.entry(partial.vertex).or_default().push(partial);
        }
        let mut cursor = self.vertices[partial.vertex].last_edge;
        while let Some(&edge) = self.edges.lookup(cursor) {
            budget.spend(3)?;
            self.follow(partial, edge);
            cursor = edge.previous;
        }
        Ok(())
    }

    fn follow(&mut self, partial: Partial, edge: Edge) {
        let (rule, left, vertex) = (partial.rule, partial.left - 1, edge.below);
        match self.position.partials.entry((rule, left, vertex)) {
            Entry::Occupied(known) => self.forest.add_link(*known.get(), edge.trees, partial.taken),
            Entry::Vacant(place) => {
                let taken = *place.insert(self.forest.add_node(edge.trees, partial.taken));
                self.work.push(Partial { rule, left, vertex, taken });
            }
        }
    }

    /// Puts the head of a rule whose body has been taken on top of its vertex.
    fn complete(
        &mut self,
        Partial { rule, vertex: below, taken, .. }: Partial,
        next: Lookahead,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let data = &self.table.rules[rule];
        if let Some(shown) = data.shown_as
            && *self.position.chosen.entry((shown, below)).or_insert(rule) != rule
        {
            return Ok(());
        }
        let Some(state) = self.table.target(self.state(below), data.head.into()) else {
            return Ok(());
        };
        let step = data.shown_as.map_or(Part::NOTHING, Part::apply);
        let top = self.position.made.get(&state).copied().unwrap_or_else(|| {
            let top = self.vertices.push(Vertex { state, last_edge: None });
            self.position.made.insert(state, top);
            self.begin_reductions(top, next);
            top
        });
        if let Some(&known) = self.position.edges.get(&(top, below)) {
            self.forest.add_link(known, step, taken);
            return Ok(());
        }
        let trees = self.forest.add_node(step, taken);
        self.position.edges.insert((top, below), trees);
        let edge = self.add_edge(top, below, trees);
        for partial in self.position.waiting.get(&top).cloned().unwrap_or_default() {
            budget.spend(3)?;
            self.follow(partial, edge);
        }
        Ok(())
    }
}
