//! For each variable, a sentential form with it in which the other symbols have the shortest
//! words. `O(p log p)`.

use super::Model;
use crate::grammar::{Grammar, Rule, Symbol, Variable};
use crate::support::{Budget, GaveUp, ShortestPaths, Target};

/// Which symbols are to be short.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sides {
    Before,
    Both,
}

/// Paths from the entry points, through places in bodies.
pub(crate) struct Contexts(ShortestPaths<Variable, (Rule, usize)>);

impl Contexts {
    pub(crate) fn new(model: &Model, sides: Sides, budget: &mut Budget) -> Result<Self, GaveUp> {
        let Model { grammar, facts, .. } = model;
        // Lengths can be near `u64::MAX`, and their sum must be exact to be subtracted from.
        let length = |symbol: Symbol| u128::from(facts.shortest_length(symbol).unwrap_or(0));
        let leaving = |head: Variable, edges: &mut Vec<_>| {
            let rules = grammar.rules_of(head).iter();
            for &rule in rules.filter(|&&rule| facts.is_productive_rule(rule)) {
                let whole: u128 = grammar.body(rule).iter().copied().map(length).sum();
                let mut before = 0;
                for (place, &symbol) in grammar.body(rule).iter().enumerate() {
                    let beside = if sides == Sides::Both { whole - length(symbol) } else { before };
                    let beside = u64::try_from(beside).unwrap_or(u64::MAX);
                    if let Symbol::Variable(variable) = symbol {
                        edges.push((Target::Vertex(variable), beside, (rule, place)));
                    }
                    before += length(symbol);
                }
            }
        };
        let entries = grammar.entries().iter().copied();
        ShortestPaths::new(entries, leaving, budget).map(Self)
    }

    /// The length of the shortest words of the context. `u64::MAX` stands for that or more.
    pub(crate) fn length(&self, variable: Variable) -> u64 {
        self.0.distance(variable)
    }

    /// The symbols before and after a useful variable.
    pub(crate) fn around(&self, grammar: &Grammar, variable: Variable) -> [Vec<Symbol>; 2] {
        let (mut before, mut after) = (Vec::new(), Vec::new());
        for (rule, place) in self.0.back_from(Target::Vertex(variable)) {
            before.extend(grammar.body(rule)[..place].iter().rev());
            after.extend(&grammar.body(rule)[place + 1..]);
        }
        before.reverse();
        [before, after]
    }
}
