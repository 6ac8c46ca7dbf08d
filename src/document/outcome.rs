//! Whether a sample or an assertion holds, and the evidence.

use serde::Serialize;

use crate::grammar::{Rule, Tree};
use crate::syntax::{Code, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Passed,
    Failed,
    Undecided,
}

impl Status {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Failed => "failed",
            Self::Undecided => "undecided",
        }
    }
}

/// It has no places in the file, so that it outlives edits that only move the directive.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub(crate) status: Status,
    /// One line.
    pub(crate) message: String,
    /// The likely remedy, where it fails.
    pub(crate) help: Option<String>,
    /// A few words for the end of the directive's line.
    pub(crate) brief: String,
    /// Where a sample fails, in its own text.
    pub(crate) failure: Option<Span>,
    pub(crate) is_ambiguous: bool,
    /// The trees of a counterexample.
    pub(crate) trees: Vec<Tree>,
    /// The rules to blame, each with its own message.
    pub(crate) rules: Vec<(Rule, String)>,
    /// For a pattern that is proved of the words.
    pub(crate) caveat: Option<Caveat>,
}

impl Outcome {
    /// The most alternatives that are marked for their form.
    pub(super) const MAX_BLAMED: usize = 1000;

    pub(crate) fn new(holds: bool, message: String, brief: impl Into<String>) -> Self {
        let status = if holds { Status::Passed } else { Status::Failed };
        Self {
            status,
            message,
            help: None,
            brief: brief.into(),
            failure: None,
            is_ambiguous: false,
            trees: Vec::new(),
            rules: Vec::new(),
            caveat: None,
        }
    }

    /// A claim about all words or texts. Where there are none, a plain "proved" would hide a fault.
    pub(super) fn proved_of_all(claim: &str, has_words: bool) -> Self {
        match has_words {
            true => Self::new(true, format!("proved: {claim}"), "proved"),
            false => {
                let message = format!("proved: {claim}, since it has none");
                Self::new(true, message, "holds only because there is no word")
            }
        }
    }

    pub(crate) fn undecided(message: String) -> Self {
        Self { status: Status::Undecided, ..Self::new(false, message, "undecided") }
    }

    /// With the caveat in the message, for the places that show nothing else.
    pub(super) fn with_caveat_told(mut self) -> Self {
        if let Some(caveat) = &self.caveat {
            self.message = format!("{}; but {}", self.message, caveat.message);
            self.brief = "proved for words only".to_owned();
        }
        self
    }

    /// `✓ derivable`
    pub(crate) fn badge(&self) -> String {
        let sign = match self.status {
            Status::Passed => "✓",
            Status::Failed => "✗",
            Status::Undecided => "?",
        };
        format!("{sign} {}", self.brief)
    }
}

/// Why a proof about words may not carry over to texts.
#[derive(Clone, Debug)]
pub(crate) struct Caveat {
    /// `overlapping-terminals` or `undecided`.
    pub(crate) code: Code,
    pub(crate) message: String,
    pub(crate) escape: Option<Escape>,
}

/// A text of the language with a cut for which a claim does not hold.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Escape {
    pub(crate) text: String,
    pub(crate) word: Vec<String>,
    pub(crate) other_cut: Vec<String>,
}
