//! The ambiguity search in words: `%assert unambiguous`, the code lens and `prestar ambiguity`.

use serde_json::{Map, Value, json};

use super::checks::Outcome;
use super::{Snapshot, summary, trial};
use crate::analysis::Witness;
use crate::analysis::ambiguity::{self, Ambiguity, Proof, Reading, Verdict};
use crate::grammar::{Symbol, Terminal, Tree};
use crate::support::{Budget, GaveUp};
use crate::syntax::print::{code, counted};

pub(crate) struct Report {
    /// The message, and the two trees if there are any.
    pub(crate) outcome: Outcome,
    pub(crate) found: ambiguity::Outcome,
}

impl Report {
    /// `progress` is told up to which length every word has been tried.
    pub(crate) fn new(
        snapshot: &Snapshot,
        max_length: Option<usize>,
        budget: &mut Budget,
        progress: &mut dyn FnMut(usize),
    ) -> Self {
        let found = ambiguity::search(&snapshot.model, max_length, budget, progress);
        let proved = |why| Outcome::new(true, format!("proved, since {why}"), "proved");
        let outcome = match &found.verdict {
            Verdict::Ambiguous(ambiguity) => refutation(snapshot, ambiguity),
            Verdict::Unambiguous(Proof::Lalr1) => proved("there is no LALR(1) conflict"),
            Verdict::Unambiguous(Proof::Exhausted) => {
                proved("the language is finite and each word has one tree")
            }
            Verdict::Unknown(cause) => {
                Outcome::undecided(unknown("has two trees", found.checked_length, *cause))
            }
        };
        Self { outcome, found }
    }

    pub(crate) fn verdict(&self) -> &'static str {
        match self.found.verdict {
            Verdict::Ambiguous(_) => "ambiguous",
            Verdict::Unambiguous(_) => "unambiguous",
            Verdict::Unknown(_) => "unknown",
        }
    }

    /// The JSON of the answer, without the trees, which may be too deep for a `Value`.
    pub(crate) fn fields(&self, snapshot: &Snapshot) -> Map<String, Value> {
        let ambiguity = match &self.found.verdict {
            Verdict::Ambiguous(ambiguity) => Some(ambiguity),
            _ => None,
        };
        let proof = match self.found.verdict {
            Verdict::Unambiguous(Proof::Lalr1) => Some("lalr1"),
            Verdict::Unambiguous(Proof::Exhausted) => Some("exhausted"),
            _ => None,
        };
        let fields = [
            ("verdict", json!(self.verdict())),
            ("word", json!(ambiguity.map(|it| snapshot.grammar().names(&it.word)))),
            ("tree_count", json!(ambiguity.map(|it| it.trees.to_string()))),
            ("proof", json!(proof)),
            ("checked_length", json!(self.found.checked_length)),
            ("message", json!(self.outcome.message)),
        ];
        fields.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
    }
}

/// How far a search got without finding a word that `does` something, and why it ended.
pub(crate) fn unknown(does: &str, checked_length: usize, cause: Option<GaveUp>) -> String {
    let checked = format!("no word of up to {} {does}", counted(checked_length, "terminal"));
    match cause {
        None => checked,
        // Even ε may not have been tried.
        Some(cause) if checked_length == 0 => {
            format!("the search for a word that {does} stopped, as {cause}")
        }
        Some(cause) => format!("{checked}; the search for a longer one stopped, as {cause}"),
    }
}

pub(super) fn refutation(snapshot: &Snapshot, found: &Ambiguity) -> Outcome {
    let (grammar, printer) = (snapshot.grammar(), snapshot.printer());
    let word = Witness { terminals: found.word.clone(), length: found.word.len() as u64 };
    let trees = Some(trial::counted_trees(&found.trees)).filter(|count| count.len() < 40);
    let [one, other] = found.readings.each_ref().map(|it| bracketed(snapshot, &found.word, it));
    let [rule, other_rule] = found.readings.each_ref().map(|reading| reading.rule);
    let message = format!(
        "{} has {}: {} can be {one} or {other}",
        summary::witness(snapshot, &word),
        trees.as_deref().unwrap_or("many trees"),
        code(&printer.symbol(grammar.head(rule))),
    );
    let rules = match snapshot.outline.rule_span(rule) == snapshot.outline.rule_span(other_rule) {
        true => vec![(rule, format!("two trees part here, as {one} and {other}"))],
        false => vec![
            (rule, format!("one of two trees has {one}")),
            (other_rule, format!("one of two trees has {other}")),
        ],
    };
    let trees = found.derivations.iter().map(|steps| Tree::new(grammar, steps)).collect();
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
