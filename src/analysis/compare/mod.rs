//! The search for a word that only one of two grammars has. It may end without an answer.
//!
//! Two searches take turns: both languages side by side, shortest words first, and words made from
//! each rule of one grammar, which the other parses. Between their turns come the tries at a proof.

mod alphabet;
#[cfg(test)]
mod brute_force;
mod inclusion;
mod induction;
mod merge;
mod normal_forms;
mod one_letter;
mod probes;
mod provers;
mod regular;
#[cfg(test)]
mod tests;
mod twins;
mod verdict;

pub(crate) use verdict::{Argument, Lemma, Proof, Term, Verdict};

use self::alphabet::over_both_alphabets;
use self::merge::Merge;
use self::probes::Prober;
use self::provers::{Effort, Finding};
use super::Model;
use crate::grammar::Grammar;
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
    compare_with(grammars, Some(grammars), question, budget, progress)
}

/// The same for grammars that were made by a construction. Their helpers are no EBNF, so they cannot be
/// transformed.
pub(crate) fn compare_constructed(
    grammars: [&Grammar; 2],
    question: Question,
    budget: &mut Budget,
    progress: &mut dyn FnMut(usize),
) -> Outcome {
    compare_with(grammars, None, question, budget, progress)
}

fn compare_with(
    grammars: [&Grammar; 2],
    written: Option<[&Grammar; 2]>,
    question: Question,
    budget: &mut Budget,
    progress: &mut dyn FnMut(usize),
) -> Outcome {
    let models = grammars.map(|grammar| Model::new(over_both_alphabets(grammar, grammars)));
    let mut merge = Merge::new(&models, question);
    let mut verdict = take_turns(written, &models, &mut merge, budget, progress)
        .unwrap_or_else(|cause| Verdict::Unknown(Some(cause)));
    alphabet::renumber(&mut verdict, &models[0].grammar, grammars);
    Outcome { verdict, checked_length: merge.checked_length }
}

/// One of the two inclusions.
enum Side<'a> {
    Proved(Argument),
    Open(Box<Prober<'a>>),
}

fn take_turns(
    written: Option<[&Grammar; 2]>,
    models: &[Model; 2],
    merge: &mut Merge,
    budget: &mut Budget,
    progress: &mut dyn FnMut(usize),
) -> Result<Verdict, GaveUp> {
    const FIRST_TURN: u64 = 1_000_000;
    if let Some(verdict) = merge.shorter_than_all(models) {
        return Ok(verdict);
    }
    // A difference among the first words is a shortest one, and costs less than a proof.
    let mut is_past_last_word = match merge.run(FIRST_TURN, budget)? {
        Some(Verdict::Unknown(_)) => true,
        Some(verdict) => return Ok(verdict),
        None => false,
    };
    let mut sides = Vec::new();
    for side in 0..merge.sides() {
        let (own, other) = (&models[side], &models[1 - side]);
        let suspects = inclusion::underived_rules(own, other, budget)?;
        sides.push(match suspects.is_empty() {
            true => Side::Proved(Argument::SameRules),
            false => {
                Side::Open(Box::new(Prober::new(own, other, suspects, merge.max_length, budget)?))
            }
        });
    }
    for round in 0u32.. {
        // A try at a proof cannot be resumed, so it gets few turns, and long ones.
        if let Some(effort) = Effort::of_round(round)
            && let Some(verdict) =
                try_proofs(written, models, &mut sides, effort, merge.max_length, budget)?
        {
            return Ok(verdict);
        }
        if is_past_last_word && round >= Effort::SECOND_ROUND {
            break;
        } else if is_past_last_word {
            continue;
        }
        let steps = FIRST_TURN << round.min(5);
        for (only_in, side) in sides.iter_mut().enumerate() {
            if let Side::Open(prober) = side
                && let Some(word) = prober.run(steps, budget)?
            {
                // A probe is seldom a shortest difference, so the words in order get one more turn.
                let shortest = merge.run(FIRST_TURN.min(budget.left() / 2), budget)?;
                let shortest =
                    shortest.filter(|verdict| matches!(verdict, Verdict::Different { .. }));
                return Ok(shortest.unwrap_or(Verdict::Different { word, only_in }));
            }
        }
        match merge.run(steps, budget)? {
            Some(Verdict::Unknown(_)) => is_past_last_word = true,
            Some(verdict) => return Ok(verdict),
            None => {}
        }
        progress(merge.checked_length);
    }
    Ok(Verdict::Unknown(None))
}

/// Runs the provers on each open side. There is a verdict once none is open, or one has a word to show.
fn try_proofs(
    written: Option<[&Grammar; 2]>,
    models: &[Model; 2],
    sides: &mut [Side],
    effort: Effort,
    max_length: usize,
    budget: &mut Budget,
) -> Result<Option<Verdict>, GaveUp> {
    let mut differences = Vec::new();
    for (inner, side) in sides.iter_mut().enumerate() {
        if let Side::Open(_) = side {
            match provers::try_all(written, models, inner, effort, budget)? {
                Finding::Proved(argument) => *side = Side::Proved(argument),
                Finding::Refuted(word) if word.len() <= max_length => {
                    differences.push((word, inner))
                }
                Finding::Refuted(_) | Finding::Nothing => {}
            }
        }
    }
    if let Some((word, only_in)) = differences.into_iter().min_by_key(|(word, _)| word.len()) {
        return Ok(Some(Verdict::Different { word, only_in }));
    }
    let arguments = sides.iter().map(|side| match side {
        Side::Proved(argument) => Some(argument.clone()),
        Side::Open(_) => None,
    });
    Ok(arguments.collect::<Option<_>>().map(|all| Verdict::Equal(Proof::Inclusions(all))))
}
