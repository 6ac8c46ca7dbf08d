//! Whether every word, or no word, matches a pattern: `%always`, `%never` and `prestar prove`.

use serde::Serialize;

use super::cuts::{CutText, overlaps};
use super::json::{self, Names};
use super::outcome::{Caveat, Escape, Outcome, Status};
use super::{Snapshot, prove_text, summary, trial};
use crate::analysis::overlap::shared_text;
use crate::analysis::proof::{Counterexample, offending_words, shortest_within};
use crate::automata::{Automaton, Pattern, Quantifier};
use crate::grammar::{Terminal, Variable};
use crate::support::{Budget, GaveUp};
use crate::syntax::print::code;
use crate::syntax::{Code, TokenPattern};

#[derive(Serialize)]
pub(crate) struct Proof<'a> {
    /// `None` if it is undecided.
    pub(crate) holds: Option<bool>,
    pub(crate) counterexample: Option<Names<'a, Terminal>>,
    /// For a claim about texts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) text: Option<String>,
    /// If the counterexample is cut short.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "json::displayed")]
    pub(crate) counterexample_length: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    overlap: Option<Overlap>,
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "json::displayed")]
    pub(crate) undecided: Option<GaveUp>,
    /// The message and the tree, unless a limit was reached.
    #[serde(skip)]
    pub(crate) outcome: Option<Outcome>,
    /// The outcome's caveat, unless `%allow` silences it.
    #[serde(skip)]
    pub(crate) warning: Option<Caveat>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Overlap {
    Found(Escape),
    Undecided { undecided: String },
}

impl<'a> Proof<'a> {
    pub(crate) fn new(
        snapshot: &'a Snapshot,
        start: Variable,
        quantifier: Quantifier,
        pattern: &Pattern,
        budget: &mut Budget,
    ) -> Self {
        let (outcome, word, undecided) = match prove(snapshot, start, quantifier, pattern, budget) {
            Ok((outcome, found)) => (Some(outcome), found.map(|found| found.word), None),
            Err(cause) => (None, None, Some(cause)),
        };
        let caveat = outcome.as_ref().and_then(|outcome| outcome.caveat.clone());
        let overlap = |Caveat { message, escape, .. }| match escape {
            Some(escape) => Overlap::Found(escape),
            None => Overlap::Undecided { undecided: message },
        };
        let cut_short = word.as_ref().filter(|word| !word.is_whole());
        Self {
            holds: outcome.is_some().then_some(word.is_none()),
            counterexample_length: cut_short.map(|word| word.length),
            counterexample: word.map(|word| Names::new(snapshot.grammar(), word.terminals)),
            text: None,
            overlap: caveat.clone().map(overlap),
            undecided,
            outcome,
            warning: caveat.filter(|caveat| !snapshot.outline.is_allowed(caveat.code, Some(start))),
        }
    }

    pub(crate) fn of_texts(
        snapshot: &'a Snapshot,
        start: Variable,
        quantifier: Quantifier,
        pattern: &TokenPattern,
        budget: &mut Budget,
    ) -> Self {
        let (outcome, found, undecided) =
            match prove_text::prove(snapshot, start, quantifier, pattern, budget) {
                Ok((outcome, _)) if outcome.status == Status::Undecided => {
                    (Some(outcome), None, Some(GaveUp::UnknownTexts))
                }
                Ok((outcome, found)) => (Some(outcome), found, None),
                Err(cause) => (None, None, Some(cause)),
            };
        Self {
            holds: undecided.is_none().then_some(found.is_none()),
            text: found.as_ref().and_then(|found| found.text.clone()),
            counterexample_length: found
                .as_ref()
                .filter(|found| found.text.is_none())
                .map(|found| found.length),
            counterexample: found.map(|found| Names::new(snapshot.grammar(), found.word)),
            overlap: None,
            undecided,
            outcome,
            warning: None,
        }
    }
}

pub(super) fn prove(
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
        let claim = format!("{words} of {name} matches the pattern");
        let proved = Outcome::proved_of_all(&claim, snapshot.model.facts.is_productive(start));
        let caveat = caveat(snapshot, start, quantifier, &offending, budget);
        return Ok((Outcome { caveat, ..proved }, None));
    };
    let word = summary::witness(snapshot, &found.word);
    let offence = offence(quantifier);
    let message = format!("{word} is a shortest word of {name} that {offence} the pattern");
    Ok((
        Outcome {
            trees: trial::with_examples(snapshot, Vec::from_iter(found.tree.clone())),
            ..Outcome::new(false, message, "refuted")
        },
        Some(found),
    ))
}

/// What a word does that breaks the claim.
fn offence(quantifier: Quantifier) -> &'static str {
    if quantifier == Quantifier::Always { "does not match" } else { "matches" }
}

/// `offending` accepts the words for which the claim is false, and `start` has none of them.
fn caveat(
    snapshot: &Snapshot,
    start: Variable,
    quantifier: Quantifier,
    offending: &Automaton,
    budget: &mut Budget,
) -> Option<Caveat> {
    let undecided = |why: String| {
        let message =
            format!("it is undecided whether the claim holds for every cut of a text: {why}");
        Some(Caveat { code: Code::Undecided, message, escape: None })
    };
    let found = overlaps(snapshot, budget).and_then(|overlaps| match overlaps {
        Some(overlaps) => shared_text(&snapshot.model, start, &overlaps, offending, budget),
        None => Ok(None),
    });
    let found = match found {
        Ok(found) => found?,
        Err(cause) => return undecided(cause.to_string()),
    };
    let CutText { text, shown: [word, other], .. } =
        match CutText::confirm(snapshot, &found, budget) {
            Ok(Some(confirmed)) => confirmed,
            Ok(None) => return undecided("an accent may join the terminal before it".to_owned()),
            Err(cause) => return undecided(cause.to_string()),
        };
    let offence = offence(quantifier);
    let message = format!(
        "the text {} of the word {word} can also be cut as {other}, which {offence} the pattern",
        code(&text)
    );
    let names = |word: Vec<Terminal>| {
        snapshot.grammar().names(&word).into_iter().map(str::to_owned).collect()
    };
    let [word, other_cut] = found.words().map(names);
    Some(Caveat {
        code: Code::OverlappingTerminals,
        message,
        escape: Some(Escape { text, word, other_cut }),
    })
}
