//! A parsing table with its item sets, and the trace of a word: `prestar table`.

mod names;
mod rows;
mod trace;

pub(crate) use rows::{Cell, Entry, Row, TableRule};
pub(crate) use trace::Trace;

use serde::Serialize;

use self::names::Names;
use super::Snapshot;
use crate::analysis::classes::Class;
use crate::analysis::textbook::TableRules;
use crate::support::{Budget, GaveUp};
use crate::syntax::print::counted;
use crate::syntax::scan::Sample;

/// It owns all that it shows.
#[derive(Serialize)]
pub(crate) struct Table {
    #[serde(skip)]
    pub(crate) class: Class,
    /// The number of cells with several entries.
    pub(crate) conflicts: usize,
    /// How the table's rules differ from the file's, each as a sentence without its stop.
    pub(crate) notes: Vec<String>,
    /// Rule `n` is at index `n - 1`.
    pub(crate) rules: Vec<TableRule>,
    /// The columns for lookaheads, with the end of the input last. No two symbols share a name.
    pub(crate) terminals: Vec<String>,
    /// The columns for gotos. An LL(1) table has none.
    pub(crate) variables: Vec<String>,
    pub(crate) rows: Vec<Row>,
    #[serde(flatten)]
    pub(crate) trace: Option<Trace>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum TooLarge {
    #[error("the {} table is too large: {cause}", class.name())]
    Table { class: Class, cause: GaveUp },
    #[error("the trace is too long: {0}")]
    Trace(GaveUp),
}

impl Table {
    /// Enough for any table that is small enough to be written.
    pub(crate) const STEPS: u64 = 2 * Budget::DIRECTIVE;

    /// With a `word`, also its trace. The table and the trace each get a copy of `budget`.
    pub(crate) fn new(
        snapshot: &Snapshot,
        class: Class,
        word: Option<&Sample>,
        budget: &Budget,
    ) -> Result<Self, TooLarge> {
        let rules = TableRules::new(&snapshot.model, class);
        let table = class
            .table(&rules.model, &mut budget.clone())
            .map_err(|cause| TooLarge::Table { class, cause })?;
        let (grammar, names) = (&rules.model.grammar, Names::new(snapshot, &rules.model.grammar));
        let trace = word.map(|word| {
            Trace::new(snapshot, &rules.model, class, &table, &names, word, &mut budget.clone())
        });
        let terminals = names.used_terminals().filter(|&column| column != table.end);
        let variables = names.used_variables().filter(|_| class != Class::Ll1);
        let conflicts = table.conflicts();
        Ok(Self {
            class,
            conflicts,
            trace: trace.transpose().map_err(TooLarge::Trace)?,
            notes: notes(snapshot, &rules, conflicts),
            rules: grammar.rules().map(|rule| TableRule::new(&rules, &names, rule)).collect(),
            terminals: terminals.chain([table.end]).map(|each| names.of(each).to_owned()).collect(),
            variables: variables.map(|each| names.of(each).to_owned()).collect(),
            rows: rows::named(&table, &names),
        })
    }
}

fn notes(snapshot: &Snapshot, rules: &TableRules, conflicts: usize) -> Vec<String> {
    let mut notes = Vec::new();
    if rules.has_new_variables {
        notes.push("EBNF is spelt out with new variables".to_owned());
    }
    if rules.useless > 0 {
        notes.push(format!("the table leaves out {}", counted(rules.useless, "useless rule")));
    }
    if conflicts > 0 && !snapshot.grammar().precedence().is_empty() {
        notes.push("the table is that of the rules alone, before precedence".to_owned());
    }
    notes
}
