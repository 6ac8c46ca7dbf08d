//! "Is this word derivable?", for every caller: samples, hovers, code actions and `parse`.

mod reason;
mod repair;
mod report;

use super::Snapshot;
use crate::analysis::table::{Table, cyk_table};
use crate::engine::{Forest, Keep, Rejection, TreeCount};
use crate::grammar::{Tree, Variable};
use crate::support::{Budget, GaveUp};
use crate::syntax::print::code;
use crate::syntax::scan::{Sample, ScanMode, Scanned};

pub(crate) use repair::Mended;
pub(crate) use report::{Details, Origin, Report};

pub(crate) struct Trial<'a> {
    snapshot: &'a Snapshot,
    start: Variable,
    sample: &'a Sample,
    scanned: Scanned,
    /// `None` if the sample is derivable.
    pub(crate) rejection: Option<Rejection>,
}

/// The sample for a word as a user types it, where `ε` is the empty word.
pub(crate) fn typed_word(snapshot: &Snapshot, word: String) -> Sample {
    let is_terminal =
        || snapshot.grammar().terminals().any(|it| snapshot.grammar().name(it) == word);
    let is_empty = crate::syntax::names::is_epsilon_sign(&word) && !is_terminal();
    Sample::of_text(if is_empty { String::new() } else { word })
}

/// A sample as a code span.
pub(crate) fn shown(sample: &Sample) -> String {
    code(if sample.text().is_empty() { "ε" } else { sample.text() })
}

pub(crate) fn undecided_message(sample: &Sample, cause: GaveUp) -> String {
    undecided_about(&shown(sample), cause)
}

fn undecided_about(subject: &str, cause: GaveUp) -> String {
    format!("{subject} is undecided: {cause}")
}

impl<'a> Trial<'a> {
    pub(crate) fn run(
        snapshot: &'a Snapshot,
        start: Variable,
        sample: &'a Sample,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        Self::in_mode(snapshot, start, sample, snapshot.scan_mode, budget)
    }

    fn in_mode(
        snapshot: &'a Snapshot,
        start: Variable,
        sample: &'a Sample,
        mode: ScanMode,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let scanned = snapshot.scanner().scan(sample, mode, budget)?;
        let rejection = snapshot.model.recognise(start, &scanned.lattice, budget)?.err();
        Ok(Self { snapshot, start, sample, scanned, rejection })
    }

    /// The verdict and its reason, in one line.
    pub(crate) fn message(&self, budget: &mut Budget) -> String {
        self.message_about(&shown(self.sample), budget)
    }

    /// As [`Self::message`], with other words for the sample.
    fn message_about(&self, subject: &str, budget: &mut Budget) -> String {
        let start = self.snapshot.name(self.start);
        match &self.rejection {
            None => format!("{subject} is derivable from {start}"),
            Some(rejection) => format!(
                "{subject} is not derivable from {start}: {}{}",
                self.reason(rejection),
                self.other_mode(budget)
            ),
        }
    }

    fn other_mode(&self, budget: &mut Budget) -> String {
        let mode = self.snapshot.scan_mode.other();
        match Self::in_mode(self.snapshot, self.start, self.sample, mode, budget) {
            Ok(Self { rejection: None, .. }) => {
                format!("; it would be with `%scan {}`", mode.name())
            }
            _ => String::new(),
        }
    }

    /// `None` if the sample is not derivable.
    pub(crate) fn forest(&self, keep: Keep, budget: &mut Budget) -> Result<Option<Forest>, GaveUp> {
        if self.rejection.is_some() {
            return Ok(None);
        }
        Ok(self.snapshot.model.parse(self.start, &self.scanned.lattice, keep, budget)?.ok())
    }

    /// `None` if the sample is not derivable.
    pub(crate) fn tree(&self, budget: &mut Budget) -> Result<Option<Tree>, GaveUp> {
        let Some(forest) = self.forest(Keep::TwoTrees, budget)? else { return Ok(None) };
        Ok(Some(Tree::new(self.snapshot.grammar(), &forest.derivation()?)))
    }

    /// One tree, or two if the sample is ambiguous, or none.
    pub(crate) fn trees(&self, budget: &mut Budget) -> Result<Vec<Tree>, GaveUp> {
        let Some(forest) = self.forest(Keep::TwoTrees, budget)? else { return Ok(Vec::new()) };
        let derivations = [Some(forest.derivation()?), forest.other_derivation()?];
        Ok(derivations
            .iter()
            .flatten()
            .map(|steps| Tree::new(self.snapshot.grammar(), steps))
            .collect())
    }

    pub(crate) fn count(&self, budget: &mut Budget) -> Result<TreeCount, GaveUp> {
        let none = Ok(TreeCount::Finite(0u8.into()));
        self.forest(Keep::EveryTree, budget)?.map_or(none, |forest| forest.count(budget))
    }

    pub(crate) fn table(&self, budget: &mut Budget) -> Result<Table, GaveUp> {
        cyk_table(&self.snapshot.model, &self.scanned.lattice, budget)
    }
}

/// `1 tree`, `14 trees`, `infinitely many trees`.
pub(crate) fn counted_trees(count: &TreeCount) -> String {
    match count.to_string() {
        _ if *count == TreeCount::Infinite => "infinitely many trees".to_owned(),
        one if one == "1" => "1 tree".to_owned(),
        many => format!("{many} trees"),
    }
}
