//! What a client can ask the workbench.

use serde::Deserialize;

use crate::document::Snapshot;
use crate::document::parse::{Origin, Word};
use crate::grammar::Variable;
use crate::syntax::scan::Sample;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Topic {
    #[default]
    Facts,
    Classes,
    Variables,
    Word,
    Table,
    Words,
    /// The rule or the sample at the cursor.
    Cursor,
    Diagrams,
    Ambiguity,
    Compare,
    Explain,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum WordOrder {
    #[default]
    Shortest,
    Random,
    Covering,
}

/// Each view reads the keys that concern it.
#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Question {
    pub(crate) view: Topic,
    pub(crate) word: Option<String>,
    /// `word` is written as after `%accept`, so it may name variables.
    pub(crate) form: bool,
    pub(crate) start: String,
    /// Only the variables whose name holds this are shown.
    pub(crate) filter: String,
    pub(crate) limit: Option<usize>,
    /// The class whose table is wanted, such as `ll1`.
    pub(crate) parser: Option<String>,
    pub(crate) order: WordOrder,
    pub(crate) seed: u64,
    /// The pixels that a diagram has.
    pub(crate) width: Option<u16>,
    /// All diagrams make one picture.
    pub(crate) joined: bool,
    pub(crate) code: Option<String>,
}

impl Question {
    /// The most rows or pictures, where the client leaves that open.
    pub(super) fn limit_or(&self, default: usize) -> usize {
        const MAX_LIMIT: usize = 1 << 20;
        self.limit.unwrap_or(default).clamp(1, MAX_LIMIT)
    }

    pub(crate) fn start(&self, snapshot: &Snapshot) -> Result<Variable, String> {
        snapshot.variable(Some(self.start.trim()).filter(|name| !name.is_empty()))
    }

    /// The word that is given; else the empty one.
    pub(crate) fn sample(&self, snapshot: &Snapshot) -> Result<Sample, String> {
        let text = self.word.clone().unwrap_or_default();
        Ok(Word::new(snapshot, text, Origin::Typed, self.form)?.sample)
    }

    /// Those of `variables` that pass the filter. One that has its very name comes first.
    pub(super) fn filtered(
        &self,
        snapshot: &Snapshot,
        variables: impl IntoIterator<Item = Variable>,
    ) -> Vec<Variable> {
        let wanted = self.filter.trim().to_lowercase();
        let name = |&variable: &Variable| snapshot.grammar().name(variable).to_lowercase();
        let mut found = Vec::from_iter(variables);
        found.retain(|variable| name(variable).contains(&wanted));
        found.sort_by_cached_key(|variable| name(variable) != wanted);
        found
    }
}
