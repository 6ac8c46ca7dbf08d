//! The ways to prove that one language is within another, cheapest first. Each is sound by itself.

use super::regular::{self, Inclusion};
use super::verdict::Argument;
use super::{induction, normal_forms, one_letter};
use crate::analysis::Model;
use crate::grammar::{Grammar, Terminal};
use crate::support::{Budget, GaveUp};

pub(super) enum Finding {
    Proved(Argument),
    /// A word of the inner language that the outer lacks.
    Refuted(Vec<Terminal>),
    Nothing,
}

/// The steps that one prover may take.
#[derive(Clone, Copy)]
pub(super) struct Effort(u64);

impl Effort {
    const FIRST: u64 = 4_000_000;
    pub(super) const SECOND_ROUND: u32 = 2;

    /// The searches for a difference get about as many steps between two tries as the next try does.
    pub(super) fn of_round(round: u32) -> Option<Self> {
        let growth = match round {
            0 => 1,
            Self::SECOND_ROUND => 8,
            5 => 64,
            _ if round >= 16 && round.is_power_of_two() => 32 * u64::from(round),
            _ => return None,
        };
        Some(Self(Self::FIRST * growth))
    }
}

/// `models` are over one alphabet, and `side` is the inner one. `written` are their grammars, if those can be
/// transformed.
pub(super) fn try_all(
    written: Option<[&Grammar; 2]>,
    models: &[Model; 2],
    side: usize,
    Effort(steps): Effort,
    budget: &mut Budget,
) -> Result<Finding, GaveUp> {
    let (inner, outer) = (&models[side], &models[1 - side]);
    let finding = |inclusion, argument| match inclusion {
        Ok(Inclusion::Holds) => Some(Finding::Proved(argument)),
        Ok(Inclusion::Fails(word)) => Some(Finding::Refuted(word)),
        Ok(Inclusion::Open) | Err(_) => None,
    };
    // Whatever the budget, some of it is left for the searches.
    let steps = steps.min(budget.left() / 4);
    let by_automaton = budget.attempt(steps, |budget| regular::inclusion(inner, outer, budget))?;
    if let Some(found) = finding(by_automaton, Argument::Regular) {
        return Ok(found);
    }
    if one_letter::has_one_letter(outer) {
        let by_lengths =
            budget.attempt(steps, |budget| one_letter::inclusion(inner, outer, budget))?;
        if let Some(found) = finding(by_lengths, Argument::OneLetter) {
            return Ok(found);
        }
    }
    if let Ok(Some(lemmas)) =
        budget.attempt(steps, |budget| induction::prove(inner, outer, budget))?
    {
        return Ok(Finding::Proved(Argument::Induction(lemmas)));
    }
    let Some(grammars) = written else { return Ok(Finding::Nothing) };
    let by_form = normal_forms::prove(grammars, models, side, steps, budget)?;
    Ok(by_form.map_or(Finding::Nothing, Finding::Proved))
}
