//! `prestar diagram`

use std::path::PathBuf;

use super::input::{File, Reading};
use super::output::{Answer, Failure, Output, note};
use crate::document::diagram::Diagram;
use crate::render::picture;
use crate::support::Budget;

/// Draw railroad diagrams, or a word's parse tree, as SVG
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The grammar, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
    /// Draw only this variable; with --word, derive from it
    #[arg(long, value_name = "VARIABLE")]
    variable: Option<String>,
    /// Draw this word's tree, or two trees if it is ambiguous
    #[arg(long, allow_hyphen_values = true)]
    word: Option<String>,
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let file = File::load(&arguments.file, arguments.reading)?;
    let (snapshot, grammar) = (&file.snapshot, file.snapshot.grammar());
    let first = snapshot.variable(arguments.variable.as_deref())?;
    let diagram = match (arguments.word, arguments.variable) {
        (Some(word), _) => {
            Diagram::of_word(snapshot, first, word, &mut Budget::new(Budget::COMMAND))?
        }
        (None, Some(_)) => Diagram::Rules(vec![first]),
        (None, None) => Diagram::of_grammar(snapshot),
    };
    let svg = match diagram {
        Diagram::Rules(variables) => picture::railroad(grammar, &variables),
        Diagram::Trees(trees) => picture::trees(grammar, &Vec::from_iter(&trees)),
        Diagram::Rejected(reason) => {
            note(reason);
            return Ok(Answer::No);
        }
    };
    output.bytes(picture::with_references(&svg).as_bytes());
    Ok(Answer::Yes)
}
