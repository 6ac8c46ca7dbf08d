//! `prestar parse`

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::input::{self, File, MAX_WORD_BYTES, Reading};
use super::output::{Answer, Failure, Format, Output, in_parallel, note};
use crate::document::json;
use crate::document::parse::{self, Details, Origin, Parse, Word};
use crate::render;
use crate::render::parse::Source;
use crate::support::Budget;
use crate::syntax::encoding::decode_beside;
use crate::syntax::print::visible;

/// Test whether words are derivable
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("source").args(["words", "lines", "input"]).required(true).multiple(true))]
pub(crate) struct Arguments {
    /// The grammar, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
    /// The words; "" or ε is the empty word. Put -- before one that begins with -
    #[arg(value_name = "WORD", allow_negative_numbers = true)]
    words: Vec<String>,
    /// Take each line of this file as a word
    #[arg(long, value_name = "PATH")]
    lines: Option<PathBuf>,
    /// Take this whole file as one word; may be repeated
    #[arg(long, value_name = "PATH")]
    input: Vec<PathBuf>,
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
    /// Show the rightmost derivation instead
    #[arg(long, requires = "derivation")]
    rightmost: bool,
    /// Show a nearest word of the language
    #[arg(long)]
    repair: bool,
    /// Show the CYK table
    #[arg(long)]
    table: bool,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

/// The JSON for one of several `--input` files.
#[derive(Serialize)]
struct OfFile<'a> {
    file: &'a str,
    #[serde(flatten)]
    answer: Parse<'a>,
    /// Why it could not be read.
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let Arguments { count, tree, derivation, rightmost, repair, table, format, .. } = arguments;
    let paths = [&arguments.file].into_iter().chain(&arguments.lines).chain(&arguments.input);
    if paths.filter(|path| *path == Path::new("-")).count() > 1 {
        let message = "only one of the grammar and the words can come from standard input";
        return Err(message.to_owned().into());
    }
    let file = File::load(&arguments.file, arguments.reading)?;
    let snapshot = &file.snapshot;
    let start = snapshot.variable(arguments.start.as_deref())?;
    let words = words(&arguments, &file)?;
    let [lines_name, input_name] = [arguments.lines.as_ref(), arguments.input.first()]
        .map(|path| path.map(|path| input::name_of(path)));
    let details = Details {
        message: format == Format::Text,
        count,
        tree,
        derivation,
        rightmost,
        repair,
        table,
    };
    let has_colour = output.has_colour();
    let test = |word: &Word, source: Option<Source>| {
        let answer = Parse::new(snapshot, start, word, details, &Budget::new(Budget::COMMAND));
        let verdict = answer.complete_verdict().map_or(Answer::Incomplete, Answer::from);
        let text = match (format, source.filter(|source| source.is_one_of_many)) {
            (Format::Json, None) => json::line(&answer),
            (Format::Json, Some(source)) => {
                json::line(&OfFile { file: source.name, answer, error: None })
            }
            (Format::Text, _) => render::parse::text(snapshot, word, &answer, source, has_colour),
        };
        (verdict, text)
    };
    let mut results = in_parallel(&words, "words", |word| {
        let name = match word.origin {
            Origin::Typed => None,
            Origin::Line(_) => lines_name.as_deref(),
            Origin::File => input_name.as_deref(),
        };
        test(word, name.map(|name| Source { name, is_one_of_many: false }))
    });
    if arguments.input.len() > 1 {
        // Each file is read where it is tested, so that they are not all in memory at once.
        results.extend(in_parallel(&arguments.input, "files", |path| {
            let name = &input::name_of(path);
            let word = read_words(path, &file).and_then(|text| {
                let (text, origin) = parse::whole_file(snapshot, text);
                Ok(Word::new(snapshot, text, origin, arguments.form)?)
            });
            match word {
                Ok(word) => test(&word, Some(Source { name, is_one_of_many: true })),
                Err(failure) => (Answer::Incomplete, unread(name, failure, format)),
            }
        }));
    }
    results.iter().for_each(|(_, text)| output.line(text));
    Ok(results.iter().map(|&(answer, _)| answer).max().unwrap_or(Answer::Yes))
}

/// The line for one of several files, if it cannot be read.
fn unread(file: &str, failure: Failure, format: Format) -> String {
    let (Failure::Message(cause) | Failure::Rendered(cause)) = failure;
    match format {
        Format::Json => json::line(&OfFile { file, answer: Parse::default(), error: Some(cause) }),
        Format::Text => visible(&format!("{file}: error: {cause}")).into_owned(),
    }
}

fn words(arguments: &Arguments, grammar: &File) -> Result<Vec<Word>, Failure> {
    let snapshot = &grammar.snapshot;
    let mut texts =
        Vec::from_iter(arguments.words.iter().map(|word| (word.clone(), Origin::Typed)));
    if let Some(path) = &arguments.lines {
        texts.extend(parse::each_line(&read_words(path, grammar)?));
    }
    if let [path] = &arguments.input[..] {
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
