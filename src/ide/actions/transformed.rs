//! A transformation as a new file, for the command line.

use rustc_hash::FxHashSet;

use super::transformation::asked_for;
use crate::analysis::transform::{Form, transform};
use crate::formats::cfg;
use crate::ide::Snapshot;
use crate::support::{Budget, GaveUp};
use crate::syntax::{Check, Claim};

/// The file in `form`, with its tokens and samples.
pub(crate) fn transformed(
    snapshot: &Snapshot,
    form: Form,
    budget: &mut Budget,
) -> Result<String, GaveUp> {
    let (grammar, outline) = (snapshot.grammar(), &snapshot.outline);
    let kept = asked_for(snapshot);
    let text = cfg::write(&transform(grammar, form, &kept, budget)?, Some((grammar, outline)));
    let needs_lost_epsilon = |check: &&Check| {
        form.is_epsilon_free()
            && check.start != grammar.start()
            && matches!(&check.claim, Claim::Sample { sample, is_derivable: true, .. } if sample.text().trim().is_empty())
    };
    let lost: FxHashSet<&str> =
        outline.checks.iter().filter(needs_lost_epsilon).map(|it| &*it.text).collect();
    Ok(text.split_inclusive('\n').filter(|line| !lost.contains(line.trim_end())).collect())
}
