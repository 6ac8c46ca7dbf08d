//! `prestar generate`

use std::path::PathBuf;

use super::input::{File, Reading};
use super::output::{Answer, Failure, Format, Output};
use crate::document::generate::{Generated, Generation, Order, Request, Word};
use crate::document::spelling::Spelling;
use crate::render::notes;
use crate::support::Budget;
use crate::syntax::print::{counted, visible, visible_lines};

/// List the words of a grammar, each once, shortest first or at random
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The grammar, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
    /// List no word with more terminals
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    /// Stop after this many words [default: 20; with --cover, or --max-length and not --random, none]
    #[arg(long, value_name = "K")]
    limit: Option<usize>,
    /// Draw the words at random, by default up to 20 terminals longer than the shortest
    #[arg(long)]
    random: bool,
    /// Draw the same words on each run
    #[arg(long, value_name = "S", requires = "random")]
    seed: Option<u64>,
    /// List few words that together use every useful alternative
    #[arg(long, conflicts_with_all = ["random", "max_length"])]
    cover: bool,
    /// List texts that `parse` accepts, with tokens spelt out
    #[arg(long)]
    text: bool,
    /// List the words of this variable
    #[arg(long, value_name = "VARIABLE")]
    start: Option<String>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let Arguments { max_length, limit, .. } = arguments;
    let file = File::load(&arguments.file, arguments.reading)?;
    let snapshot = &file.snapshot;
    let start = snapshot.variable(arguments.start.as_deref())?;
    let order = if arguments.random {
        Order::Random { seed: arguments.seed.unwrap_or_else(|| fastrand::u64(..)) }
    } else if arguments.cover {
        Order::Covering
    } else {
        Order::ShortestFirst
    };
    let spelling =
        arguments.text.then(|| Spelling::new(snapshot, &mut Budget::new(Budget::COMMAND)));
    let spelling = spelling.transpose().map_err(|cause| format!("cannot spell texts: {cause}"))?;
    let speller = spelling.as_ref().map(|spelling| spelling.speller(snapshot));
    let mut words = Generation::new(snapshot, Request { start, max_length, limit, order }, speller);
    if let Some(lack) = &words.lack {
        file.note(&notes::lack(snapshot, start, lack));
    }
    for (count, word) in words.by_ref().enumerate() {
        let word = word.map_err(|cause| format!("cannot make word {}: {cause}", count + 1))?;
        if !output.is_open() {
            break;
        }
        match (arguments.format, &word) {
            (Format::Json, _) => output.json(&word),
            (Format::Text, Generated::Text(text)) => output.line(visible(text)),
            (Format::Text, Generated::Word(Word { names, terminals })) => {
                let shown = if names.is_empty() {
                    "ε".to_owned()
                } else {
                    names.join(snapshot.printer().gap(terminals))
                };
                output.line(visible_lines(&shown))
            }
        }
        // Words that come in thousands come quickly, and a write for each would slow them.
        if count < 1000 {
            output.flush();
        }
    }
    if arguments.cover && words.without_text > 0 {
        let count = counted(words.without_text, "word");
        file.note(&format!("there is no text for {count}, so some alternatives may be left out"));
    }
    Ok(Answer::Yes)
}
