//! Classes, counts, exceptions, and the items that only `iso` and `w3c` have.

use super::resolver::{Context, Resolver};
use crate::formats::cfg::ast::Item;
use crate::formats::cfg::standards::member;
use crate::formats::faults;
use crate::grammar::Characters;
use crate::syntax::names::{canonical, is_in_capitals, is_word};
use crate::syntax::print::code;
use crate::syntax::tree::{Kind, Repetition};
use crate::syntax::{Notation, Span, class_text};

impl Resolver<'_> {
    /// `x{2,5}`, or ISO's `3 * x`.
    pub(super) fn count(&mut self, span: Span, bounds: Span, operand: &Item, context: Context) {
        let written = bounds.of(self.text).trim_matches(['{', '}', '*']);
        let (least, most) = written.split_once(',').unwrap_or((written, written));
        let kind = faults::count(bounds, faults::bound(least).unwrap_or(0), faults::bound(most))
            .unwrap_or_else(|problem| {
                self.parsed.problems.push(problem);
                Kind::Repeat(Repetition::Plus)
            });
        self.around(span, kind, operand, context);
    }

    pub(super) fn exception(
        &mut self,
        span: Span,
        sign: Span,
        sides: &[Item; 2],
        context: Context,
    ) {
        let node = self.parsed.tree.open(span, Kind::Exception { sign });
        sides.iter().for_each(|side| self.operand(side, context));
        self.parsed.tree.close(node);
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

    /// The text at one end of a range, which is quoted or a code point. The error is what was expected.
    pub(super) fn bound(&self, span: Span) -> Result<String, String> {
        let mut written = span.of(self.text);
        match written.starts_with('#') {
            true => member(&mut written)
                .map(String::from)
                .map_err(|expected| format!("expected {expected}")),
            false => Ok(self.unquoted(span).into_owned()),
        }
    }

    pub(super) fn class(&mut self, span: Span, context: Context) {
        let written = span.of(self.text);
        let is_w3c = self.notation() == Notation::W3c;
        let inner = written[1..written.len() - 1].trim();
        let is_declared = self.head_named(&canonical(inner)).is_some()
            || self.parsed.symbols.find_terminal(&canonical(inner), true).is_some();
        // `[A-Z]` is surely a class, but `[ID-X]` is an implicit token.
        let is_token = is_in_capitals(inner)
            && inner.chars().all(|sign| sign.is_ascii_uppercase() || sign == '-')
            && inner.len() != 3 * inner.matches('-').count()
            && !self.has_head_in_capitals;
        if (is_declared || is_token) && !is_w3c {
            let at = written.len() - written[1..].trim_start().len();
            return self.option_of_name(
                span,
                Span::new(at, at + inner.len()).shifted(span.start),
                context,
            );
        }
        if let Some(name) = self.head_in_brackets(written) {
            let message = format!(
                "expected characters, found the variable {}; these brackets are a class, and an option is written `x?`",
                code(name)
            );
            return self.unreadable(span, message, context);
        }
        match class_text::read(written, if is_w3c { member } else { class_text::escaped_member }) {
            Ok(members) => self.characters(span, members),
            Err(expected) => self.unreadable(span, format!("expected {expected}"), context),
        }
    }

    pub(super) fn characters(&mut self, span: Span, members: Characters) {
        let number = self.parsed.classes.number(members);
        self.parsed.tree.leaf(span, Kind::Class(number));
    }

    /// `[a-b]`, where `a-b` has a rule.
    fn option_of_name(&mut self, span: Span, name: Span, context: Context) {
        let lead = Span { end: span.start + 1, ..span };
        let nodes = [
            (span, Kind::Repeat(Repetition::Optional)),
            (span, Kind::Group),
            (name, Kind::Alternative { lead }),
        ];
        let nodes = nodes.map(|(place, kind)| self.parsed.tree.open(place, kind));
        self.name(name, Context { is_alone: false, ..context });
        nodes.into_iter().rev().for_each(|node| self.parsed.tree.close(node));
    }

    /// The variable for which `[ name ]` is surely meant as an option. `[e]` may well be a class.
    fn head_in_brackets<'t>(&self, class: &'t str) -> Option<&'t str> {
        let words = class.split(|sign: char| !is_word(sign) && !"-<>".contains(sign));
        words.filter(|word| word.len() > 1).find(|word| self.head_named(&canonical(word)).is_some())
    }

    /// In a file that has commas only here and there, `a b` is two names if both have rules.
    pub(super) fn is_several_heads(&self, span: Span) -> bool {
        let written = span.of(self.text);
        written.contains(char::is_whitespace)
            && self.head_named(&self.spelling(written)).is_none()
            && written.split_whitespace().all(|word| self.head_named(&canonical(word)).is_some())
    }

    /// Adds those names, if it is so.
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
