//! Edits that are worked out only on request, and checked by reading their result.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::placing::declare;
use super::{extract, inline, removal};
use crate::analysis::transform::{Form, transform};
use crate::grammar::{Grammar, Variable};
use crate::ide::Snapshot;
use crate::support::{Budget, Cancel, GaveUp};
use crate::syntax::requote::{Reading, requote};
use crate::syntax::{self, Check, Claim, Edit, Lowered, Span, print};

/// Its numbers are those of the snapshot that offered it: variable indices and offsets.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Rewrite {
    Requote(Reading),
    RemoveVariable(usize),
    RemoveAlternative(u32, u32),
    RemoveUseless,
    Inline(usize),
    Extract(u32, u32),
    Transform(String),
}

impl Rewrite {
    pub(crate) fn edits(&self, snapshot: &Snapshot, cancel: &Cancel) -> Result<Vec<Edit>, String> {
        const GONE: &str = "this action no longer applies";
        let grammar = snapshot.grammar();
        let variable = |index: usize| {
            (index < grammar.variables().len()).then(|| Variable::new(index)).ok_or(GONE)
        };
        if let Some(problem) = snapshot.outline.fatal_problem() {
            return Err(format!("the file has a syntax error: {}", problem.message));
        }
        let edits = match *self {
            Self::Requote(reading) => {
                let edits = requote(&snapshot.source, grammar, &snapshot.outline, reading);
                return reread(snapshot, &edits).map(|_| edits);
            }
            Self::Transform(ref name) => {
                let form = Form::ALL.into_iter().find(|form| form.name() == name).ok_or(GONE)?;
                let mut budget = Budget::new(Budget::DIRECTIVE).cancelled_by(cancel);
                let text = transformed(snapshot, form, &mut budget)
                    .map_err(|cause| format!("the result is too large: {cause}"))?;
                return Ok(vec![Edit::between(snapshot.text(), &with_comments(snapshot, &text))]);
            }
            Self::RemoveVariable(index) => {
                removal::remove(snapshot, vec![variable(index)?], |_| false)
            }
            Self::RemoveAlternative(start, end) => {
                removal::remove(snapshot, Vec::new(), |span| span == Span { start, end })
            }
            Self::RemoveUseless => {
                let useless =
                    grammar.named_variables().filter(|&it| !snapshot.model.facts.is_useful(it));
                removal::remove(snapshot, useless.collect(), |_| false)
            }
            Self::Inline(index) => inline::inline(snapshot, variable(index)?)?,
            Self::Extract(start, end) => {
                extract::extract(snapshot, Span { start, end }).ok_or(GONE)?
            }
        };
        let (edits, after) = settle(snapshot, edits)?;
        // Without quotes, a symbol's meaning depends on the heads and on its neighbours.
        let old = leaves(grammar);
        match leaves(&after.grammar).into_iter().filter(|leaf| !old.contains(leaf)).min() {
            Some((name, _)) => {
                Err(format!("{} would be left without its meaning", print::code(name)))
            }
            None => Ok(edits),
        }
    }
}

/// The file in `form`, with its tokens and samples.
pub(crate) fn transformed(
    snapshot: &Snapshot,
    form: Form,
    budget: &mut Budget,
) -> Result<String, GaveUp> {
    let (grammar, outline) = (snapshot.grammar(), &snapshot.outline);
    // The variable in `%accept(A)` is asked for by name, even if it is the start variable.
    let asked = outline
        .checks
        .iter()
        .flat_map(|it| outline.mentions_in(it.keyword.to(Span::at(it.argument.start))));
    let kept: Vec<Variable> = asked.filter_map(|mention| mention.symbol.variable()).collect();
    let text = print::document(&transform(grammar, form, &kept, budget)?, Some((grammar, outline)));
    let needs_lost_epsilon = |check: &&Check| {
        form.is_epsilon_free()
            && check.start != grammar.start()
            && matches!(&check.claim, Claim::Sample { sample, is_derivable: true, .. } if sample.text().trim().is_empty())
    };
    let lost: FxHashSet<&str> =
        outline.checks.iter().filter(needs_lost_epsilon).map(|it| &*it.text).collect();
    Ok(text.split_inclusive('\n').filter(|line| !lost.contains(line.trim_end())).collect())
}

/// New rules have no place for the old comments, so those move to the top.
fn with_comments(snapshot: &Snapshot, text: &str) -> String {
    let comments = snapshot
        .source
        .tokens()
        .filter(|token| token.kind.is_comment())
        .map(|it| it.span.of(snapshot.text()));
    let lines = comments.filter(|comment| comment.trim_end() != ";").chain(text.lines());
    lines.flat_map(|line| [line, snapshot.source.line_end()]).collect()
}

/// The symbols without rules: each name, and what it is.
fn leaves(grammar: &Grammar) -> FxHashSet<(&str, Option<bool>)> {
    let undefined = grammar
        .named_variables()
        .filter(|&it| grammar.rules_of(it).is_empty())
        .map(|it| (grammar.name(it), None));
    undefined
        .chain(grammar.terminals().map(|it| (grammar.name(it), Some(grammar.is_token(it)))))
        .collect()
}

/// Adds to `edits` the directives that keep the notation and the scan mode as they are.
pub(crate) fn settle(
    snapshot: &Snapshot,
    mut edits: Vec<Edit>,
) -> Result<(Vec<Edit>, Lowered), String> {
    let notation = snapshot.outline.notation;
    let mut after = reread(snapshot, &edits);
    if !after.as_ref().is_ok_and(|after| after.outline.notation == notation) {
        edits.insert(0, declare(snapshot, &format!("%notation {}", notation.name())));
        after = reread(snapshot, &edits);
    }
    let after = after?;
    if after.outline.lexicon.mode(&after.grammar) != snapshot.scan_mode
        && !snapshot.outline.checks.is_empty()
    {
        edits.insert(0, declare(snapshot, &format!("%scan {}", snapshot.scan_mode.name())));
    }
    Ok((edits, after))
}

fn reread(snapshot: &Snapshot, edits: &[Edit]) -> Result<Lowered, String> {
    let mut spans: Vec<Span> = edits.iter().map(|edit| edit.span).collect();
    spans.sort_unstable();
    if spans.windows(2).any(|pair| pair[0].end > pair[1].start) {
        return Err("the rules share their lines too closely for this".to_owned());
    }
    let after = syntax::lower(&snapshot.source.updated(Edit::apply(snapshot.text(), edits)));
    match after.outline.fatal_problem() {
        Some(problem) => Err(format!("the result could not be read: {}", problem.message)),
        None => Ok(after),
    }
}
