//! A proof of unambiguity rule by rule (Brabrand, Giegerich and Møller, 2007).
//!
//! Where two trees of a word first part, either two alternatives share a word, or one alternative can split a
//! word among its symbols in two ways. Each is ruled out on regular supersets of the languages. If that
//! fails, the words are weighed, and then pre\* tries again with the languages exact.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::superset::superset;
use super::weights::Weighing;
use crate::analysis::Model;
use crate::analysis::regular::Shape;
use crate::automata::{Automaton, Graph, Letter, Matcher, State};
use crate::engine::{Saturation, Scope};
use crate::grammar::{Symbol, Terminal};
use crate::support::{Budget, GaveUp, Idx};

/// `plain` has only useful rules, and no two are equal. `false` proves nothing.
pub(super) fn is_unambiguous(plain: &Model, budget: &mut Budget) -> Result<bool, GaveUp> {
    let grammar = &plain.grammar;
    budget.spend(100 * grammar.size())?;
    let larger = superset(plain);
    let Some(shape) = Shape::new(&larger, grammar.variables()) else { return Ok(false) };
    let mut forms = Forms { plain, shape, automata: FxHashMap::default(), weighings: None };
    for head in grammar.variables() {
        let rules = grammar.rules_of(head);
        for (index, &rule) in rules.iter().enumerate() {
            let body = grammar.body(rule);
            for &other in &rules[..index] {
                if forms.may_share(body, grammar.body(other), budget)? {
                    return Ok(false);
                }
            }
            // Two splits differ first after some symbol, and a terminal has only one length.
            for place in (1..body.len()).filter(|&place| body[place - 1].variable().is_some()) {
                if forms.may_overlap(&body[place - 1..place], &body[place..], budget)? {
                    return Ok(false);
                }
            }
        }
    }
    Ok(true)
}

struct Forms<'a> {
    plain: &'a Model,
    shape: Shape<'a>,
    automata: FxHashMap<&'a [Symbol], Rc<Matcher>>,
    weighings: Option<Vec<Weighing>>,
}

/// Where an automaton of `u a v` stands, in which `u` and `u a` are words of a left form, `a v` and `v` are
/// words of a right form, and `a` is not empty.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Overlap {
    /// In `u`, with the state of the left automaton.
    Before(State),
    /// In `a`, with the states of both.
    Within(State, State),
    /// In `v`, with the states of the right automaton after `a v` and after `v`.
    After(State, State),
}

impl<'a> Forms<'a> {
    fn automaton(
        &mut self,
        form: &'a [Symbol],
        budget: &mut Budget,
    ) -> Result<Rc<Matcher>, GaveUp> {
        if !self.automata.contains_key(form) {
            self.automata.insert(form, Rc::new(self.shape.automaton(form, budget)?));
        }
        Ok(Rc::clone(&self.automata[form]))
    }

    fn has_weighing(
        &mut self,
        fits: impl Fn(&Weighing) -> bool,
        budget: &mut Budget,
    ) -> Result<bool, GaveUp> {
        if self.weighings.is_none() {
            self.weighings = Some(Weighing::all(&self.plain.grammar, budget)?);
        }
        budget.spend(5 * self.weighings.as_ref().map_or(0, Vec::len))?;
        Ok(self.weighings.iter().flatten().any(fits))
    }

    fn may_share(
        &mut self,
        one: &'a [Symbol],
        other: &'a [Symbol],
        budget: &mut Budget,
    ) -> Result<bool, GaveUp> {
        budget.spend(5)?;
        if let (Some(Symbol::Terminal(first)), Some(Symbol::Terminal(second))) =
            (one.first(), other.first())
            && first != second
        {
            return Ok(false);
        }
        let matchers = [self.automaton(one, budget)?, self.automaton(other, budget)?];
        let [left, right] = matchers.each_ref().map(|matcher| matcher.graph());
        let (shared, _) = Graph::explore([(0, 0)], budget, |&(here, there), edges, _| {
            edges.extend(
                together(left, here, right, there).map(|(read, here, there)| (read, (here, there))),
            );
            Ok(left.accepts_at(here) && right.accepts_at(there))
        })?;
        let is_lighter = |weighing: &Weighing| {
            weighing
                .greatest(one)
                .zip(weighing.least(other))
                .is_some_and(|(most, least)| most < least)
        };
        if !shared.is_final.contains(&true) || self.has_weighing(is_lighter, budget)? {
            return Ok(false);
        }
        let automaton = Automaton::from(shared.trimmed());
        let reach = Reach::new(self.plain, &automaton, budget)?;
        Ok(reach.accepts(vec![0], one, budget)? && reach.accepts(vec![0], other, budget)?)
    }

    fn may_overlap(
        &mut self,
        before: &'a [Symbol],
        after: &'a [Symbol],
        budget: &mut Budget,
    ) -> Result<bool, GaveUp> {
        let matchers = [self.automaton(before, budget)?, self.automaton(after, budget)?];
        let [left, right] = matchers.each_ref().map(|matcher| matcher.graph());
        let (overlaps, nodes) = Graph::explore([Overlap::Before(0)], budget, |&node, edges, _| {
            let within = |here, there| {
                together(left, here, right, there)
                    .map(|(read, here, there)| (read, Overlap::Within(here, there)))
            };
            let past = |long, short| {
                together(right, long, right, short)
                    .map(|(read, long, short)| (read, Overlap::After(long, short)))
            };
            let ends = |long, short| right.accepts_at(long) && right.accepts_at(short);
            Ok(match node {
                Overlap::Before(here) => {
                    edges.extend(
                        left.leaving(here)
                            .iter()
                            .map(|&(read, to)| (terminal(read), Overlap::Before(to))),
                    );
                    edges.extend(within(here, 0).filter(|_| left.accepts_at(here)));
                    false
                }
                Overlap::Within(here, there) => {
                    edges.extend(within(here, there));
                    edges.extend(past(there, 0).filter(|_| left.accepts_at(here)));
                    left.accepts_at(here) && ends(there, 0)
                }
                Overlap::After(long, short) => {
                    edges.extend(past(long, short));
                    ends(long, short)
                }
            })
        })?;
        if !overlaps.is_final.contains(&true) {
            return Ok(false);
        }
        let automaton = Automaton::from(overlaps.trimmed());
        let is_within = |state: State| matches!(nodes[state.index()], Overlap::Within(..));
        // If all the words of one form weigh the same, `a` must weigh nothing.
        let edges = automaton.edges.iter().filter(|edge| is_within(edge.to));
        let in_overlap = FxHashSet::from_iter(edges.filter_map(|edge| edge.symbol.terminal()));
        let is_too_heavy = |weighing: &Weighing| {
            let is_fixed = |form| {
                weighing.least(form).is_some_and(|least| weighing.greatest(form) == Some(least))
            };
            in_overlap.iter().all(|&each| weighing.of(each) > 0)
                && (is_fixed(before) || is_fixed(after))
        };
        if self.has_weighing(is_too_heavy, budget)? {
            return Ok(false);
        }
        // Each of the two splits must be there with its two words exact.
        let reach = Reach::new(self.plain, &automaton, budget)?;
        let middles = reach.after(vec![0], before, budget)?;
        let is_before = |state: &State| matches!(nodes[state.index()], Overlap::Before(_));
        let early = middles.iter().copied().filter(is_before).collect();
        let late = middles.into_iter().filter(|&state| is_within(state)).collect();
        Ok(reach.accepts(early, after, budget)? && reach.accepts(late, after, budget)?)
    }
}

fn terminal(letter: Letter) -> Terminal {
    Terminal::new(letter.0.index())
}

/// The moves that two automata can make on the same terminal.
fn together<'a>(
    one: &'a Graph<Letter>,
    here: State,
    other: &'a Graph<Letter>,
    there: State,
) -> impl Iterator<Item = (Terminal, State, State)> + 'a {
    let theirs = other.leaving(there);
    one.leaving(here).iter().filter_map(move |&(read, to)| {
        let found = theirs.binary_search_by_key(&read, |&(letter, _)| letter).ok()?;
        Some((terminal(read), to, theirs[found].1))
    })
}

/// Where a word of each symbol leads in an automaton.
struct Reach<'a> {
    automaton: &'a Automaton,
    targets: FxHashMap<(State, Symbol), Vec<State>>,
}

impl<'a> Reach<'a> {
    fn new(model: &Model, automaton: &'a Automaton, budget: &mut Budget) -> Result<Self, GaveUp> {
        GaveUp::unless_within(automaton.states(), Automaton::MAX_STATES, "automaton states")?;
        let mut targets: FxHashMap<_, Vec<State>> = FxHashMap::default();
        for (_, symbol, transition) in
            Saturation::new(model.binary(), automaton, Scope::ALL, budget)?.labelled()
        {
            budget.spend(4)?;
            targets.entry((transition.from, symbol)).or_default().push(transition.to);
        }
        Ok(Self { automaton, targets })
    }

    fn accepts(
        &self,
        from: Vec<State>,
        form: &[Symbol],
        budget: &mut Budget,
    ) -> Result<bool, GaveUp> {
        Ok(self.after(from, form, budget)?.into_iter().any(|end| self.automaton.accepts_at(end)))
    }

    fn after(
        &self,
        mut states: Vec<State>,
        form: &[Symbol],
        budget: &mut Budget,
    ) -> Result<Vec<State>, GaveUp> {
        for &symbol in form {
            states = states
                .iter()
                .filter_map(|&state| self.targets.get(&(state, symbol)))
                .flatten()
                .copied()
                .collect();
            budget.spend(5 + 2 * states.len())?;
            states.sort_unstable();
            states.dedup();
        }
        Ok(states)
    }
}
