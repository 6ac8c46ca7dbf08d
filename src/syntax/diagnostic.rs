//! What prestar has to say about a place in a file.

use super::edit::Edit;
use super::notation::Reading;
use super::span::Span;
use crate::grammar::{Rule, Variable};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Severity {
    Error,
    Warning,
    Info,
    Hint,
}

impl Severity {
    pub(crate) const ALL: [Self; 4] = [Self::Error, Self::Warning, Self::Info, Self::Hint];

    pub(crate) fn name(self) -> &'static str {
        ["error", "warning", "info", "hint"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Code {
    SyntaxError,
    UndefinedVariable,
    UnproductiveVariable,
    UnreachableVariable,
    UselessVariable,
    UselessAlternative,
    NullableVariable,
    EmptyLanguage,
    InfiniteLanguage,
    FiniteLanguage,
    CyclicVariable,
    DuplicateAlternative,
    ProbableTypo,
    UnclearNotation,
    ImplicitToken,
    SampleFailed,
    AssertionFailed,
    AmbiguousSample,
    UnknownTerminal,
    Undecided,
    LegacyEncoding,
    IgnoredPrecedence,
    NotAGrammar,
    LimitExceeded,
    ShadowedToken,
    OverlappingTerminals,
    NoRules,
    ParserConflict,
    NotPortable,
}

/// In the order of [`Code`].
const CODES: [(Code, &str, Severity); 29] = [
    (Code::SyntaxError, "syntax-error", Severity::Error),
    (Code::UndefinedVariable, "undefined-variable", Severity::Error),
    (Code::UnproductiveVariable, "unproductive-variable", Severity::Warning),
    (Code::UnreachableVariable, "unreachable-variable", Severity::Warning),
    (Code::UselessVariable, "useless-variable", Severity::Warning),
    (Code::UselessAlternative, "useless-alternative", Severity::Warning),
    (Code::NullableVariable, "nullable-variable", Severity::Hint),
    (Code::EmptyLanguage, "empty-language", Severity::Error),
    (Code::InfiniteLanguage, "infinite-language", Severity::Info),
    (Code::FiniteLanguage, "finite-language", Severity::Info),
    (Code::CyclicVariable, "cyclic-variable", Severity::Warning),
    (Code::DuplicateAlternative, "duplicate-alternative", Severity::Warning),
    (Code::ProbableTypo, "probable-typo", Severity::Warning),
    (Code::UnclearNotation, "unclear-notation", Severity::Warning),
    (Code::ImplicitToken, "implicit-token", Severity::Info),
    (Code::SampleFailed, "sample-failed", Severity::Error),
    (Code::AssertionFailed, "assertion-failed", Severity::Error),
    (Code::AmbiguousSample, "ambiguous-sample", Severity::Info),
    (Code::UnknownTerminal, "unknown-terminal", Severity::Warning),
    (Code::Undecided, "undecided", Severity::Warning),
    (Code::LegacyEncoding, "legacy-encoding", Severity::Warning),
    (Code::IgnoredPrecedence, "ignored-precedence", Severity::Info),
    (Code::NotAGrammar, "not-a-grammar", Severity::Error),
    (Code::LimitExceeded, "limit-exceeded", Severity::Error),
    (Code::ShadowedToken, "shadowed-token", Severity::Warning),
    (Code::OverlappingTerminals, "overlapping-terminals", Severity::Warning),
    (Code::NoRules, "no-rules", Severity::Warning),
    (Code::ParserConflict, "parser-conflict", Severity::Warning),
    (Code::NotPortable, "not-portable", Severity::Warning),
];

impl Code {
    pub(crate) fn all() -> impl Iterator<Item = Self> + Clone {
        CODES.iter().map(|&(code, ..)| code)
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::all().find(|code| code.name() == name)
    }

    pub(crate) fn name(self) -> &'static str {
        CODES[self as usize].1
    }

    pub(crate) fn severity(self) -> Severity {
        CODES[self as usize].2
    }

    /// Whether it means that the file was not read whole. Such a code cannot be silenced.
    pub(crate) fn is_fatal(self) -> bool {
        matches!(self, Self::SyntaxError | Self::NotAGrammar | Self::LimitExceeded)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    pub(crate) code: Code,
    pub(crate) severity: Severity,
    pub(crate) span: Span,
    /// What is wrong, in one line. The author's text is in code spans (`print::code`), so it is
    /// safe as Markdown.
    pub(crate) message: String,
    /// The likely remedy, written as the message is. Boxed, since readers return diagnostics
    /// as errors, which should be small.
    pub(crate) help: Option<Box<str>>,
    pub(crate) mistake: Mistake,
    /// How many later diagnostics tell of the same mistake, and are hints for that reason.
    pub(crate) repeats: u32,
    /// The variable for which `%allow CODE A` silences it.
    pub(crate) subject: Option<Variable>,
    pub(crate) related: Vec<(Span, String)>,
    pub(crate) fixes: Vec<Fix>,
}

/// What the diagnostics of one code share if they tell of the same mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Mistake {
    /// The whole message and its help.
    Wording,
    /// Nothing: it counts by itself, as each failed assertion does.
    Single,
    /// This variable has no rule.
    Name(Variable),
    /// Many names that a lexer supplies are not declared.
    UndeclaredTokens,
    /// Terminals lack their quotes.
    BareWords,
    /// This rule is written again.
    CopyOf(Rule),
    /// Many rules are written again.
    Copies,
    /// A head is followed by this sign, and not by an arrow. `None` is a word or the line's end.
    NoArrow(Option<char>),
}

impl Diagnostic {
    pub(crate) fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            code,
            severity: code.severity(),
            span,
            message: message.into(),
            help: None,
            mistake: Mistake::Wording,
            repeats: 0,
            subject: None,
            related: Vec::new(),
            fixes: Vec::new(),
        }
    }

    /// Whether it is an error or a warning.
    pub(crate) fn is_loud(&self) -> bool {
        self.severity <= Severity::Warning
    }

    /// The message, with how often the mistake is made again.
    pub(crate) fn headline(&self) -> String {
        match self.repeats {
            0 => self.message.clone(),
            repeats => format!("{} (and {repeats} more like it)", self.message),
        }
    }

    /// The headline and the help, for the places that have no line for the help.
    pub(crate) fn one_line(&self) -> String {
        match &self.help {
            Some(help) if self.repeats == 0 => [&self.message, "; ", help].concat(),
            Some(help) => format!("{}; {help}", self.headline()),
            None => self.headline(),
        }
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into().into()), ..self }
    }

    pub(crate) fn with_mistake(self, mistake: Mistake) -> Self {
        Self { mistake, ..self }
    }

    pub(crate) fn about(self, subject: Variable) -> Self {
        Self { subject: Some(subject), ..self }
    }

    pub(crate) fn with_related(mut self, span: Span, message: impl Into<String>) -> Self {
        push_sparingly(&mut self.related, (span, message.into()));
        self
    }

    pub(crate) fn with_fix(mut self, title: impl Into<String>, change: Change) -> Self {
        push_sparingly(&mut self.fixes, Fix { title: title.into(), change });
        self
    }

    /// Drops to a hint, because the fault at `cause` is reported and explains this.
    pub(crate) fn caused_by(mut self, cause: Span, message: impl Into<String>) -> Self {
        self.drop_behind(cause, message);
        self
    }

    /// [`Self::caused_by`] in place.
    pub(crate) fn drop_behind(&mut self, cause: Span, message: impl Into<String>) {
        self.severity = Severity::Hint;
        push_sparingly(&mut self.related, (cause, message.into()));
    }
}

/// Most lists of a diagnostic have one item, and `push` would make room for four.
fn push_sparingly<T>(list: &mut Vec<T>, item: T) {
    if list.is_empty() {
        list.reserve_exact(1);
    }
    list.push(item);
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fix {
    pub(crate) title: String,
    pub(crate) change: Change,
}

/// What a fix does. The first two are edits already; the others are worked out on request.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    Replace(Span, String),
    Edits(Vec<Edit>),
    /// Adds this line among the directives at the top.
    Declare(String),
    /// Rewrites the file in `quoted` notation.
    Requote(Reading),
}
