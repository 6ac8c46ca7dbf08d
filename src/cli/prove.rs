//! `prestar prove`

use std::path::PathBuf;

use super::input::{File, warn};
use super::output::{Answer, Failure, Format, Output};
use crate::automata::Quantifier;
use crate::document::prove::Proof;
use crate::render::verdicts;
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

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let file = File::load(&arguments.file)?;
    let snapshot = &file.snapshot;
    let quantifier =
        if arguments.always.is_some() { Quantifier::Always } else { Quantifier::Never };
    let pattern = file.pattern(&arguments.always.or(arguments.never).unwrap_or_default(), false)?;
    let start = snapshot.variable(arguments.start.as_deref())?;
    let proof =
        Proof::new(snapshot, start, quantifier, &pattern, &mut Budget::new(Budget::COMMAND));
    match (arguments.format, &proof.outcome) {
        (Format::Json, _) => output.json(&proof),
        (Format::Text, Some(outcome)) => output.line(verdicts::proof(snapshot, outcome)),
        (Format::Text, None) => {}
    }
    if let Some(caveat) = &proof.warning {
        output.flush();
        warn(caveat.code, &caveat.message);
    }
    match proof.undecided {
        Some(cause) => Err(cause.into()),
        None => Ok((proof.holds == Some(true)).into()),
    }
}
