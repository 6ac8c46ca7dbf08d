//! The graph from each variable to those at some places of its rules. Linear time.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::grammar::{Grammar, Rule, Variable};
use crate::support::{Component, Components, IndexJagged, IndexVec};

/// A variable at one place in the body of a rule.
pub(super) type Place = (Rule, usize);

pub(super) type VariableGraph = IndexJagged<Variable, Variable>;

pub(super) fn variable_at(grammar: &Grammar, (rule, place): Place) -> Variable {
    grammar.body(rule)[place].variable().expect("a place holds a variable")
}

/// From each variable to the variables at the given places of its rules.
pub(super) fn graph(grammar: &Grammar, places: impl Fn(Rule) -> Range<usize>) -> VariableGraph {
    let mut graph = VariableGraph::default();
    let mut row = Vec::new();
    for head in grammar.variables() {
        for &rule in grammar.rules_of(head) {
            let symbols = &grammar.body(rule)[places(rule)];
            row.extend(symbols.iter().filter_map(|symbol| symbol.variable()));
        }
        graph.push_row(row.drain(..));
    }
    graph
}

/// The components of that graph, and which of them hold a cycle.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Loops {
    pub(super) components: Components<Variable>,
    pub(super) is_cycle: IndexVec<Component, bool>,
}

impl Loops {
    pub(super) fn new(grammar: &Grammar, places: impl Fn(Rule) -> Range<usize>) -> Arc<Self> {
        let graph = graph(grammar, places);
        let components = Components::new(&graph);
        let is_cycle = components.members.indices().map(|each| match components.members[each] {
            [only] => graph[only].contains(&only),
            _ => true,
        });
        Arc::new(Self { is_cycle: is_cycle.collect(), components })
    }
}

/// A shortest nonempty path in that graph from `from` to a goal; empty if there is none.
pub(super) fn shortest_path(
    grammar: &Grammar,
    from: Variable,
    places: impl Fn(Rule) -> Range<usize>,
    may_enter: impl Fn(Variable) -> bool,
    is_goal: impl Fn(Variable) -> bool,
) -> Vec<Place> {
    let mut entered_by: FxHashMap<Variable, Place> = FxHashMap::default();
    let mut queue = VecDeque::from([from]);
    while let Some(head) = queue.pop_front() {
        for &rule in grammar.rules_of(head) {
            for place in places(rule) {
                let Some(next) = grammar.body(rule)[place].variable() else { continue };
                if entered_by.contains_key(&next) || !may_enter(next) {
                    continue;
                }
                if is_goal(next) {
                    // `from` is never entered, so the way back stops there.
                    let back = |&(rule, _): &Place| entered_by.get(&grammar.head(rule)).copied();
                    let mut path: Vec<Place> =
                        std::iter::successors(Some((rule, place)), back).collect();
                    path.reverse();
                    return path;
                }
                if next != from {
                    entered_by.insert(next, (rule, place));
                    queue.push_back(next);
                }
            }
        }
    }
    Vec::new()
}
