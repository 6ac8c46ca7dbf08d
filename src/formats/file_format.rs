//! Which format a file is in, and its reader.

use std::path::Path;

use super::cfg::CfgFile;
use super::faults::not_a_grammar;
use super::{automaton, bison, jflap};
use crate::syntax::{Code, Diagnostic, Lowered, MAX_BYTES, Parsed, Source, Span, read};

/// The kinds of file that hold a language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileFormat {
    Cfg,
    Bison,
    Pushdown,
    Jflap,
}

impl FileFormat {
    /// `None` for any name that does not tell of another format than `.cfg`.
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

    pub(crate) fn open(self, text: String) -> Box<dyn Source> {
        let parse = match self {
            Self::Cfg => return Box::new(CfgFile::new(text)),
            Self::Bison => return Box::new(bison::BisonFile::new(text)),
            Self::Pushdown => automaton::read_pushdown,
            Self::Jflap => jflap::read,
        };
        Box::new(WholeFile { text, parse })
    }

    /// Never fails: faults are among the outline's problems.
    pub(crate) fn read(self, text: &str) -> Lowered {
        read(&*self.open(text.to_owned()))
    }
}

/// A file that is parsed whole each time, and that no editor works on.
struct WholeFile {
    text: String,
    parse: fn(&str) -> Parsed,
}

impl Source for WholeFile {
    fn text(&self) -> &str {
        &self.text
    }

    fn updated(&self, text: String) -> Box<dyn Source> {
        Box::new(Self { text, ..*self })
    }

    fn parse(&self) -> Parsed {
        if self.text.len() > MAX_BYTES {
            let message = format!("the file is larger than {} MB", MAX_BYTES >> 20);
            return Parsed::refused(Diagnostic::new(Code::LimitExceeded, Span::at(0), message));
        }
        if self.text.contains('\0') {
            return not_a_grammar(Span::at(0), "this is a binary file");
        }
        (self.parse)(&self.text)
    }
}
