//! The rules so far by their heads, for a grammar that is read while it grows.

use crate::grammar::{Builder, Derived, Rule, Symbol, Terminal, Variable};
use crate::support::IndexVec;
use crate::syntax::outline::Outline;
use crate::syntax::span::Span;

pub(super) struct Table<'a> {
    pub(super) builder: &'a mut Builder,
    pub(super) outline: &'a mut Outline,
    rules: IndexVec<Variable, Vec<Rule>>,
}

impl<'a> Table<'a> {
    pub(super) fn new(builder: &'a mut Builder, outline: &'a mut Outline) -> Self {
        let mut rules = IndexVec::filled(builder.variables().len(), Vec::new());
        for (rule, head) in builder.heads() {
            rules[head].push(rule);
        }
        Self { builder, outline, rules }
    }

    pub(super) fn variables(&self) -> impl ExactSizeIterator<Item = Variable> + Clone + use<> {
        self.rules.indices()
    }

    pub(super) fn rules_of(&self, head: Variable) -> &[Rule] {
        &self.rules[head]
    }

    pub(super) fn body(&self, rule: Rule) -> &[Symbol] {
        self.builder.body(rule)
    }

    /// The variables in the bodies of `head`.
    pub(super) fn used_by(&self, head: Variable) -> impl Iterator<Item = Variable> + Clone {
        let symbols = self.rules[head].iter().flat_map(|&rule| self.body(rule));
        symbols.filter_map(|symbol| symbol.variable())
    }

    pub(super) fn uses(&self) -> impl Iterator<Item = (Variable, Variable)> + Clone {
        self.variables().flat_map(|head| self.used_by(head).map(move |used| (head, used)))
    }

    /// The text of a terminal. An atom has its example, which no exception tells from its other
    /// members. The error is the name of a token with a pattern.
    pub(super) fn text(&self, terminal: Terminal) -> Result<&str, String> {
        let name = self.builder.name(terminal);
        if self.outline.lexicon.has_pattern(terminal) { Err(name.to_owned()) } else { Ok(name) }
    }

    pub(super) fn add_variable(&mut self, kind: Derived, owner: Variable) -> Variable {
        self.rules.push(Vec::new());
        self.builder.derived(kind, owner)
    }

    pub(super) fn add_rule(&mut self, head: Variable, body: Vec<Symbol>, span: Span) {
        self.rules[head].push(self.builder.rule(head, body));
        self.outline.rule_spans.push(span);
    }
}
