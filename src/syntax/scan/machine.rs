//! A pattern, or a set of literals, as a deterministic automaton over bytes that can be explored.

use regex_automata::Anchored;
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::util::start;

use crate::automata::{Graph, State};
use crate::support::{Budget, GaveUp};

/// What stands beside a match, as far as `^`, `$` and `\b` can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Neighbour {
    /// The start or the end of the text.
    Nothing,
    LineFeed,
    Return,
    Word,
    OtherAscii,
    NotAscii,
}

impl Neighbour {
    pub(super) const ALL: [Self; 6] =
        [Self::Nothing, Self::LineFeed, Self::Return, Self::Word, Self::OtherAscii, Self::NotAscii];

    pub(super) fn of(byte: u8) -> Self {
        match byte {
            b'\n' => Self::LineFeed,
            b'\r' => Self::Return,
            _ if byte == b'_' || byte.is_ascii_alphanumeric() => Self::Word,
            _ if byte.is_ascii() => Self::OtherAscii,
            _ => Self::NotAscii,
        }
    }

    fn example(self) -> Option<u8> {
        [None, Some(b'\n'), Some(b'\r'), Some(b'a'), Some(b' '), Some(0xC3)][self as usize]
    }
}

/// A set of neighbours. Without `^`, `$` or `\b` a pattern has only the empty and the full one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Neighbours(u8);

impl Neighbours {
    pub(super) const NONE: Self = Self(0);
    pub(super) const ANY: Self = Self((1 << Neighbour::ALL.len()) - 1);

    pub(super) fn has(self, neighbour: Neighbour) -> bool {
        self.0 >> neighbour as u8 & 1 == 1
    }

    pub(super) fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(super) fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub(super) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

/// The bytes that a machine reads. One `\w` has hundreds of states, and only two in ASCII.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Alphabet {
    Ascii,
    Unicode,
}

pub(super) fn illegibility(byte: u8) -> u8 {
    match byte {
        b'a'..=b'z' => 0,
        b'0'..=b'9' => 1,
        b'!'..=b'~' => 2,
        b' ' => 3,
        b'\n' => 4,
        _ => 5,
    }
}

#[derive(Debug)]
pub(crate) struct Machine {
    /// The edges of a state are in the order of their bytes, and each leads on to a match.
    graph: Graph<u8>,
    /// For each neighbour before the match.
    starts: [State; Neighbour::ALL.len()],
    /// For each state, the neighbours before which a match ends there.
    matches: Vec<Neighbours>,
}

impl Machine {
    /// What making one machine of a pattern may cost.
    pub(crate) const MAX_STEPS: u64 = 2_000_000;
    const TOO_LARGE: GaveUp = GaveUp::Size { what: "MiB for a pattern's automaton", limit: 2 };

    /// It has the matches that the scanner finds with the same `automaton`.
    pub(crate) fn of_pattern(automaton: &DFA, alphabet: Alphabet) -> Result<Self, GaveUp> {
        let mut lazy = Lazy { automaton, cache: automaton.create_cache() };
        let mut starts = [None; Neighbour::ALL.len()];
        for (start, before) in starts.iter_mut().zip(Neighbour::ALL) {
            *start = lazy.start(before)?;
        }
        let last_byte = if alphabet == Alphabet::Ascii { 0x7F } else { u8::MAX };
        let mut matches = Vec::new();
        let budget = &mut Budget::new(Self::MAX_STEPS);
        let (graph, states) = Graph::explore(starts, budget, |&state, edges, budget| {
            budget.spend(usize::from(last_byte))?;
            let mut ends = Neighbours::NONE;
            if let Some(state) = state {
                for byte in 0..=last_byte {
                    edges.extend(lazy.next(state, Some(byte))?.map(|next| (byte, Some(next))));
                }
                // The automaton tells of a match one byte late.
                for after in Neighbour::ALL {
                    if lazy.next(state, after.example())?.is_some_and(|next| next.is_match()) {
                        ends = ends.or(Neighbours(1 << after as u8));
                    }
                }
            }
            matches.push(ends);
            Ok(ends != Neighbours::NONE)
        })?;
        let number = |start| states.iter().take_while(|&&state| state != start).count() as State;
        Ok(Self { graph: graph.trimmed(), starts: starts.map(number), matches })
    }

    /// The trie of `texts`, which are sorted, and for each state the texts that end in it.
    pub(super) fn of_texts(
        texts: &[&[u8]],
        budget: &mut Budget,
    ) -> Result<(Self, Vec<std::ops::Range<usize>>), GaveUp> {
        let mut ending = Vec::new();
        let whole = (0, 0..texts.len());
        let (graph, _) = Graph::explore([whole], budget, |(depth, range), edges, _| {
            let ended = texts[range.clone()].partition_point(|text| text.len() == *depth);
            ending.push(range.start..range.start + ended);
            let mut low = range.start + ended;
            while low < range.end {
                let byte = texts[low][*depth];
                let high = low + texts[low..range.end].partition_point(|text| text[*depth] == byte);
                edges.push((byte, (depth + 1, low..high)));
                low = high;
            }
            Ok(ended > 0)
        })?;
        let before = |&is_final: &bool| if is_final { Neighbours::ANY } else { Neighbours::NONE };
        let matches = graph.is_final.iter().map(before).collect();
        Ok((Self { graph, starts: Default::default(), matches }, ending))
    }

    pub(super) fn start(&self, before: Neighbour) -> State {
        self.starts[before as usize]
    }

    pub(super) fn looks_behind(&self) -> bool {
        self.starts.iter().any(|&start| start != self.starts[0])
    }

    pub(super) fn leaving(&self, state: State) -> &[(u8, State)] {
        self.graph.leaving(state)
    }

    pub(super) fn next(&self, state: State, byte: u8) -> Option<State> {
        let edges = self.leaving(state);
        edges.binary_search_by_key(&byte, |&(byte, _)| byte).ok().map(|found| edges[found].1)
    }

    pub(super) fn matches(&self, state: State) -> Neighbours {
        self.matches[state as usize]
    }

    pub(super) fn after(&self, state: State, bytes: &[u8]) -> Option<State> {
        bytes.iter().try_fold(state, |state, &byte| self.next(state, byte))
    }

    pub(super) fn matches_after(&self, state: State, bytes: &[u8]) -> Neighbours {
        self.after(state, bytes).map_or(Neighbours::NONE, |end| self.matches(end))
    }

    pub(super) fn states(&self) -> usize {
        self.matches.len()
    }

    /// About the steps that it took to make.
    pub(crate) fn cost(&self) -> usize {
        self.graph.edges.items().len() + 128 * self.states()
    }
}

/// An automaton whose states are made on demand. `None` is the state from which nothing matches.
struct Lazy<'a> {
    automaton: &'a DFA,
    cache: Cache,
}

impl Lazy<'_> {
    fn start(&mut self, before: Neighbour) -> Result<Option<LazyStateID>, GaveUp> {
        // Equal starts may get several numbers, which would pass for a look behind.
        let looks = !self.automaton.get_nfa().look_set_any().is_empty();
        let before = if looks { before.example() } else { None };
        let config = start::Config::new().anchored(Anchored::Yes).look_behind(before);
        let state = self.automaton.start_state(&mut self.cache, &config);
        self.checked(state.ok())
    }

    fn next(
        &mut self,
        state: LazyStateID,
        byte: Option<u8>,
    ) -> Result<Option<LazyStateID>, GaveUp> {
        let next = match byte {
            Some(byte) => self.automaton.next_state(&mut self.cache, state, byte),
            None => self.automaton.next_eoi_state(&mut self.cache, state),
        };
        self.checked(Some(next.map_err(|_| Machine::TOO_LARGE)?))
    }

    /// A full cache is cleared, and the numbers of all earlier states then mean nothing.
    fn checked(&self, state: Option<LazyStateID>) -> Result<Option<LazyStateID>, GaveUp> {
        if self.cache.clear_count() > 0 {
            return Err(Machine::TOO_LARGE);
        }
        Ok(state.filter(|state| !state.is_dead() && !state.is_quit()))
    }
}
