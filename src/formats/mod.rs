//! Other tools' file formats, automata files and pictures.

pub(crate) mod automaton;
pub(crate) mod bison;
mod export;
mod jflap;
pub(crate) mod nltk;
pub(crate) mod picture;
#[cfg(test)]
mod tests;

use std::path::Path;

use crate::syntax::{Code, Diagnostic, Lowered, Source, Span};

/// The formats besides `.cfg` that hold a language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Foreign {
    Bison,
    Pushdown,
    Jflap,
}

impl Foreign {
    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        match &*path.extension()?.to_str()?.to_ascii_lowercase() {
            "y" | "yy" | "ypp" | "yacc" => Some(Self::Bison),
            "pda" => Some(Self::Pushdown),
            "jff" => Some(Self::Jflap),
            _ => None,
        }
    }

    /// For text without a telling file name, such as standard input.
    pub(crate) fn of_text(text: &str) -> Option<Self> {
        let mut first_words =
            text.split(['\n', '\r']).filter_map(|it| it.split_whitespace().next());
        if text.trim_start().starts_with("<?xml") || text.trim_end().ends_with("</structure>") {
            return Some(Self::Jflap);
        }
        first_words.find_map(|word| match word {
            "%%" => Some(Self::Bison),
            "%stack" | "%final" => Some(Self::Pushdown),
            _ => None,
        })
    }

    /// Never fails: faults are among the outline's problems.
    pub(crate) fn read(self, text: &str) -> Lowered {
        if text.len() > Source::MAX_BYTES {
            let message = format!("the file is larger than {} MB", Source::MAX_BYTES >> 20);
            return Lowered::refused(Diagnostic::new(Code::LimitExceeded, Span::at(0), message));
        }
        if text.contains('\0') {
            return not_a_grammar(Span::at(0), "this is a binary file");
        }
        match self {
            Self::Bison => bison::read(text),
            Self::Pushdown => automaton::read_pushdown(text),
            Self::Jflap => jflap::read(text),
        }
    }
}

fn not_a_grammar(span: Span, message: impl Into<String>) -> Lowered {
    Lowered::refused(Diagnostic::new(Code::NotAGrammar, span, message))
}

fn syntax_error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::SyntaxError, span, message)
}
