//! The variables that derive just themselves, `A ⇒+ A`. Linear time.

use std::ops::Range;
use std::sync::Arc;

use super::Facts;
use super::places::{Loops, shortest_path};
use crate::grammar::{Grammar, Rule, Variable};
use crate::support::Component;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cycles {
    /// Of the relation "derives just".
    units: Arc<Loops>,
}

impl Cycles {
    pub(crate) fn new(grammar: &Grammar, facts: &Facts) -> Self {
        Self { units: Loops::new(grammar, |rule| unit_places(grammar, facts, rule)) }
    }

    /// Whether `new`, which differs from `old` as [`Grammar::reshaped_since`] says, has the same.
    pub(super) fn are_kept(
        old: (&Grammar, &Facts),
        new: (&Grammar, &Facts),
        reshaped: &[Rule],
    ) -> bool {
        let units = |(grammar, facts): (&Grammar, &Facts), rule| {
            let symbols = grammar.body(rule)[unit_places(grammar, facts, rule)].iter();
            Vec::from_iter(symbols.filter_map(|symbol| symbol.variable()))
        };
        new.0.variables().all(|each| new.1.is_nullable(each) == old.1.is_nullable(each))
            && reshaped.iter().all(|&rule| units(old, rule) == units(new, rule))
    }

    /// The group of variables that `variable` forms a cycle with, if any.
    pub(crate) fn group(&self, variable: Variable) -> Option<Component> {
        let group = self.units.components.of[variable];
        self.units.is_cycle[group].then_some(group)
    }

    /// The variables of a shortest cycle, from `variable` up to its return.
    pub(crate) fn shortest(
        &self,
        grammar: &Grammar,
        facts: &Facts,
        variable: Variable,
    ) -> Vec<Variable> {
        let group = self.group(variable);
        let places = |rule| unit_places(grammar, facts, rule);
        let path = shortest_path(
            grammar,
            variable,
            places,
            |other| self.group(other) == group,
            |other| other == variable,
        );
        path.into_iter().map(|(rule, _)| grammar.head(rule)).collect()
    }
}

/// The places whose symbol is all that is left when the others vanish.
fn unit_places(grammar: &Grammar, facts: &Facts, rule: Rule) -> Range<usize> {
    let body = grammar.body(rule);
    let mut non_nullable = (0..body.len()).filter(|&place| !facts.is_nullable(body[place]));
    match (non_nullable.next(), non_nullable.next()) {
        (None, _) => 0..body.len(),
        (Some(only), None) => only..only + 1,
        _ => 0..0,
    }
}
