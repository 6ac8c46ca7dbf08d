//! `prestar prove`

use std::path::PathBuf;

use serde_json::json;

use super::input::File;
use super::output::{Answer, Failure, Format, Output};
use crate::automata::Quantifier;
use crate::ide::{checks, tree_text};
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
    let result =
        checks::prove(snapshot, start, quantifier, &pattern, &mut Budget::new(Budget::COMMAND));
    if let (Err(cause), Format::Json) = (&result, arguments.format) {
        output.line(json!({"holds": null, "counterexample": null, "undecided": cause.to_string()}));
    }
    let (outcome, counterexample) = result?;
    let word = counterexample.map(|found| found.word);
    if arguments.format == Format::Json {
        let mut fields = json!({"holds": word.is_none(), "counterexample": word.as_ref().map(|it| snapshot.grammar().names(&it.terminals))});
        if let Some(word) = word.as_ref().filter(|word| !word.is_whole()) {
            fields["counterexample_length"] = word.length.to_string().into();
        }
        output.line(fields);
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
    Ok(word.is_none().into())
}
