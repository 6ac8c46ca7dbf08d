//! What precedence leaves for the search: the table that has the last word, and its conflicts.

use rustc_hash::FxHashSet;

use crate::analysis::Model;
use crate::analysis::classes::{Clash, ParserGrammar, Resolved};
use crate::engine::LrTable;
use crate::support::{Budget, GaveUp};

/// The most clashes that a search starts from.
pub(super) const MAX_CLASHES: usize = 20_000;

pub(super) struct Remainder {
    pub(super) table: LrTable,
    /// The rules of the parser, from the start variable alone.
    pub(super) rules: Model,
    /// One for each rule that ends and item that goes against it. Without any, the parser never has
    /// a choice that makes another tree.
    pub(super) clashes: Vec<Clash>,
}

impl Remainder {
    /// `None` if precedence forbids no tree.
    pub(super) fn new(model: &Model, budget: &mut Budget) -> Result<Option<Self>, GaveUp> {
        if model.grammar.precedence().is_empty() {
            return Ok(None);
        }
        let rules = ParserGrammar::new(model, model.grammar.start());
        let mut resolved = Resolved::new(&rules, budget)?;
        if !resolved.is_restricted {
            return Ok(None);
        }
        let grammar = &rules.model.grammar;
        let (mut clashes, mut seen) = (Vec::new(), FxHashSet::default());
        let mut add = |clash: Clash| {
            if !clash.is_between_equals(grammar) && seen.insert((clash.ended, clash.other)) {
                clashes.push(clash);
            }
            clashes.len() < MAX_CLASHES
        };
        resolved.report_clashes(1, &mut add, budget)?;
        let table = resolved.table(&rules);
        Ok(Some(Self { table, rules: Model::new(grammar.with_one_entry()), clashes }))
    }
}
