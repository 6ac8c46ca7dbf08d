//! `prestar transform`

use std::path::PathBuf;

use clap::builder::PossibleValue;

use super::convert::print;
use super::input::{File, Reading};
use super::output::{Answer, Failure, Output};
use crate::analysis::transform::Form;
use crate::document::convert::Conversion;
use crate::support::Budget;

/// Print a grammar with the same language in a normal form
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The grammar, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
    #[arg(long, value_name = "FORM")]
    to: Form,
}

impl clap::ValueEnum for Form {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()).help(self.title()))
    }
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let (file, form) = (File::load(&arguments.file, arguments.reading)?, arguments.to);
    let conversion =
        Conversion::to_form(&file.snapshot, form, &mut Budget::new(Budget::COMMAND))
            .map_err(|cause| format!("the `{}` form is too large: {cause}", form.name()))?;
    Ok(print(&file, &conversion, output))
}
