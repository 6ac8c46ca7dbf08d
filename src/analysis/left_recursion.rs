//! The variables that can begin with themselves, `A ⇒+ A β`. Linear time.
//!
//! A repetition is no recursion here, though its helper has one.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Model;
use super::places::{graph, shortest_path};
use crate::grammar::{Construct, Rule, Symbol, Variable, leading_symbols};
use crate::support::Components;

pub(crate) struct LeftRecursion<'a> {
    model: &'a Model,
    components: Components<Variable>,
    /// Of each set of variables that begin with each other, the first.
    pub(crate) firsts: Vec<Variable>,
    /// For each named variable that is left-recursive: itself, or the copy that an exception made of it.
    recursive: FxHashMap<Variable, Variable>,
}

impl<'a> LeftRecursion<'a> {
    pub(crate) fn new(model: &'a Model) -> Self {
        let grammar = &model.grammar;
        let begins_with = graph(grammar, |rule| leading_places(model, rule));
        let components = Components::new(&begins_with);
        let groups = components.members.indices().map(|component| &components.members[component]);
        let cycles = groups
            .filter(|members| members.len() > 1 || begins_with[members[0]].contains(&members[0]));
        let rank = |&variable: &Variable| (!grammar.is_named(variable), variable);
        let (mut firsts, mut recursive) = (Vec::new(), FxHashMap::default());
        for members in cycles {
            firsts.extend(members.iter().copied().min_by_key(rank));
            for &member in members {
                let Some(named) = grammar.shown_as(member) else { continue };
                let known = recursive.entry(named).or_insert(member);
                *known = std::cmp::min_by_key(*known, member, rank);
            }
        }
        firsts.sort_unstable();
        Self { model, components, firsts, recursive }
    }

    /// Whether the named `variable` is left-recursive.
    pub(crate) fn has(&self, variable: Variable) -> bool {
        self.recursive.contains_key(&variable)
    }

    /// The variable whose cycle shows that the named `variable` is left-recursive.
    pub(crate) fn recursive_as(&self, variable: Variable) -> Option<Variable> {
        self.recursive.get(&variable).copied()
    }

    /// One named variable for each set of those that begin with each other.
    pub(crate) fn leaders(&self) -> Vec<Variable> {
        let mut seen = FxHashSet::default();
        let is_first = |&variable: &Variable| {
            self.recursive_as(variable)
                .is_some_and(|member| seen.insert(self.components.of[member]))
        };
        self.model.grammar.named_variables().filter(is_first).collect()
    }

    /// The rules that are on a cycle.
    pub(crate) fn rules(&self) -> impl Iterator<Item = Rule> {
        let grammar = &self.model.grammar;
        grammar.rules().filter(move |&rule| {
            let own = self.components.of[grammar.head(rule)];
            let leading = &grammar.body(rule)[leading_places(self.model, rule)];
            let mut variables = leading.iter().filter_map(|symbol| symbol.variable());
            variables.any(|variable| self.components.of[variable] == own)
        })
    }

    /// The rules of a shortest way from `variable` to itself. It is empty if there is none.
    pub(crate) fn cycle(&self, variable: Variable) -> Vec<Rule> {
        self.steps(variable).into_iter().map(|(rule, _)| rule).collect()
    }

    /// As [`Self::cycle`], with the symbols of each rule that must be empty on that way.
    pub(crate) fn steps(&self, variable: Variable) -> Vec<(Rule, &'a [Symbol])> {
        let grammar = &self.model.grammar;
        let is_inside = |other| self.components.of[other] == self.components.of[variable];
        let places = |rule| leading_places(self.model, rule);
        let path = shortest_path(grammar, variable, places, is_inside, |other| other == variable);
        let step = |(rule, place)| (rule, &grammar.body(rule)[places(rule).start..place]);
        path.into_iter().map(step).collect()
    }
}

/// The helper of each `X*` and `X+`, with its `X`.
pub(crate) fn repetitions(model: &Model) -> impl Iterator<Item = (Variable, Variable)> {
    let grammar = &model.grammar;
    let helpers = grammar.variables().filter(|&helper| is_repetition(model, helper));
    helpers.filter_map(|helper| {
        Some((helper, grammar.body(*grammar.rules_of(helper).last()?).last()?.variable()?))
    })
}

fn is_repetition(model: &Model, variable: Variable) -> bool {
    matches!(model.grammar.construct(variable), Some(Construct::Star | Construct::Plus))
}

fn leading_places(model: &Model, rule: Rule) -> Range<usize> {
    let body = model.grammar.body(rule);
    if is_repetition(model, model.grammar.head(rule)) {
        return body.len().saturating_sub(1)..body.len();
    }
    0..leading_symbols(body, |symbol| model.facts.is_nullable(symbol)).len()
}
