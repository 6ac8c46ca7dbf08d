//! `prestar parse`

use std::path::{Path, PathBuf};

use super::input::{self, File, MAX_WORD_BYTES};
use super::output::{Answer, Failure, Format, Output, in_parallel, note};
use crate::document::json;
use crate::document::parse::{self, Details, Origin, Parse, Word};
use crate::render;
use crate::support::Budget;
use crate::syntax::encoding::decode_beside;

/// Test whether words are derivable
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("source").args(["words", "lines", "input"]).required(true).multiple(true))]
pub(crate) struct Arguments {
    /// The grammar, or - for standard input
    file: PathBuf,
    /// The words; "" or ε is the empty word. Put -- before one that begins with -
    #[arg(value_name = "WORD", allow_negative_numbers = true)]
    words: Vec<String>,
    /// Take each line of this file as a word
    #[arg(long, value_name = "PATH")]
    lines: Option<PathBuf>,
    /// Take this whole file as one word
    #[arg(long, value_name = "PATH")]
    input: Option<PathBuf>,
    /// Derive from this variable
    #[arg(long, value_name = "VARIABLE")]
    start: Option<String>,
    /// The words are sentential forms: quoted text and names, as after %accept
    #[arg(long)]
    form: bool,
    /// Count the parse trees
    #[arg(long)]
    count: bool,
    /// Show a parse tree
    #[arg(long)]
    tree: bool,
    /// Show the leftmost derivation
    #[arg(long)]
    derivation: bool,
    /// Show a nearest word of the language
    #[arg(long)]
    repair: bool,
    /// Show the CYK table
    #[arg(long)]
    table: bool,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let Arguments { count, tree, derivation, repair, table, format, .. } = arguments;
    let paths = [Some(&arguments.file), arguments.lines.as_ref(), arguments.input.as_ref()];
    if paths.into_iter().flatten().filter(|path| *path == Path::new("-")).count() > 1 {
        let message = "only one of the grammar and the words can come from standard input";
        return Err(message.to_owned().into());
    }
    let file = File::load(&arguments.file)?;
    let snapshot = &file.snapshot;
    let start = snapshot.variable(arguments.start.as_deref())?;
    let words = words(&arguments, &file)?;
    let [lines_name, input_name] =
        [&arguments.lines, &arguments.input].map(|path| path.as_deref().map(input::name_of));
    let details =
        Details { message: format == Format::Text, count, tree, derivation, repair, table };
    let has_colour = output.has_colour();
    let results = in_parallel(&words, "words", |word| {
        let answer = Parse::new(snapshot, start, word, details, &Budget::new(Budget::COMMAND));
        let name = match word.origin {
            Origin::Typed => None,
            Origin::Line(_) => lines_name.as_deref(),
            Origin::File => input_name.as_deref(),
        };
        let text = match format {
            Format::Json => json::line(&answer),
            Format::Text => render::parse::text(snapshot, word, &answer, name, has_colour),
        };
        (answer.complete_verdict().map_or(Answer::Incomplete, Answer::from), text)
    });
    results.iter().for_each(|(_, text)| output.line(text));
    Ok(results.iter().map(|&(answer, _)| answer).max().unwrap_or(Answer::Yes))
}

fn words(arguments: &Arguments, grammar: &File) -> Result<Vec<Word>, Failure> {
    let snapshot = &grammar.snapshot;
    let mut texts =
        Vec::from_iter(arguments.words.iter().map(|word| (word.clone(), Origin::Typed)));
    if let Some(path) = &arguments.lines {
        texts.extend(parse::each_line(&read_words(path, grammar)?));
    }
    if let Some(path) = &arguments.input {
        texts.push(parse::whole_file(snapshot, read_words(path, grammar)?));
    }
    let word = |(text, origin)| Ok(Word::new(snapshot, text, origin, arguments.form)?);
    texts.into_iter().map(word).collect()
}

fn read_words(path: &Path, grammar: &File) -> Result<String, Failure> {
    let (bytes, name) = (input::read(path, 2 * MAX_WORD_BYTES)?, input::name_of(path));
    let (text, encoding) = decode_beside(bytes, grammar.encoding);
    if text.len() > MAX_WORD_BYTES {
        return Err(format!("{name} is past the limit of {} MiB", MAX_WORD_BYTES >> 20).into());
    }
    let is_comment = |line: &&str| line.trim_start().starts_with('#');
    if let Some(page) = encoding.guessed_name()
        && !text.lines().filter(|line| !is_comment(line)).all(str::is_ascii)
    {
        note(format_args!(
            "{name}: warning[legacy-encoding]: the file is not UTF-8, so it is read as {page}"
        ));
    }
    Ok(text)
}
