//! `prestar convert`

pub(super) mod losses;

use std::path::PathBuf;

use super::input::File;
use super::output::{Answer, Failure, Output};
use crate::analysis::pushdown::from_grammar;
use crate::document::Snapshot;
use crate::formats::automaton::write_pushdown;
use crate::formats::{FileFormat, bison, cfg, nltk};
use crate::syntax::{Check, Claim, Edit, Property, Reading};
use losses::Written;

/// Print a grammar or an automaton in another format
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A .cfg, .pda, .jff or .y file, or - for standard input
    file: PathBuf,
    #[arg(long, value_enum, value_name = "FORMAT")]
    to: Target,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Target {
    /// A grammar in quoted notation
    Cfg,
    /// A pushdown automaton
    Pda,
    /// A grammar for nltk.CFG.fromstring
    Nltk,
    /// A Bison file without code
    Bison,
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let file = File::load(&arguments.file)?;
    let snapshot = &file.snapshot;
    let (text, written) = match arguments.to {
        Target::Cfg => (quoted(snapshot), Written::Cfg),
        Target::Pda => (automaton(snapshot), Written::Foreign(FileFormat::Pushdown)),
        Target::Nltk => (nltk::write(snapshot.grammar()), Written::Nltk),
        Target::Bison => {
            let text = bison::write(&snapshot.model).map_err(|cause| cause.to_string())?;
            (text, Written::Foreign(FileFormat::Bison))
        }
    };
    losses::report(&file, &text, written);
    if let Some(automaton) =
        snapshot.outline.origin.pushdown.as_ref().filter(|_| arguments.to != Target::Pda)
    {
        let comment = if arguments.to == Target::Bison { "//" } else { "#" };
        let acceptance = automaton.acceptance.name();
        output.line(format_args!("{comment} From an automaton that accepts by {acceptance}."));
    }
    output.bytes(text.as_bytes());
    Ok(Answer::Yes)
}

/// A `.cfg` file keeps its comments and its layout, unless quotes would give those a new meaning.
fn quoted(snapshot: &Snapshot) -> String {
    let (grammar, outline) = (snapshot.grammar(), &snapshot.outline);
    if let Some(edits) = snapshot.source.requoted(grammar, outline, Reading::Literal) {
        let text = Edit::apply(snapshot.text(), &edits);
        let reread = FileFormat::Cfg.read(&text);
        if reread.outline.fatal_problem().is_none() && reread.grammar == *grammar {
            return text;
        }
    }
    cfg::write(grammar, Some((grammar, outline)))
}

/// With the samples and assertions that speak of the language alone.
fn automaton(snapshot: &Snapshot) -> String {
    let outline = &snapshot.outline;
    let mut text = match &outline.origin.pushdown {
        Some(automaton) => write_pushdown(automaton, &outline.lexicon),
        None => write_pushdown(&from_grammar(snapshot.grammar()), &outline.lexicon),
    };
    let is_about_language = |check: &&Check| {
        outline.mentions_in(check.span).iter().all(|it| it.symbol.terminal().is_some())
            && !matches!(
                check.claim,
                Claim::Property(Property::Ll1 | Property::Lalr1 | Property::Unambiguous)
            )
    };
    for (index, check) in outline.checks.iter().filter(is_about_language).enumerate() {
        text.extend([if index == 0 { "\n" } else { "" }, &check.text, "\n"]);
    }
    text
}
