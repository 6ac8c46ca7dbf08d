//! The trace of a word, by name.

use serde::Serialize;

use super::names::Names;
use super::rows::Entry;
use crate::analysis::Model;
use crate::analysis::classes::{Class, Column, ParseTable};
use crate::analysis::textbook::{self, Action, Input, Stacked, TraceStep};
use crate::document::Snapshot;
use crate::document::trial::Trial;
use crate::support::{Budget, GaveUp};
use crate::syntax::print::quote;
use crate::syntax::scan::Sample;

#[derive(Serialize)]
pub(crate) struct Trace {
    /// Whether the word is in the language, whatever conflicts the table has.
    pub(crate) accepted: bool,
    #[serde(rename = "trace")]
    pub(crate) steps: Vec<Step>,
}

/// The parser before one action.
#[derive(Serialize)]
pub(crate) struct Step {
    /// From the bottom. An LR parser has a state at each end, and one between each two symbols.
    pub(crate) stack: Vec<String>,
    /// The terminals that are left, and the end of the input.
    pub(crate) input: Vec<String>,
    /// `shift 5`, `reduce F → id`, `predict S → a S b`, `match a`, `accept` or `error`.
    pub(crate) action: String,
    /// The entries of the cell, if it has several.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) conflict: Vec<Entry>,
    /// The index of the row and the name of the column that the parser looked at.
    #[serde(skip)]
    pub(crate) cell: Option<(usize, String)>,
}

impl Trace {
    /// `table` is that of `model` for `class`.
    pub(super) fn new(
        snapshot: &Snapshot,
        model: &Model,
        class: Class,
        table: &ParseTable,
        names: &Names,
        word: &Sample,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        const MAX_UNREAD: usize = 20;
        let trial = Trial::run(snapshot, snapshot.grammar().start(), word, budget)?;
        let (terminals, unreadable) = trial.cut(budget)?;
        let input = Input { word: &terminals, is_whole: unreadable.is_none() };
        let trace = textbook::Trace::new(model, class, table, input, budget)?;
        let mut input = Vec::from_iter(
            terminals.iter().map(|&each| names.of(Column::Terminal(each)).to_owned()),
        );
        input.extend(unreadable.map(|rest| match rest.char_indices().nth(MAX_UNREAD) {
            Some((end, _)) => quote(&rest[..end]) + "…",
            None => quote(rest),
        }));
        input.push(names.of(table.end).to_owned());
        let steps = trace.steps.iter().map(|step| Step::new(step, &input, table, names));
        Ok(Self { accepted: trace.is_accepted(), steps: steps.collect() })
    }
}

impl Step {
    fn new(step: &TraceStep, input: &[String], table: &ParseTable, names: &Names) -> Self {
        let stacked = |stacked: &Stacked| match *stacked {
            Stacked::State(state) => state.to_string(),
            Stacked::Symbol(symbol) => names.of(symbol).to_owned(),
            Stacked::End => names.of(Column::End).to_owned(),
        };
        let action = match step.action {
            Action::Predict(rule) => format!("predict {}", names.rule(rule)),
            Action::Match(terminal) => format!("match {}", names.of(Column::Terminal(terminal))),
            Action::Shift(state) => format!("shift {state}"),
            Action::Reduce(rule) => format!("reduce {}", names.rule(rule)),
            Action::Accept => "accept".to_owned(),
            Action::Loop => "error, as the parser would loop".to_owned(),
            Action::Error => "error".to_owned(),
        };
        let entries = step.cell.and_then(|(row, column)| table.rows[row].cells.get(&column));
        let conflict = entries.into_iter().filter(|entries| entries.len() > 1).flatten();
        Self {
            stack: step.stack.iter().map(stacked).collect(),
            input: input[step.read..].to_vec(),
            action,
            conflict: conflict.map(|&entry| Entry::new(entry, names)).collect(),
            cell: step.cell.map(|(row, column)| (row, names.of(column).to_owned())),
        }
    }
}
