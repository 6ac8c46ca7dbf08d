//! A parsing table with its item sets, and the trace of a word: `prestar table`.

mod names;
mod rows;
mod trace;

pub(crate) use rows::{Cell, Entry, Row, TableRule};
pub(crate) use trace::Trace;

use std::sync::{Arc, Mutex, PoisonError};

use serde::Serialize;

use self::names::Names;
use super::Snapshot;
use crate::analysis::classes::{Class, ParseTable};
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
        let made = Tabulated::new(snapshot, class, budget)?;
        let trace = word.map(|word| made.trace(snapshot, word, budget)).transpose()?;
        Ok(Self { trace, ..made.table })
    }
}

/// A table without a trace, and what it takes to trace any word on it.
pub(crate) struct Tabulated {
    pub(crate) table: Table,
    rules: TableRules,
    numbered: ParseTable,
}

impl Tabulated {
    fn new(snapshot: &Snapshot, class: Class, budget: &Budget) -> Result<Self, TooLarge> {
        let rules = TableRules::new(&snapshot.model, class);
        let numbered = class
            .table(&rules.model, &mut budget.clone())
            .map_err(|cause| TooLarge::Table { class, cause })?;
        let (grammar, names) = (&rules.model.grammar, Names::new(snapshot, &rules.model.grammar));
        let terminals = names.used_terminals().filter(|&column| column != numbered.end);
        let variables = names.used_variables().filter(|_| class != Class::Ll1);
        let conflicts = numbered.conflicts();
        let table = Table {
            class,
            conflicts,
            trace: None,
            notes: notes(snapshot, &rules, conflicts),
            rules: grammar.rules().map(|rule| TableRule::new(&rules, &names, rule)).collect(),
            terminals: terminals
                .chain([numbered.end])
                .map(|each| names.of(each).to_owned())
                .collect(),
            variables: variables.map(|each| names.of(each).to_owned()).collect(),
            rows: rows::named(&numbered, &names),
        };
        Ok(Self { table, rules, numbered })
    }

    pub(crate) fn trace(
        &self,
        snapshot: &Snapshot,
        word: &Sample,
        budget: &Budget,
    ) -> Result<Trace, TooLarge> {
        let (model, class) = (&self.rules.model, self.table.class);
        let names = Names::new(snapshot, &model.grammar);
        Trace::new(snapshot, model, class, &self.numbered, &names, word, &mut budget.clone())
            .map_err(TooLarge::Trace)
    }
}

type Made = Result<Arc<Tabulated>, TooLarge>;

/// The table of one snapshot that was asked for last. A user who types a word or a filter asks at each key.
#[derive(Default)]
pub(crate) struct LastTable(Mutex<Option<(Class, Made)>>);

impl LastTable {
    pub(crate) fn get(&self, snapshot: &Snapshot, class: Class, budget: &Budget) -> Made {
        let last = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, made)) = last().as_ref().filter(|(known, _)| *known == class) {
            return made.clone();
        }
        let made = Tabulated::new(snapshot, class, budget).map(Arc::new);
        if !matches!(made, Err(TooLarge::Table { cause: GaveUp::Cancelled | GaveUp::Timeout, .. }))
        {
            last().replace((class, made.clone()));
        }
        made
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::Cancel;

    #[test]
    fn the_last_table_is_made_once_and_a_cancelled_one_is_forgotten() {
        let snapshot = Snapshot::new("S -> aSb | ε".to_owned());
        let (last, budget, cancel) =
            (LastTable::default(), Budget::new(Table::STEPS), Cancel::default());
        cancel.cancel();
        assert!(last.get(&snapshot, Class::Ll1, &budget.clone().cancelled_by(&cancel)).is_err());
        let [first, again] = [(); 2].map(|()| last.get(&snapshot, Class::Ll1, &budget).unwrap());
        assert!(Arc::ptr_eq(&first, &again));
        assert!(
            last.get(&snapshot, Class::Lr0, &budget)
                .is_ok_and(|other| other.table.class == Class::Lr0)
        );
    }
}
