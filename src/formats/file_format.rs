//! Which format a file is in, and its reader.

use std::path::Path;

use super::abnf::Abnf;
use super::automaton::PushdownFile;
use super::bnf::BnfFile;
use super::cfg::CfgFile;
use super::faults::unreadable_file;
use super::gbnf::Gbnf;
use super::{bison, jflap};
use crate::syntax::{Lowered, Parsed, Source, read};

/// The kinds of file that hold a language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileFormat {
    Cfg,
    Abnf,
    Gbnf,
    Bison,
    Pushdown,
    Jflap,
}

impl FileFormat {
    pub(crate) const ALL: [Self; 6] =
        [Self::Cfg, Self::Abnf, Self::Gbnf, Self::Bison, Self::Pushdown, Self::Jflap];

    /// As `--from` takes it.
    pub(crate) fn name(self) -> &'static str {
        ["cfg", "abnf", "gbnf", "bison", "pda", "jflap"][self as usize]
    }

    /// `None` for a name that tells of no format.
    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        Self::of_extension(path.extension()?.to_str()?)
    }

    pub(crate) fn of_extension(extension: &str) -> Option<Self> {
        match &*extension.to_ascii_lowercase() {
            "cfg" | "pcfg" | "bnf" | "ebnf" => Some(Self::Cfg),
            "abnf" => Some(Self::Abnf),
            "gbnf" => Some(Self::Gbnf),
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
            Self::Abnf => return Box::new(BnfFile::new(&Abnf, text)),
            Self::Gbnf => return Box::new(BnfFile::new(&Gbnf, text)),
            Self::Bison => return Box::new(bison::BisonFile::new(text)),
            Self::Pushdown => return Box::new(PushdownFile::new(text)),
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
        unreadable_file(&self.text).unwrap_or_else(|| (self.parse)(&self.text))
    }
}
