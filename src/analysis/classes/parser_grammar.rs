//! The rules that a parser generator builds its automaton from, each with its level. Linear.
//!
//! They are the useful rules in their order, with an empty rule for each inner action. Unlike in the
//! plain grammar, an EBNF helper stays a variable of its own, so that a rule ends where it is written to.

use rustc_hash::FxHashMap;

use super::actions;
use crate::analysis::Model;
use crate::engine::LrRule;
use crate::grammar::{Builder, Grammar, Level, Rule, Symbol, Variable};
use crate::support::{IndexVec, narrow};

/// Symbols keep their numbers.
pub(crate) struct ParserGrammar<'a> {
    pub(super) written: &'a Grammar,
    pub(crate) model: Model,
    /// For each rule, its number in [`actions::spelt_out`].
    origins: IndexVec<Rule, Rule>,
}

impl<'a> ParserGrammar<'a> {
    /// An entry point shares its automaton with the others, as in Bison. Any other `start` has its own.
    pub(crate) fn new(Model { grammar: written, facts, .. }: &'a Model, start: Variable) -> Self {
        let entries =
            if written.entries().contains(&start) { written.entries() } else { &[start][..] };
        let spelt = actions::spelt_out(written);
        let is_productive = |rule| facts.is_productive_rule(actions::written_rule(written, rule));
        let is_reached = spelt.reached_from(entries.iter().copied(), is_productive);
        let mut builder = Builder::with_terminals_of(&spelt);
        builder.copy_variables(&spelt);
        let mut origins = IndexVec::default();
        for rule in spelt.rules() {
            if is_reached[spelt.head(rule).index()] && is_productive(rule) {
                builder.rule(spelt.head(rule), spelt.body(rule).iter().copied());
                origins.push(rule);
            }
        }
        Self { written, model: Model::new(builder.finish(entries[0], &entries[1..])), origins }
    }

    pub(super) fn is_action(&self, rule: Rule) -> bool {
        actions::action_of(self.written, self.origins[rule]).is_some()
    }

    /// The written rule that `rule` is, or in which its action stands.
    pub(super) fn written_rule(&self, rule: Rule) -> Rule {
        actions::written_rule(self.written, self.origins[rule])
    }

    pub(super) fn level(&self, rule: Rule) -> Option<Level> {
        if self.is_action(rule) { None } else { self.written.level(self.written_rule(rule)) }
    }

    pub(super) fn table_rules(&self) -> IndexVec<Rule, LrRule> {
        let grammar = &self.model.grammar;
        let mut firsts: FxHashMap<(Variable, &[Symbol]), Rule> = FxHashMap::default();
        let rules = grammar.rules().map(|rule| {
            let (head, written) = (grammar.head(rule), self.written_rule(rule));
            let shown_as = (!self.is_action(rule))
                .then(|| *firsts.entry((head, self.written.body(written))).or_insert(written));
            LrRule { head, length: narrow(grammar.body(rule).len()), shown_as }
        });
        rules.collect()
    }
}
