//! `prestar compare`

use std::path::{Path, PathBuf};

use super::input::{File, Reading};
use super::output::{Answer, Failure, Format, Output};
use super::search::Bounds;
use crate::analysis::compare::Question;
use crate::document::compare::{Compared, Comparison, Conclusion};
use crate::formats::FileFormat;
use crate::render::verdicts;

/// Find a word that only one of two grammars has, or prove that there is none
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A grammar or a pushdown automaton, or - for standard input
    a: PathBuf,
    /// The other one; terminals match by name, unless either has a class or is scanned exactly
    b: PathBuf,
    /// Read both in this format; given twice, the first and the second
    #[arg(long, value_enum, value_name = "FORMAT")]
    from: Vec<FileFormat>,
    /// Ask only whether the first is within the second
    #[arg(long)]
    subset: bool,
    #[command(flatten)]
    bounds: Bounds,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let Arguments { a, b, from, subset, bounds, format } = arguments;
    if a == b && a == Path::new("-") {
        return Err("only one of the two can come from standard input".to_owned().into());
    }
    if from.len() > 2 {
        return Err("`--from` can be given only twice, once for each file".to_owned().into());
    }
    let [first, second] =
        [from.first(), from.last()].map(|format| Reading { from: format.copied() });
    let loaded = [File::load(&a, first)?, File::load(&b, second)?];
    let files =
        loaded.each_ref().map(|file| Compared { name: &file.name, snapshot: &file.snapshot });
    let question = Question { max_length: bounds.max_length, is_subset: subset };
    let answer = bounds.run(|budget, progress| Comparison::new(files, question, budget, progress));
    match format {
        Format::Json => output.json(&answer),
        Format::Text => output.line(verdicts::comparison(&answer)),
    }
    Ok((answer.verdict != Conclusion::Different).into())
}
