//! What `prestar diagram` draws.

use super::Snapshot;
use super::trial::{Trial, typed_word};
use crate::grammar::{Tree, Variable};
use crate::support::{Budget, GaveUp};

pub(crate) enum Diagram {
    /// A railroad diagram for each.
    Rules(Vec<Variable>),
    /// One tree, or two if the word is ambiguous.
    Trees(Vec<Tree>),
    /// The word has no tree, for this reason.
    Rejected(String),
}

impl Diagram {
    /// Of every variable that has rules, the start variable first.
    pub(crate) fn of_grammar(snapshot: &Snapshot) -> Self {
        let (grammar, start) = (snapshot.grammar(), snapshot.grammar().start());
        let others =
            grammar.named_variables().filter(|&other| other != start && snapshot.is_defined(other));
        Self::Rules(std::iter::once(start).chain(others).collect())
    }

    pub(crate) fn of_word(
        snapshot: &Snapshot,
        start: Variable,
        word: String,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let sample = typed_word(snapshot, word);
        let trial = Trial::run(snapshot, start, &sample, budget)?;
        Ok(match trial.rejection {
            Some(_) => Self::Rejected(trial.message(budget)),
            None => Self::Trees(trial.trees(budget)?),
        })
    }
}
