//! Whether two files have the same language: `prestar compare`.

use serde::Serialize;

use super::json::Names;
use super::{Snapshot, ambiguity, summary};
use crate::analysis::Witness;
use crate::analysis::compare::{Outcome, Proof, Verdict, compare};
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
    word: Option<Names<'a, Terminal>>,
    /// The name of the file that has the word.
    only_in: Option<&'a str>,
    proof: Option<&'static str>,
    checked_length: usize,
    scanning: Vec<Difference>,
    pub(crate) message: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Conclusion {
    Different,
    Equal,
    Unknown,
}

impl<'a> Comparison<'a> {
    /// `progress` is told up to which length every word has been tried.
    pub(crate) fn new(
        files: [Compared<'a>; 2],
        max_length: Option<usize>,
        budget: &mut Budget,
        progress: &mut dyn FnMut(usize),
    ) -> Self {
        let grammars = files.map(|file| file.snapshot.grammar());
        let Outcome { verdict, checked_length } = compare(grammars, max_length, budget, progress);
        let scanning = differences(files.map(|Compared { snapshot, .. }| Side {
            grammar: snapshot.grammar(),
            scanner: snapshot.scanner(),
            mode: snapshot.scan_mode,
        }));
        let caveat = caveat(&scanning, files.map(|file| file.name));
        let answer = |verdict, message| Self {
            verdict,
            word: None,
            only_in: None,
            proof: None,
            checked_length,
            scanning,
            message,
        };
        match verdict {
            Verdict::Different { word, only_in } => {
                let (own, other) = (files[only_in], files[1 - only_in]);
                let message = difference(&word, own, other);
                Self {
                    word: Some(Names::new(own.snapshot.grammar(), word)),
                    only_in: Some(own.name),
                    ..answer(Conclusion::Different, message)
                }
            }
            Verdict::Equal(proof) => {
                let (name, reason) = match proof {
                    Proof::SameRules => ("same-rules", "each derives the rules of the other"),
                    Proof::Exhausted => {
                        ("exhausted", "both languages are finite and have the same words")
                    }
                };
                let message = format!("proved, since {reason}{caveat}");
                Self { proof: Some(name), ..answer(Conclusion::Equal, message) }
            }
            Verdict::Unknown(cause) => {
                let searched = ambiguity::unknown("tells them apart", checked_length, cause);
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
