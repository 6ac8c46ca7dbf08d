//! The words of every variable in order, each made when it is first asked for.
//!
//! This is the lazy enumeration of Huang and Chiang's "Better k-best parsing", ordered by length
//! and then by terminals instead of by weight. Equal words therefore meet, and merge at each
//! vertex, so the cost follows the number of words and not of trees. A word is kept as its two
//! halves, in constant space.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use super::graph::{Edge, Graph, VertexId};
use crate::analysis::Model;
use crate::grammar::{Terminal, Variable};
use crate::support::{Budget, GaveUp, Idx, IndexVec, index_type, narrow};

/// The longest word that is spelt out.
pub(crate) const MAX_LENGTH: usize = 10_000_000;

index_type! {
    /// A nonempty word. The first ropes are the terminals, in their order.
    struct RopeId with niche
}

/// A word of one variable or prefix.
#[derive(Clone, Copy)]
pub(crate) struct Word {
    /// `None` for ε.
    rope: Option<RopeId>,
    /// Whether it has several trees. Equal alternatives count as several here.
    pub(crate) is_ambiguous: bool,
}

#[derive(Clone, Copy)]
struct Rope {
    /// As many of the first terminals as fit, from the top bit down. Most comparisons end here.
    key: u64,
    length: u32,
    /// A terminal has none.
    halves: Option<[RopeId; 2]>,
}

/// An edge, applied to the words at `ranks` in the streams of its two sides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    length: u32,
    key: u64,
    /// Until the two words have been fetched, `length` and `key` are only a lower bound.
    is_exact: bool,
    edge: u32,
    ranks: [u32; 2],
}

#[derive(Default)]
struct Stream {
    words: Vec<Word>,
    candidates: BinaryHeap<Reverse<Candidate>>,
    /// Whether its first candidates have been made.
    is_open: bool,
}

pub(crate) struct Streams {
    graph: Graph,
    streams: IndexVec<VertexId, Stream>,
    ropes: IndexVec<RopeId, Rope>,
    bits_per_terminal: u32,
    max_length: u64,
    /// How many words and candidates are held.
    size: usize,
    /// Each stream that is waited for, with the rank that is wanted of it.
    wanted: Vec<(VertexId, usize)>,
    ties: Vec<Candidate>,
}

impl Streams {
    const MAX_SIZE: usize = 8_000_000;

    pub(crate) fn new(model: &Model, max_length: Option<usize>) -> Self {
        let graph = Graph::new(model);
        let terminals = model.grammar.terminals().len() as u64;
        let bits_per_terminal = terminals.next_power_of_two().ilog2().max(1);
        let leaf = |index| Rope { key: index << (64 - bits_per_terminal), length: 1, halves: None };
        Self {
            streams: graph.vertices.iter().map(|_| Stream::default()).collect(),
            graph,
            ropes: (0..terminals).map(leaf).collect(),
            bits_per_terminal,
            max_length: max_length.map_or(u64::MAX, |length| length as u64),
            size: 0,
            wanted: Vec::new(),
            ties: Vec::new(),
        }
    }

    /// The word of `variable` that has `rank` words before it, if there is one.
    pub(crate) fn word(
        &mut self,
        variable: Variable,
        rank: usize,
        budget: &mut Budget,
    ) -> Result<Option<Word>, GaveUp> {
        let root = self.graph.vertex_of(variable);
        let vertex = *self.graph.vertex(root);
        // Streams hold no ε, which comes before all their words.
        let Some(rank) = rank.checked_sub(vertex.is_nullable.into()) else {
            let is_ambiguous = vertex.vanishes_twice || vertex.is_cyclic;
            return Ok(Some(Word { rope: None, is_ambiguous }));
        };
        self.wanted.clear();
        self.wanted.push((root, rank));
        while let Some(&(vertex, rank)) = self.wanted.last() {
            budget.spend(6)?;
            GaveUp::unless_within(self.size, Self::MAX_SIZE, "words in memory")?;
            if self.is_known(vertex, rank) {
                self.wanted.pop();
            } else {
                self.advance(vertex, budget)?;
            }
        }
        let word = self.streams[root].words.get(rank).copied();
        // Words past the limit were left out, so the lack of one does not mean the end.
        if word.is_none() && vertex.longest.min(self.max_length) > MAX_LENGTH as u64 {
            return Err(GaveUp::Size { what: "terminals in a word", limit: MAX_LENGTH });
        }
        Ok(word)
    }

    pub(crate) fn length(&self, word: Word) -> usize {
        self.ropes.lookup(word.rope).map_or(0, |rope| rope.length.index())
    }

    pub(crate) fn spell(&self, word: Word) -> Vec<Terminal> {
        let mut terminals = Vec::with_capacity(self.length(word));
        let mut work = Vec::from_iter(word.rope);
        while let Some(rope) = work.pop() {
            match self.ropes[rope].halves {
                None => terminals.push(Terminal::new(rope.index())),
                Some([left, right]) => work.extend([right, left]),
            }
        }
        terminals
    }

    /// Whether the stream has a word at `rank`, or never will.
    fn is_known(&self, vertex: VertexId, rank: usize) -> bool {
        let stream = &self.streams[vertex];
        rank < stream.words.len() || (stream.is_open && stream.candidates.is_empty())
    }

    /// Takes one step towards the next word of `vertex`.
    fn advance(&mut self, vertex: VertexId, budget: &mut Budget) -> Result<(), GaveUp> {
        let candidates = &self.streams[vertex].candidates;
        budget.spend(candidates.len().max(1).ilog2().index())?;
        match candidates.peek() {
            None => {
                budget.spend(4 * self.graph.edges[vertex].len())?;
                self.open(vertex);
            }
            Some(&Reverse(first)) if first.is_exact => self.emit(vertex, first, budget)?,
            Some(&Reverse(first)) => self.fetch(vertex, first),
        }
        Ok(())
    }

    fn open(&mut self, vertex: VertexId) {
        let stream = &mut self.streams[vertex];
        stream.is_open = true;
        if let Some(terminal) = self.graph.vertex(vertex).terminal {
            stream
                .words
                .push(Word { rope: Some(RopeId::new(terminal.index())), is_ambiguous: false });
        }
        for edge in self.graph.edges.range(vertex) {
            let (length, _) = self.graph.bounds(self.graph.edges.items()[edge]);
            if length <= self.max_length.min(MAX_LENGTH as u64) {
                let (length, edge) = (length as u32, narrow(edge));
                let first = Candidate { length, key: 0, is_exact: false, edge, ranks: [0; 2] };
                stream.candidates.push(Reverse(first));
            }
        }
    }

    fn edge(&self, candidate: Candidate) -> Edge {
        self.graph.edges.items()[candidate.edge.index()]
    }

    /// The words that a candidate joins. An edge with one side has ε on the other.
    fn sides(&self, candidate: Candidate) -> Option<[Word; 2]> {
        let Edge { left, right, is_ambiguous } = self.edge(candidate);
        let word = |side: VertexId, rank: u32| self.streams[side].words.get(rank.index()).copied();
        let first = word(left, candidate.ranks[0])?;
        match right {
            Some(right) => Some([first, word(right, candidate.ranks[1])?]),
            None => Some([first, Word { rope: None, is_ambiguous }]),
        }
    }

    /// Makes the first candidate exact, drops it, or asks for a word that it lacks.
    fn fetch(&mut self, vertex: VertexId, first: Candidate) {
        let edge = self.edge(first);
        for (side, rank) in [Some(edge.left), edge.right].into_iter().zip(first.ranks) {
            if let Some(side) = side
                && !self.is_known(side, rank.index())
            {
                return self.wanted.push((side, rank.index()));
            }
        }
        let exact = self.sides(first).map(|[left, right]| {
            let Rope { mut key, mut length, .. } =
                *self.ropes.lookup(left.rope).expect("a stream holds no ε");
            if let Some(right) = self.ropes.lookup(right.rope) {
                key |= right.key.unbounded_shr(length * self.bits_per_terminal);
                length += right.length;
            }
            Candidate { length, key, is_exact: true, ..first }
        });
        let max_length = self.max_length.min(MAX_LENGTH as u64);
        let Some(mut least) = self.streams[vertex].candidates.peek_mut() else { return };
        match exact {
            // In place, which sifts the heap once where a pop and a push would sift it twice.
            Some(exact) if u64::from(exact.length) <= max_length => *least = Reverse(exact),
            _ => _ = PeekMut::pop(least),
        }
    }

    /// Turns the least candidates, which all make the same word, into the next word.
    fn emit(
        &mut self,
        vertex: VertexId,
        first: Candidate,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let Candidate { length, key, .. } = first;
        let mut candidates = std::mem::take(&mut self.streams[vertex].candidates);
        let mut ties = std::mem::take(&mut self.ties);
        while candidates
            .peek()
            .is_some_and(|Reverse(next)| (next.length, next.key) == (length, key))
        {
            ties.extend(candidates.pop().map(|Reverse(tie)| tie));
        }
        // If the budget runs out here, the candidates are put back, so that the call can be
        // repeated.
        let least = self.move_least_to_front(&mut ties, budget);
        if let Ok(least) = least {
            let word = self.join(vertex, ties[0], least > 1);
            self.streams[vertex].words.push(word);
            self.size += 1;
            for used in ties.drain(..least) {
                // Each pair of ranks has one predecessor, so none is offered twice.
                let [left, right] = used.ranks;
                let next = |ranks| Reverse(Candidate { is_exact: false, ranks, ..used });
                let is_join = self.edge(used).right.is_some();
                if is_join {
                    candidates.push(next([left, right + 1]));
                }
                if right == 0 {
                    candidates.push(next([left + 1, 0]));
                }
                self.size += usize::from(is_join && right == 0);
            }
        }
        for tie in ties.drain(..) {
            candidates.push(Reverse(tie));
        }
        self.streams[vertex].candidates = candidates;
        self.ties = ties;
        least.map(drop)
    }

    fn join(&mut self, vertex: VertexId, candidate: Candidate, is_made_twice: bool) -> Word {
        let [left, right] = self.sides(candidate).expect("an exact candidate has its words");
        let is_ambiguous = is_made_twice
            || left.is_ambiguous
            || right.is_ambiguous
            || self.graph.vertex(vertex).is_cyclic;
        let (Some(first), Some(second)) = (left.rope, right.rope) else {
            return Word { rope: left.rope, is_ambiguous };
        };
        let Candidate { key, length, .. } = candidate;
        let rope = self.ropes.push(Rope { key, length, halves: Some([first, second]) });
        Word { rope: Some(rope), is_ambiguous }
    }

    /// Returns how many of `ties`, which agree in length and key, make the least word.
    fn move_least_to_front(
        &self,
        ties: &mut [Candidate],
        budget: &mut Budget,
    ) -> Result<usize, GaveUp> {
        budget.spend(4 * ties.len())?;
        // The key holds the whole of a short word, so equal keys are equal words.
        if ties[0].length <= 64 / self.bits_per_terminal {
            return Ok(ties.len());
        }
        let mut least = 1;
        for index in 1..ties.len() {
            match self.order([ties[index], ties[0]], budget)? {
                Ordering::Greater => continue,
                Ordering::Less => least = 0,
                Ordering::Equal => {}
            }
            ties.swap(least, index);
            least += 1;
        }
        Ok(least)
    }

    /// Compares two words of one length, stepping over the parts that they share.
    fn order(&self, pair: [Candidate; 2], budget: &mut Budget) -> Result<Ordering, GaveUp> {
        let mut rests = pair.map(|candidate| {
            let ropes = self.sides(candidate).into_iter().flatten().filter_map(|word| word.rope);
            ropes.rev().collect::<Vec<RopeId>>()
        });
        budget.spend(8)?;
        while let [Some(&one), Some(&other)] = [rests[0].last(), rests[1].last()] {
            budget.spend(1)?;
            let ropes = [one, other].map(|rope| self.ropes[rope]);
            let is_same_length = ropes[0].length == ropes[1].length;
            if is_same_length && ropes[0].key != ropes[1].key {
                return Ok(ropes[0].key.cmp(&ropes[1].key));
            }
            if one == other || (is_same_length && ropes[0].length <= 64 / self.bits_per_terminal) {
                rests[0].pop();
                rests[1].pop();
            } else {
                let longer = usize::from(ropes[1].length > ropes[0].length);
                rests[longer].pop();
                let [first, second] = ropes[longer].halves.expect("a terminal fits in its key");
                rests[longer].extend([second, first]);
            }
        }
        Ok(Ordering::Equal)
    }
}
