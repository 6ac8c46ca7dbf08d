//! The bit-parallel schedule: the goal-directed one, with all origins of a label in one row.
//!
//! Joining two transitions becomes an OR of two rows, so the worst case is `O(p·s³/64)`. A row
//! costs `s/64` words however empty it is, which is why sparse charts do not come here. It keeps
//! no reasons.

use super::frontier::Frontier;
use super::trie::{Label, PrefixId, Read, Trie};
use crate::automata::{Lattice, State};
use crate::grammar::Variable;
use crate::support::{BitSet, Budget, GaveUp, Idx, IndexJagged, IndexVec, narrow};

/// 1 GiB.
const MAX_WORDS: usize = 1 << 27;

/// The place of a label that has no row. The cubic loop reads places, and knows that they are in
/// use, so an `Option` would only add a test to it.
const UNUSED: u32 = u32::MAX;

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
    label: Label,
    is_queued: bool,
}

struct Chart<'a> {
    trie: &'a Trie,
    state: State,
    /// Words in a row of the current state.
    width: usize,
    /// The place of each label in `rows`, or [`UNUSED`].
    places: IndexVec<Label, u32>,
    rows: Vec<Row>,
    /// The origins of each row, and those of them that have been processed.
    known: Vec<u64>,
    processed: Vec<u64>,
    queue: Vec<usize>,
    /// The rows of closed states.
    archive: Vec<u64>,
    /// For each closed state, what waits for which variable, sorted by variable.
    waiting: IndexJagged<State, (Variable, Origins)>,
    /// What has read a hop to a later state.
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
        places: IndexVec::filled(trie.labels(), UNUSED),
        rows: Vec::new(),
        known: Vec::new(),
        processed: Vec::new(),
        queue: Vec::new(),
        // The row of the goal, whose only origin is state 0.
        archive: vec![1],
        waiting: IndexJagged::default(),
        ahead: Vec::new(),
        joins: Vec::new(),
    };
    let goal = Origins { next: trie.goal(), skipped: 0, start: 0, end: 1 };
    chart.predict(start);
    if trie.is_nullable[start] {
        chart.restore(goal);
    }
    let mut waiting = vec![(start, goal)];
    let (mut scratch, mut fresh) = (BitSet::new(trie.variables()), Vec::new());
    loop {
        let viable = trie.viable(lattice.leaving(chart.state), &mut scratch);
        while let Some(place) = chart.queue.pop() {
            budget.spend(chart.process(place, viable, &mut fresh))?;
        }
        chart.close(lattice, viable, &mut waiting);
        budget.spend(chart.known.len() + chart.ahead.len() + chart.waiting[chart.state].len())?;
        let words = chart.archive.len() + 2 * chart.waiting.items().len();
        GaveUp::unless_within(words, MAX_WORDS, "words of memory")?;
        if !chart.advance() {
            let prefixes = chart.rows.iter().filter_map(|row| trie.prefix_of(row.label)).collect();
            return Ok(Frontier { state: chart.state, prefixes });
        }
    }
}

impl Chart<'_> {
    /// Where the row of `label` begins. It is queued, since the caller is about to add to it.
    #[inline(always)]
    fn touch(&mut self, label: Label) -> usize {
        if self.places[label] == UNUSED {
            self.places[label] = narrow(self.rows.len());
            self.rows.push(Row { label, is_queued: false });
            self.known.resize(self.rows.len() * self.width, 0);
            self.processed.resize(self.rows.len() * self.width, 0);
        }
        let place = self.places[label].index();
        if !std::mem::replace(&mut self.rows[place].is_queued, true) {
            self.queue.push(place);
        }
        place * self.width
    }

    /// Begins the rules of `variable` at the current state, unless they already are.
    fn predict(&mut self, variable: Variable) {
        let root = Trie::root(variable).into();
        if self.places[root] == UNUSED {
            let row = self.touch(root);
            self.known[row + self.state.index() / 64] |= 1 << (self.state % 64);
        }
    }

    fn add(&mut self, label: Label, origins: &[u64]) {
        let row = self.touch(label);
        unite(&mut self.known[row..], origins);
    }

    /// Adds archived origins to their row at the current state.
    #[inline(always)]
    fn restore(&mut self, origins: Origins) {
        let row = self.touch(origins.next.into()) + origins.skipped.index();
        unite(&mut self.known[row..], &self.archive[origins.start.index()..origins.end.index()]);
    }

    /// Draws the consequences of a row's new origins, and returns the number of steps taken.
    fn process(&mut self, place: usize, viable: &BitSet<Variable>, fresh: &mut Vec<u64>) -> usize {
        let trie = self.trie;
        self.rows[place].is_queued = false;
        let row = place * self.width..(place + 1) * self.width;
        fresh.clear();
        let words = self.known[row.clone()].iter().zip(&mut self.processed[row]);
        fresh.extend(words.map(|(&known, processed)| known & !std::mem::replace(processed, known)));
        // Some sixteen words of a row take as long as one step elsewhere.
        let row_steps = 1 + self.width / 16;
        if fresh.iter().all(|&word| word == 0) {
            return row_steps;
        }
        let prefix = match trie.read(self.rows[place].label) {
            Read::Prefix(prefix) => prefix,
            Read::Variable(variable) => return row_steps * (1 + self.complete(variable, fresh)),
        };
        if let Some((head, _)) = prefix.completes {
            self.add(trie.label_of(head), fresh);
        }
        let branches = trie.variable_branches(prefix);
        for branch in branches {
            if viable.contains(branch.variable()) {
                self.predict(branch.variable());
            }
            if trie.is_nullable[branch.variable()] {
                self.add(branch.next.into(), fresh);
            }
        }
        row_steps * (2 + branches.len())
    }

    /// Moves on what waits for `variable` at each of `origins`. Returns the number of rows joined.
    #[inline(never)]
    fn complete(&mut self, variable: Variable, origins: &[u64]) -> usize {
        let (mut joins, state) = (std::mem::take(&mut self.joins), self.state.index());
        for (index, &word) in origins.iter().enumerate() {
            // An empty span needs no completing, since nullable variables are stepped over.
            let mut rest = if index == state / 64 { word & !(1 << (state % 64)) } else { word };
            while rest != 0 {
                let mut waiting =
                    &self.waiting[State::new(index * 64 + rest.trailing_zeros().index())];
                rest &= rest - 1;
                // A short list is faster scanned than searched.
                if waiting.len() > 8 {
                    waiting = &waiting[waiting.partition_point(|&(wanted, _)| wanted < variable)..];
                    waiting =
                        &waiting[..waiting.partition_point(|&(wanted, _)| wanted == variable)];
                }
                for &(wanted, origins) in waiting {
                    if wanted == variable {
                        joins.push(origins);
                    }
                }
            }
        }
        // Every row is made first, so that the loop that joins them does nothing else.
        for origins in &joins {
            let row = self.rows.get(self.places[origins.next.into()].index());
            if !row.is_some_and(|row| row.is_queued) {
                self.touch(origins.next.into());
            }
        }
        join_all(&mut self.known, self.width, &self.places, &self.archive, &joins);
        let joined = joins.len();
        joins.clear();
        self.joins = joins;
        joined
    }

    /// Archives the rows that can read something from here, and files them under what they read.
    fn close(
        &mut self,
        lattice: &Lattice,
        viable: &BitSet<Variable>,
        waiting: &mut Vec<(Variable, Origins)>,
    ) {
        let hops = lattice.leaving(self.state);
        for (row, known) in self.rows.iter().zip(self.known.chunks(self.width)) {
            let Read::Prefix(prefix) = self.trie.read(row.label) else { continue };
            let skipped = known.iter().take_while(|&&word| word == 0).count();
            let (known, skipped) = (&known[skipped..], narrow(skipped));
            let (start, end) =
                (narrow(self.archive.len()), narrow(self.archive.len() + known.len()));
            let readers = waiting.len() + self.ahead.len();
            for branch in self.trie.variable_branches(prefix) {
                if viable.contains(branch.variable()) {
                    waiting.push((
                        branch.variable(),
                        Origins { next: branch.next, skipped, start, end },
                    ));
                }
            }
            for hop in hops {
                let next = self.trie.after_terminal(prefix, hop.symbol);
                self.ahead.extend(next.map(|next| (hop.to, Origins { next, skipped, start, end })));
            }
            // A row that nothing points to would only take up memory.
            if waiting.len() + self.ahead.len() > readers {
                self.archive.extend(known);
            }
        }
        // A sentential form has hops on variables, which read what waits for them.
        for hop in hops {
            let Some(read) = hop.symbol.variable() else { continue };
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
        // No origin lies beyond the current state, so rows grow with it.
        self.width = next.index() / 64 + 1;
        for row in self.rows.drain(..) {
            self.places[row.label] = UNUSED;
        }
        self.known.clear();
        self.processed.clear();
        for (to, origins) in std::mem::take(&mut self.ahead) {
            if to == next { self.restore(origins) } else { self.ahead.push((to, origins)) }
        }
        true
    }
}

/// The cubic loop.
#[inline(never)]
fn join_all(known: &mut [u64], width: usize, places: &[u32], archive: &[u64], joins: &[Origins]) {
    for origins in joins {
        let row = places[origins.next.index()].index() * width + origins.skipped.index();
        match archive[origins.start.index()..origins.end.index()] {
            // A rule that has only just begun has one origin, and that is half of all joins.
            [only] => known[row] |= only,
            ref words => unite(&mut known[row..], words),
        }
    }
}

#[inline(always)]
fn unite(row: &mut [u64], other: &[u64]) {
    for (word, other) in row.iter_mut().zip(other) {
        *word |= other;
    }
}
