//! What a format must offer, so that commands and editors can work on its files.

use super::diagnostic::Diagnostic;
use super::edit::Edit;
use super::keywords;
use super::lower::lower;
use super::notation::Reading;
use super::outline::{Earlier, Lowered, Outline};
use super::print::quote;
use super::span::Span;
use super::tree::Parsed;
use crate::grammar::Grammar;

/// The largest file that is read.
pub(crate) const MAX_BYTES: usize = 32 << 20;

/// What a stretch of text is, as far as that can be told without the rest of the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    LineEnd,
    Comment,
    /// The number or bullet before a rule.
    Label,
    /// The `%name` of a directive.
    Directive,
    Name,
    Literal,
    UnclosedLiteral,
    /// A regular expression, or a class of characters.
    Pattern,
    Number,
    Operator,
    Open,
    Close,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Lexeme {
    pub(crate) class: Class,
    pub(crate) span: Span,
}

/// A name that is no symbol of the grammar. Equal names of one kind are one thing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Label {
    pub(crate) span: Span,
    pub(crate) kind: LabelKind,
    pub(crate) name: String,
    pub(crate) is_definition: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LabelKind {
    State,
    StackSymbol,
    /// What a move of an automaton reads.
    Input,
    /// It stands only for a level of precedence.
    Level,
}

/// One version of a file, in some format. What has a default is needed only for editing.
pub(crate) trait Source: Send + Sync {
    fn text(&self) -> &str;

    /// The same as reading `text` afresh, which it may be quicker than.
    fn updated(&self, text: String) -> Box<dyn Source>;

    /// The same for the text after `edit`.
    fn edited(&self, edit: &Edit) -> Box<dyn Source> {
        self.updated(Edit::apply(self.text(), std::slice::from_ref(edit)))
    }

    fn parse(&self) -> Parsed;

    /// As [`Self::parse`], but it may leave rules to be kept from `earlier`, which was read from the very
    /// version that this one was [`Self::updated`] from.
    fn parse_after(&self, _earlier: Earlier) -> Parsed {
        self.parse()
    }

    /// The places where the file may mean something other than what was read.
    fn doubts(&self, _read: &Lowered) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// At least those of each rule and directive that `span` touches, and of the comments after it.
    fn lexemes(&self, _span: Span) -> Vec<Lexeme> {
        Vec::new()
    }

    /// In the order of the text. They can be followed and renamed as symbols can.
    fn labels(&self) -> Vec<Label> {
        Vec::new()
    }

    /// The kind of label that belongs at `offset`, on a line that may be half typed.
    fn expected_label(&self, _offset: u32) -> Option<LabelKind> {
        None
    }

    /// The names that a rule can use though the grammar lacks them so far.
    fn unused_names(&self) -> Vec<&str> {
        Vec::new()
    }

    /// Why `name` cannot be renamed, if something that prestar does not edit depends on it.
    fn rename_obstacle(&self, _name: &str) -> Option<String> {
        None
    }

    /// Whether an action may move, replace or remove whole alternatives.
    fn can_rewrite_rules(&self) -> bool {
        false
    }

    /// Whether `name` can be the head of a rule, and reads back as itself.
    fn is_name(&self, _name: &str) -> bool {
        false
    }

    /// How a rule writes the terminal `text`.
    fn spell_terminal(&self, text: &str) -> String {
        quote(text)
    }

    /// What a rule has between two symbols.
    fn separator(&self) -> &'static str {
        " "
    }

    /// The directives that can stand where `begun` does, which has its `%` and any comment opener: the
    /// name of each, and its meaning.
    fn directives_like(&self, _begun: &str) -> Vec<(&'static str, &'static str)> {
        keywords::described(|_| true)
    }

    /// How the file writes a directive such as `%start S`.
    fn spell_directive(&self, line: &str) -> String {
        line.to_owned()
    }

    /// For a file that is refused but has only just been begun: what an editor shows instead.
    fn just_begun(&self) -> Option<Vec<Diagnostic>> {
        None
    }

    /// The text, tidied. `None` if the format has no formatter, or the file was not read whole.
    fn formatted(&self) -> Option<String> {
        None
    }

    /// The edits that put the file in `quoted` notation, if its layout can stay.
    fn requoted(
        &self,
        _grammar: &Grammar,
        _outline: &Outline,
        _reading: Reading,
    ) -> Option<Vec<Edit>> {
        None
    }

    fn line_end(&self) -> &'static str {
        line_end(self.text())
    }
}

/// The line end that `text` uses.
pub(crate) fn line_end(text: &str) -> &'static str {
    let first = Span::at(0).lines(text);
    let ending = Span::at(first.end).with_line_end(text).of(text);
    ["\r\n", "\r"].into_iter().find(|&known| known == ending).unwrap_or("\n")
}

/// The grammar of a file, and all else that it says.
pub(crate) fn read(source: &dyn Source) -> Lowered {
    read_parsed(source, source.parse())
}

/// The same, from what [`Source::parse`] gave.
pub(crate) fn read_parsed(source: &dyn Source, parsed: Parsed) -> Lowered {
    with_doubts(source, lower(parsed, None))
}

/// The same, at the cost of what has changed since `earlier`. See [`Source::parse_after`].
pub(crate) fn read_after(source: &dyn Source, earlier: Earlier) -> Lowered {
    with_doubts(source, lower(source.parse_after(earlier), Some(earlier)))
}

fn with_doubts(source: &dyn Source, mut lowered: Lowered) -> Lowered {
    if !lowered.outline.is_blank {
        let doubts = source.doubts(&lowered);
        lowered.outline.problems.extend(doubts);
    }
    lowered
}
