//! The rules that a table is made of: useful, without EBNF, and in the class exactly if the grammar is.

use crate::analysis::Model;
use crate::analysis::classes::{Class, actions};
use crate::analysis::transform::bnf_for;
use crate::grammar::{Builder, Rule};
use crate::support::IndexVec;

/// Every variable has a name, and terminals keep their numbers.
pub(crate) struct TableRules {
    pub(crate) model: Model,
    /// For each rule, the one that the author wrote. It is empty if EBNF was spelt out.
    pub(crate) origins: IndexVec<Rule, Rule>,
    pub(crate) has_new_variables: bool,
    /// How many rules are in no derivation of a word.
    pub(crate) useless: usize,
}

impl TableRules {
    pub(crate) fn new(written: &Model, class: Class) -> Self {
        if written.grammar.variables().all(|variable| written.grammar.is_named(variable)) {
            return Self::of_plain(written, class);
        }
        let plain = Self::of_plain(&Model::new(bnf_for(&written.grammar, class)), class);
        Self { origins: IndexVec::default(), has_new_variables: true, ..plain }
    }

    fn of_plain(Model { grammar: written, facts, .. }: &Model, class: Class) -> Self {
        // An inner action is an empty rule, which only an LR parser has to choose.
        let grammar = if class == Class::Ll1 { written } else { &actions::spelt_out(written) };
        let origin = |rule| actions::written_rule(written, rule);
        let is_productive = |rule| facts.is_productive_rule(origin(rule));
        let is_reached = grammar.reached_from(grammar.entries().iter().copied(), is_productive);
        let is_useful = |rule| is_reached[grammar.head(rule).index()] && is_productive(rule);
        let mut builder = Builder::with_terminals_of(grammar);
        builder.copy_variables(grammar);
        // No table heeds it, but it chooses the tree that a trace follows.
        builder.precedence = written.precedence().clone();
        let mut origins = IndexVec::default();
        for rule in grammar.rules().filter(|&rule| is_useful(rule)) {
            let copy = builder.rule(grammar.head(rule), grammar.body(rule).iter().copied());
            if !written.precedence().is_empty() {
                let is_action = origin(rule) != rule;
                builder
                    .precedence
                    .set_rule(copy, if is_action { None } else { written.level(rule) });
            }
            origins.push(origin(rule));
        }
        if let Some(marker) = written.end_marker() {
            builder.end_marker(marker);
        }
        Self {
            model: Model::new(builder.finish(grammar.start(), &grammar.entries()[1..])),
            origins,
            has_new_variables: false,
            useless: written.rules().filter(|&rule| !is_useful(rule)).count(),
        }
    }
}
