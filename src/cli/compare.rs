//! `prestar compare`

use std::path::{Path, PathBuf};

use serde_json::json;

use super::input::File;
use super::output::{Answer, Failure, Format, Output};
use super::search::Bounds;
use crate::analysis::Witness;
use crate::analysis::compare::{Outcome, Proof, Verdict, compare};
use crate::document::{ambiguity, summary};
use crate::grammar::Grammar;
use crate::syntax::print::{code, list};
use crate::syntax::scan::{Difference, Side, differences};

/// The most differences in scanning that the message lists.
const MAX_REASONS: usize = 4;

/// Find a word that only one of two grammars has, or prove that there is none
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A grammar or a pushdown automaton, or - for standard input
    a: PathBuf,
    /// The other one; terminals match by name
    b: PathBuf,
    #[command(flatten)]
    bounds: Bounds,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let Arguments { a, b, bounds, format } = arguments;
    if a == b && a == Path::new("-") {
        return Err("only one of the two can come from standard input".to_owned().into());
    }
    let loaded = [File::load(&a)?, File::load(&b)?];
    let files = loaded.each_ref();
    let grammars = files.map(|file| file.snapshot.grammar());
    let Outcome { verdict, checked_length } =
        bounds.run(|budget, progress| compare(grammars, bounds.max_length, budget, progress));
    let (mut word, mut only_in, mut proof) = (None, None, None);
    let (name, mut message) = match &verdict {
        Verdict::Different { word: terminals, only_in: side } => {
            let (own, other) = (files[*side], files[1 - side]);
            let shown = Witness { terminals: terminals.clone(), length: terminals.len() as u64 };
            let shown = summary::witness(&own.snapshot, &shown);
            let names = grammars[*side].names(terminals);
            let missing = first_missing(&names, grammars[1 - side])
                .map_or(String::new(), |name| format!(", which has no terminal {}", code(name)));
            (word, only_in) = (Some(names), Some(&own.name));
            ("different", format!("{shown} is in {}, but not in {}{missing}", own.name, other.name))
        }
        Verdict::Equal(Proof::SameRules) => {
            proof = Some("same-rules");
            ("equal", "proved, since each derives the rules of the other".to_owned())
        }
        Verdict::Equal(Proof::Exhausted) => {
            proof = Some("exhausted");
            ("equal", "proved, since both languages are finite and have the same words".to_owned())
        }
        Verdict::Unknown(cause) => {
            ("unknown", ambiguity::unknown("tells them apart", checked_length, *cause))
        }
    };
    let scanning = differences(files.map(|file| Side {
        grammar: file.snapshot.grammar(),
        scanner: file.snapshot.scanner(),
        mode: file.snapshot.scan_mode,
    }));
    if word.is_none() && !scanning.is_empty() {
        let names = files.map(|file| file.name.as_str());
        let mut reasons = Vec::from_iter(
            scanning.iter().take(MAX_REASONS).map(|difference| describe(difference, names)),
        );
        let hidden = scanning.len() - reasons.len();
        reasons.extend((hidden > 0).then(|| format!("and {hidden} more")));
        message += &format!("; but their texts may differ: {}", reasons.join("; "));
    }
    match format {
        Format::Json => output.line(json!({
            "verdict": name,
            "word": word,
            "only_in": only_in,
            "proof": proof,
            "checked_length": checked_length,
            "scanning": scanning,
            "message": message,
        })),
        Format::Text => output.line(format_args!("{name}: {message}")),
    }
    Ok(word.is_none().into())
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
        grammar.terminals().map(|it| grammar.name(it)).collect();
    names.iter().copied().find(|name| !known.contains(name))
}
