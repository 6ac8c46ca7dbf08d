//! `prestar generate`

use std::path::PathBuf;

use serde_json::json;

use super::input::File;
use super::output::{Answer, Failure, Format, Output, note};
use crate::analysis::generate::{RandomWords, Words};
use crate::grammar::Terminal;
use crate::support::{Budget, GaveUp};
use crate::syntax::print::{counted, visible_lines};

const DEFAULT_LIMIT: usize = 20;
/// How much longer than the shortest word a random one may be, unless a length is given.
const DEFAULT_SLACK: u64 = 20;

/// List the words of a grammar, each once, shortest first or at random
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The grammar, or - for standard input
    file: PathBuf,
    /// List no word with more terminals
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    /// Stop after this many words [default: 20; with --max-length and not --random, none]
    #[arg(long, value_name = "K")]
    limit: Option<usize>,
    /// Draw the words at random, by default up to 20 terminals longer than the shortest
    #[arg(long)]
    random: bool,
    /// Draw the same words on each run
    #[arg(long, value_name = "S", requires = "random")]
    seed: Option<u64>,
    /// List the words of this variable
    #[arg(long, value_name = "VARIABLE")]
    start: Option<String>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

type Source = dyn FnMut(&mut Budget) -> Result<Option<Vec<Terminal>>, GaveUp>;

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let file = File::load(&arguments.file)?;
    let (snapshot, model) = (&file.snapshot, &file.snapshot.model);
    let start = snapshot.variable(arguments.start.as_deref())?;
    let shortest = model.facts.shortest_length(start);
    if shortest.is_none_or(|it| arguments.max_length.is_some_and(|bound| it > bound as u64)) {
        let length = shortest.map(|it| format!(" shorter than {}", counted(it, "terminal")));
        let name = snapshot.name(start);
        note(format_args!("{}: note: {name} has no word{}", file.name, length.unwrap_or_default()));
    }
    let mut next: Box<Source> = if arguments.random {
        let default = shortest.unwrap_or(0).saturating_add(DEFAULT_SLACK);
        let max_length = arguments.max_length.unwrap_or(default.try_into().unwrap_or(usize::MAX));
        let seed = arguments.seed.unwrap_or_else(|| fastrand::u64(..));
        let mut words = RandomWords::new(model, start, max_length, seed);
        Box::new(move |budget| words.next(budget))
    } else {
        let mut words = Words::up_to(model, start, arguments.max_length);
        Box::new(move |budget| words.next(budget))
    };
    let is_bounded = arguments.max_length.is_some() && !arguments.random;
    let limit = arguments.limit.unwrap_or(if is_bounded { usize::MAX } else { DEFAULT_LIMIT });
    for count in 0..limit {
        let word = next(&mut Budget::new(Budget::COMMAND))
            .map_err(|cause| format!("cannot make word {}: {cause}", count + 1))?;
        let Some(word) = word.filter(|_| output.is_open()) else { break };
        match arguments.format {
            Format::Json => output.line(json!(model.grammar.names(&word))),
            Format::Text => output.line(visible_lines(&snapshot.printer().word(&word))),
        }
        // Words that come in thousands come quickly, and a write for each would slow them.
        if count < 1000 {
            output.flush();
        }
    }
    Ok(Answer::Yes)
}
