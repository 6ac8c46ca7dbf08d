//! A parsing table as a textbook has it, in which a cell may hold several entries.

use std::collections::BTreeMap;

use super::sets::{self, Lookahead};
use crate::grammar::{Grammar, Rule, Symbol, Terminal, Variable};
use crate::support::GaveUp;

/// In the order in which a table has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Column {
    Terminal(Terminal),
    End,
    Variable(Variable),
}

impl Column {
    pub(super) fn of(grammar: &Grammar, lookahead: Lookahead) -> Self {
        sets::terminal_of(grammar, lookahead).map_or(Self::End, Self::Terminal)
    }
}

impl From<Symbol> for Column {
    fn from(symbol: Symbol) -> Self {
        match symbol {
            Symbol::Terminal(terminal) => Self::Terminal(terminal),
            Symbol::Variable(variable) => Self::Variable(variable),
        }
    }
}

/// A state is the number of its row. A cell has its entries in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Entry {
    Predict(Rule),
    Shift(usize),
    Accept,
    Reduce(Rule),
    Goto(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ItemRule {
    /// `S' → S`, for this entry point.
    Goal(Variable),
    Written(Rule),
}

pub(crate) struct StateItem {
    pub(crate) rule: ItemRule,
    pub(crate) dot: usize,
    /// Only those of LALR(1) and LR(1) have any.
    pub(crate) lookaheads: Vec<Column>,
}

pub(crate) enum Subject {
    Variable(Variable),
    /// The kernel, then what it predicts.
    State(Vec<StateItem>),
}

pub(crate) struct Row {
    pub(crate) subject: Subject,
    /// Those that are not empty.
    pub(crate) cells: BTreeMap<Column, Vec<Entry>>,
}

pub(crate) struct ParseTable {
    /// In an LR table, row `i` is the start for entry point `i`.
    pub(crate) rows: Vec<Row>,
    /// What the parser sees at the end of the input, which in a Bison file can be a terminal.
    pub(crate) end: Column,
}

impl ParseTable {
    /// The number of cells with several entries.
    pub(crate) fn conflicts(&self) -> usize {
        let cells = self.rows.iter().flat_map(|row| row.cells.values());
        cells.filter(|entries| entries.len() > 1).count()
    }
}

/// How much a table has to show so far.
#[derive(Default)]
pub(super) struct Size(usize);

impl Size {
    const MAX_SYMBOLS: usize = 3_000_000;

    pub(super) fn add(&mut self, symbols: usize) -> Result<(), GaveUp> {
        self.0 += symbols;
        GaveUp::unless_within(self.0, Self::MAX_SYMBOLS, "symbols to write")
    }
}
