//! Tells the faults of a grammar from their consequences. Linear time.
//!
//! An unproductive variable is a fault of its own when it would stay unproductive even if
//! everything outside its own recursion were mended. An unreachable variable is one when no other
//! unreachable variable leads to it. Every other dead variable points to such a fault.

use super::Model;
use super::recursion::shortest_path;
use crate::automata::Automaton;
use crate::engine::{Saturation, Scope};
use crate::grammar::{Binary, Builder, Grammar, Rule, Symbol, Variable};
use crate::support::{Budget, Components, Jagged};

pub(crate) struct Causes {
    /// For an unproductive variable: the fault, which may be itself.
    blocked_by: Vec<Option<Variable>>,
    /// The group of stuck variables that each recurses with.
    recursions: Vec<u32>,
    /// For an unreachable variable: the topmost unreachable one that leads to it, or itself.
    stranded_by: Vec<Option<Variable>>,
    /// For a reachable variable that is not useful: a dead rule on the way to it.
    wasted_by: Vec<Option<Rule>>,
}

impl Causes {
    /// A variable for which `is_unfinished` holds has rules that could not be read. If it is
    /// unproductive, that is the fault.
    pub(crate) fn new(model: &Model, is_unfinished: impl Fn(Variable) -> bool) -> Self {
        let count = model.grammar.variables().len();
        let mut this = Self {
            blocked_by: vec![None; count],
            recursions: Vec::new(),
            stranded_by: vec![None; count],
            wasted_by: vec![None; count],
        };
        if !model.grammar.variables().all(|variable| model.facts.is_useful(variable)) {
            this.trace_unproductive(model, is_unfinished);
            this.trace_unreachable(model);
            this.trace_useless(model);
        }
        this
    }

    pub(crate) fn blocked_by(&self, variable: Variable) -> Option<Variable> {
        self.blocked_by[variable.index()]
    }

    /// The rules of a shortest recursion from a fault back to itself.
    pub(crate) fn recursion(&self, grammar: &Grammar, fault: Variable) -> Vec<Rule> {
        let group = |variable: Variable| self.recursions.get(variable.index());
        let places = |rule| 0..grammar.body(rule).len();
        let path =
            shortest_path(grammar, fault, places, |it| group(it) == group(fault), |it| it == fault);
        path.into_iter().map(|(rule, _)| rule).collect()
    }

    /// The fault that makes a rule unproductive.
    pub(crate) fn rule_blocked_by(&self, grammar: &Grammar, rule: Rule) -> Option<Variable> {
        grammar.variables_in(rule).find_map(|variable| self.blocked_by(variable))
    }

    pub(crate) fn stranded_by(&self, variable: Variable) -> Option<Variable> {
        self.stranded_by[variable.index()]
    }

    pub(crate) fn wasted_by(&self, variable: Variable) -> Option<Rule> {
        self.wasted_by[variable.index()]
    }

    fn trace_unproductive(
        &mut self,
        Model { grammar, facts, .. }: &Model,
        is_unfinished: impl Fn(Variable) -> bool,
    ) {
        let is_dead = |variable: Variable| !facts.is_productive(variable);
        let needs = subgraph(grammar, |head| is_dead(head) && !is_unfinished(head), is_dead);
        // What stays dead when each component may take everything outside it for granted.
        let outer = Components::new(&needs);
        let mut local = Builder::default();
        let names: Vec<Variable> = grammar.variables().filter(|&it| is_dead(it)).collect();
        let mut renamed = vec![Variable::new(0); grammar.variables().len()];
        for &variable in &names {
            renamed[variable.index()] = local.variable(&variable.index().to_string());
        }
        for &head in names.iter().filter(|&&head| !is_unfinished(head)) {
            for &rule in grammar.rules_of(head) {
                let inside = grammar
                    .variables_in(rule)
                    .filter(|it| outer.of[it.index()] == outer.of[head.index()]);
                local.rule(
                    renamed[head.index()],
                    inside.map(|it| Symbol::from(renamed[it.index()])),
                );
            }
        }
        let mut is_stuck: Vec<bool> = grammar.variables().map(is_dead).collect();
        let binary = Binary::new(&local.finish(Variable::new(0), &[]));
        if let Ok(mended) =
            Saturation::new(&binary, &Automaton::empty_word(), Scope::ALL, &mut Budget::unlimited())
        {
            for variable in mended.labelled().filter_map(|(_, label, _)| label.variable()) {
                is_stuck[names[variable.index()].index()] = false;
            }
        }
        // Among those, a fault is a recursion that leans on no other stuck one of its component.
        let stuck = |variable: Variable| is_stuck[variable.index()];
        let leans = subgraph(grammar, |head| stuck(head) && !is_unfinished(head), stuck);
        let inner = Components::new(&leans);
        let mut work = Vec::new();
        for component in 0..inner.members.rows() {
            let members = &inner.members[component];
            let leaves = |&member: &u32| {
                leans[member as usize].iter().any(|&next| {
                    inner.of[next as usize] as usize != component
                        && outer.of[next as usize] == outer.of[member as usize]
                })
            };
            let named = members
                .iter()
                .map(|&it| Variable::new(it as usize))
                .filter(|&it| stuck(it) && !grammar.is_helper(it));
            if let Some(fault) = named.min().filter(|_| !members.iter().any(leaves)) {
                self.blocked_by[fault.index()] = Some(fault);
                work.push(fault.index() as u32);
            }
        }
        let backwards = (0..needs.rows())
            .flat_map(|head| needs[head].iter().map(move |&it| (it as usize, head as u32)));
        spread(&Jagged::grouped(needs.rows(), backwards), &mut self.blocked_by, work);
        self.recursions = inner.of;
    }

    fn trace_unreachable(&mut self, Model { grammar, facts, .. }: &Model) {
        let is_stranded = |variable: Variable| !facts.is_reachable(variable);
        let leads = subgraph(grammar, is_stranded, is_stranded);
        let components = Components::new(&leads);
        for component in (0..components.members.rows()).rev() {
            let members =
                components.members[component].iter().map(|&it| Variable::new(it as usize));
            let top = members.filter(|&it| is_stranded(it) && !grammar.is_helper(it)).min();
            if let Some(top) = top.filter(|top| self.stranded_by[top.index()].is_none()) {
                self.stranded_by[top.index()] = Some(top);
                spread(&leads, &mut self.stranded_by, vec![top.index() as u32]);
            }
        }
    }

    fn trace_useless(&mut self, Model { grammar, facts, .. }: &Model) {
        let is_wasted =
            |variable: Variable| facts.is_reachable(variable) && !facts.is_useful(variable);
        let mut work = Vec::new();
        for rule in grammar.rules().filter(|&rule| !facts.is_productive_rule(rule)) {
            for variable in
                grammar.variables_in(rule).filter(|_| facts.is_reachable(grammar.head(rule)))
            {
                if is_wasted(variable) && self.wasted_by[variable.index()].is_none() {
                    self.wasted_by[variable.index()] = Some(rule);
                    work.push(variable.index() as u32);
                }
            }
        }
        spread(&subgraph(grammar, is_wasted, is_wasted), &mut self.wasted_by, work);
    }
}

/// From each variable that `is_source` admits to those in its rules that `is_target` admits.
fn subgraph(
    grammar: &Grammar,
    is_source: impl Fn(Variable) -> bool,
    is_target: impl Fn(Variable) -> bool,
) -> Jagged<u32> {
    let mut graph = Jagged::default();
    for head in grammar.variables() {
        let rules = if is_source(head) { grammar.rules_of(head) } else { &[] };
        let targets = rules.iter().flat_map(|&rule| grammar.variables_in(rule));
        graph.push_row(targets.filter(|&it| is_target(it)).map(|it| it.index() as u32));
    }
    graph
}

/// Hands the label of each of `queue` on to the unlabelled vertices that it reaches, nearest first.
fn spread<T: Copy>(graph: &Jagged<u32>, labels: &mut [Option<T>], queue: Vec<u32>) {
    let mut queue = std::collections::VecDeque::from(queue);
    while let Some(vertex) = queue.pop_front() {
        for &next in &graph[vertex as usize] {
            if labels[next as usize].is_none() {
                labels[next as usize] = labels[vertex as usize];
                queue.push_back(next);
            }
        }
    }
}
