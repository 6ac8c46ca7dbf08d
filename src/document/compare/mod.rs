//! Whether two files have the same language: `prestar compare`.

mod proof;
mod texts;

use serde::Serialize;

pub(crate) use self::texts::goes_by_texts;

use super::{Snapshot, ambiguity, prove_text, summary};
use crate::analysis::Witness;
use crate::analysis::compare::{Outcome, Question, Verdict, compare};
use crate::grammar::{Grammar, Terminal};
use crate::support::Budget;
use crate::syntax::print::{code, list};
use crate::syntax::scan::{Difference, Side, differences};

/// The most differences in scanning that the message lists.
const MAX_REASONS: usize = 4;

/// One of the two files.
#[derive(Clone, Copy)]
pub(crate) struct Compared<'a> {
    pub(crate) name: &'a str,
    pub(crate) snapshot: &'a Snapshot,
}

#[derive(Serialize)]
pub(crate) struct Comparison<'a> {
    pub(crate) verdict: Conclusion,
    pub(crate) word: Option<Vec<String>>,
    /// If the files are compared by their texts, and differ.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) text: Option<String>,
    /// The name of the file that has the word.
    pub(crate) only_in: Option<&'a str>,
    pub(crate) proof: Option<&'static str>,
    /// The lines of the proof, where the message does not say it all.
    pub(crate) steps: Vec<String>,
    pub(crate) checked_length: usize,
    scanning: Vec<Difference>,
    pub(crate) message: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Conclusion {
    Different,
    Equal,
    /// The first is within the second, which is all that was asked.
    Subset,
    Unknown,
}

impl<'a> Comparison<'a> {
    /// `progress` is told up to which length every word has been tried.
    pub(crate) fn new(
        files: [Compared<'a>; 2],
        question: Question,
        budget: &mut Budget,
        progress: &mut dyn FnMut(usize),
    ) -> Self {
        let snapshots = files.map(|file| file.snapshot);
        let is_by_texts = goes_by_texts(snapshots);
        let (Outcome { verdict, checked_length }, telling) = if is_by_texts {
            let gave_up = |cause| {
                (Outcome { verdict: Verdict::Unknown(Some(cause)), checked_length: 0 }, None)
            };
            texts::compare_texts(snapshots, question, budget, progress).unwrap_or_else(gave_up)
        } else {
            (compare(snapshots.map(Snapshot::grammar), question, budget, progress), None)
        };
        let sides = snapshots.map(|snapshot| Side {
            grammar: snapshot.grammar(),
            scanner: snapshot.scanner(),
            mode: snapshot.scan_mode,
        });
        let scanning = if is_by_texts { Vec::new() } else { differences(sides) };
        let caveat = caveat(&scanning, files.map(|file| file.name));
        let answer = |verdict, message| Self {
            verdict,
            word: None,
            text: None,
            only_in: None,
            proof: None,
            steps: Vec::new(),
            checked_length,
            scanning,
            message,
        };
        match verdict {
            Verdict::Different { word, only_in } => {
                let (own, other) = (files[only_in], files[1 - only_in]);
                let (message, word, text) = match telling {
                    Some(texts::Telling { text, word }) => {
                        let shown = prove_text::shown(&text);
                        (
                            format!(
                                "the text {shown} is in {}, but not in {}",
                                own.name, other.name
                            ),
                            word,
                            Some(text),
                        )
                    }
                    None => (difference(&word, own, other), word, None),
                };
                Self {
                    word: Some(
                        own.snapshot.grammar().names(&word).into_iter().map(String::from).collect(),
                    ),
                    text,
                    only_in: Some(own.name),
                    ..answer(Conclusion::Different, message)
                }
            }
            Verdict::Equal(proof) => {
                let (name, reason) = proof::summary(&proof, question.is_subset);
                let message = format!("proved, since {reason}{caveat}");
                let conclusion =
                    if question.is_subset { Conclusion::Subset } else { Conclusion::Equal };
                // Texts are compared on grammars of their own, whose variables nobody wrote.
                let steps = proof::steps(
                    &proof,
                    files.map(|file| file.name),
                    (!is_by_texts).then_some(snapshots),
                );
                Self { proof: Some(name), steps, ..answer(conclusion, message) }
            }
            Verdict::Unknown(cause) => {
                let sought =
                    if question.is_subset { "is in the first alone" } else { "tells them apart" };
                let unit = if is_by_texts { ["text", "character"] } else { ["word", "terminal"] };
                let searched = ambiguity::unknown_of(unit, sought, checked_length, cause);
                answer(Conclusion::Unknown, searched + &caveat)
            }
        }
    }
}

fn difference(word: &[Terminal], own: Compared, other: Compared) -> String {
    let witness = Witness { terminals: word.to_vec(), length: word.len() as u64 };
    let shown = summary::witness(own.snapshot, &witness);
    let missing = first_missing(&own.snapshot.grammar().names(word), other.snapshot.grammar())
        .map_or(String::new(), |name| format!(", which has no terminal {}", code(name)));
    format!("{shown} is in {}, but not in {}{missing}", own.name, other.name)
}

/// Equal words need not mean equal texts. It is empty if the files scan alike.
fn caveat(scanning: &[Difference], names: [&str; 2]) -> String {
    if scanning.is_empty() {
        return String::new();
    }
    let shown = scanning.iter().take(MAX_REASONS);
    let mut reasons = Vec::from_iter(shown.map(|difference| describe(difference, names)));
    if scanning.len() > MAX_REASONS {
        reasons.push(format!("and {} more", scanning.len() - MAX_REASONS));
    }
    format!("; but their texts may differ: {}", reasons.join("; "))
}

fn describe(difference: &Difference, [one, other]: [&str; 2]) -> String {
    let written = |sources: &[String]| {
        list(sources.iter().map(|source| code(&format!("/{source}/"))), 3, "or")
    };
    match difference {
        Difference::Pattern { token, patterns } => {
            let [first, second] = patterns.each_ref().map(|sources| match sources[..] {
                [] => "no pattern".to_owned(),
                _ => format!("the pattern {}", written(sources)),
            });
            format!("{} has {first} in {one} but {second} in {other}", code(token))
        }
        Difference::Order { tokens: [first, second], text } => {
            let shared = text.as_ref().map(|text| format!(", which both match {},", code(text)));
            let (first, second, shared) = (code(first), code(second), shared.unwrap_or_default());
            format!("the patterns of {first} and {second}{shared} come in another order")
        }
        Difference::Reserved { token, text } => {
            format!(
                "only one has a literal that takes {} from the pattern of {}",
                code(text),
                code(token)
            )
        }
        Difference::Skip { patterns } => {
            let [first, second] = patterns.each_ref().map(|sources| match sources[..] {
                [] => "no `%skip`".to_owned(),
                _ => format!("`%skip` {}", written(sources)),
            });
            format!("{one} has {first} but {other} has {second}")
        }
        Difference::Scan { modes: [first, second] } => {
            format!("the scan mode is `{first}` in {one} but `{second}` in {other}")
        }
    }
}

/// A terminal that is spelt or cut otherwise is the likeliest reason for a surprising difference.
fn first_missing<'a>(names: &[&'a str], grammar: &Grammar) -> Option<&'a str> {
    let known: rustc_hash::FxHashSet<&str> =
        grammar.terminals().map(|terminal| grammar.name(terminal)).collect();
    names.iter().copied().find(|name| !known.contains(name))
}
