//! What each stretch of the text is. Without quotes, only the whole file can tell.

use super::text::rest_of_line;
use crate::document::Snapshot;
use crate::grammar::Symbol;
use crate::syntax::written::Form;
use crate::syntax::{Claim, Class, LabelKind, Role, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Colour {
    Variable,
    Terminal,
    Token,
    Keyword,
    Operator,
    Comment,
    Number,
    Regex,
}

pub(crate) struct Highlight {
    pub(crate) span: Span,
    pub(crate) colour: Colour,
    pub(crate) is_definition: bool,
}

/// In the order of the text. None overlaps another or spans a line end.
pub(crate) fn highlights(snapshot: &Snapshot) -> Vec<Highlight> {
    let labels = snapshot.source.labels();
    if snapshot.outline.is_blank && !snapshot.outline.problems.is_empty() && labels.is_empty() {
        return Vec::new();
    }
    let mut found = Highlights::new(snapshot.text());
    for label in labels {
        let colour = match label.kind {
            LabelKind::State => Colour::Variable,
            LabelKind::Input => Colour::Terminal,
            LabelKind::StackSymbol | LabelKind::Level => Colour::Token,
        };
        found.add(Highlight { span: label.span, colour, is_definition: label.is_definition });
    }
    for mention in snapshot.outline.mentions() {
        let colour = match mention.symbol {
            Symbol::Variable(_) => Colour::Variable,
            Symbol::Terminal(terminal) if snapshot.grammar().is_token(terminal) => Colour::Token,
            Symbol::Terminal(_) => Colour::Terminal,
        };
        let is_definition = mention.role == Role::Head;
        found.add(Highlight { span: mention.span, colour, is_definition });
    }
    around_symbols(snapshot)
        .for_each(|(span, colour)| found.add(Highlight { span, colour, is_definition: false }));
    let mut found = found.list;
    // Stable, so that a mention wins over what was found at its place later.
    found.sort_by_key(|highlight| highlight.span.start);
    found.dedup_by(|next, kept| next.span.start < kept.span.end);
    found
}

struct Highlights<'a> {
    text: &'a str,
    list: Vec<Highlight>,
    /// From some place to the end of its line. Most highlights lie in the line of the one before.
    rest_of_line: Span,
}

impl<'a> Highlights<'a> {
    fn new(text: &'a str) -> Self {
        Self { text, list: Vec::new(), rest_of_line: rest_of_line(text, 0) }
    }

    /// Adds a highlight for each line of `whole`.
    fn add(&mut self, whole: Highlight) {
        let mut start = whole.span.start;
        while start < whole.span.end {
            if !self.rest_of_line.contains(Span::at(start)) {
                self.rest_of_line = rest_of_line(self.text, start);
            }
            let span = Span { start, end: whole.span.end.min(self.rest_of_line.end) };
            if !span.is_empty() {
                self.list.push(Highlight { span, ..whole });
            }
            start = span.end + 1;
        }
    }
}

fn around_symbols(snapshot: &Snapshot) -> impl Iterator<Item = (Span, Colour)> {
    let outline = &snapshot.outline;
    let empty_words = outline.forms().filter(|&(_, form)| form == Form::Empty);
    let samples = outline.checks.iter().filter(|check| matches!(check.claim, Claim::Sample { .. }));
    let texts =
        samples.map(|check| check.argument).filter(|&span| outline.mentions_in(span).is_empty());
    let lexemes = snapshot.lexemes().into_iter().filter_map(|lexeme| {
        let colour = match lexeme.class {
            Class::Comment | Class::Label => Colour::Comment,
            Class::Directive => Colour::Keyword,
            Class::Literal | Class::UnclosedLiteral => Colour::Terminal,
            Class::Pattern => Colour::Regex,
            Class::Number => Colour::Number,
            Class::Operator => Colour::Operator,
            Class::LineEnd | Class::Name | Class::Open | Class::Close | Class::Other => {
                return None;
            }
        };
        Some((lexeme.span, colour))
    });
    let empty_words = empty_words.map(|(span, _)| (span, Colour::Keyword));
    empty_words.chain(texts.map(|span| (span, Colour::Terminal))).chain(lexemes)
}
