//! The proofs of unambiguity for a grammar with LALR(1) conflicts. Each is sound by itself.

use super::{local, noncanonical};
use crate::analysis::Model;
use crate::analysis::classes::is_lr1;
use crate::support::{Budget, GaveUp};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Proof {
    /// There is no LALR(1) conflict.
    Lalr1,
    /// Precedence resolves every LALR(1) conflict.
    Precedence,
    /// The language is finite, and each word has one tree.
    Exhausted,
    /// There is no LR(1) conflict.
    Lr1,
    /// No two alternatives share a word, and none can split a word in two ways.
    Approximation,
    /// No two runs of a bottom-up parser that differ both reach the end of a word.
    Noncanonical,
}

/// It is given a plain grammar.
type Prover = fn(&Model, &mut Budget) -> Result<bool, GaveUp>;

/// Those whose reason is easiest to follow come first.
pub(super) const PROVERS: [(Proof, Prover); 3] = [
    (Proof::Lr1, is_lr1),
    (Proof::Approximation, local::is_unambiguous),
    (Proof::Noncanonical, noncanonical::is_unambiguous),
];

/// The provers that have not come to an end yet.
pub(super) struct Provers(Vec<(Proof, Prover)>);

impl Provers {
    pub(super) fn new() -> Self {
        Self(PROVERS.into())
    }

    /// Gives each of them up to `steps`.
    pub(super) fn run(
        &mut self,
        plain: &Model,
        steps: u64,
        budget: &mut Budget,
    ) -> Result<Option<Proof>, GaveUp> {
        for (proof, prover) in std::mem::take(&mut self.0) {
            // Whatever the budget, some of it is left for the searches.
            match budget.attempt(steps.min(budget.left() / 6), |budget| prover(plain, budget))? {
                Ok(true) => return Ok(Some(proof)),
                Err(GaveUp::Steps(_)) => self.0.push((proof, prover)),
                Ok(false) | Err(_) => {}
            }
        }
        Ok(None)
    }
}
