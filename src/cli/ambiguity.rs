//! `prestar ambiguity`

use std::path::PathBuf;

use super::input::{File, Reading};
use super::output::{Answer, Failure, Format, Output};
use super::search::Bounds;
use crate::document::ambiguity::{self, Conclusion};
use crate::render::verdicts;

/// Find a word with two trees, or prove that there is none
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The grammar, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    bounds: Bounds,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let file = File::load(&arguments.file, arguments.reading)?;
    let (snapshot, bounds) = (&file.snapshot, &arguments.bounds);
    let answer = bounds.run(|budget, progress| {
        ambiguity::Answer::new(snapshot, bounds.max_length, budget, progress)
    });
    match arguments.format {
        Format::Json => output.json(&answer),
        Format::Text => output.line(verdicts::ambiguity(snapshot, &answer)),
    }
    Ok((answer.finding.verdict != Conclusion::Ambiguous).into())
}
