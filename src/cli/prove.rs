//! `prestar prove`

use std::path::PathBuf;

use serde::Serialize;
use serde_json::json;

use super::input::{File, warn};
use super::output::{Answer, Failure, Format, Output};
use crate::automata::Quantifier;
use crate::document::checks::{self, Caveat, Escape};
use crate::document::tree_text;
use crate::support::Budget;

/// Prove that every word or no word matches a pattern, or find a shortest counterexample
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("claim").args(["always", "never"]).required(true))]
pub(crate) struct Arguments {
    /// The grammar, or - for standard input
    file: PathBuf,
    /// Every word matches this pattern, such as '.* ";"'
    #[arg(long, value_name = "PATTERN")]
    always: Option<String>,
    /// No word matches this pattern, such as '.* "," ")" .*'
    #[arg(long, value_name = "PATTERN")]
    never: Option<String>,
    /// Speak of the words of this variable
    #[arg(long, value_name = "VARIABLE")]
    start: Option<String>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Serialize)]
struct Proof<'a> {
    holds: bool,
    counterexample: Option<Vec<&'a str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample_length: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    overlap: Option<Overlap<'a>>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Overlap<'a> {
    Found(&'a Escape),
    Undecided { undecided: &'a str },
}

impl<'a> Overlap<'a> {
    fn of(caveat: &'a Caveat) -> Self {
        caveat.escape.as_ref().map_or(Self::Undecided { undecided: &caveat.message }, Self::Found)
    }
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let file = File::load(&arguments.file)?;
    let snapshot = &file.snapshot;
    let quantifier =
        if arguments.always.is_some() { Quantifier::Always } else { Quantifier::Never };
    let pattern = file.pattern(&arguments.always.or(arguments.never).unwrap_or_default(), false)?;
    let start = snapshot.variable(arguments.start.as_deref())?;
    let result =
        checks::prove(snapshot, start, quantifier, &pattern, &mut Budget::new(Budget::COMMAND));
    if let (Err(cause), Format::Json) = (&result, arguments.format) {
        output.line(json!({"holds": null, "counterexample": null, "undecided": cause.to_string()}));
    }
    let (outcome, counterexample) = result?;
    let word = counterexample.map(|found| found.word);
    if arguments.format == Format::Json {
        let cut_short = word.as_ref().filter(|word| !word.is_whole());
        output.line(json!(Proof {
            holds: word.is_none(),
            counterexample: word.as_ref().map(|word| snapshot.grammar().names(&word.terminals)),
            counterexample_length: cut_short.map(|word| word.length.to_string()),
            overlap: outcome.caveat.as_ref().map(Overlap::of),
        }));
    } else {
        output.line(format_args!(
            "{}{}",
            if word.is_some() { "refuted: " } else { "" },
            outcome.message
        ));
        outcome
            .trees
            .iter()
            .for_each(|tree| output.line(tree_text::draw(snapshot.printer(), tree, 500)));
    }
    if let Some(caveat) = &outcome.caveat
        && !snapshot.outline.is_allowed(caveat.code, Some(start))
    {
        output.flush();
        warn(caveat.code, &caveat.message);
    }
    Ok(word.is_none().into())
}
