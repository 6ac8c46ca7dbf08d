//! Precedence as a writer spells it. `.cfg` and Bison have the same declarations.

use std::collections::{BTreeMap, BTreeSet};

use crate::grammar::{Grammar, Level, Rule, Terminal};

pub(super) struct WrittenLevels<'a> {
    grammar: &'a Grammar,
    /// A line such as `%left "+" "-"` for each level that matters.
    pub(super) declarations: String,
    /// What `%prec` calls each level that it is needed for.
    names: BTreeMap<Level, String>,
}

impl<'a> WrittenLevels<'a> {
    /// `fresh` makes a free name of a stem.
    pub(super) fn new(
        grammar: &'a Grammar,
        spell: &dyn Fn(Terminal) -> String,
        fresh: &mut dyn FnMut(&str) -> String,
    ) -> Self {
        let precedence = grammar.precedence();
        let mut this = Self { grammar, declarations: String::new(), names: BTreeMap::new() };
        if precedence.is_empty() {
            return this;
        }
        let mut members: BTreeMap<Level, Vec<String>> = BTreeMap::new();
        for terminal in grammar.terminals() {
            if let Some(level) = precedence.of_terminal(terminal) {
                members.entry(level).or_default().push(spell(terminal));
            }
        }
        let overridden = grammar.rules().filter(|&rule| grammar.needs_prec(rule));
        let needed = BTreeSet::from_iter(overridden.filter_map(|rule| grammar.level(rule)));
        for level in precedence.levels() {
            let mut members = members.remove(&level).unwrap_or_default();
            if needed.contains(&level) {
                let label = precedence.label(level).or(members.is_empty().then_some("LEVEL"));
                members.extend(label.map(&mut *fresh));
                this.names.insert(level, members[members.len() - 1].clone());
            }
            if !members.is_empty() {
                let directive = precedence.associativity(level).directive();
                this.declarations += &format!("{directive} {}\n", members.join(" "));
            }
        }
        this
    }

    /// What follows the body of `rule`. `none` is what `%prec` calls the lack of a level.
    pub(super) fn after(&self, rule: Rule, none: &str) -> String {
        if !self.grammar.needs_prec(rule) {
            return String::new();
        }
        format!(" %prec {}", self.grammar.level(rule).map_or(none, |level| &self.names[&level]))
    }
}
