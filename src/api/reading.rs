//! Files in any format, and what there is to say about them.

use std::fmt;
use std::path::Path;

use super::error::{Error, undecided};
use super::grammar::Grammar;
use crate::document::check::{Checked, Choice};
use crate::document::places::{Lines, Region};
use crate::document::{Snapshot, conflicts, diagnostics, outcomes, readiness};
use crate::formats::FileFormat;
use crate::syntax::{self, encoding};

/// The kinds of file that hold a language.
///
/// ```
/// use prestar::{Format, Grammar};
///
/// let grammar = Grammar::read("root ::= [0-9]+", Format::Gbnf).grammar?;
/// assert!(grammar.test("42")?.is_accepted());
/// # Ok::<(), prestar::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `.cfg` in any notation, which includes BNF, NLTK's grammars and the EBNF of ISO and W3C.
    Cfg,
    /// ABNF, of RFC 5234 and 7405.
    Abnf,
    /// The grammars of llama.cpp.
    Gbnf,
    /// Bison and Yacc.
    Bison,
    /// A pushdown automaton, `.pda`.
    Pushdown,
    /// A grammar or a pushdown automaton of JFLAP, `.jff`.
    Jflap,
}

impl Format {
    const ALL: [Self; 6] =
        [Self::Cfg, Self::Abnf, Self::Gbnf, Self::Bison, Self::Pushdown, Self::Jflap];

    /// The format that a file's extension tells of, if any.
    ///
    /// ```
    /// assert_eq!(prestar::Format::of_path("src/gram.y"), Some(prestar::Format::Bison));
    /// ```
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        let found = FileFormat::of_path(path.as_ref())?;
        Self::ALL.into_iter().find(|format| format.inner() == found)
    }

    fn inner(self) -> FileFormat {
        match self {
            Self::Cfg => FileFormat::Cfg,
            Self::Abnf => FileFormat::Abnf,
            Self::Gbnf => FileFormat::Gbnf,
            Self::Bison => FileFormat::Bison,
            Self::Pushdown => FileFormat::Pushdown,
            Self::Jflap => FileFormat::Jflap,
        }
    }
}

/// What [`Grammar::read`] makes of a file.
///
/// ```
/// let reading = prestar::Grammar::read("S -> ('a'\nT -> 'b')", prestar::Format::Cfg);
/// assert!(reading.grammar.is_err());
/// assert_eq!(reading.diagnostics.iter().filter(|found| found.code == "syntax-error").count(), 2);
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The grammar, unless the file has no rules or could not be read whole.
    pub grammar: Result<Grammar, Error>,
    /// All that is wrong, doubtful or worth knowing, in the order of the text. Samples and assertions
    /// are not run; [`Grammar::check`] does that.
    pub diagnostics: Vec<Diagnostic>,
}

/// What [`Grammar::check`] finds.
///
/// ```
/// let grammar: prestar::Grammar = "S -> aSb | ε\n%accept ab\n%assert ll1".parse()?;
/// assert!(grammar.check()?.passes);
/// # Ok::<(), prestar::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Check {
    /// Whether there is no error, and no sample or assertion fails.
    pub passes: bool,
    /// In the order of the text.
    pub diagnostics: Vec<Diagnostic>,
}

/// What there is to say about a place in a file. Lines and columns count from 1, in characters.
///
/// ```
/// let reading = prestar::Grammar::read("S -> 'a' Tail", prestar::Format::Cfg);
/// let found = reading.diagnostics.iter().find(|found| found.code == "undefined-variable").unwrap();
/// assert_eq!((found.line, found.column, found.end_column), (1, 10, 14));
/// assert!(found.to_string().starts_with("1:10: error[undefined-variable]: "));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Its kind, such as `unclear-notation`, which never changes.
    pub code: &'static str,
    /// How much it matters.
    pub severity: Severity,
    /// One line, with the likely remedy.
    pub message: String,
    /// The line on which it begins.
    pub line: usize,
    /// The column of its first character.
    pub column: usize,
    /// The line on which it ends.
    pub end_line: usize,
    /// The column after its last character.
    pub end_column: usize,
}

/// How much a [`Diagnostic`] matters. The worst sorts first.
///
/// ```
/// use prestar::{Format, Grammar, Severity};
///
/// let found = Grammar::read("S -> a\nT -> b", Format::Cfg).diagnostics;
/// assert_eq!(found.iter().map(|each| each.severity).min(), Some(Severity::Warning));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The file is wrong.
    Error,
    /// It is likely not what was meant.
    Warning,
    /// A fact worth knowing.
    Info,
    /// A detail, or a consequence of another diagnostic.
    Hint,
}

impl Diagnostic {
    fn all(snapshot: &Snapshot, found: &[syntax::Diagnostic]) -> Vec<Self> {
        let lines = Lines::new(snapshot.text());
        let placed = |found: &syntax::Diagnostic| {
            let Region { line, column, end_line, end_column } = lines.region(found.span);
            let severity = match found.severity {
                syntax::Severity::Error => Severity::Error,
                syntax::Severity::Warning => Severity::Warning,
                syntax::Severity::Info => Severity::Info,
                syntax::Severity::Hint => Severity::Hint,
            };
            let (code, message) = (found.code.name(), found.one_line());
            Self { code, severity, message, line, column, end_line, end_column }
        };
        found.iter().map(placed).collect()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { code, severity, message, line, column, .. } = self;
        let severity = syntax::Severity::ALL[*severity as usize].name();
        write!(formatter, "{line}:{column}: {severity}[{code}]: {message}")
    }
}

impl Grammar {
    /// Reads the contents of a file, which may be in UTF-8, UTF-16 or an old code page.
    ///
    /// ```
    /// use prestar::{Format, Grammar};
    ///
    /// let reading = Grammar::read("number = 1*DIGIT\nsign = \"-\" number\n", Format::Abnf);
    /// for diagnostic in &reading.diagnostics {
    ///     println!("{diagnostic}");
    /// }
    /// assert_eq!(reading.grammar?.start(), "number");
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn read(contents: impl AsRef<[u8]>, format: Format) -> Reading {
        let (text, encoding) = encoding::decode(contents.as_ref().to_vec());
        let snapshot = Snapshot::open(format.inner(), text);
        let mut found = diagnostics::diagnostics(&snapshot);
        found.extend(diagnostics::no_rules(&snapshot));
        found.extend(diagnostics::legacy_encoding(&snapshot, encoding));
        found.sort_by_key(|each| each.span.start);
        let diagnostics = Diagnostic::all(&snapshot, &found);
        Reading { grammar: Self::of_file(snapshot, encoding), diagnostics }
    }

    /// The first few places where the text may not have been read as it was meant. The commands print
    /// these beside any answer.
    ///
    /// ```
    /// let grammar: prestar::Grammar = "S -> aSb | e".parse()?;
    /// assert_eq!(grammar.doubts()[0].code, "unclear-notation");
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn doubts(&self) -> Vec<Diagnostic> {
        let Some(encoding) = self.encoding() else { return Vec::new() };
        Diagnostic::all(self.snapshot(), &readiness::doubts(self.snapshot(), encoding))
    }

    /// Runs the file's samples and assertions, and gives every diagnostic, as `prestar check` does.
    ///
    /// Each has the same fixed number of steps as in an editor. The budget's cancellation stops them,
    /// and its timeout counts between two. The places for a grammar that was made
    /// [from rules](Self::from_rules) are in the text that it displays as.
    ///
    /// ```
    /// let grammar: prestar::Grammar = "S -> aSb | ε\n%accept aab".parse()?;
    /// let check = grammar.check()?;
    /// assert!(!check.passes && check.diagnostics.iter().any(|found| found.code == "sample-failed"));
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn check(&self) -> Result<Check, Error> {
        let Some(encoding) = self.encoding() else {
            return self.to_string().parse::<Self>()?.with_budget(self.budget().clone()).check();
        };
        let (snapshot, cancel, clock) = (self.snapshot(), &self.budget().cancel().0, self.steps());
        let may_go_on = || clock.beside(1).spend(1).map_err(undecided);
        conflicts::settle(snapshot, cancel);
        for index in 0..snapshot.outline.checks.len() {
            may_go_on()?;
            outcomes::outcome(snapshot, index, cancel);
        }
        self.unless_cancelled()?;
        let Checked { diagnostics: mut found, tally } =
            Checked::new(snapshot, encoding, Choice::Named);
        found.sort_by_key(|each| each.span.start);
        Ok(Check { passes: tally.passes(false), diagnostics: Diagnostic::all(snapshot, &found) })
    }
}
