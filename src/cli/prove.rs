//! `prestar prove`

use std::path::PathBuf;

use super::input::Reading;
use super::input::{File, warn};
use super::output::{Answer, Failure, Format, Output};
use crate::automata::Quantifier;
use crate::document::prove::Proof;
use crate::render::verdicts;
use crate::support::Budget;
use crate::syntax::TokenPattern;
use crate::syntax::print::code;

/// Prove that every word or text, or none, matches a pattern, or find a shortest counterexample
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("claim").args(["always", "never", "always_text", "never_text"]).required(true))]
pub(crate) struct Arguments {
    /// The grammar, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
    /// Every word matches this pattern, such as '.* ";"'
    #[arg(long, value_name = "PATTERN")]
    always: Option<String>,
    /// No word matches this pattern, such as '.* "," ")" .*'
    #[arg(long, value_name = "PATTERN")]
    never: Option<String>,
    /// Every text matches this regular expression as a whole, such as '[ -~]*'
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true)]
    always_text: Option<String>,
    /// No text matches this regular expression as a whole, such as '.*\t.*'
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true)]
    never_text: Option<String>,
    /// Speak of the words of this variable
    #[arg(long, value_name = "VARIABLE")]
    start: Option<String>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let is_always = arguments.always.is_some() || arguments.always_text.is_some();
    let quantifier = if is_always { Quantifier::Always } else { Quantifier::Never };
    let mut file = File::load(&arguments.file, arguments.reading)?;
    let pattern =
        arguments.always.or(arguments.never).map(|text| file.pattern(&text, false)).transpose()?;
    let (snapshot, budget) = (&file.snapshot, &mut Budget::new(Budget::COMMAND));
    let start = snapshot.variable(arguments.start.as_deref())?;
    let proof = match pattern {
        Some(pattern) => Proof::new(snapshot, start, quantifier, &pattern, budget),
        None => {
            let source = arguments.always_text.or(arguments.never_text).unwrap_or_default();
            let expression = TokenPattern::of_whole_text(&source)
                .map_err(|cause| format!("in the regular expression {}: {cause}", code(&source)))?;
            Proof::of_texts(snapshot, start, quantifier, &expression, budget)
        }
    };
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
