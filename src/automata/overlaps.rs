//! The texts that can be cut into terminals in two ways.
//!
//! A scanner is a finite transducer from letters to terminals, with a path for each *cut* of a
//! text. Two copies that read the same letters, and disagree somewhere, give all pairs of cuts.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Automaton, Graph, State};
use crate::grammar::Terminal;
use crate::support::{Budget, GaveUp, IndexVec};

/// What a transducer reads. A witness takes the lowest letters that will do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Letter(pub(crate) u32);

/// What one letter is in a cut. A skipped letter neither begins nor ends a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Stroke {
    pub(crate) letter: Letter,
    pub(crate) begins: bool,
    pub(crate) ends: Option<Terminal>,
}

/// The edges of each state are in the order of their letters.
pub(crate) type Transducer = Graph<Stroke>;

/// One terminal of a cut, and the letters that it covers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Piece {
    pub(crate) terminal: Terminal,
    pub(crate) letters: Range<usize>,
}

/// A text with two different cuts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TwoCuts {
    pub(crate) text: Vec<Letter>,
    pub(crate) cuts: [Vec<Piece>; 2],
}

impl TwoCuts {
    pub(crate) fn words(&self) -> [Vec<Terminal>; 2] {
        self.cuts.each_ref().map(|cut| cut.iter().map(|piece| piece.terminal).collect())
    }

    /// How many terminals the two cuts begin with in common.
    pub(crate) fn common_start(&self) -> usize {
        self.cuts[0].iter().zip(&self.cuts[1]).take_while(|(one, other)| one == other).count()
    }
}

/// Two cuts are the same if the same terminals begin at the same places. A token may leave its
/// last letters to be skipped, and that makes no other cut.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Agreement {
    Same,
    /// One cut has ended this terminal, and the other has yet to end its own.
    Awaits(Terminal),
    Different,
}

impl Agreement {
    fn after(self, one: Stroke, other: Stroke) -> Self {
        if one.begins != other.begins {
            return Self::Different;
        }
        let same_if = |is_same| if is_same { Self::Same } else { Self::Different };
        match (self, one.ends, other.ends) {
            (Self::Different, ..) | (_, None, None) => self,
            (_, Some(one), Some(other)) => same_if(one == other),
            (Self::Same, Some(ended), None) | (Self::Same, None, Some(ended)) => {
                Self::Awaits(ended)
            }
            (Self::Awaits(awaited), Some(ended), None)
            | (Self::Awaits(awaited), None, Some(ended)) => same_if(awaited == ended),
        }
    }
}

/// A path for each pair of different cuts of one text.
pub(crate) struct Overlaps(Graph<[Stroke; 2]>);

impl Overlaps {
    /// `None` if no text has two cuts.
    pub(crate) fn new(scanner: &Transducer, budget: &mut Budget) -> Result<Option<Self>, GaveUp> {
        let mut seen = FxHashSet::default();
        let start = ([0, 0], Agreement::Same);
        let (pairs, _) = Graph::explore([start], budget, |&(states, agreement), edges, budget| {
            let [ones, others] = states.map(|state| scanner.leaving(state));
            seen.clear();
            for &(one, one_to) in ones {
                // Edges are sorted by letter, so those that read the same one lie together.
                let first = others.partition_point(|(other, _)| other.letter < one.letter);
                let alike =
                    others[first..].iter().take_while(|(other, _)| other.letter == one.letter);
                budget.spend(2)?;
                for &(other, other_to) in alike {
                    budget.spend(2)?;
                    let to = ([one_to, other_to], agreement.after(one, other));
                    // One letter stands for all that have the same effect.
                    if seen.insert((to, one.ends, other.ends)) {
                        edges.push(([one, other], to));
                    }
                }
            }
            let have_ended = states.iter().all(|&state| scanner.accepts_at(state));
            Ok(have_ended && agreement == Agreement::Different)
        })?;
        if !pairs.is_final.contains(&true) {
            return Ok(None);
        }
        Ok(Some(Self(pairs.trimmed())))
    }

    /// The words that have a text with another cut, which `others` accepts.
    pub(crate) fn rivals_of(
        &self,
        others: &Automaton,
        budget: &mut Budget,
    ) -> Result<Automaton, GaveUp> {
        let others = Follower::new(others, budget)?;
        let (product, _) = Graph::explore([(0, 0)], budget, |&(pair, state), edges, budget| {
            budget.spend(self.0.leaving(pair).len())?;
            for &([one, other], to) in self.0.leaving(pair) {
                edges
                    .extend(others.after(&state, other).iter().map(|&next| (one.ends, (to, next))));
            }
            Ok(self.0.accepts_at(pair) && others.is_final(state))
        })?;
        without_silent_edges(&product.trimmed(), budget)
    }

    /// A shortest text whose first cut is `word`, and whose second `others` accepts.
    pub(crate) fn text_of(
        &self,
        word: &[Terminal],
        others: &Automaton,
        budget: &mut Budget,
    ) -> Result<Option<TwoCuts>, GaveUp> {
        let others = Follower::new(others, budget)?;
        // A node is a state of the pairs, how much of `word` is read, and a state of `others`.
        let path =
            Graph::shortest_path((0, 0, 0), budget, |&(pair, read, state), edges, budget| {
                budget.spend(self.0.leaving(pair).len())?;
                for &([one, other], to) in self.0.leaving(pair) {
                    let read = match one.ends {
                        None => read,
                        Some(ended) if word.get(read) == Some(&ended) => read + 1,
                        Some(_) => continue,
                    };
                    let targets = others.after(&state, other).iter();
                    edges.extend(targets.map(|&next| ([one, other], (to, read, next))));
                }
                Ok(self.0.accepts_at(pair) && read == word.len() && others.is_final(state))
            })?;
        Ok(path.map(|path| TwoCuts {
            text: path.iter().map(|[one, _]| one.letter).collect(),
            cuts: [0, 1].map(|side| pieces(path.iter().map(|strokes| strokes[side]))),
        }))
    }
}

fn pieces(strokes: impl Iterator<Item = Stroke>) -> Vec<Piece> {
    let (mut pieces, mut start) = (Vec::new(), 0);
    for (place, stroke) in strokes.enumerate() {
        if stroke.begins {
            start = place;
        }
        pieces.extend(stroke.ends.map(|terminal| Piece { terminal, letters: start..place + 1 }));
    }
    pieces
}

/// Runs an automaton on the terminals of a cut.
struct Follower<'a> {
    automaton: &'a Automaton,
    targets: FxHashMap<(State, Terminal), Vec<State>>,
}

impl<'a> Follower<'a> {
    fn new(automaton: &'a Automaton, budget: &mut Budget) -> Result<Self, GaveUp> {
        budget.spend(8 * automaton.edges.len())?;
        let mut targets: FxHashMap<_, Vec<State>> = FxHashMap::default();
        for edge in &automaton.edges {
            if let Some(terminal) = edge.symbol.terminal() {
                targets.entry((edge.from, terminal)).or_default().push(edge.to);
            }
        }
        Ok(Self { automaton, targets })
    }

    fn after<'s>(&'s self, state: &'s State, stroke: Stroke) -> &'s [State] {
        match stroke.ends {
            Some(terminal) => self.targets.get(&(*state, terminal)).map_or(&[], Vec::as_slice),
            None => std::slice::from_ref(state),
        }
    }

    fn is_final(&self, state: State) -> bool {
        self.automaton.accepts_at(state)
    }
}

/// Keeps the start and the states right after a terminal, which are few.
fn without_silent_edges(
    graph: &Graph<Option<Terminal>>,
    budget: &mut Budget,
) -> Result<Automaton, GaveUp> {
    // Marking a state with the walk that met it saves clearing the marks between walks.
    let mut seen_from = IndexVec::filled(graph.is_final.len(), None);
    let (words, kept) = Graph::explore([0], budget, |&from: &State, edges, budget| {
        let (mut work, mut is_final) = (vec![from], false);
        while let Some(state) = work.pop() {
            if seen_from[state].replace(from) == Some(from) {
                continue;
            }
            budget.spend(1 + graph.leaving(state).len())?;
            is_final |= graph.accepts_at(state);
            for &(ended, to) in graph.leaving(state) {
                match ended {
                    Some(terminal) => edges.push((terminal, to)),
                    None => work.push(to),
                }
            }
        }
        edges.sort_unstable();
        edges.dedup();
        Ok(is_final)
    })?;
    GaveUp::unless_within(kept.len(), Automaton::MAX_STATES, "automaton states")?;
    Ok(words.into())
}
