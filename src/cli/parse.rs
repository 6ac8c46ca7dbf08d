//! `prestar parse`

mod excerpt;

use std::path::{Path, PathBuf};

use super::input::{self, File, MAX_WORD_BYTES};
use super::output::{Answer, Failure, Format, Output, in_parallel, note};
use crate::document::trial::{Details, Origin, Report, typed_word};
use crate::formats::read_form;
use crate::support::Budget;
use crate::syntax::encoding::decode_beside;
use crate::syntax::print::{visible, visible_lines};
use crate::syntax::scan::Sample;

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

struct Word {
    sample: Sample,
    origin: Origin,
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let Arguments { count, tree, derivation, repair, table, format, .. } = arguments;
    let paths = [Some(&arguments.file), arguments.lines.as_ref(), arguments.input.as_ref()];
    if paths.into_iter().flatten().filter(|path| *path == Path::new("-")).count() > 1 {
        return Err("only one of the grammar and the words can come from standard input"
            .to_owned()
            .into());
    }
    let file = File::load(&arguments.file)?;
    let snapshot = &file.snapshot;
    let start = snapshot.variable(arguments.start.as_deref())?;
    let mut words = Vec::from_iter(arguments.words.into_iter().map(|word| (word, Origin::Typed)));
    if let Some(path) = &arguments.lines {
        let text = read_words(path, &file)?.replace("\r\n", "\n").replace('\r', "\n");
        words.extend(text.lines().map(String::from).zip((1..).map(Origin::Line)));
    }
    if let Some(path) = &arguments.input {
        let mut text = read_words(path, &file)?;
        // The line end that closes a text file is no part of the word, unless the grammar says so.
        let mut terminals = snapshot.grammar().terminals().map(|it| snapshot.grammar().name(it));
        if !terminals.any(|name| name.contains(['\n', '\r']))
            && snapshot.outline.lexicon.patterns.iter().all(|(_, it)| !it.source.contains("\\n"))
        {
            let kept = text.strip_suffix('\n').unwrap_or(&text);
            text.truncate(kept.strip_suffix('\r').unwrap_or(kept).len());
        }
        words.push((text, Origin::File));
    }
    let scanned = |(text, origin): (String, Origin)| -> Result<Word, String> {
        // A form is read without its quotes, so places in it are not those of the file.
        Ok(match arguments.form {
            true => Word { sample: read_form(&text, snapshot.grammar())?, origin: Origin::Typed },
            false => Word { sample: typed_word(snapshot, text), origin },
        })
    };
    let words = words.into_iter().map(scanned).collect::<Result<Vec<_>, _>>()?;

    let details =
        Details { message: format == Format::Text, count, tree, derivation, repair, table };
    let has_colour = output.has_colour();
    let results = in_parallel(&words, "words", |word| {
        let budget = Budget::new(Budget::COMMAND);
        let report =
            Report::with_origin(snapshot, start, &word.sample, word.origin, details, &budget);
        let answer = report
            .is_accepted()
            .filter(|_| report.gave_up.is_none())
            .map_or(Answer::Incomplete, Answer::from);
        let path = match word.origin {
            Origin::Typed => None,
            Origin::Line(_) => arguments.lines.as_deref(),
            Origin::File => arguments.input.as_deref(),
        };
        match format {
            Format::Json => (answer, report.json()),
            Format::Text => (answer, placed_text(&report, word, path, has_colour)),
        }
    });
    results.iter().for_each(|(_, text)| output.line(text));
    Ok(results.iter().map(|&(answer, _)| answer).max().unwrap_or(Answer::Yes))
}

/// The report, with the place of a rejection in the file at `path`.
fn placed_text(report: &Report, word: &Word, path: Option<&Path>, has_colour: bool) -> String {
    let text = visible_lines(&report.text()).into_owned();
    let Some(path) = path else { return text };
    let name = visible(&input::name_of(path)).into_owned();
    match (report.failure(), word.origin) {
        (None, Origin::File) => format!("{name}: {text}"),
        (None, _) => text,
        (Some((span, place)), Origin::File) => {
            let (verdict, details) = text.split_at(text.find('\n').unwrap_or(text.len()));
            let excerpt = excerpt::excerpt(word.sample.text(), span, place.line, has_colour);
            format!("{name}:{}:{}: {verdict}\n{excerpt}{details}", place.line, place.column)
        }
        (Some((_, place)), _) => format!("{name}:{}:{}: {text}", place.line, place.column),
    }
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
