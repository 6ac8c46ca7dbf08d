//! Tells the faults of a grammar from their consequences. Linear time.
//!
//! An unproductive variable is a fault of its own when it would stay unproductive even if
//! everything outside its own recursion were mended. An unreachable variable is one when no other
//! unreachable variable leads to it. Every other dead variable points to such a fault.

use std::collections::VecDeque;

use super::Model;
use super::places::{VariableGraph, shortest_path};
use crate::engine::ShortestWords;
use crate::grammar::{Builder, Grammar, Rule, Symbol, Variable};
use crate::support::{Component, Components, IndexVec};

pub(crate) struct Causes {
    /// For an unproductive variable: the fault, which may be itself.
    blocked_by: IndexVec<Variable, Option<Variable>>,
    /// The components among the variables that stay unproductive. Empty if all are useful.
    recursions: IndexVec<Variable, Component>,
    /// For an unreachable variable: the topmost unreachable one that leads to it, or itself.
    unreachable_top: IndexVec<Variable, Option<Variable>>,
    /// For a reachable variable that is not useful: a dead rule on the way to it.
    dead_rule_above: IndexVec<Variable, Option<Rule>>,
}

impl Causes {
    /// A variable for which `is_unfinished` holds has rules that could not be read. If it is
    /// unproductive, that is the fault.
    pub(crate) fn new(model: &Model, is_unfinished: impl Fn(Variable) -> bool) -> Self {
        let count = model.grammar.variables().len();
        let mut this = Self {
            blocked_by: IndexVec::filled(count, None),
            recursions: IndexVec::default(),
            unreachable_top: IndexVec::filled(count, None),
            dead_rule_above: IndexVec::filled(count, None),
        };
        // This runs at every edit, and most grammars have nothing to trace.
        if !model.grammar.variables().all(|variable| model.facts.is_needed(variable)) {
            this.trace_unproductive(model, is_unfinished);
            this.trace_unreachable(model);
            this.trace_useless(model);
        }
        this
    }

    /// The fault that makes `variable` unproductive.
    pub(crate) fn blocked_by(&self, variable: Variable) -> Option<Variable> {
        self.blocked_by[variable]
    }

    /// The rules of a shortest recursion from a fault back to itself.
    pub(crate) fn recursion(&self, grammar: &Grammar, fault: Variable) -> Vec<Rule> {
        let group = |variable: Variable| self.recursions.get(variable.index());
        let places = |rule| 0..grammar.body(rule).len();
        let is_inside = |variable| group(variable) == group(fault);
        let path = shortest_path(grammar, fault, places, is_inside, |variable| variable == fault);
        path.into_iter().map(|(rule, _)| rule).collect()
    }

    /// The fault that makes a rule unproductive.
    pub(crate) fn rule_blocked_by(&self, grammar: &Grammar, rule: Rule) -> Option<Variable> {
        grammar.variables_in(rule).find_map(|variable| self.blocked_by(variable))
    }

    /// The fault that makes `variable` unreachable.
    pub(crate) fn stranded_by(&self, variable: Variable) -> Option<Variable> {
        self.unreachable_top[variable]
    }

    /// An unproductive rule on the way to `variable`, if that is reachable and yet useless.
    pub(crate) fn wasted_by(&self, variable: Variable) -> Option<Rule> {
        self.dead_rule_above[variable]
    }

    fn trace_unproductive(&mut self, model: &Model, is_unfinished: impl Fn(Variable) -> bool) {
        let Model { grammar, facts, .. } = model;
        let is_dead = |variable: Variable| !facts.is_productive(variable);
        let needs = subgraph(grammar, |head| is_dead(head) && !is_unfinished(head), is_dead);
        let outer = Components::new(&needs);
        let stays_dead = dead_on_their_own(model, &outer, &is_unfinished);
        // Among those, a fault is a recursion that needs no other one of its outer component.
        let stays = |variable: Variable| stays_dead[variable];
        let still_needs = subgraph(grammar, |head| stays(head) && !is_unfinished(head), stays);
        let inner = Components::new(&still_needs);
        let mut faults = Vec::new();
        for component in inner.members.indices() {
            let members = inner.members[component].iter().copied();
            let needs_another = |member: Variable| {
                let is_another =
                    |&next| inner.of[next] != component && outer.of[next] == outer.of[member];
                still_needs[member].iter().any(is_another)
            };
            // The first named member speaks for the recursion, so that it is reported once.
            let named =
                members.clone().filter(|&member| stays(member) && !grammar.is_helper(member));
            if let Some(fault) = named.min()
                && !members.clone().any(needs_another)
            {
                self.blocked_by[fault] = Some(fault);
                faults.push(fault);
            }
        }
        let backwards =
            needs.indices().flat_map(|head| needs[head].iter().map(move |&needed| (needed, head)));
        hand_on(&VariableGraph::grouped(needs.rows(), backwards), &mut self.blocked_by, faults);
        self.recursions = inner.of;
    }

    fn trace_unreachable(&mut self, Model { grammar, facts, .. }: &Model) {
        let is_unreachable = |variable: Variable| !facts.is_reachable(variable);
        let leads = subgraph(grammar, is_unreachable, is_unreachable);
        let components = Components::new(&leads);
        // From the top down, so a component without a label has nothing above it.
        for component in components.members.indices().rev() {
            let members = components.members[component].iter().copied();
            let named =
                members.filter(|&member| is_unreachable(member) && grammar.is_named(member));
            if let Some(top) = named.min()
                && self.unreachable_top[top].is_none()
            {
                self.unreachable_top[top] = Some(top);
                hand_on(&leads, &mut self.unreachable_top, vec![top]);
            }
        }
    }

    fn trace_useless(&mut self, Model { grammar, facts, .. }: &Model) {
        let is_useless =
            |variable: Variable| facts.is_reachable(variable) && !facts.is_needed(variable);
        let is_dead_end = |&rule: &Rule| {
            !facts.is_productive_rule(rule) && facts.is_reachable(grammar.head(rule))
        };
        let mut labelled = Vec::new();
        for rule in grammar.rules().filter(is_dead_end) {
            for variable in grammar.variables_in(rule) {
                if is_useless(variable) && self.dead_rule_above[variable].is_none() {
                    self.dead_rule_above[variable] = Some(rule);
                    labelled.push(variable);
                }
            }
        }
        hand_on(&subgraph(grammar, is_useless, is_useless), &mut self.dead_rule_above, labelled);
    }
}

/// What stays unproductive when each component may take everything outside it for granted.
fn dead_on_their_own(
    Model { grammar, facts, .. }: &Model,
    components: &Components<Variable>,
    is_unfinished: impl Fn(Variable) -> bool,
) -> IndexVec<Variable, bool> {
    let mut is_dead: IndexVec<Variable, bool> =
        grammar.variables().map(|variable| !facts.is_productive(variable)).collect();
    // A grammar of just the dead variables, in which all that is granted is left out of the rules.
    let mut local = Builder::default();
    let originals: IndexVec<Variable, Variable> =
        grammar.variables().filter(|&variable| is_dead[variable]).collect();
    let mut renamed = IndexVec::filled(is_dead.len(), Variable::new(0));
    for &variable in originals.iter() {
        renamed[variable] = local.variable(&variable.index().to_string());
    }
    for &head in originals.iter().filter(|&&head| !is_unfinished(head)) {
        for &rule in grammar.rules_of(head) {
            let is_inside = |&part: &Variable| components.of[part] == components.of[head];
            let inside = grammar.variables_in(rule).filter(is_inside);
            local.rule(renamed[head], inside.map(|part| Symbol::from(renamed[part])));
        }
    }
    for variable in ShortestWords::new(&local.finish(Variable::new(0), &[])).order {
        is_dead[originals[variable]] = false;
    }
    is_dead
}

/// From each variable that `is_source` admits to those in its rules that `is_target` admits.
fn subgraph(
    grammar: &Grammar,
    is_source: impl Fn(Variable) -> bool,
    is_target: impl Fn(Variable) -> bool,
) -> VariableGraph {
    let mut graph = VariableGraph::default();
    for head in grammar.variables() {
        let rules = if is_source(head) { grammar.rules_of(head) } else { &[] };
        let targets = rules.iter().flat_map(|&rule| grammar.variables_in(rule));
        graph.push_row(targets.filter(|&target| is_target(target)));
    }
    graph
}

/// Hands the label of each source on to the unlabelled variables that it reaches, nearest first.
fn hand_on<T: Copy>(
    graph: &VariableGraph,
    labels: &mut IndexVec<Variable, Option<T>>,
    sources: Vec<Variable>,
) {
    let mut queue = VecDeque::from(sources);
    while let Some(variable) = queue.pop_front() {
        for &next in &graph[variable] {
            if labels[next].is_none() {
                labels[next] = labels[variable];
                queue.push_back(next);
            }
        }
    }
}
