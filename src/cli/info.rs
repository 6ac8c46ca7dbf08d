//! `prestar info`

use std::path::PathBuf;

use super::input::{File, Reading};
use super::output::{Answer, Failure, Format, Output};
use crate::document::info::Info;
use crate::render;
use crate::support::Budget;

/// Show the facts of a grammar and of each variable
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The grammar, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
    /// Also say whether the grammar is LL(1), LR(0), SLR(1), LALR(1) and LR(1), and show its conflicts
    #[arg(long)]
    classes: bool,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let file = File::load(&arguments.file, arguments.reading)?;
    let info = Info::new(&file.snapshot, arguments.classes, &Budget::new(Budget::COMMAND))?;
    match arguments.format {
        Format::Json => output.json(&info),
        Format::Text => output.line(render::info::text(&info)),
    }
    Ok(if info.is_complete() { Answer::Yes } else { Answer::Incomplete })
}
