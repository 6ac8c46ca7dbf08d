//! `prestar convert`

use std::path::PathBuf;

use clap::builder::PossibleValue;

use super::input::{File, Reading};
use super::output::{Answer, Failure, Output};
use crate::document::convert::{Conversion, Target};
use crate::render::notes;

/// Print a grammar or an automaton in another format
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A grammar or an automaton in any format, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
    #[arg(long, value_enum, value_name = "FORMAT")]
    to: Target,
}

impl clap::ValueEnum for Target {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Cfg, Self::Pda, Self::Nltk, Self::Bison, Self::Gbnf]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let (name, help) = match self {
            Self::Cfg => ("cfg", "A grammar in quoted notation"),
            Self::Pda => ("pda", "A pushdown automaton"),
            Self::Nltk => ("nltk", "A grammar for nltk.CFG.fromstring"),
            Self::Bison => ("bison", "A Bison file without code"),
            Self::Gbnf => ("gbnf", "A grammar for llama.cpp, with the same texts"),
        };
        Some(PossibleValue::new(name).help(help))
    }
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let file = File::load(&arguments.file, arguments.reading)?;
    Ok(print(&file, &Conversion::to_format(&file.snapshot, arguments.to)?, output))
}

/// What is lost goes to standard error.
pub(super) fn print(source: &File, conversion: &Conversion, output: &mut Output) -> Answer {
    notes::conversion(&source.snapshot, conversion).iter().for_each(|note| source.note(note));
    output.bytes(conversion.text.as_bytes());
    Answer::Yes
}
