//! The bit-parallel schedule: the goal-directed one, with all origins of a label in one row.
//!
//! Joining two transitions becomes an OR of two rows, so the worst case is `O(p·s³/64)`. A row
//! costs `s/64` words however empty it is, which is why sparse charts do not come here. It keeps
//! no reasons.

use super::parser::Frontier;
use super::trie::{PrefixId, Trie};
use crate::automata::{Lattice, State};
use crate::grammar::Variable;
use crate::support::{BitSet, Budget, GaveUp, Jagged, NONE};

/// 1 GiB.
const MAX_WORDS: usize = 1 << 27;

/// The origins from which `next` is reached once a symbol has been read: a stretch of the archive.
#[derive(Clone, Copy)]
struct Origins {
    next: PrefixId,
    /// The zero words at the front of the row, which the archive leaves out.
    skipped: u32,
    start: u32,
    end: u32,
}

/// A label in use at the current state.
struct Row {
    label: u32,
    is_queued: bool,
}

struct Chart<'a> {
    trie: &'a Trie,
    state: State,
    /// Words in a row of the current state.
    width: usize,
    /// By label (prefixes, then variables): its place in `rows`, or [`NONE`].
    places: Vec<u32>,
    rows: Vec<Row>,
    /// The origins of each row, and those of them whose consequences have been drawn.
    known: Vec<u64>,
    drawn: Vec<u64>,
    queue: Vec<usize>,
    /// The rows of closed states.
    archive: Vec<u64>,
    /// For each closed state, what waits for which variable, sorted by variable.
    waiting: Jagged<(u32, Origins)>,
    ahead: Vec<(State, Origins)>,
    /// Empty between uses.
    joins: Vec<Origins>,
}

pub(crate) fn run(
    trie: &Trie,
    start: Variable,
    lattice: &Lattice,
    budget: &mut Budget,
) -> Result<Frontier, GaveUp> {
    let mut chart = Chart {
        trie,
        state: 0,
        width: 1,
        places: vec![NONE; trie.prefixes.len() + trie.variables()],
        rows: Vec::new(),
        known: Vec::new(),
        drawn: Vec::new(),
        queue: Vec::new(),
        archive: vec![1],
        waiting: Jagged::default(),
        ahead: Vec::new(),
        joins: Vec::new(),
    };
    let goal = Origins { next: trie.goal(), skipped: 0, start: 0, end: 1 };
    chart.predict(Trie::root(start));
    if trie.is_nullable[start.index()] {
        chart.restore(goal);
    }
    let mut waiting = vec![(Trie::root(start), goal)];
    let (mut scratch, mut fresh) = (BitSet::new(trie.variables()), Vec::new());
    loop {
        let viable = trie.viable(&lattice.hops[chart.state as usize], &mut scratch);
        while let Some(place) = chart.queue.pop() {
            budget.spend(chart.draw(place, viable, &mut fresh))?;
        }
        chart.close(lattice, viable, &mut waiting);
        budget.spend(
            chart.known.len() + chart.ahead.len() + chart.waiting[chart.state as usize].len(),
        )?;
        let words = chart.archive.len() + 2 * chart.waiting.items().len();
        GaveUp::unless_within(words, MAX_WORDS, "words of memory")?;
        if !chart.advance() {
            let labels = chart.rows.iter().map(|row| row.label);
            let prefixes = labels.filter(|&label| label <= trie.goal()).collect();
            return Ok(Frontier { state: chart.state, prefixes });
        }
    }
}

impl Chart<'_> {
    /// The row of `label`, which is queued since the caller is about to add to it.
    #[inline(always)]
    fn touch(&mut self, label: u32) -> usize {
        if self.places[label as usize] == NONE {
            self.places[label as usize] = self.rows.len() as u32;
            self.rows.push(Row { label, is_queued: false });
            self.known.resize(self.rows.len() * self.width, 0);
            self.drawn.resize(self.rows.len() * self.width, 0);
        }
        let place = self.places[label as usize] as usize;
        if !std::mem::replace(&mut self.rows[place].is_queued, true) {
            self.queue.push(place);
        }
        place * self.width
    }

    fn predict(&mut self, root: PrefixId) {
        if self.places[root as usize] == NONE {
            let row = self.touch(root);
            self.known[row + self.state as usize / 64] |= 1 << (self.state % 64);
        }
    }

    fn add(&mut self, label: u32, origins: &[u64]) {
        let row = self.touch(label);
        unite(&mut self.known[row..], origins);
    }

    #[inline(always)]
    fn restore(&mut self, origins: Origins) {
        let row = self.touch(origins.next) + origins.skipped as usize;
        unite(&mut self.known[row..], &self.archive[origins.start as usize..origins.end as usize]);
    }

    /// Draws the consequences of a row's new origins, and returns the number of steps taken.
    fn draw(&mut self, place: usize, viable: &BitSet, fresh: &mut Vec<u64>) -> usize {
        let trie = self.trie;
        self.rows[place].is_queued = false;
        let row = place * self.width..(place + 1) * self.width;
        fresh.clear();
        let words = self.known[row.clone()].iter().zip(&mut self.drawn[row]);
        fresh.extend(words.map(|(&known, drawn)| known & !std::mem::replace(drawn, known)));
        let row_steps = 1 + self.width / 16;
        if fresh.iter().all(|&word| word == 0) {
            return row_steps;
        }
        let label = self.rows[place].label;
        let Some(prefix) = trie.prefixes.get(label as usize) else {
            return row_steps * (1 + self.complete(label - trie.prefixes.len() as u32, fresh));
        };
        if prefix.rule != NONE {
            self.add(trie.prefixes.len() as u32 + prefix.head, fresh);
        }
        let branches = trie.variable_branches(prefix);
        for branch in branches {
            if viable.contains(branch.symbol as usize) {
                self.predict(branch.symbol);
            }
            if trie.is_nullable[branch.symbol as usize] {
                self.add(branch.next, fresh);
            }
        }
        row_steps * (2 + branches.len())
    }

    /// Moves on what waits for `variable` at each of `origins`. Returns the number of rows joined.
    fn complete(&mut self, variable: u32, origins: &[u64]) -> usize {
        let (mut joins, state) = (std::mem::take(&mut self.joins), self.state as usize);
        BitSet::ones(origins).filter(|&origin| origin < state).for_each(|origin| {
            let mut waiting = &self.waiting[origin];
            if waiting.len() > 8 {
                waiting = &waiting[waiting.partition_point(|it| it.0 < variable)..];
                waiting = &waiting[..waiting.partition_point(|it| it.0 == variable)];
            }
            for &(wanted, origins) in waiting {
                if wanted == variable {
                    joins.push(origins);
                }
            }
        });
        for origins in &joins {
            let row = self.rows.get(self.places[origins.next as usize] as usize);
            if !row.is_some_and(|row| row.is_queued) {
                self.touch(origins.next);
            }
        }
        join_all(&mut self.known, self.width, &self.places, &self.archive, &joins);
        let joined = joins.len();
        joins.clear();
        self.joins = joins;
        joined
    }

    /// Archives the rows that can read something from here, and files them under what they read.
    fn close(&mut self, lattice: &Lattice, viable: &BitSet, waiting: &mut Vec<(u32, Origins)>) {
        let hops = &lattice.hops[self.state as usize];
        for (row, known) in self.rows.iter().zip(self.known.chunks(self.width)) {
            let Some(prefix) = self.trie.prefixes.get(row.label as usize) else { continue };
            let skipped = known.iter().take_while(|&&word| word == 0).count();
            let (known, skipped) = (&known[skipped..], skipped as u32);
            let (start, end) =
                (self.archive.len() as u32, (self.archive.len() + known.len()) as u32);
            let readers = waiting.len() + self.ahead.len();
            for branch in self.trie.variable_branches(prefix) {
                if viable.contains(branch.symbol as usize) {
                    waiting
                        .push((branch.symbol, Origins { next: branch.next, skipped, start, end }));
                }
            }
            for hop in hops {
                let next = self.trie.after_terminal(prefix, hop.symbol);
                self.ahead.extend(next.map(|next| (hop.to, Origins { next, skipped, start, end })));
            }
            if waiting.len() + self.ahead.len() > readers {
                self.archive.extend(known);
            }
        }
        for hop in hops {
            let read = hop.symbol.variable().map_or(NONE, Trie::root);
            let readers = waiting.iter().filter(|&&(wanted, _)| wanted == read);
            self.ahead.extend(readers.map(|&(_, origins)| (hop.to, origins)));
        }
        waiting.sort_unstable_by_key(|&(wanted, _)| wanted);
        self.waiting.push_row(waiting.drain(..));
    }

    /// Moves to the next state that a row reaches, if any.
    fn advance(&mut self) -> bool {
        let Some(next) = self.ahead.iter().map(|&(to, _)| to).min() else { return false };
        for _ in self.state + 1..next {
            self.waiting.push_row([]);
        }
        self.state = next;
        self.width = next as usize / 64 + 1;
        for row in self.rows.drain(..) {
            self.places[row.label as usize] = NONE;
        }
        self.known.clear();
        self.drawn.clear();
        for (to, origins) in std::mem::take(&mut self.ahead) {
            if to == next { self.restore(origins) } else { self.ahead.push((to, origins)) }
        }
        true
    }
}

/// The cubic loop. It is compiled once for each set of vector instructions, and picked at run time.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn join_all(known: &mut [u64], width: usize, places: &[u32], archive: &[u64], joins: &[Origins]) {
    for origins in joins {
        let row = places[origins.next as usize] as usize * width + origins.skipped as usize;
        unite(&mut known[row..], &archive[origins.start as usize..origins.end as usize]);
    }
}

#[inline(always)]
fn unite(row: &mut [u64], other: &[u64]) {
    for (word, other) in row.iter_mut().zip(other) {
        *word |= other;
    }
}
