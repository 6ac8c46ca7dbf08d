//! `prestar pre`

use std::path::PathBuf;

use super::input::{File, Reading};
use super::output::{Answer, Failure, GraphFormat, Output};
use crate::document::pre::{Given, Saturated};
use crate::render;
use crate::support::Budget;

/// Saturate an automaton: it then accepts every sentential form that derives one of its words
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("language").args(["pattern", "automaton"]).required(true))]
pub(crate) struct Arguments {
    /// The grammar, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
    /// A pattern, which may name variables, such as '"a" S .*'
    pattern: Option<String>,
    /// A finite automaton: %start, %final, and lines such as q0, "a" -> q1
    #[arg(long, value_name = "PATH")]
    automaton: Option<PathBuf>,
    /// Give the reason for each added transition
    #[arg(long)]
    steps: bool,
    #[arg(long, value_enum, default_value = "text")]
    format: GraphFormat,
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let (mut file, mut budget) =
        (File::load(&arguments.file, arguments.reading)?, Budget::new(Budget::COMMAND));
    let given = match &arguments.automaton {
        Some(path) => file.automaton(path)?,
        None => {
            let pattern = file.pattern(&arguments.pattern.unwrap_or_default(), true)?;
            Given::of_pattern(&file.snapshot, &pattern, &mut budget)?
        }
    };
    let snapshot = &file.snapshot;
    let saturated = Saturated::new(snapshot, &given, arguments.steps, &mut budget)?;
    match arguments.format {
        GraphFormat::Text => output.line(render::pre::text(snapshot, &saturated)),
        GraphFormat::Json => output.json(&saturated),
        GraphFormat::Dot => output.line(render::pre::dot(snapshot, &saturated)),
    }
    Ok(Answer::Yes)
}
