//! The finite automaton of a grammar without self-embedding. It can be exponential in the grammar.
//!
//! Without `A ⇒* u A v` where neither `u` nor `v` is empty, the variables that lead to each other do so
//! only at the start of their rules, or only at the end. Each place where one of them is used then gets
//! a copy of them as states, as in Nederhof's construction.

use rustc_hash::FxHashMap;

use super::Model;
use crate::automata::{Graph, Letter, Matcher, State};
use crate::grammar::{Rule, Symbol, Terminal, Variable};
use crate::support::{
    Budget, Component, Components, GaveUp, Idx, IndexJagged, IndexVec, Jagged, closure, narrow,
};

/// The minimal automaton of the words, whose letters are the numbers of the terminals. `None` if the
/// grammar embeds a variable in itself.
pub(super) fn automaton(model: &Model, budget: &mut Budget) -> Result<Option<Matcher>, GaveUp> {
    budget.spend(10 * model.grammar.size())?;
    let start = model.grammar.start();
    Shape::new(model, [start]).map(|shape| shape.automaton(&[start.into()], budget)).transpose()
}

const START: State = 0;
const END: State = 1;

/// Where the rules of some variables that lead to each other name one of them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    First,
    Last,
}

/// A grammar that has been seen to have no self-embedding.
pub(super) struct Shape<'a> {
    model: &'a Model,
    /// Without the variables that derive only the empty word.
    bodies: IndexJagged<Rule, Symbol>,
    components: Components<Variable>,
    sides: IndexVec<Component, Side>,
}

impl<'a> Shape<'a> {
    /// Only what `roots` lead to counts.
    pub(super) fn new(model: &'a Model, roots: impl IntoIterator<Item = Variable>) -> Option<Self> {
        let Model { grammar, facts, .. } = model;
        let is_reached = grammar.reached_from(roots, |rule| facts.is_productive_rule(rule));
        let counts = |symbol: &Symbol| {
            symbol.variable().is_none_or(|inner| model.recursion().longest(inner) != Some(0))
        };
        let mut bodies = IndexJagged::default();
        for rule in grammar.rules() {
            let is_useful =
                is_reached[grammar.head(rule).index()] && facts.is_productive_rule(rule);
            bodies.push_row(
                grammar.body(rule).iter().copied().filter(|symbol| is_useful && counts(symbol)),
            );
        }
        let uses = grammar.rules().flat_map(|rule| {
            let used = bodies[rule].iter().filter_map(|symbol: &Symbol| symbol.variable());
            used.map(move |used| (grammar.head(rule), used))
        });
        let components = Components::new(&IndexJagged::grouped(grammar.variables().len(), uses));
        // Whether something stands before, and after, a variable of the head's own component.
        let mut is_flanked = IndexVec::filled(components.members.rows(), [false; 2]);
        for rule in grammar.rules() {
            let (own, body) = (components.of[grammar.head(rule)], &bodies[rule]);
            for (place, symbol) in body.iter().enumerate() {
                if symbol.variable().is_some_and(|inner| components.of[inner] == own) {
                    is_flanked[own][0] |= place > 0;
                    is_flanked[own][1] |= place + 1 < body.len();
                }
            }
        }
        let side = |flanks: &[bool; 2]| match flanks {
            [true, true] => None,
            [_, true] => Some(Side::First),
            [_, false] => Some(Side::Last),
        };
        Some(Self {
            model,
            sides: is_flanked.iter().map(side).collect::<Option<_>>()?,
            bodies,
            components,
        })
    }

    /// As [`automaton`], for a form whose variables the roots lead to.
    pub(super) fn automaton(
        &self,
        form: &[Symbol],
        budget: &mut Budget,
    ) -> Result<Matcher, GaveUp> {
        let mut copies = Copies { shape: self, states: 2, moves: Vec::new(), pending: Vec::new() };
        copies.path(START, form, END);
        while let Some((from, variable, to)) = copies.pending.pop() {
            copies.add(from, variable, to, budget)?;
        }
        determinise(&copies, self.model.grammar.terminals().len(), budget)
    }
}

/// An automaton with empty moves, while it grows.
struct Copies<'a> {
    shape: &'a Shape<'a>,
    states: usize,
    moves: Vec<(State, Option<Terminal>, State)>,
    /// The variables that are still to be spelt out between two states.
    pending: Vec<(State, Variable, State)>,
}

impl Copies<'_> {
    const MAX_MOVES: usize = 2_000_000;

    fn new_state(&mut self) -> State {
        self.states += 1;
        narrow(self.states - 1)
    }

    /// No new move enters `from` or leaves `to`, so others may share them.
    fn add(
        &mut self,
        from: State,
        variable: Variable,
        to: State,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let Shape { model: Model { grammar, facts, .. }, bodies, components, sides } = self.shape;
        let (members, side) =
            (&components.members[components.of[variable]], sides[components.of[variable]]);
        // With `Side::First` a variable's state comes after its word, and else before it.
        let states: FxHashMap<Variable, State> =
            members.iter().map(|&member| (member, self.new_state())).collect();
        let inner = |symbol: Option<&Symbol>| states.get(&symbol?.variable()?).copied();
        for &member in members {
            for &rule in
                grammar.rules_of(member).iter().filter(|&&rule| facts.is_productive_rule(rule))
            {
                let (body, own) = (&bodies[rule], states[&member]);
                budget.spend(20 + 10 * body.len())?;
                match (side, inner(body.first()), inner(body.last())) {
                    (Side::First, Some(before), _) => self.path(before, &body[1..], own),
                    (Side::First, None, _) => self.path(from, body, own),
                    (Side::Last, _, Some(after)) => self.path(own, &body[..body.len() - 1], after),
                    (Side::Last, _, None) => self.path(own, body, to),
                }
            }
        }
        match side {
            Side::First => self.path(states[&variable], &[], to),
            Side::Last => self.path(from, &[], states[&variable]),
        }
        GaveUp::unless_within(self.moves.len() + self.pending.len(), Self::MAX_MOVES, "moves")
    }

    fn path(&mut self, mut from: State, symbols: &[Symbol], to: State) {
        self.moves.extend(symbols.is_empty().then_some((from, None, to)));
        for (place, &symbol) in symbols.iter().enumerate() {
            let next = if place + 1 == symbols.len() { to } else { self.new_state() };
            match symbol {
                Symbol::Terminal(terminal) => self.moves.push((from, Some(terminal), next)),
                Symbol::Variable(variable) => self.pending.push((from, variable, next)),
            }
            from = next;
        }
    }
}

fn determinise(copies: &Copies, terminals: usize, budget: &mut Budget) -> Result<Matcher, GaveUp> {
    let moves = copies.moves.iter().map(|&(from, read, to)| (from.index(), (read, to)));
    let leaving = Jagged::grouped(copies.states, moves);
    let silent = |state: State| {
        leaving[state.index()].iter().filter(|(read, _)| read.is_none()).map(|&(_, to)| to)
    };
    // A node holds the states that terminals have led to, without what empty moves add to them.
    let (whole, _) =
        Graph::explore([vec![START]], budget, |states: &Vec<State>, edges, budget| {
            budget.spend(10 * terminals + copies.states / 64)?;
            let reached = closure(copies.states, states.iter().copied(), silent);
            let mut after = vec![Vec::new(); terminals];
            for state in reached.iter() {
                budget.spend(2 + 2 * leaving[state.index()].len())?;
                for &(read, to) in &leaving[state.index()] {
                    read.into_iter().for_each(|terminal| after[terminal.index()].push(to));
                }
            }
            for (terminal, mut next) in after.into_iter().enumerate() {
                next.sort_unstable();
                next.dedup();
                edges.push((Letter(narrow(terminal)), next));
            }
            Ok(reached.contains(END))
        })?;
    Matcher::new(whole, budget)
}
