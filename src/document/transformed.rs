//! A transformation as a new file.

use rustc_hash::FxHashSet;

use crate::analysis::transform::{Form, transform};
use crate::document::Snapshot;
use crate::formats::cfg;
use crate::grammar::Variable;
use crate::support::{Budget, GaveUp};
use crate::syntax::{Check, Claim, Span};

/// The file in `form`, with its tokens and samples.
pub(super) fn transformed(
    snapshot: &Snapshot,
    form: Form,
    budget: &mut Budget,
) -> Result<String, GaveUp> {
    let (grammar, outline) = (snapshot.grammar(), &snapshot.outline);
    let kept = asked_for(snapshot);
    let result = transform(grammar, form, &kept, budget)?;
    let text = cfg::write(&result, Some((grammar, outline)));
    // Without empty rules, only the start variable still derives the empty word.
    let needs_lost_epsilon = |check: &&Check| {
        form.is_epsilon_free()
            && check.start != grammar.start()
            && matches!(&check.claim, Claim::Sample { sample, is_derivable: true, .. } if sample.text().trim().is_empty())
    };
    let lost: FxHashSet<&str> =
        outline.checks.iter().filter(needs_lost_epsilon).map(|check| &*check.text).collect();
    Ok(text.split_inclusive('\n').filter(|line| !lost.contains(line.trim_end())).collect())
}

/// The variables that `%accept(A)` and the like name. They keep their names and their words.
pub(crate) fn asked_for(snapshot: &Snapshot) -> Vec<Variable> {
    let outline = &snapshot.outline;
    let leads = outline.checks.iter().map(|check| check.keyword.to(Span::at(check.argument.start)));
    let mentions = leads.flat_map(|lead| outline.mentions_in(lead));
    mentions.filter_map(|mention| mention.symbol.variable()).collect()
}
