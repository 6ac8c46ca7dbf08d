//! `prestar table`

use std::path::PathBuf;

use super::input::{File, Reading};
use super::output::{Answer, Failure, GraphFormat, Output};
use crate::analysis::classes::Class;
use crate::document::table::{Table, TooLarge};
use crate::document::trial::typed_word;
use crate::render;
use crate::support::Budget;

/// Show an LL(1) or LR parsing table, with its item sets and the trace of a word
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The grammar, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
    /// The kind of parser
    #[arg(long = "for", value_enum, value_name = "CLASS")]
    class: Class,
    /// Also show each step of the parser on this word; "" or ε is the empty word
    #[arg(long, allow_hyphen_values = true)]
    word: Option<String>,
    #[arg(long, value_enum, default_value = "text")]
    format: GraphFormat,
}

impl clap::ValueEnum for Class {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        Some(self.key().into())
    }
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    if arguments.word.is_some() && arguments.format == GraphFormat::Dot {
        return Err("a graph has no trace; leave out --word or --format dot".to_owned().into());
    }
    let file = File::load(&arguments.file, arguments.reading)?;
    let word = arguments.word.map(|word| typed_word(&file.snapshot, word));
    let table =
        Table::new(&file.snapshot, arguments.class, word.as_ref(), &Budget::new(Table::STEPS));
    let table = table.map_err(|error| match error {
        TooLarge::Table { .. } => format!("{error}; `info --classes` shows the first conflicts"),
        TooLarge::Trace(_) => format!("{error}; `parse` tests a word of any length"),
    })?;
    match arguments.format {
        GraphFormat::Text => output.line(render::table::text(&table)),
        GraphFormat::Json => output.json(&table),
        GraphFormat::Dot => output.line(render::table::dot(&table)),
    }
    Ok((table.conflicts == 0).into())
}
