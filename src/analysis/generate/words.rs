//! The words of one variable, spelt out in order.

use super::streams::Streams;
use crate::analysis::Model;
use crate::grammar::{Terminal, Variable};
use crate::support::{Budget, GaveUp};

/// Each word of a variable once: shorter words first, and then in the order of the terminals.
pub(crate) struct Words {
    streams: Streams,
    variable: Variable,
    taken: usize,
}

impl Words {
    /// Linear in the grammar.
    pub(crate) fn new(model: &Model, variable: Variable) -> Self {
        Self::up_to(model, variable, None)
    }

    pub(crate) fn up_to(model: &Model, variable: Variable, max_length: Option<usize>) -> Self {
        Self { streams: Streams::new(model, max_length), variable, taken: 0 }
    }

    /// `None` after the last word. A call that ran out of budget can be repeated with more.
    pub(crate) fn next(&mut self, budget: &mut Budget) -> Result<Option<Vec<Terminal>>, GaveUp> {
        let Some(word) = self.streams.word(self.variable, self.taken, budget)? else {
            return Ok(None);
        };
        budget.spend(self.streams.length(word))?;
        self.taken += 1;
        Ok(Some(self.streams.spell(word)))
    }
}
