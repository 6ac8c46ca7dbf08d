//! Text that could not be read: its errors, and the variables that it may have been about.

use super::Lowering;
use crate::grammar::Variable;
use crate::syntax::ast::Content;
use crate::syntax::lexer::Kind;
use crate::syntax::names::{canonical, is_prime, is_word};
use crate::syntax::source::Placed;
use crate::syntax::{Change, Code, Diagnostic, Notation, Severity, Span};

impl Lowering<'_> {
    pub(super) fn note_unread(&mut self) {
        for (index, placed) in self.source.blocks().enumerate() {
            if index < self.titles && placed.block.directive().is_none() {
                self.outline.problems.extend(
                    placed.block.span().map(|span| title(self.text, span.shifted(placed.offset))),
                );
            } else if let Some(error) = placed.error() {
                self.note_names(placed, error.span);
                self.outline.problems.push(error);
            }
        }
    }

    fn note_names(&mut self, placed: Placed, error: Span) {
        let in_comment =
            placed.block.tokens.last().is_some_and(|last| last.kind == Kind::UnclosedComment);
        let text = placed
            .block
            .span()
            .filter(|_| !in_comment)
            .map_or(placed.text, |span| span.of(placed.text));
        let named = self.variables_named(text);
        // Where the heads are not known, any name may be one.
        let heads = match &placed.block.content {
            _ if in_comment => named,
            Content::Unread if text.starts_with(['%', '#']) => named,
            Content::Unread if text.starts_with('|') => {
                let above =
                    self.outline.definitions.partition_point(|it| it.span.start < error.start);
                Vec::from_iter(self.outline.definitions[..above].last().map(|it| it.head))
            }
            Content::Unread => Vec::from_iter(named.first().copied()),
            _ => {
                let arrows =
                    placed.block.tokens.windows(2).filter(|pair| pair[1].kind == Kind::Arrow);
                let heads = arrows
                    .map(|pair| pair[0].span)
                    .chain(placed.block.rules().iter().map(|rule| rule.head));
                heads
                    .filter_map(|head| self.builder.find_variable(&canonical(head.of(placed.text))))
                    .collect()
            }
        };
        self.outline.unfinished.extend(heads.into_iter().map(|variable| (variable, error)));
    }

    /// Looks inside half-typed quotes and comments too.
    fn variables_named(&self, text: &str) -> Vec<Variable> {
        let find = |name: &str| self.builder.find_variable(&canonical(name));
        let angled = text
            .split_inclusive('>')
            .filter_map(|part| part.rfind('<').map(|start| &part[start..]));
        let plain = text.split(|it: char| !is_word(it) && !is_prime(it) && !"-/^".contains(it));
        let bare =
            |word: &str| find(word).or_else(|| find(word.trim_matches(|it: char| !is_word(it))));
        let letters = text
            .matches(|it: char| it.is_uppercase() && self.outline.notation == Notation::Compact);
        angled
            .filter_map(find)
            .chain(plain.filter_map(bare))
            .chain(letters.filter_map(find))
            .collect()
    }
}

fn title(text: &str, span: Span) -> Diagnostic {
    let line = Span::at(span.start).lines(text);
    let problem = Diagnostic::new(
        Code::UnclearNotation,
        Span { end: line.end.min(span.end), ..span },
        "this is read as a title, not as a rule",
    );
    let commented = span.of(text).split_inclusive('\n').map(|line| format!("# {line}")).collect();
    Diagnostic { severity: Severity::Hint, ..problem }
        .with_fix("Make it a comment", Change::Replace(span, commented))
}
