//! The search for a word that only one of two grammars has. It may end without an answer.
//!
//! Two searches take turns: both languages side by side, shortest words first, and words made from
//! each rule of one grammar, which the other parses. Before them come the tries at a proof.

mod inclusion;
mod merge;
mod probes;
mod regular;
#[cfg(test)]
mod tests;
mod twins;
mod verdict;

pub(crate) use verdict::{Proof, Verdict};

use self::merge::Merge;
use self::probes::Prober;
use self::regular::Inclusion;
use super::Model;
use crate::grammar::{Builder, Grammar, Symbol};
use crate::support::{Budget, GaveUp};

#[derive(Clone, Copy, Default)]
pub(crate) struct Question {
    pub(crate) max_length: Option<usize>,
    /// Only whether the first language is within the second, which [`Verdict::Equal`] then says.
    pub(crate) is_subset: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Outcome {
    pub(crate) verdict: Verdict,
    /// The languages agree up to this length, unless they differ in ε.
    pub(crate) checked_length: usize,
}

/// Compares the languages of the start variables. Terminals match by name.
/// `progress` is told the checked length after each turn.
pub(crate) fn compare(
    grammars: [&Grammar; 2],
    question: Question,
    budget: &mut Budget,
    progress: &mut dyn FnMut(usize),
) -> Outcome {
    let models = grammars.map(|grammar| Model::new(over_both_alphabets(grammar, grammars)));
    let mut merge = Merge::new(&models, question);
    let mut verdict = take_turns(&models, &mut merge, budget, progress)
        .unwrap_or_else(|cause| Verdict::Unknown(Some(cause)));
    // The search numbers the terminals of both grammars, and the caller those of each.
    if let Verdict::Different { word, only_in } = &mut verdict {
        let (own, shared) = (grammars[*only_in], &models[*only_in].grammar);
        let by_name: rustc_hash::FxHashMap<_, _> =
            own.terminals().map(|terminal| (own.name(terminal), terminal)).collect();
        word.iter_mut().for_each(|terminal| *terminal = by_name[shared.name(*terminal)]);
    }
    Outcome { verdict, checked_length: merge.checked_length }
}

/// `grammar` with the terminals of `both`, so that equal words have equal numbers, and without twins.
fn over_both_alphabets(grammar: &Grammar, both: [&Grammar; 2]) -> Grammar {
    let mut builder = Builder::default();
    for source in both {
        source.terminals().for_each(|terminal| _ = builder.literal(source.name(terminal)));
    }
    let terminals: Vec<_> =
        grammar.terminals().map(|terminal| builder.literal(grammar.name(terminal))).collect();
    builder.copy_variables(grammar);
    let firsts = twins::first_twins(grammar);
    for rule in grammar.rules().filter(|&rule| firsts[grammar.head(rule)] == grammar.head(rule)) {
        let body = grammar.body(rule).iter().map(|&symbol| match symbol {
            Symbol::Terminal(terminal) => terminals[terminal.index()].into(),
            Symbol::Variable(variable) => firsts[variable].into(),
        });
        builder.rule(grammar.head(rule), body);
    }
    builder.finish(firsts[grammar.start()], &[])
}

fn take_turns(
    models: &[Model; 2],
    merge: &mut Merge,
    budget: &mut Budget,
    progress: &mut dyn FnMut(usize),
) -> Result<Verdict, GaveUp> {
    const FIRST_TURN: u64 = 1_000_000;
    const LONGEST_TURN: u64 = 32_000_000;
    const REGULAR_STEPS: u64 = 100_000_000;
    if let Some(verdict) = merge.shorter_than_all(models) {
        return Ok(verdict);
    }
    // A difference among the first words is a shortest one, and costs less than the proof.
    let early = match merge.run(FIRST_TURN, budget)? {
        Some(Verdict::Unknown(cause)) => Some(Verdict::Unknown(cause)),
        Some(verdict) => return Ok(verdict),
        None => None,
    };
    let (mut probers, mut proof, mut differences) = (Vec::new(), Proof::SameRules, Vec::new());
    for side in 0..merge.sides() {
        let (own, other) = (&models[side], &models[1 - side]);
        let suspects = inclusion::underived_rules(own, other, budget)?;
        if suspects.is_empty() {
            continue;
        }
        let steps = REGULAR_STEPS.min(budget.left() / 4);
        match budget.attempt(steps, |budget| regular::inclusion(own, other, budget))? {
            Ok(Inclusion::Holds) => proof = Proof::Regular,
            Ok(Inclusion::Fails(word)) if word.len() <= merge.max_length => {
                differences.push((word, side))
            }
            _ => probers.push((side, Prober::new(own, other, suspects, merge.max_length, budget)?)),
        }
    }
    if let Some((word, only_in)) = differences.into_iter().min_by_key(|(word, _)| word.len()) {
        return Ok(Verdict::Different { word, only_in });
    }
    if probers.is_empty() {
        return Ok(Verdict::Equal(proof));
    }
    if let Some(verdict) = early {
        return Ok(verdict);
    }
    let mut steps = FIRST_TURN;
    loop {
        for (side, prober) in &mut probers {
            if let Some(word) = prober.run(steps, budget)? {
                // A probe is seldom a shortest difference, so the words in order get one more turn.
                let shortest = merge.run(FIRST_TURN.min(budget.left() / 2), budget)?;
                let shortest =
                    shortest.filter(|verdict| matches!(verdict, Verdict::Different { .. }));
                return Ok(shortest.unwrap_or(Verdict::Different { word, only_in: *side }));
            }
        }
        if let Some(verdict) = merge.run(steps, budget)? {
            return Ok(verdict);
        }
        progress(merge.checked_length);
        steps = LONGEST_TURN.min(2 * steps);
    }
}
