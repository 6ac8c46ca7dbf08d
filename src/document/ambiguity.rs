//! The ambiguity search in words: `%assert unambiguous`, the code lens and `prestar ambiguity`.
//!
//! It speaks of texts. A text has two trees if one of its cuts has, or if two of its cuts are words.

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::cuts::{self, CutText};
use super::json::{self, NamedTree, Names};
use super::outcome::Outcome;
use super::{Snapshot, summary, trial};
use crate::analysis::Witness;
use crate::analysis::ambiguity::{self, Ambiguity, CutVerdict, Proof, Reading, Verdict};
use crate::automata::TwoCuts;
use crate::engine::TreeCount;
use crate::grammar::{Symbol, Terminal, Tree};
use crate::support::{Budget, GaveUp};
use crate::syntax::print::{code, counted};

pub(super) struct Report {
    /// The message, and the two trees if there are any.
    pub(super) outcome: Outcome,
    found: ambiguity::Outcome,
    /// The text, if the two trees are of different cuts.
    text: Option<String>,
}

/// What `prestar ambiguity` answers.
#[derive(Serialize)]
pub(crate) struct Answer<'a> {
    #[serde(flatten)]
    pub(crate) finding: Finding<'a>,
    pub(crate) trees: Option<[NamedTree<'a>; 2]>,
}

/// The answer without its trees, which may be too deep for an editor to read.
#[derive(Serialize)]
pub(crate) struct Finding<'a> {
    pub(crate) verdict: Conclusion,
    pub(crate) word: Option<Names<'a, Terminal>>,
    /// The text, if the two trees are of different cuts.
    pub(crate) text: Option<String>,
    #[serde(serialize_with = "json::displayed")]
    pub(crate) tree_count: Option<TreeCount>,
    pub(crate) proof: Option<&'static str>,
    pub(crate) checked_length: usize,
    pub(crate) message: String,
    /// Why the search stopped early.
    #[serde(skip)]
    pub(crate) gave_up: Option<GaveUp>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Conclusion {
    Ambiguous,
    Unambiguous,
    Unknown,
}

impl<'a> Answer<'a> {
    /// `progress` is told up to which length every word has been tried.
    pub(crate) fn new(
        snapshot: &'a Snapshot,
        max_length: Option<usize>,
        budget: &mut Budget,
        progress: &mut dyn FnMut(usize),
    ) -> Self {
        let Report { outcome, found, text } = Report::new(snapshot, max_length, budget, progress);
        let grammar = snapshot.grammar();
        let open = Finding {
            verdict: Conclusion::Unknown,
            word: None,
            text,
            tree_count: None,
            proof: None,
            checked_length: found.checked_length,
            message: outcome.message,
            gave_up: None,
        };
        let finding = match found.verdict {
            Verdict::Ambiguous(ambiguity) => Finding {
                verdict: Conclusion::Ambiguous,
                word: Some(Names::new(grammar, ambiguity.word)),
                tree_count: Some(ambiguity.trees),
                ..open
            },
            Verdict::Unambiguous(proof) => {
                let proof = match proof {
                    Proof::Lalr1 => "lalr1",
                    Proof::Precedence => "precedence",
                    Proof::Exhausted => "exhausted",
                    Proof::Lr1 => "lr1",
                    Proof::Approximation => "approximation",
                    Proof::Noncanonical => "noncanonical",
                };
                Finding { verdict: Conclusion::Unambiguous, proof: Some(proof), ..open }
            }
            Verdict::Unknown(gave_up) => Finding { gave_up, ..open },
        };
        let trees = <[Tree; 2]>::try_from(outcome.trees).ok();
        Self { finding, trees: trees.map(|both| both.map(|tree| NamedTree { grammar, tree })) }
    }
}

impl Report {
    pub(super) fn new(
        snapshot: &Snapshot,
        max_length: Option<usize>,
        budget: &mut Budget,
        progress: &mut dyn FnMut(usize),
    ) -> Self {
        // For a first look at cuts, and for words once a text with two trees is in hand.
        let glance = budget.left().min(Budget::DIRECTIVE) / 5;
        let model = &snapshot.model;
        let words = |budget: &mut Budget, progress: &mut dyn FnMut(usize)| {
            ambiguity::search(model, max_length, budget, progress)
        };
        let cuts = |budget: &mut Budget, progress: &mut dyn FnMut(usize)| match cuts::overlaps(
            snapshot, budget,
        ) {
            Ok(Some(found)) => ambiguity::search_cuts(model, &found, max_length, budget, progress),
            Ok(None) => CutVerdict::Unambiguous,
            Err(cause) => CutVerdict::Unknown { checked_length: 0, cause: Some(cause) },
        };
        // Cuts come first, since the search among words may take all that is left.
        let mut by_cuts = budget.share(glance, |budget| cuts(budget, &mut |_| {}));
        let by_words = match by_cuts {
            CutVerdict::Ambiguous(_) => budget.share(glance / 4, |budget| words(budget, progress)),
            _ => words(budget, progress),
        };
        if let (Verdict::Unambiguous(_), CutVerdict::Unknown { cause: Some(_), .. }) =
            (&by_words.verdict, &by_cuts)
        {
            by_cuts = cuts(budget, progress);
        }
        match (&by_words.verdict, by_cuts) {
            (Verdict::Ambiguous(_), _) | (_, CutVerdict::Unambiguous) => {
                Self::of_words(snapshot, by_words)
            }
            (_, CutVerdict::Ambiguous(found)) => Self::of_cuts(snapshot, &found, &by_words, budget),
            (_, CutVerdict::Unknown { checked_length, cause }) => {
                Self::open(&by_words, checked_length, cause)
            }
        }
    }

    fn of_words(snapshot: &Snapshot, found: ambiguity::Outcome) -> Self {
        let proved = |why: &str| Outcome::new(true, format!("proved, since {why}"), "proved");
        let outcome = match &found.verdict {
            Verdict::Ambiguous(ambiguity) => refutation(snapshot, ambiguity),
            Verdict::Unambiguous(Proof::Lalr1) => proved(&no_conflict(snapshot, "LALR(1)")),
            Verdict::Unambiguous(Proof::Lr1) => proved(&no_conflict(snapshot, "LR(1)")),
            Verdict::Unambiguous(Proof::Approximation) => proved(
                "no two alternatives share a word, and no alternative can split a word among its symbols in two ways",
            ),
            Verdict::Unambiguous(Proof::Noncanonical) => proved(
                "two bottom-up parses that part at a conflict can never both reach the end of a word",
            ),
            Verdict::Unambiguous(Proof::Precedence) => {
                proved("precedence resolves every LALR(1) conflict")
            }
            Verdict::Unambiguous(Proof::Exhausted) => {
                proved("the language is finite and each word has one tree")
            }
            Verdict::Unknown(cause) => {
                Outcome::undecided(unknown("has two trees", found.checked_length, *cause))
            }
        };
        Self { outcome, found, text: None }
    }

    fn of_cuts(
        snapshot: &Snapshot,
        cuts: &TwoCuts,
        by_words: &ambiguity::Outcome,
        budget: &mut Budget,
    ) -> Self {
        let mut confirm = || {
            let Some(text) = CutText::confirm(snapshot, cuts, budget)? else { return Ok(None) };
            let found = Ambiguity::of_cuts(&snapshot.model, cuts, &text.lattice, budget)?;
            Ok(found.map(|found| (text, found)))
        };
        // The search has cleared every word that is shorter than the first cut.
        let cleared = cuts.cuts[0].len().saturating_sub(1);
        let (CutText { text, shown: [one, other], .. }, found) = match confirm() {
            Ok(Some(confirmed)) => confirmed,
            unconfirmed => return Self::open(by_words, cleared, unconfirmed.err()),
        };
        let message = format!(
            "{} has {}: it can be cut as {one} or {other}",
            code(&text),
            trial::briefly_counted_trees(Some(&found.trees))
        );
        let outcome = with_evidence(snapshot, &found, message, [one, other]);
        let checked_length = checked_in_both(by_words, cleared);
        let found = ambiguity::Outcome { verdict: Verdict::Ambiguous(found), checked_length };
        Self { outcome, found, text: Some(text) }
    }

    /// No word was found to have two trees, and the search among cuts has no answer.
    fn open(by_words: &ambiguity::Outcome, cleared: usize, cause: Option<GaveUp>) -> Self {
        let checked_length = checked_in_both(by_words, cleared);
        let (cause, message) = match by_words.verdict {
            Verdict::Unknown(other_cause) => {
                let cause = other_cause.or(cause);
                (cause, unknown("has two trees", checked_length, cause))
            }
            _ => {
                let cuts = unknown("has a text with two trees", checked_length, cause);
                (cause, format!("each word has one tree, but terminals may overlap: {cuts}"))
            }
        };
        let found = ambiguity::Outcome { verdict: Verdict::Unknown(cause), checked_length };
        Self { outcome: Outcome::undecided(message), found, text: None }
    }
}

/// `info --classes` counts some conflicts that make no second tree, so this says which were left out.
fn no_conflict(snapshot: &Snapshot, class: &str) -> String {
    let grammar = snapshot.grammar();
    let mut seen = FxHashSet::default();
    let has_equal_alternatives =
        !grammar.rules().all(|rule| seen.insert((grammar.head(rule), grammar.body(rule))));
    let conditions = [
        (has_equal_alternatives, "equal alternatives are taken as one"),
        (grammar.entries().len() > 1, "the further entry points are left out"),
        (!grammar.inner_actions().is_empty(), "the actions inside rules are left out"),
    ];
    let conditions =
        Vec::from_iter(conditions.iter().filter(|(holds, _)| *holds).map(|(_, text)| *text));
    match conditions.is_empty() {
        true => format!("there is no {class} conflict"),
        false => format!("there is no {class} conflict once {}", conditions.join(" and ")),
    }
}

fn checked_in_both(by_words: &ambiguity::Outcome, by_cuts: usize) -> usize {
    match by_words.verdict {
        Verdict::Unambiguous(_) => by_cuts,
        _ => by_cuts.min(by_words.checked_length),
    }
}

/// How far a search got without finding a word that `does` something, and why it ended.
fn unknown(does: &str, checked_length: usize, cause: Option<GaveUp>) -> String {
    unknown_of(["word", "terminal"], does, checked_length, cause)
}

/// The same for a `thing` whose length counts a `unit`.
pub(super) fn unknown_of(
    [thing, unit]: [&str; 2],
    does: &str,
    checked_length: usize,
    cause: Option<GaveUp>,
) -> String {
    let checked = format!("no {thing} of up to {} {does}", counted(checked_length, unit));
    match cause {
        None => checked,
        // Even ε may not have been tried.
        Some(cause) if checked_length == 0 => {
            format!("the search for a {thing} that {does} stopped, as {cause}")
        }
        Some(cause) => format!("{checked}; the search for a longer one stopped, as {cause}"),
    }
}

pub(super) fn refutation(snapshot: &Snapshot, found: &Ambiguity) -> Outcome {
    let (grammar, printer) = (snapshot.grammar(), snapshot.printer());
    let word = Witness { terminals: found.word.clone(), length: found.word.len() as u64 };
    let [one, other] =
        found.readings.each_ref().map(|reading| bracketed(snapshot, &found.word, reading));
    let message = format!(
        "{} has {}: {} can be {one} or {other}",
        summary::witness(snapshot, &word),
        trial::briefly_counted_trees(Some(&found.trees)),
        code(&printer.symbol(grammar.head(found.readings[0].rule))),
    );
    with_evidence(snapshot, found, message, [one, other])
}

/// A refutation with its trees and its rules. `one` and `other` show how the trees differ.
fn with_evidence(
    snapshot: &Snapshot,
    found: &Ambiguity,
    message: String,
    [one, other]: [String; 2],
) -> Outcome {
    let grammar = snapshot.grammar();
    let [rule, other_rule] = found.readings.each_ref().map(|reading| reading.rule);
    let rules = match snapshot.outline.rule_span(rule) == snapshot.outline.rule_span(other_rule) {
        true => vec![(rule, format!("two trees part here, as {one} and {other}"))],
        false => vec![
            (rule, format!("one of two trees has {one}")),
            (other_rule, format!("one of two trees has {other}")),
        ],
    };
    let trees = found.derivations.iter().map(|steps| Tree::new(grammar, steps)).collect();
    let trees = trial::with_examples(snapshot, trees);
    Outcome { trees, rules, ..Outcome::new(false, message, "ambiguous") }
}

/// The body of the rule, each variable with its part of the word: `E[1 + 2] "+" E[3]`.
fn bracketed(snapshot: &Snapshot, word: &[Terminal], reading: &Reading) -> String {
    let printer = snapshot.printer();
    let body = snapshot.grammar().body(reading.rule).iter().zip(reading.bounds.windows(2));
    let parts = body.map(|(&symbol, bounds)| match symbol {
        Symbol::Terminal(_) => printer.symbol(symbol),
        Symbol::Variable(_) => {
            format!("{}[{}]", printer.symbol(symbol), printer.word(&word[bounds[0]..bounds[1]]))
        }
    });
    let text = Vec::from_iter(parts).join(" ");
    code(if text.is_empty() { "ε" } else { &text })
}
