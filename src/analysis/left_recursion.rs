//! The variables that can begin with themselves, `A ⇒+ A β`. Linear time.
//!
//! A repetition is no recursion here, though its helper has one.

use std::ops::Range;

use super::Model;
use super::places::{graph, shortest_path};
use crate::grammar::{Construct, Rule, Variable, leading_symbols};
use crate::support::Components;

pub(crate) struct LeftRecursion<'a> {
    model: &'a Model,
    components: Components<Variable>,
    /// Of each set of variables that begin with each other, the first.
    pub(crate) firsts: Vec<Variable>,
}

impl<'a> LeftRecursion<'a> {
    pub(crate) fn new(model: &'a Model) -> Self {
        let begins_with = graph(&model.grammar, |rule| leading_places(model, rule));
        let components = Components::new(&begins_with);
        let groups = components.members.indices().map(|component| &components.members[component]);
        let cycles = groups
            .filter(|members| members.len() > 1 || begins_with[members[0]].contains(&members[0]));
        let rank = |&variable: &Variable| (!model.grammar.is_named(variable), variable);
        let mut firsts =
            Vec::from_iter(cycles.filter_map(|members| members.iter().copied().min_by_key(rank)));
        firsts.sort_unstable();
        Self { model, components, firsts }
    }

    /// The rules of a shortest way from `variable` to itself. It is empty if there is none.
    pub(crate) fn cycle(&self, variable: Variable) -> Vec<Rule> {
        let is_inside = |other| self.components.of[other] == self.components.of[variable];
        let places = |rule| leading_places(self.model, rule);
        let path = shortest_path(&self.model.grammar, variable, places, is_inside, |other| {
            other == variable
        });
        path.into_iter().map(|(rule, _)| rule).collect()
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
