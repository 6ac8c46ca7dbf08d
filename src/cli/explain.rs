//! `prestar explain`

use super::output::{Answer, Failure, Format, Output};
use crate::document::diagnostics::Explained;
use crate::render::manual;

/// Explain a diagnostic code, or list them all
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// For example useless-variable
    code: Option<String>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    match (arguments.code, arguments.format) {
        (Some(name), Format::Json) => output.json(&Explained::named(&name)?),
        (Some(name), Format::Text) => output.line(manual::section(&Explained::named(&name)?)),
        (None, Format::Json) => output.json(&Explained::all()),
        (None, Format::Text) => output.line(manual::index(&Explained::all())),
    }
    Ok(Answer::Yes)
}
