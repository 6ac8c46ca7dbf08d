//! Files as the commands read them.

use std::io::Read;
use std::mem::ManuallyDrop;
use std::path::Path;

use super::output::{Failure, note};
use crate::automata::Pattern;
use crate::document::Snapshot;
use crate::document::pre::Given;
use crate::document::readiness::{self, MAX_DOUBTS, MAX_OBSTACLES};
use crate::formats::automaton::{FiniteFile, read_characters, read_finite};
use crate::formats::{FileFormat, pattern_characters, read_pattern};
use crate::render::diagnostics::Reporter;
use crate::render::notes;
use crate::syntax::encoding::{self, Encoding};
use crate::syntax::print::{code, visible};
use crate::syntax::{Code, MAX_BYTES};

/// The most bytes of words that `--lines` and `--input` take.
pub(crate) const MAX_WORD_BYTES: usize = 256 << 20;

pub(crate) struct File {
    pub(crate) name: String,
    pub(crate) encoding: Encoding,
    pub(crate) snapshot: Snapshot,
}

/// How a command reads its grammars.
#[derive(Clone, Copy, clap::Args)]
pub(crate) struct Reading {
    /// Read the grammar in this format, whatever its name is
    #[arg(long, value_enum, value_name = "FORMAT")]
    pub(crate) from: Option<FileFormat>,
}

impl clap::ValueEnum for FileFormat {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        Some(self.name().into())
    }
}

pub(crate) fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// `-` is standard input. Reading stops a little past `limit` bytes, for the caller to refuse.
pub(crate) fn read(path: &Path, limit: usize) -> Result<Vec<u8>, Failure> {
    let (mut bytes, cut_off) = (Vec::new(), limit as u64 + 8);
    let result = match path == Path::new("-") {
        true => std::io::stdin().take(cut_off).read_to_end(&mut bytes),
        false => std::fs::File::open(path).and_then(|file| {
            bytes.reserve(file.metadata()?.len().min(cut_off) as usize + 1);
            file.take(cut_off).read_to_end(&mut bytes)
        }),
    };
    result.map_err(|cause| format!("cannot read {}: {cause}", name_of(path)))?;
    Ok(bytes)
}

/// For what has no place in a file.
pub(crate) fn warn(kind: Code, message: &str) {
    note(format_args!("warning[{}]: {message}", kind.name()));
}

impl File {
    /// Reads a grammar, whatever is wrong with it.
    pub(crate) fn open(path: &Path, Reading { from }: Reading) -> Result<Self, Failure> {
        // UTF-16 takes two bytes for most characters.
        let (text, encoding) = encoding::decode(read(path, 2 * MAX_BYTES)?);
        // Standard input has no name to tell its format by.
        let format = if path == Path::new("-") {
            FileFormat::of_text(&text)
        } else {
            FileFormat::of_path(path)
        };
        let format = from.or(format).unwrap_or(FileFormat::Cfg);
        let snapshot = Snapshot::open(format, text);
        Ok(Self { name: name_of(path), encoding, snapshot })
    }

    /// Reads a grammar to ask questions of. It must be whole; doubts go to standard error.
    /// The process is about to end, so it is never freed.
    pub(crate) fn load(path: &Path, reading: Reading) -> Result<ManuallyDrop<Self>, Failure> {
        let file = Self::open(path, reading)?;
        let snapshot = &file.snapshot;
        file.require_whole()?;
        if snapshot.outline.is_blank {
            return Err(format!("{} has no rules", file.name).into());
        }
        let doubts = readiness::doubts(snapshot, file.encoding);
        if !doubts.is_empty() {
            let reporter = Reporter::new(&file.name, snapshot.text());
            doubts.iter().for_each(|doubt| note(reporter.one_line(doubt)));
        }
        if let Some(message) = notes::undefined(snapshot, &readiness::undefined(snapshot)) {
            file.note(&message);
        }
        Ok(ManuallyDrop::new(file))
    }

    /// Fails with the first few errors if the file was not read whole.
    pub(crate) fn require_whole(&self) -> Result<(), Failure> {
        let obstacles = readiness::obstacles(&self.snapshot, self.encoding);
        if obstacles.is_empty() {
            return Ok(());
        }
        Err(Failure::Rendered(Reporter::new(&self.name, self.snapshot.text()).snippets(&obstacles)))
    }

    /// Says something about the whole file on standard error.
    pub(crate) fn note(&self, message: &str) {
        note(format_args!("{}: note: {message}", visible(&self.name)));
    }

    /// Reads a finite automaton over the grammar's symbols. Warnings go to standard error.
    pub(crate) fn automaton(&mut self, path: &Path) -> Result<Given, Failure> {
        let (text, _) = encoding::decode_beside(read(path, 2 * MAX_BYTES)?, self.encoding);
        let name = name_of(path);
        if text.len() > MAX_BYTES {
            return Err(format!("{name} is past the limit of {} MiB", MAX_BYTES >> 20).into());
        }
        self.snapshot.set_apart(read_characters(&text));
        let reporter = Reporter::new(&name, &text);
        let FiniteFile { automaton, state_names, warnings } =
            read_finite(&text, self.snapshot.grammar()).map_err(|mut errors| {
                errors.truncate(MAX_OBSTACLES);
                Failure::Rendered(reporter.snippets(&errors))
            })?;
        warnings.iter().take(MAX_DOUBTS).for_each(|warning| note(reporter.one_line(warning)));
        Ok(Given { automaton, state_names })
    }

    /// Reads a pattern from the command line. Warnings go to standard error.
    pub(crate) fn pattern(
        &mut self,
        text: &str,
        may_name_variables: bool,
    ) -> Result<Pattern, Failure> {
        self.snapshot.set_apart(pattern_characters(text));
        let (pattern, problems) = read_pattern(
            text,
            self.snapshot.grammar(),
            self.snapshot.outline.notation(),
            may_name_variables,
        );
        for problem in problems {
            if problem.code.is_fatal() {
                return Err(format!("in the pattern {}: {}", code(text), problem.one_line()).into());
            }
            warn(problem.code, &problem.one_line());
        }
        Ok(pattern)
    }
}
