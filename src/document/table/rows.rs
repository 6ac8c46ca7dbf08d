//! The rules, items and cells of a table, by name. In JSON each is the text that it displays as.

use std::fmt::{self, Display};
use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::names::{DOT, Names};
use crate::analysis::classes::{self, Column, ItemRule, ParseTable, StateItem, Subject};
use crate::analysis::textbook::TableRules;
use crate::grammar::Rule;

#[derive(Serialize)]
#[serde(transparent)]
pub(crate) struct TableRule {
    /// `A → x B`
    pub(crate) text: String,
    /// The alternative of the file, unless EBNF was spelt out.
    #[serde(skip)]
    pub(crate) written: Option<Rule>,
}

#[derive(Serialize)]
pub(crate) struct Row {
    /// A variable, or the number of a state, which is that of the row.
    pub(crate) name: String,
    /// Those of a state: its kernel, then what that predicts.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) items: Vec<Item>,
    /// Those that are not empty.
    #[serde(serialize_with = "by_symbol")]
    pub(crate) cells: Vec<Cell>,
}

pub(crate) struct Item {
    /// `A → x · B`
    pub(crate) text: String,
    /// Only in LALR(1) and LR(1).
    pub(crate) lookaheads: Vec<String>,
}

pub(crate) struct Cell {
    /// The name of its column.
    pub(crate) symbol: String,
    pub(crate) entries: Vec<Entry>,
}

/// Rules are numbered from 1, and states from 0.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Entry {
    Predict { rule: usize, text: Arc<str> },
    Shift { state: usize },
    Accept,
    Reduce { rule: usize },
    Goto { state: usize },
}

impl TableRule {
    pub(super) fn new(rules: &TableRules, names: &Names, rule: Rule) -> Self {
        Self { text: names.rule(rule), written: rules.origins.get(rule.index()).copied() }
    }
}

impl Item {
    fn new(item: &StateItem, names: &Names) -> Self {
        let (head, mut body) = match item.rule {
            ItemRule::Goal(entry) => (names.goal(entry), names.all(&[entry.into()])),
            ItemRule::Written(rule) => {
                let head = Column::Variable(names.grammar.head(rule));
                (names.of(head), names.all(names.grammar.body(rule)))
            }
        };
        body.insert(item.dot, DOT);
        let lookaheads = item.lookaheads.iter().map(|&each| names.of(each).to_owned());
        Self { text: format!("{head} → {}", body.join(" ")), lookaheads: lookaheads.collect() }
    }

    /// `{a, $}`, or nothing.
    pub(crate) fn lookahead_set(&self) -> Option<String> {
        (!self.lookaheads.is_empty()).then(|| format!("{{{}}}", self.lookaheads.join(", ")))
    }
}

impl Cell {
    pub(crate) fn is_conflict(&self) -> bool {
        self.entries.len() > 1
    }
}

impl Entry {
    pub(super) fn new(entry: classes::Entry, names: &Names) -> Self {
        match entry {
            classes::Entry::Predict(rule) => {
                Self::Predict { rule: rule.index() + 1, text: names.shared_rule(rule) }
            }
            classes::Entry::Shift(state) => Self::Shift { state },
            classes::Entry::Accept => Self::Accept,
            classes::Entry::Reduce(rule) => Self::Reduce { rule: rule.index() + 1 },
            classes::Entry::Goto(state) => Self::Goto { state },
        }
    }
}

pub(super) fn named(table: &ParseTable, names: &Names) -> Vec<Row> {
    let cell = |(&column, entries): (&Column, &Vec<classes::Entry>)| Cell {
        symbol: names.of(column).to_owned(),
        entries: entries.iter().map(|&entry| Entry::new(entry, names)).collect(),
    };
    let rows = table.rows.iter().enumerate().map(|(number, row)| {
        let (name, items) = match &row.subject {
            Subject::Variable(variable) => {
                (names.of(Column::Variable(*variable)).into(), Vec::new())
            }
            Subject::State(items) => {
                (number.to_string(), items.iter().map(|item| Item::new(item, names)).collect())
            }
        };
        Row { name, items, cells: row.cells.iter().map(cell).collect() }
    });
    rows.collect()
}

impl Display for Item {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.lookahead_set() {
            Some(set) => write!(formatter, "{}, {set}", self.text),
            None => formatter.write_str(&self.text),
        }
    }
}

impl Display for Entry {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Predict { text, .. } => formatter.write_str(text),
            Self::Shift { state } => write!(formatter, "s{state}"),
            Self::Accept => formatter.write_str("acc"),
            Self::Reduce { rule } => write!(formatter, "r{rule}"),
            Self::Goto { state } => write!(formatter, "{state}"),
        }
    }
}

impl Serialize for Item {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl Serialize for Entry {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

fn by_symbol<S: Serializer>(cells: &[Cell], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(cells.iter().map(|cell| (&cell.symbol, &cell.entries)))
}
