//! Turns what one variable derives into a word of the start variable, by a shortest context.

use crate::analysis::Model;
use crate::analysis::contexts::{Contexts, Sides};
use crate::analysis::generate::MAX_LENGTH;
use crate::grammar::{Symbol, Terminal, Variable};
use crate::support::{Budget, GaveUp};

pub(super) struct Completer<'a> {
    pub(super) plain: &'a Model,
    contexts: Contexts,
    max_length: usize,
}

impl<'a> Completer<'a> {
    pub(super) fn new(
        plain: &'a Model,
        max_length: Option<usize>,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let max_length = max_length.unwrap_or(usize::MAX).min(MAX_LENGTH);
        Ok(Self { plain, contexts: Contexts::new(plain, Sides::Both, budget)?, max_length })
    }

    /// Whether a word of this length fits in the bound once it has its context.
    pub(super) fn admits(&self, variable: Variable, length: u64) -> bool {
        self.contexts.length(variable).saturating_add(length) <= self.max_length as u64
    }

    /// `None` if the word would be too long.
    pub(super) fn complete(&self, variable: Variable, form: &[Symbol]) -> Option<Vec<Terminal>> {
        let Model { grammar, facts, .. } = self.plain;
        if !self.admits(variable, facts.form_length(form)) {
            return None;
        }
        let [before, after] = self.contexts.around(grammar, variable);
        let whole = [&before, form, &after].concat();
        Some(facts.shortest_word(grammar, &whole, self.max_length)?.terminals)
    }
}
