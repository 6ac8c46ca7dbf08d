//! Samples and assertions: whether each holds, and why.

#[cfg(test)]
mod tests;

pub(crate) use super::outcome::Status;

use super::outcome::Outcome;
use super::prove::prove;
use super::trial::{self, Trial};
use super::{Snapshot, ambiguity, classes, left_recursion, normal_forms, prove_text, summary};
use crate::analysis::Language;
use crate::analysis::classes::Class;
use crate::analysis::normal_forms::NormalForm;
use crate::engine::Keep;
use crate::grammar::Variable;
use crate::support::{Budget, GaveUp};
use crate::syntax::scan::Sample;
use crate::syntax::{Check, Claim, Property};

pub(crate) fn evaluate(snapshot: &Snapshot, check: &Check, budget: &mut Budget) -> Outcome {
    let result = match &check.claim {
        Claim::Sample { sample, is_derivable, .. } => {
            let outcome = try_sample(snapshot, check.start, sample, *is_derivable, budget);
            return outcome.unwrap_or_else(|cause| {
                Outcome::undecided(trial::undecided_message(sample, cause))
            });
        }
        Claim::Pattern(quantifier, pattern) => {
            prove(snapshot, check.start, *quantifier, pattern, budget)
                .map(|(outcome, _)| outcome.with_caveat_told())
        }
        Claim::Text(quantifier, pattern) => {
            prove_text::prove(snapshot, check.start, *quantifier, pattern, budget)
                .map(|(outcome, _)| outcome)
        }
        Claim::Property(property) => assert_property(snapshot, *property, budget),
    };
    result.unwrap_or_else(|cause| {
        Outcome::undecided(format!("this is neither proved nor refuted: {cause}"))
    })
}

fn try_sample(
    snapshot: &Snapshot,
    start: Variable,
    sample: &Sample,
    must_derive: bool,
    budget: &mut Budget,
) -> Result<Outcome, GaveUp> {
    let trial = Trial::run(snapshot, start, sample, budget)?;
    let message = trial.message(budget);
    if let Some(rejection) = &trial.rejection {
        let failure = Some(trial.failure(rejection));
        return Ok(Outcome { failure, ..Outcome::new(!must_derive, message, "not derivable") });
    }
    if !must_derive {
        return Ok(Outcome::new(false, message + ", but must be rejected", "derivable"));
    }
    // The sample has passed, whatever becomes of the search for a second tree.
    match trial.forest(Keep::TwoTrees, budget) {
        Ok(Some(forest)) if forest.is_ambiguous() => {
            let trees = trial::briefly_counted_trees(trial.count(budget).ok().as_ref());
            let message = format!("{message}, but ambiguous: it has {trees}");
            let brief = format!("derivable, {trees}");
            Ok(Outcome { is_ambiguous: true, ..Outcome::new(true, message, brief) })
        }
        Ok(None) => Ok(Outcome::new(true, message, "derivable, but no tree")),
        _ => Ok(Outcome::new(true, message, "derivable")),
    }
}

fn assert_property(
    snapshot: &Snapshot,
    property: Property,
    budget: &mut Budget,
) -> Result<Outcome, GaveUp> {
    let (language, start) = (snapshot.model.language(), snapshot.grammar().start());
    let holds = match property {
        Property::Finite => language != Language::Infinite,
        Property::Infinite => language == Language::Infinite,
        Property::Empty => language == Language::Empty,
        Property::Nonempty => language != Language::Empty,
        Property::Ll1 => return Ok(classes::classify(snapshot, Class::Ll1, budget)?.outcome),
        Property::Lr0 => return Ok(classes::classify(snapshot, Class::Lr0, budget)?.outcome),
        Property::Slr1 => return Ok(classes::classify(snapshot, Class::Slr1, budget)?.outcome),
        Property::Lalr1 => return Ok(classes::classify(snapshot, Class::Lalr1, budget)?.outcome),
        Property::Lr1 => return Ok(classes::classify(snapshot, Class::Lr1, budget)?.outcome),
        Property::Cnf => return Ok(normal_forms::assert(snapshot, NormalForm::Chomsky)),
        Property::Gnf => return Ok(normal_forms::assert(snapshot, NormalForm::Greibach)),
        Property::NoLeftRecursion => return Ok(left_recursion::assert_none(snapshot)),
        Property::Unambiguous => {
            return Ok(ambiguity::Report::new(snapshot, None, budget, &mut |_| {}).outcome);
        }
    };
    let shortest = snapshot.model.facts.shortest_word(
        snapshot.grammar(),
        &[start.into()],
        summary::WITNESS_LIMIT,
    );
    let message = match (property, shortest) {
        (Property::Empty | Property::Nonempty, Some(word)) => {
            format!("the language is not empty: it has {}", summary::witness(snapshot, &word))
        }
        _ => summary::language(snapshot, start),
    };
    Ok(Outcome::new(holds, message, if holds { "proved" } else { "refuted" }))
}
