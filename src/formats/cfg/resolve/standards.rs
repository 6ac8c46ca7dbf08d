//! The items that only `iso` and `w3c` have.

use super::patterns::MAX_RANGE;
use super::resolver::{Context, Resolver};
use crate::formats::cfg::ast::Item;
use crate::formats::cfg::standards::{CharacterClass, character_class, member};
use crate::syntax::Span;
use crate::syntax::names::{canonical, is_word};
use crate::syntax::print::code;
use crate::syntax::tree::Kind;

const MAX_COUNT: u32 = 10_000;

impl Resolver<'_> {
    /// `3 * x`
    pub(super) fn count(&mut self, span: Span, number: Span, operand: &Item, context: Context) {
        let digits = number.of(self.text).trim_end_matches(|sign: char| !sign.is_ascii_digit());
        match digits.parse() {
            Ok(times @ ..=MAX_COUNT) => self.around(span, Kind::Count(times), operand, context),
            _ => self.unreadable(span, format!("expected a count of at most {MAX_COUNT}"), context),
        }
    }

    /// `a - b` is parsed, so that the rest of the file can be checked, but it is an error.
    pub(super) fn difference(&mut self, [left, right]: &[Item; 2], context: Context) {
        self.item(left, Context { is_alone: false, ..context });
        let exception = Span { start: left.span.end, end: right.span.end }.shifted(context.offset);
        let blanks = exception.range().len() - exception.of(self.text).trim_start().len();
        let message = "expected a symbol, found an exception, which prestar cannot analyse; write out what is left, or use a `%token` pattern";
        self.unreadable(
            Span { start: exception.start + blanks as u32, ..exception },
            message,
            context,
        );
    }

    /// Prose is a token without a pattern. Its name is the same however it is marked.
    pub(super) fn prose(&mut self, span: Span) {
        let written = span.of(self.text);
        let marks = [("?", "?"), ("(*", "*)"), ("/*", "*/"), ("//", ""), ("#", "")];
        let inner = marks
            .into_iter()
            .find_map(|(open, close)| written.strip_prefix(open)?.strip_suffix(close));
        let words = Vec::from_iter(inner.unwrap_or(written).split_whitespace());
        let token = self.parsed.symbols.token(&canonical(&format!("? {} ?", words.join(" "))));
        self.parsed.tree.leaf(span, Kind::Symbol(token.into()));
    }

    pub(super) fn code_point(&mut self, span: Span, context: Context) {
        match member(&mut span.of(self.text)) {
            Ok(character) => self.literal(span, character.encode_utf8(&mut [0; 4])),
            Err(expected) => self.unreadable(span, format!("expected {expected}"), context),
        }
    }

    /// A class is a choice of its ranges.
    pub(super) fn class(&mut self, span: Span, context: Context) {
        let written = span.of(self.text);
        if let Some(name) = self.head_in_brackets(written) {
            let message = format!(
                "expected characters, found the variable {}; brackets are a class in `w3c` notation, and an option is written `x?`",
                code(name)
            );
            return self.unreadable(span, message, context);
        }
        let ranges = match character_class(written) {
            Err(expected) => return self.unreadable(span, format!("expected {expected}"), context),
            Ok(CharacterClass { is_negated: false, ranges })
                if ranges
                    .iter()
                    .all(|&(low, high)| u32::from(high) - u32::from(low) < MAX_RANGE) =>
            {
                ranges
            }
            Ok(_) => {
                let message = format!(
                    "expected a class of at most {MAX_RANGE} characters, found a negated or larger one; a `%token` pattern can stand for it"
                );
                return self.unreadable(span, message, context);
            }
        };
        let group = self.parsed.tree.open(span, Kind::Group);
        for (low, high) in ranges {
            let alternative =
                self.parsed.tree.open(span, Kind::Alternative { lead: Span::at(span.start) });
            if low == high {
                let terminal = self.parsed.symbols.literal(low.encode_utf8(&mut [0; 4]));
                self.parsed.tree.leaf(span, Kind::Implied(terminal.into()));
            } else {
                self.range(span, low, high);
            }
            self.parsed.tree.close(alternative);
        }
        self.parsed.tree.close(group);
    }

    /// The variable for which `[ name ]` is surely meant as an option. `[e]` may well be a class.
    fn head_in_brackets<'t>(&self, class: &'t str) -> Option<&'t str> {
        let words = class.split(|sign: char| !is_word(sign) && !"-<>".contains(sign));
        words.filter(|word| word.len() > 1).find(|word| self.head_named(&canonical(word)).is_some())
    }

    /// In a file that has commas only here and there, `a b` is two names if both have rules.
    pub(super) fn split_into_heads(&mut self, span: Span) -> bool {
        let written = span.of(self.text);
        let mut end = 0;
        let words = written.split_whitespace().map(|word| {
            let start = end + written[end..].find(word)?;
            end = start + word.len();
            Some((Span::new(start, end).shifted(span.start), self.head_named(&canonical(word))?))
        });
        let Some(words) = words.collect::<Option<Vec<_>>>() else { return false };
        words
            .into_iter()
            .for_each(|(span, head)| self.parsed.tree.leaf(span, Kind::Symbol(head.into())));
        true
    }
}
