//! Random words within a length. Each costs its length times the alternatives passed on the way.
//!
//! A length is drawn first, and then rules that can fill it. Every word within the bound can come
//! up, but they are not equally likely.

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::graph::{Edge, Graph, VertexId};
use super::streams::MAX_LENGTH;
use super::words::Words;
use crate::analysis::Model;
use crate::grammar::{Terminal, Variable};
use crate::support::{Budget, GaveUp, Idx, narrow};

/// Draws words of any variable, with repeats.
pub(crate) struct Sampler(Graph);

impl Sampler {
    pub(crate) fn new(model: &Model) -> Self {
        Self(Graph::new(model))
    }

    /// `None` if `variable` has no word within `max_length`.
    pub(crate) fn draw(
        &self,
        variable: Variable,
        max_length: usize,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Terminal>>, GaveUp> {
        let graph = &self.0;
        let root = graph.vertex_of(variable);
        let vertex = graph.vertex(root);
        let longest = vertex.longest.min(max_length.min(MAX_LENGTH) as u64);
        if vertex.shortest > longest {
            return Ok(vertex.is_nullable.then(Vec::new));
        }
        // One less than the shortest length stands for ε.
        let length = rng.u64(vertex.shortest - u64::from(vertex.is_nullable)..=longest);
        let mut word = Vec::new();
        // Each vertex still to spell, with the length that the word may have after it.
        let mut work = Vec::from_iter((length >= vertex.shortest).then_some((root, length)));
        while let Some((vertex, end)) = work.pop() {
            budget.spend(4 + graph.edges[vertex].len())?;
            let room = end - word.len() as u64;
            let Some(edge) = self.choose(vertex, room, rng) else {
                word.extend(graph.vertex(vertex).terminal);
                continue;
            };
            let Some(right_side) = edge.right else {
                work.push((edge.left, end));
                continue;
            };
            let (left, right) = (graph.vertex(edge.left), graph.vertex(right_side));
            // The left side must leave room for the right, and should leave no more than that can
            // fill.
            let most = left.longest.min(room - right.shortest);
            let least = room.saturating_sub(right.longest).clamp(left.shortest, most);
            work.push((right_side, end));
            work.push((edge.left, word.len() as u64 + rng.u64(least..=most)));
        }
        Ok(Some(word))
    }

    /// An edge that fits in `room`, and if possible one that can fill it. A terminal has none.
    fn choose(&self, vertex: VertexId, room: u64, rng: &mut Rng) -> Option<Edge> {
        let edges = self.0.edges[vertex].iter().copied();
        let fitting = edges.filter(|&edge| self.0.bounds(edge).0 <= room);
        let filling = fitting.clone().filter(|&edge| self.0.bounds(edge).1 >= room);
        pick(filling, rng).or_else(|| pick(fitting, rng))
    }
}

fn pick(mut edges: impl Iterator<Item = Edge> + Clone, rng: &mut Rng) -> Option<Edge> {
    // A `u32`, so that a seed gives the same words on every platform.
    let count = narrow(edges.clone().count());
    edges.nth(rng.u32(..count.max(1)).index())
}

/// Each word of a variable within a length once, in an order that the seed decides.
pub(crate) struct RandomWords {
    sampler: Sampler,
    /// Supplies a word when draws only repeat, and so tells when none is left.
    in_order: Words,
    variable: Variable,
    max_length: usize,
    rng: Rng,
    seen: FxHashSet<Vec<Terminal>>,
    terminals_seen: usize,
}

impl RandomWords {
    const DRAWS: usize = 32;
    const MAX_TERMINALS: usize = 100_000_000;

    pub(crate) fn new(model: &Model, variable: Variable, max_length: usize, seed: u64) -> Self {
        Self {
            sampler: Sampler::new(model),
            in_order: Words::up_to(model, variable, Some(max_length)),
            variable,
            max_length,
            rng: Rng::with_seed(seed),
            seen: FxHashSet::default(),
            terminals_seen: 0,
        }
    }

    pub(crate) fn next(&mut self, budget: &mut Budget) -> Result<Option<Vec<Terminal>>, GaveUp> {
        GaveUp::unless_within(self.terminals_seen, Self::MAX_TERMINALS, "terminals in memory")?;
        for _ in 0..Self::DRAWS {
            let word = self.sampler.draw(self.variable, self.max_length, &mut self.rng, budget)?;
            if let Some(word) = word.filter(|word| self.is_new(word)) {
                return Ok(Some(word));
            }
        }
        while let Some(word) = self.in_order.next(budget)? {
            if self.is_new(&word) {
                return Ok(Some(word));
            }
        }
        Ok(None)
    }

    fn is_new(&mut self, word: &[Terminal]) -> bool {
        let is_new = self.seen.insert(word.to_vec());
        self.terminals_seen += if is_new { word.len() } else { 0 };
        is_new
    }
}
