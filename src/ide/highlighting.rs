//! What each stretch of the text is. Without quotes, only the whole file can tell.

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
    let mut found = Vec::new();
    for label in labels {
        let colour = match label.kind {
            LabelKind::State => Colour::Variable,
            LabelKind::Input => Colour::Terminal,
            LabelKind::StackSymbol | LabelKind::Level => Colour::Token,
        };
        add_lines(
            &mut found,
            snapshot.text(),
            Highlight { span: label.span, colour, is_definition: label.is_definition },
        );
    }
    for mention in snapshot.outline.mentions() {
        let colour = match mention.symbol {
            Symbol::Variable(_) => Colour::Variable,
            Symbol::Terminal(terminal) if snapshot.grammar().is_token(terminal) => Colour::Token,
            Symbol::Terminal(_) => Colour::Terminal,
        };
        add_lines(
            &mut found,
            snapshot.text(),
            Highlight { span: mention.span, colour, is_definition: mention.role == Role::Head },
        );
    }
    for (span, colour) in around_symbols(snapshot) {
        add_lines(&mut found, snapshot.text(), Highlight { span, colour, is_definition: false });
    }
    // Stable, so that a mention wins over what was found at its place later.
    found.sort_by_key(|highlight| highlight.span.start);
    found.dedup_by(|next, kept| next.span.start < kept.span.end);
    found
}

/// Adds a highlight for each line of `whole`.
fn add_lines(found: &mut Vec<Highlight>, text: &str, whole: Highlight) {
    let mut start = whole.span.start;
    for line in whole.span.of(text).split(['\n', '\r']) {
        let span = Span::new(0, line.len()).shifted(start);
        found.extend((!line.is_empty()).then_some(Highlight { span, ..whole }));
        start = span.end + 1;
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
