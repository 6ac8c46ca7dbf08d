//! `prestar parse`

use std::path::{Path, PathBuf};

use super::input::{self, File, MAX_WORD_BYTES};
use super::output::{Answer, Failure, Format, Output, in_parallel, note};
use crate::ide::trial::{Details, Report, typed_word};
use crate::support::Budget;
use crate::syntax::lower_form;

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
        return Err("only one of the grammar and the words can come from standard input"
            .to_owned()
            .into());
    }
    let file = File::load(&arguments.file)?;
    let snapshot = &file.snapshot;
    let start = snapshot.variable(arguments.start.as_deref())?;
    let mut words = arguments.words;
    if let Some(path) = &arguments.lines {
        let text = read_words(path)?.replace("\r\n", "\n").replace('\r', "\n");
        words.extend(text.lines().map(String::from));
    }
    if let Some(path) = &arguments.input {
        let mut text = read_words(path)?;
        // The line end that closes a text file is no part of the word, unless the grammar says so.
        let mut terminals = snapshot.grammar().terminals().map(|it| snapshot.grammar().name(it));
        if !terminals.any(|name| name.contains(['\n', '\r']))
            && snapshot.outline.lexicon.patterns.iter().all(|(_, it)| !it.source.contains("\\n"))
        {
            let kept = text.strip_suffix('\n').unwrap_or(&text);
            text.truncate(kept.strip_suffix('\r').unwrap_or(kept).len());
        }
        words.push(text);
    }
    let sample = |word: String| {
        if arguments.form {
            lower_form(&word, snapshot.grammar())
        } else {
            Ok(typed_word(snapshot, word))
        }
    };
    let samples = words.into_iter().map(sample).collect::<Result<Vec<_>, _>>()?;

    let details =
        Details { message: format == Format::Text, count, tree, derivation, repair, table };
    let results = in_parallel(&samples, "words", |sample| {
        let report = Report::new(snapshot, start, sample, details, &Budget::new(Budget::COMMAND));
        let answer = report
            .is_accepted()
            .filter(|_| report.gave_up.is_none())
            .map_or(Answer::Incomplete, Answer::from);
        (answer, if format == Format::Json { report.json() } else { report.text() })
    });
    results.iter().for_each(|(_, text)| output.line(text));
    Ok(results.iter().map(|&(answer, _)| answer).max().unwrap_or(Answer::Yes))
}

fn read_words(path: &Path) -> Result<String, Failure> {
    let ((text, encoding), name) = (input::read(path, 2 * MAX_WORD_BYTES)?, input::name_of(path));
    if text.len() > MAX_WORD_BYTES {
        return Err(format!("{name} is past the limit of {} MiB", MAX_WORD_BYTES >> 20).into());
    }
    let is_comment = |line: &&str| line.trim_start().starts_with('#');
    if encoding.is_legacy() && !text.lines().filter(|line| !is_comment(line)).all(str::is_ascii) {
        note(format_args!(
            "{name}: warning[legacy-encoding]: the file is not UTF-8, so it is read as Windows-1252"
        ));
    }
    Ok(text)
}
