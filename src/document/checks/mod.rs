//! Samples and assertions: whether each holds, and why.

pub(super) mod cuts;
#[cfg(test)]
mod tests;

pub(crate) use cuts::{Caveat, Escape};

use super::trial::{self, Trial};
use super::{Snapshot, ambiguity, classes, summary};
use crate::analysis::Language;
use crate::analysis::classes::Class;
use crate::analysis::proof::{Counterexample, offending_words, shortest_within};
use crate::automata::{Pattern, Quantifier};
use crate::engine::Keep;
use crate::grammar::{Rule, Tree, Variable};
use crate::support::{Budget, GaveUp};
use crate::syntax::scan::Sample;
use crate::syntax::{Check, Claim, Property, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Passed,
    Failed,
    Undecided,
}

impl Status {
    pub(crate) fn name(self) -> &'static str {
        ["passed", "failed", "undecided"][self as usize]
    }
}

/// It has no places in the file, so that it outlives edits that only move the directive.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub(crate) status: Status,
    /// One line.
    pub(crate) message: String,
    /// A few words for the end of the directive's line.
    pub(crate) brief: String,
    /// Where a sample fails, in its own text.
    pub(crate) failure: Option<Span>,
    pub(crate) is_ambiguous: bool,
    /// The trees of a counterexample.
    pub(crate) trees: Vec<Tree>,
    /// The rules to blame, each with its own message.
    pub(crate) rules: Vec<(Rule, String)>,
    /// For a pattern that is proved of the words.
    pub(crate) caveat: Option<Caveat>,
}

impl Outcome {
    pub(crate) fn new(holds: bool, message: String, brief: impl Into<String>) -> Self {
        let status = if holds { Status::Passed } else { Status::Failed };
        Self {
            status,
            message,
            brief: brief.into(),
            failure: None,
            is_ambiguous: false,
            trees: Vec::new(),
            rules: Vec::new(),
            caveat: None,
        }
    }

    pub(crate) fn undecided(message: String) -> Self {
        Self { status: Status::Undecided, ..Self::new(false, message, "undecided") }
    }

    /// With the caveat in the message, for the places that show nothing else.
    fn with_caveat_told(mut self) -> Self {
        if let Some(caveat) = &self.caveat {
            self.message = format!("{}; but {}", self.message, caveat.message);
            self.brief = "proved for words only".to_owned();
        }
        self
    }

    /// `✓ derivable`
    pub(crate) fn badge(&self) -> String {
        format!("{} {}", ["✓", "✗", "?"][self.status as usize], self.brief)
    }
}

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
    let mut message = trial.message(budget);
    let Some(rejection) = &trial.rejection else {
        let forest =
            must_derive.then(|| trial.forest(Keep::TwoTrees, budget).ok()).flatten().flatten();
        let is_ambiguous = forest.is_some_and(|forest| forest.is_ambiguous());
        let mut brief = "derivable".to_owned();
        if is_ambiguous {
            let count = trial.count(budget).ok().map(|count| trial::counted_trees(&count));
            let trees = count.filter(|count| count.len() < 40).unwrap_or("many trees".to_owned());
            (message, brief) =
                (format!("{message}, but ambiguous: it has {trees}"), format!("{brief}, {trees}"));
        }
        message += if must_derive { "" } else { ", but must be rejected" };
        return Ok(Outcome { is_ambiguous, ..Outcome::new(must_derive, message, brief) });
    };
    Ok(Outcome {
        failure: Some(trial.failure(rejection)),
        ..Outcome::new(!must_derive, message, "not derivable")
    })
}

pub(crate) fn prove(
    snapshot: &Snapshot,
    start: Variable,
    quantifier: Quantifier,
    pattern: &Pattern,
    budget: &mut Budget,
) -> Result<(Outcome, Option<Counterexample>), GaveUp> {
    let name = snapshot.name(start);
    let offending = offending_words(&snapshot.model, quantifier, pattern, budget)?;
    let Some(found) = shortest_within(&snapshot.model, start, &offending, budget)? else {
        let words = if quantifier == Quantifier::Always { "every word" } else { "no word" };
        let since =
            if snapshot.model.facts.is_productive(start) { "" } else { ", since it has none" };
        let message = format!("proved: {words} of {name} matches the pattern{since}");
        let caveat = cuts::caveat(snapshot, start, quantifier, &offending, budget);
        return Ok((Outcome { caveat, ..Outcome::new(true, message, "proved") }, None));
    };
    let word = summary::witness(snapshot, &found.word);
    let offence = if quantifier == Quantifier::Always { "does not match" } else { "matches" };
    let message = format!("{word} is a shortest word of {name} that {offence} the pattern");
    Ok((
        Outcome {
            trees: Vec::from_iter(found.tree.clone()),
            ..Outcome::new(false, message, "refuted")
        },
        Some(found),
    ))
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
        Property::Ll1 => return Ok(classes::classify(snapshot, Class::Ll1, budget)?.0),
        Property::Lalr1 => return Ok(classes::classify(snapshot, Class::Lalr1, budget)?.0),
        Property::Unambiguous => {
            return Ok(ambiguity::Report::new(snapshot, None, budget, &mut |_| {}).outcome);
        }
    };
    let shortest = snapshot.model.facts.shortest_word(
        snapshot.grammar(),
        &[start.into()],
        summary::WITNESS_LIMIT,
    );
    let message =
        match shortest.filter(|_| matches!(property, Property::Empty | Property::Nonempty)) {
            Some(word) => {
                format!("the language is not empty: it has {}", summary::witness(snapshot, &word))
            }
            None => summary::language(snapshot, start),
        };
    Ok(Outcome::new(holds, message, if holds { "proved" } else { "refuted" }))
}
