//! Turns what one variable derives into a word of the start variable, by a shortest context.

use crate::analysis::Model;
use crate::analysis::contexts::{Contexts, Sides};
use crate::analysis::generate::MAX_LENGTH;
use crate::automata::Lattice;
use crate::engine::{Keep, LrTable};
use crate::grammar::{Symbol, Terminal, Variable};
use crate::support::{Budget, GaveUp};

pub(super) struct Completer<'a> {
    pub(super) plain: &'a Model,
    contexts: Contexts,
    max_length: usize,
    /// What precedence permits, if it forbids anything.
    table: Option<&'a LrTable>,
}

impl<'a> Completer<'a> {
    pub(super) fn new(
        plain: &'a Model,
        table: Option<&'a LrTable>,
        max_length: Option<usize>,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let max_length = max_length.unwrap_or(usize::MAX).min(MAX_LENGTH);
        Ok(Self { plain, contexts: Contexts::new(plain, Sides::Both, budget)?, max_length, table })
    }

    /// Whether a word of this length fits in the bound once it has its context.
    pub(super) fn admits(&self, variable: Variable, length: u64) -> bool {
        self.contexts.length(variable).saturating_add(length) <= self.max_length as u64
    }

    /// Whether a word that has two trees by the rules still has two.
    pub(super) fn stays_ambiguous(
        &self,
        word: &[Terminal],
        budget: &mut Budget,
    ) -> Result<bool, GaveUp> {
        let Some(table) = self.table else { return Ok(true) };
        let start = self.plain.grammar.start();
        let forest = table.parse(start, &Lattice::word(word), Keep::TwoTrees, budget)?;
        Ok(forest.is_some_and(|forest| forest.is_ambiguous()))
    }

    /// A word with two trees, from a `form` that `variable` derives in two ways. `None` if the word
    /// would be too long, or precedence chooses between the trees.
    pub(super) fn complete(
        &self,
        variable: Variable,
        form: &[Symbol],
        budget: &mut Budget,
    ) -> Result<Option<Vec<Terminal>>, GaveUp> {
        let Some(word) = self.in_context(variable, form) else { return Ok(None) };
        Ok(self.stays_ambiguous(&word, budget)?.then_some(word))
    }

    fn in_context(&self, variable: Variable, form: &[Symbol]) -> Option<Vec<Terminal>> {
        let Model { grammar, facts, .. } = self.plain;
        if !self.admits(variable, facts.form_length(form)) {
            return None;
        }
        let [before, after] = self.contexts.around(grammar, variable);
        let whole = [&before, form, &after].concat();
        Some(facts.shortest_word(grammar, &whole, self.max_length)?.terminals)
    }
}
