//! The terminals of GBNF: quoted texts and classes, with their escapes.

use super::limits::not_portable;
use crate::formats::bnf::Reader;
use crate::grammar::Characters;
use crate::syntax::print::code;
use crate::syntax::{Change, Code, Diagnostic, Span};

/// The inside of a text or a class, as far as it is not yet read.
struct Inside<'a> {
    rest: &'a str,
    /// Where it ends in the file.
    end: u32,
    doubts: Vec<Diagnostic>,
}

impl<'a> Inside<'a> {
    fn new(text: &'a str, span: Span) -> Self {
        let inner = Span { start: span.start + 1, end: span.end - 1 };
        Self { rest: inner.of(text), end: inner.end, doubts: Vec::new() }
    }

    fn offset(&self) -> u32 {
        self.end - self.rest.len() as u32
    }

    fn take(&mut self) -> Option<char> {
        let first = self.rest.chars().next()?;
        self.rest = &self.rest[first.len_utf8()..];
        Some(first)
    }

    /// The next character, of which there must be one. The error is a whole message.
    fn character(&mut self) -> Result<char, String> {
        let start = self.offset();
        let escape = match self.take() {
            Some('\\') => self.take().unwrap_or('\\'),
            plain => return Ok(plain.unwrap_or_default()),
        };
        let digits = match escape {
            'x' => 2,
            'u' => 4,
            'U' => 8,
            't' => return Ok('\t'),
            'r' => return Ok('\r'),
            'n' => return Ok('\n'),
            '\\' | '"' | '[' | ']' => return Ok(escape),
            _ => return self.unknown_escape(escape, Span { start, end: self.offset() }),
        };
        let number = self
            .rest
            .get(..digits)
            .filter(|number| number.bytes().all(|digit| digit.is_ascii_hexdigit()));
        let number = number
            .ok_or_else(|| format!("expected {digits} hexadecimal digits after `\\{escape}`"))?;
        self.rest = &self.rest[digits..];
        let character = u32::from_str_radix(number, 16).ok().and_then(char::from_u32);
        character.ok_or_else(|| {
            format!("expected the number of a Unicode character, found `\\{escape}{number}`")
        })
    }

    fn unknown_escape(&mut self, escape: char, span: Span) -> Result<char, String> {
        let written = code(&format!("\\{escape}"));
        // To whoever knows regular expressions, `\d` is not the letter `d`.
        if !escape.is_ascii_punctuation() {
            return Err(format!(
                "GBNF has no escape {written}; write the characters, a range such as `0-9`, or a number such as `\\x0C`"
            ));
        }
        let plain = if "-^".contains(escape) {
            format!("\\x{:02X}", u32::from(escape))
        } else {
            escape.to_string()
        };
        let doubt = not_portable(span, format!("llama.cpp refuses the escape {written}"))
            .with_help(format!("write {}", code(&plain)));
        self.doubts.push(
            doubt.with_fix(format!("Change to {}", code(&plain)), Change::Replace(span, plain)),
        );
        Ok(escape)
    }

    fn text(&mut self) -> Result<String, String> {
        std::iter::from_fn(|| (!self.rest.is_empty()).then(|| self.character())).collect()
    }

    fn members(&mut self) -> Result<Characters, String> {
        let is_negated = self.rest.starts_with('^') && self.take().is_some();
        let mut ranges = Vec::new();
        while !self.rest.is_empty() {
            let (start, low) = (self.offset(), self.character()?);
            let is_range =
                self.rest.len() > 1 && self.rest.starts_with('-') && self.take().is_some();
            let high = if is_range { self.character()? } else { low };
            if low <= high {
                ranges.push((low, high));
            } else {
                let doubt = Diagnostic::new(
                    Code::UnclearNotation,
                    Span { start, end: self.offset() },
                    "this range runs backwards, so it holds no character",
                );
                self.doubts
                    .push(doubt.with_help("a `-` that stands for itself goes last in its class"));
            }
        }
        let listed = Characters::new(ranges);
        Ok(if is_negated { listed.negated() } else { listed })
    }
}

pub(super) fn text(reader: &mut Reader, span: Span) {
    let mut inside = Inside::new(reader.text, span);
    match inside.text() {
        Ok(text) => reader.literal(span, &text),
        Err(message) => reader.unreadable(span, message),
    }
    reader.parsed.problems.extend(inside.doubts);
}

/// `[a-z]`, `[^"]` or `.`
pub(super) fn class(reader: &mut Reader, span: Span) {
    if span.of(reader.text) == "." {
        return reader.class(span, Characters::all());
    }
    let mut inside = Inside::new(reader.text, span);
    match inside.members() {
        Ok(members) if members.is_empty() || span.of(reader.text) == "[^]" => {
            return reader.unreadable(span, "expected a class with at least one character");
        }
        Ok(members) => reader.class(span, members),
        Err(message) => reader.unreadable(span, message),
    }
    reader.parsed.problems.extend(inside.doubts);
}
