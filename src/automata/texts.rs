//! From texts to words and back, by a scanner's transducer.
//!
//! The texts that a [`Matcher`] takes are cut into a regular set of words, so a question about the
//! texts of a grammar is pre\* again. An edge of that automaton weighs the letters that it needs.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Automaton, Edge, Graph, Letter, State, Stroke, Transducer};
use crate::grammar::Terminal;
use crate::support::{Budget, GaveUp, Idx, IndexJagged, indices};

/// A minimal deterministic automaton over letters, without dead states.
/// Its states are numbered in one way only, so equal languages give equal matchers.
#[derive(PartialEq)]
pub(crate) struct Matcher(Graph<Letter>);

impl Matcher {
    pub(crate) fn graph(&self) -> &Graph<Letter> {
        &self.0
    }

    /// Each state of `whole` has one edge for each letter, in order. This is Moore's algorithm.
    pub(crate) fn new(whole: Graph<Letter>, budget: &mut Budget) -> Result<Self, GaveUp> {
        let (mut colours, mut count) =
            (Vec::from_iter(whole.is_final.iter().map(|&end| usize::from(end))), 0);
        loop {
            budget.spend(2 * whole.edges.items().len())?;
            let mut numbers = FxHashMap::default();
            let recolour = |state: State| {
                let targets = whole.leaving(state).iter().map(|&(_, to)| colours[to.index()]);
                let fresh = numbers.len();
                *numbers.entry((colours[state.index()], Vec::from_iter(targets))).or_insert(fresh)
            };
            colours = indices(colours.len()).map(recolour).collect();
            if std::mem::replace(&mut count, numbers.len()) == numbers.len() {
                break;
            }
        }
        let member: FxHashMap<usize, State> = colours.iter().copied().zip(0..).collect();
        let (minimal, _) = Graph::explore([colours[0]], budget, |colour, edges, _| {
            let leaving = whole.leaving(member[colour]).iter();
            edges.extend(leaving.map(|&(letter, to)| (letter, colours[to.index()])));
            Ok(whole.accepts_at(member[colour]))
        })?;
        Ok(Self(minimal.trimmed()))
    }

    /// The part of `scanner` that reads the texts of this automaton.
    pub(crate) fn restrict(
        &self,
        scanner: &Transducer,
        budget: &mut Budget,
    ) -> Result<Transducer, GaveUp> {
        let (product, _) = Graph::explore([(0, 0)], budget, |&(place, state), edges, _| {
            let own = self.0.leaving(state);
            for &(stroke, to) in scanner.leaving(place) {
                if let Ok(found) = own.binary_search_by_key(&stroke.letter, |&(letter, _)| letter) {
                    edges.push((stroke, (to, own[found].1)));
                }
            }
            Ok(scanner.accepts_at(place) && self.0.accepts_at(state))
        })?;
        Ok(product.trimmed())
    }
}

/// One stretch of a text: a terminal with what is skipped before it, or what is skipped at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stretch {
    /// It ends in this state of [`Texts::words`].
    Terminal(Terminal, State),
    End,
}

/// The texts of a transducer, by their words.
pub(crate) struct Texts {
    pub(crate) scanner: Transducer,
    /// Its states are the start of the transducer and those right after a terminal.
    pub(crate) words: Automaton,
    /// The state of the transducer behind each.
    pub(crate) places: Vec<State>,
    /// For each final state, the letters that must still be skipped.
    rests: Vec<Option<u32>>,
}

impl Texts {
    pub(crate) fn new(scanner: Transducer, budget: &mut Budget) -> Result<Self, GaveUp> {
        let (mut rests, mut seen_from) = (Vec::new(), vec![None; scanner.is_final.len()]);
        let (graph, places) = Graph::explore([0], budget, |&from: &State, edges, budget| {
            let (mut work, mut rest) = (VecDeque::from([(from, 0)]), None);
            seen_from[from.index()] = Some(from);
            while let Some((state, length)) = work.pop_front() {
                budget.spend(1 + scanner.leaving(state).len())?;
                rest = rest.or(scanner.accepts_at(state).then_some(length));
                for &(stroke, to) in scanner.leaving(state) {
                    match stroke.ends {
                        Some(terminal) => edges.push(((terminal, length + 1), to)),
                        None if seen_from[to.index()].replace(from) != Some(from) => {
                            work.push_back((to, length + 1))
                        }
                        None => {}
                    }
                }
            }
            edges.sort_unstable_by_key(|&((terminal, length), to)| (terminal, to, length));
            edges.dedup_by_key(|&mut ((terminal, _), to)| (terminal, to));
            rests.push(rest);
            Ok(rest.is_some())
        })?;
        GaveUp::unless_within(places.len(), Automaton::MAX_STATES, "automaton states")?;
        let edges = indices(places.len()).flat_map(|from| {
            let edge = move |&((terminal, weight), to): &((Terminal, u32), State)| Edge {
                from,
                symbol: terminal.into(),
                to,
                weight,
            };
            graph.leaving(from).iter().map(edge)
        });
        let words = Automaton { edges: edges.collect(), is_final: graph.is_final.clone() };
        Ok(Self { scanner, words, places, rests })
    }

    fn completes(&self, stretch: Stretch, stroke: Stroke, to: State) -> bool {
        matches!(stretch, Stretch::Terminal(terminal, state) if stroke.ends == Some(terminal) && self.places[state.index()] == to)
    }

    /// The length of a shortest text of the empty word.
    pub(crate) fn empty_word_length(&self) -> Option<u32> {
        self.rests[0]
    }

    /// The nonempty words, each weighing as much as its shortest text. The one final state is new.
    pub(crate) fn weighed(&self) -> Automaton {
        let end = State::new(self.places.len());
        let last = self.words.edges.iter().filter_map(|edge| {
            Some(Edge { to: end, weight: edge.weight + self.rests[edge.to.index()]?, ..*edge })
        });
        let mut automaton = Automaton::new(self.places.len() + 1);
        automaton.is_final[end.index()] = true;
        automaton.edges = self.words.edges.iter().copied().chain(last).collect();
        automaton
    }
}

/// Finds texts for words. It keeps what it learns, so the next word is cheaper.
pub(crate) struct Writer<'a> {
    texts: &'a Texts,
    /// The edges of the words, by state and terminal.
    targets: FxHashMap<(State, Terminal), Vec<(State, u32)>>,
    /// The states before each edge of the transducer that ends no terminal.
    sources: IndexJagged<State, State>,
    /// The states before the edges that end a terminal in a state.
    last_states: FxHashMap<(Terminal, State), Vec<State>>,
    /// For a stretch, the letters that it still needs from each state of the transducer.
    distances: FxHashMap<Stretch, FxHashMap<State, u32>>,
}

/// Picks one of some strokes. They come in the order of their letters, and each comes with the
/// number of letters that it costs beyond the fewest.
pub(crate) type Pick<'p> = &'p mut dyn FnMut(&[(Stroke, u32)]) -> usize;

impl<'a> Writer<'a> {
    pub(crate) fn new(texts: &'a Texts) -> Self {
        let mut targets: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for edge in &texts.words.edges {
            let terminal = edge.symbol.terminal().expect("a scanner gives terminals");
            targets.entry((edge.from, terminal)).or_default().push((edge.to, edge.weight));
        }
        let states = texts.scanner.is_final.len();
        let silent = indices(states).flat_map(|from: State| {
            let leaving =
                texts.scanner.leaving(from).iter().filter(|(stroke, _)| stroke.ends.is_none());
            leaving.map(move |&(_, to)| (to, from))
        });
        let mut last_states: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for from in indices(states) {
            for &(stroke, to) in texts.scanner.leaving(from) {
                let known =
                    stroke.ends.map(|terminal| last_states.entry((terminal, to)).or_default());
                known
                    .filter(|known| known.last() != Some(&from))
                    .into_iter()
                    .for_each(|known| known.push(from));
            }
        }
        let sources = IndexJagged::grouped(states, silent);
        Self { texts, targets, sources, last_states, distances: FxHashMap::default() }
    }

    pub(crate) fn has_text(&self, word: &[Terminal], budget: &mut Budget) -> Result<bool, GaveUp> {
        Ok(!self.costs(word, budget)?[0].is_empty())
    }

    /// A shortest text that is cut as `word`, with the lowest letters. `None` if it has no text.
    pub(crate) fn shortest(
        &mut self,
        word: &[Terminal],
        budget: &mut Budget,
    ) -> Result<Option<Vec<Stroke>>, GaveUp> {
        let mut cheapest = |strokes: &[(Stroke, u32)]| {
            strokes.iter().position(|&(_, extra)| extra == 0).unwrap_or(0)
        };
        self.text(
            word,
            &mut |extras| extras.iter().position(|&extra| extra == 0).unwrap_or(0),
            &mut cheapest,
            budget,
        )
    }

    /// A text that is cut as `word`. `route` picks where each terminal ends, from what each way costs
    /// beyond the fewest letters, and `pick` picks each letter.
    pub(crate) fn text(
        &mut self,
        word: &[Terminal],
        route: &mut dyn FnMut(&[u64]) -> usize,
        pick: Pick,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Stroke>>, GaveUp> {
        let costs = self.costs(word, budget)?;
        let (mut state, mut strokes) = (0, Vec::new());
        for (place, &terminal) in word.iter().enumerate() {
            let Some(fewest) = costs[place].get(&state) else { return Ok(None) };
            let ways = self.targets[&(state, terminal)].iter();
            let ways = ways.filter_map(|&(to, weight)| {
                Some((to, u64::from(weight) + costs[place + 1].get(&to)? - fewest))
            });
            let (targets, extras): (Vec<State>, Vec<u64>) = ways.unzip();
            let to = targets[route(&extras)];
            self.walk(state, Stretch::Terminal(terminal, to), pick, &mut strokes, budget)?;
            state = to;
        }
        if self.texts.rests[state.index()].is_none() {
            return Ok(None);
        }
        self.walk(state, Stretch::End, pick, &mut strokes, budget)?;
        Ok(Some(strokes))
    }

    /// For each place in `word`, the fewest letters that its rest needs from each state that can be there.
    fn costs(
        &self,
        word: &[Terminal],
        budget: &mut Budget,
    ) -> Result<Vec<FxHashMap<State, u64>>, GaveUp> {
        let ways =
            |state: State, terminal| self.targets.get(&(state, terminal)).into_iter().flatten();
        let mut costs = vec![FxHashMap::from_iter([(0, 0)])];
        for (place, &terminal) in word.iter().enumerate() {
            let next = FxHashMap::from_iter(
                costs[place]
                    .keys()
                    .flat_map(|&state| ways(state, terminal))
                    .map(|&(to, _)| (to, 0)),
            );
            budget.spend(20 * (1 + costs[place].len() * next.len()))?;
            costs.push(next);
        }
        for place in (0..costs.len()).rev() {
            let cost = |state: State| match word.get(place) {
                None => self.texts.rests[state.index()].map(u64::from),
                Some(&terminal) => ways(state, terminal)
                    .filter_map(|&(to, weight)| {
                        Some(u64::from(weight) + costs[place + 1].get(&to)?)
                    })
                    .min(),
            };
            costs[place] =
                costs[place].keys().filter_map(|&state| Some((state, cost(state)?))).collect();
        }
        Ok(costs)
    }

    /// Whether a stretch can be over in a state of the transducer without another letter.
    pub(crate) fn may_stop(&self, state: State, stretch: Stretch) -> bool {
        stretch == Stretch::End && self.texts.scanner.accepts_at(state)
    }

    /// The edges of the transducer by which a stretch can go on from `state`, or end.
    pub(crate) fn steps(
        &mut self,
        state: State,
        stretch: Stretch,
        budget: &mut Budget,
    ) -> Result<Vec<(Stroke, State)>, GaveUp> {
        self.measure(stretch, budget)?;
        let (leaving, distances) = (self.texts.scanner.leaving(state), &self.distances[&stretch]);
        budget.spend(4 * leaving.len())?;
        let goes_on = |&(stroke, to): &(Stroke, State)| match stroke.ends {
            None => distances.contains_key(&to),
            Some(_) => self.texts.completes(stretch, stroke, to),
        };
        Ok(leaving.iter().copied().filter(goes_on).collect())
    }

    fn measure(&mut self, stretch: Stretch, budget: &mut Budget) -> Result<(), GaveUp> {
        if self.distances.contains_key(&stretch) {
            return Ok(());
        }
        let (texts, scanner) = (self.texts, &self.texts.scanner);
        let mut work: VecDeque<(State, u32)> = match stretch {
            Stretch::End => indices(scanner.is_final.len())
                .filter(|&state| scanner.accepts_at(state))
                .map(|state| (state, 0))
                .collect(),
            Stretch::Terminal(terminal, to) => {
                let last = self
                    .last_states
                    .get(&(terminal, texts.places[to.index()]))
                    .into_iter()
                    .flatten();
                last.map(|&state| (state, 1)).collect()
            }
        };
        let mut distances = FxHashMap::from_iter(work.iter().copied());
        while let Some((state, distance)) = work.pop_front() {
            budget.spend(4 + 2 * self.sources[state].len())?;
            for &source in &self.sources[state] {
                distances.entry(source).or_insert_with(|| {
                    work.push_back((source, distance + 1));
                    distance + 1
                });
            }
        }
        self.distances.insert(stretch, distances);
        Ok(())
    }

    fn walk(
        &mut self,
        from: State,
        stretch: Stretch,
        pick: Pick,
        strokes: &mut Vec<Stroke>,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let mut state = self.texts.places[from.index()];
        while !self.may_stop(state, stretch) {
            let steps = self.steps(state, stretch, budget)?;
            let distances = &self.distances[&stretch];
            let priced = |&(stroke, to): &(Stroke, State)| match stroke.ends {
                None => (stroke, 1 + distances[&to] - distances[&state]),
                Some(_) => (stroke, 0),
            };
            let (stroke, to) = steps[pick(&Vec::from_iter(steps.iter().map(priced)))];
            strokes.push(stroke);
            if stroke.ends.is_some() {
                break;
            }
            state = to;
        }
        Ok(())
    }
}
