//! What a table calls its symbols. A name stands bare unless it could be taken for something else.

use std::cell::OnceCell;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::classes::Column;
use crate::document::{Snapshot, possible};
use crate::grammar::{Grammar, Rule, Symbol, Variable};
use crate::support::IndexVec;
use crate::syntax::print::{is_hidden, quote};

const END: &str = "$";
pub(super) const DOT: &str = "·";

pub(super) struct Names<'a> {
    pub(super) grammar: &'a Grammar,
    names: FxHashMap<Column, String>,
    /// The `S'` of each entry point.
    goals: FxHashMap<Variable, String>,
    /// A rule stands in a cell for each of its lookaheads, and is spelt once.
    rules: IndexVec<Rule, OnceCell<Arc<str>>>,
}

impl<'a> Names<'a> {
    /// `grammar` is the table's, which has the terminals of `snapshot`.
    pub(super) fn new(snapshot: &Snapshot, grammar: &'a Grammar) -> Self {
        let mut taken = FxHashSet::from_iter([END, DOT, "ε", "→"].map(String::from));
        let mut names = FxHashMap::from_iter([(Column::End, END.to_owned())]);
        for variable in grammar.variables() {
            names.insert(
                Column::Variable(variable),
                claim(&mut taken, grammar.name(variable).into()),
            );
        }
        // A token keeps its name before a literal does.
        let mut terminals = Vec::from_iter(grammar.terminals());
        terminals.sort_by_key(|&terminal| !grammar.is_token(terminal));
        for terminal in terminals {
            let name = possible::name(snapshot.printer(), terminal);
            let is_literal = !grammar.is_token(terminal) && grammar.atom(terminal).is_none();
            let is_unseen = |letter: char| letter.is_whitespace() || is_hidden(letter);
            let needs_quotes = taken.contains(&*name) || is_literal && name.contains(is_unseen);
            let name = if needs_quotes { quote(&name) } else { name.into_owned() };
            names.insert(Column::Terminal(terminal), claim(&mut taken, name));
        }
        let goal =
            |&entry: &Variable| (entry, claim(&mut taken, format!("{}'", grammar.name(entry))));
        let rules = IndexVec::filled(grammar.rules().len(), OnceCell::new());
        Self { grammar, names, rules, goals: grammar.entries().iter().map(goal).collect() }
    }

    pub(super) fn of(&self, column: impl Into<Column>) -> &str {
        &self.names[&column.into()]
    }

    pub(super) fn goal(&self, entry: Variable) -> &str {
        &self.goals[&entry]
    }

    pub(super) fn shared_rule(&self, rule: Rule) -> Arc<str> {
        self.rules[rule].get_or_init(|| self.rule(rule).into()).clone()
    }

    /// `A → x B`
    pub(super) fn rule(&self, rule: Rule) -> String {
        let head = self.of(Column::Variable(self.grammar.head(rule)));
        match self.grammar.body(rule) {
            [] => format!("{head} → ε"),
            body => format!("{head} → {}", self.all(body).join(" ")),
        }
    }

    pub(super) fn all(&self, symbols: &[Symbol]) -> Vec<&str> {
        symbols.iter().map(|&symbol| self.of(symbol)).collect()
    }

    /// Those that a rule has, in the order in which the file first names them.
    pub(super) fn used_terminals(&self) -> impl Iterator<Item = Column> {
        let symbols = self.grammar.rules().flat_map(|rule| self.grammar.body(rule));
        let used = FxHashSet::from_iter(symbols.filter_map(|symbol| symbol.terminal()));
        self.grammar.terminals().filter(move |each| used.contains(each)).map(Column::Terminal)
    }

    /// The entry points, then the others in the order of their first rules.
    pub(super) fn used_variables(&self) -> impl Iterator<Item = Column> {
        let heads = self.grammar.rules().map(|rule| self.grammar.head(rule));
        let mut seen = FxHashSet::default();
        let all = self.grammar.entries().iter().copied().chain(heads);
        all.filter(move |&variable| seen.insert(variable)).map(Column::Variable)
    }
}

/// `name`, with as many primes as it takes to be new.
fn claim(taken: &mut FxHashSet<String>, mut name: String) -> String {
    while !taken.insert(name.clone()) {
        name.push('\'');
    }
    name
}
