//! Text that could not be read: its errors, and the variables that it may have been about.

use std::cell::LazyCell;

use super::resolver::Resolver;
use crate::formats::cfg::ast::Content;
use crate::formats::cfg::reading::Placed;
use crate::formats::cfg::token::Kind;
use crate::grammar::Variable;
use crate::syntax::names::{canonical, is_prime, is_word};
use crate::syntax::print::code;
use crate::syntax::{Change, Code, Diagnostic, Notation, Severity, Span};

impl Resolver<'_> {
    pub(super) fn note_unread(&mut self) {
        if self.titles == 0 && self.source.errors() == 0 {
            return;
        }
        let titles = self.source.blocks_in(0..self.titles);
        let below = self.source.blocks().nth(self.titles).map_or(u32::MAX, |first| first.offset);
        let first_rule = self.rules().next().map_or(0, |(placed, _)| placed.offset);
        // Few files need these.
        let rules = self.rules();
        let heads = LazyCell::new(|| {
            Vec::from_iter(rules.map(|(placed, rule)| rule.head.shifted(placed.offset)))
        });
        let head_above =
            |error| heads[..heads.partition_point(|&head| head < error)].last().copied();
        for placed in
            titles.chain(self.source.with_errors().filter(|placed| placed.offset >= below))
        {
            let whole = placed.block.span().map(|span| span.shifted(placed.offset));
            if placed.offset < below && placed.block.directive().is_none() {
                self.parsed.problems.extend(whole.map(|span| title(self.text, span)));
                self.parsed.tree.unread.extend(whole);
            } else if let Some(error) = placed.error() {
                let error = self.lone_start(placed, first_rule).unwrap_or(error);
                self.note_names(placed, error.span, || head_above(error.span));
                // What follows the last rule that was read.
                let read = placed.block.rules().last().map_or(0, |rule| rule.span().end);
                let rest = placed.block.significant().find(|token| token.span.start >= read);
                let unread = rest.zip(whole).filter(|_| placed.block.directive().is_none());
                self.parsed.tree.unread.extend(
                    unread.map(|(first, whole)| first.span.shifted(placed.offset).to(whole)),
                );
                self.parsed.problems.push(with_its_reach(
                    self.text,
                    error,
                    whole.unwrap_or_default(),
                ));
            }
        }
        self.parsed.tree.unread.sort_unstable();
    }

    /// Some tools read the start variable from a line of its own above the rules.
    fn lone_start(&self, placed: Placed, first_rule: u32) -> Option<Diagnostic> {
        let span = placed.block.span()?.shifted(placed.offset);
        let name = span.of(self.text);
        self.head_named(&canonical(name)).filter(|_| placed.offset < first_rule)?;
        let line = format!("%start {name}");
        let problem =
            Diagnostic::new(Code::SyntaxError, span, format!("{} stands alone", code(name)))
                .with_help(format!("if it is the start variable, write {}", code(&line)));
        Some(problem.with_fix(format!("Change to {}", code(&line)), Change::Replace(span, line)))
    }

    fn note_names(&mut self, placed: Placed, error: Span, head_above: impl Fn() -> Option<Span>) {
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
                let name = head_above().map(|head| self.spelling(head.of(self.text)));
                Vec::from_iter(name.and_then(|name| self.head_named(&name)))
            }
            Content::Unread => Vec::from_iter(named.first().copied()),
            _ => {
                let arrows =
                    placed.block.tokens.windows(2).filter(|pair| pair[1].kind == Kind::Arrow);
                let heads = arrows
                    .map(|pair| pair[0].span)
                    .chain(placed.block.rules().iter().map(|rule| rule.head));
                heads
                    .filter_map(|head| {
                        self.parsed.symbols.find_variable(&canonical(head.of(placed.text)))
                    })
                    .collect()
            }
        };
        self.parsed.unfinished.extend(heads.into_iter().map(|variable| (variable, error)));
    }

    /// Looks inside half-typed quotes and comments too.
    fn variables_named(&self, text: &str) -> Vec<Variable> {
        let find = |name: &str| self.parsed.symbols.find_variable(&canonical(name));
        let angled = text
            .split_inclusive('>')
            .filter_map(|part| part.rfind('<').map(|start| &part[start..]));
        let plain = text.split(|it: char| !is_word(it) && !is_prime(it) && !"-/^".contains(it));
        let bare =
            |word: &str| find(word).or_else(|| find(word.trim_matches(|it: char| !is_word(it))));
        let letters =
            text.matches(|it: char| it.is_uppercase() && self.notation() == Notation::Compact);
        angled
            .filter_map(find)
            .chain(plain.filter_map(bare))
            .chain(letters.filter_map(find))
            .collect()
    }
}

/// Nothing is dropped unseen: an error points to the other lines that it keeps from being read.
fn with_its_reach(text: &str, error: Diagnostic, block: Span) -> Diagnostic {
    if block.is_empty() || error.span.lines(text).contains(block) {
        return error;
    }
    error.with_related(block, "so this is not read whole")
}

fn title(text: &str, span: Span) -> Diagnostic {
    let problem =
        Diagnostic::new(Code::UnclearNotation, span, "this is read as a title, not as a rule");
    let commented = span.of(text).split_inclusive('\n').map(|line| format!("# {line}")).collect();
    Diagnostic { severity: Severity::Hint, ..problem }
        .with_fix("Make it a comment", Change::Replace(span, commented))
}
