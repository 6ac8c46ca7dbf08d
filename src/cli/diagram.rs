//! `prestar diagram`

use std::path::PathBuf;

use super::input::File;
use super::output::{Answer, Failure, Output, note};
use crate::document::trial::{Trial, typed_word};
use crate::formats::picture;
use crate::support::Budget;
use crate::syntax::print::is_hidden;

/// Draw railroad diagrams, or a word's parse tree, as SVG
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The grammar, or - for standard input
    file: PathBuf,
    /// Draw only this variable; with --word, derive from it
    #[arg(long, value_name = "VARIABLE")]
    variable: Option<String>,
    /// Draw this word's tree, or two trees if it is ambiguous
    #[arg(long, allow_hyphen_values = true)]
    word: Option<String>,
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let file = File::load(&arguments.file)?;
    let (snapshot, grammar) = (&file.snapshot, file.snapshot.grammar());
    let first = snapshot.variable(arguments.variable.as_deref())?;
    let svg = if let Some(word) = arguments.word {
        let (sample, mut budget) = (typed_word(snapshot, word), Budget::new(Budget::COMMAND));
        let trial = Trial::run(snapshot, first, &sample, &mut budget)?;
        if trial.rejection.is_some() {
            note(trial.message(&mut budget));
            return Ok(Answer::No);
        }
        picture::trees(grammar, &Vec::from_iter(&trial.trees(&mut budget)?))
    } else {
        let mut variables = vec![first];
        if arguments.variable.is_none() {
            let others = grammar.named_variables().filter(|&it| it != first);
            variables.extend(others.filter(|&it| snapshot.is_defined(it)));
        }
        picture::railroad(grammar, &variables)
    };
    output.bytes(with_references(&svg).as_bytes());
    Ok(Answer::Yes)
}

/// Labels show direction characters as escapes, but `data-variable` has a name exactly.
fn with_references(svg: &str) -> String {
    let mut text = String::with_capacity(svg.len());
    for character in svg.chars() {
        if is_hidden(character) && !character.is_ascii() {
            text += &format!("&#x{:x};", u32::from(character));
        } else {
            text.push(character);
        }
    }
    text
}
