//! Precedence, as in Bison: terminals and rules have levels, which settle a parser's conflicts.
//!
//! It chooses among the trees of a word. The language, and every fact about it, is that of the rules.

use std::collections::BTreeMap;

use crate::support::{IndexVec, index_type};

use super::symbols::{Rule, Terminal};

index_type! {
    /// One line such as `%left "+" "-"`. A later one binds tighter.
    pub(crate) struct Level with niche
}

/// What a parser does where a rule may end and the next terminal has the same level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    /// It ends the rule.
    Left,
    /// It reads on.
    Right,
    /// It does neither.
    Nonassoc,
    /// The conflict stays.
    Unspecified,
}

impl Associativity {
    pub(crate) fn directive(self) -> &'static str {
        match self {
            Self::Left => "%left",
            Self::Right => "%right",
            Self::Nonassoc => "%nonassoc",
            Self::Unspecified => "%precedence",
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Precedence {
    levels: IndexVec<Level, Associativity>,
    terminals: BTreeMap<Terminal, Level>,
    /// What `%prec` says, in place of a rule's last terminal. `None` is no level.
    overrides: BTreeMap<Rule, Option<Level>>,
    /// A Bison file can give a level to the end of the input.
    end: Option<Level>,
    /// For some levels, a name that is no terminal and that `%prec` can use.
    labels: BTreeMap<Level, Box<str>>,
}

impl Precedence {
    pub(crate) fn add_level(&mut self, associativity: Associativity) -> Level {
        self.levels.push(associativity)
    }

    pub(crate) fn set_terminal(&mut self, terminal: Terminal, level: Level) {
        self.terminals.insert(terminal, level);
    }

    pub(crate) fn set_end(&mut self, level: Level) {
        self.end = Some(level);
    }

    pub(crate) fn set_rule(&mut self, rule: Rule, level: Option<Level>) {
        self.overrides.insert(rule, level);
    }

    /// A level keeps its first label.
    pub(crate) fn add_label(&mut self, level: Level, name: &str) {
        self.labels.entry(level).or_insert_with(|| name.into());
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.levels.is_empty()
    }

    /// The loosest first.
    pub(crate) fn levels(&self) -> impl Iterator<Item = Level> + use<> {
        self.levels.indices()
    }

    pub(crate) fn associativity(&self, level: Level) -> Associativity {
        self.levels[level]
    }

    pub(crate) fn of_terminal(&self, terminal: Terminal) -> Option<Level> {
        self.terminals.get(&terminal).copied()
    }

    pub(crate) fn of_end(&self) -> Option<Level> {
        self.end
    }

    pub(crate) fn label(&self, level: Level) -> Option<&str> {
        self.labels.get(&level).map(|name| &**name)
    }

    /// The levels alone, for a grammar whose terminals and rules have other numbers.
    pub(super) fn unassigned(&self) -> Self {
        Self { terminals: BTreeMap::new(), overrides: BTreeMap::new(), ..self.clone() }
    }

    pub(super) fn of_rule_or(
        &self,
        rule: Rule,
        default: impl FnOnce() -> Option<Level>,
    ) -> Option<Level> {
        self.overrides.get(&rule).copied().unwrap_or_else(default)
    }
}
