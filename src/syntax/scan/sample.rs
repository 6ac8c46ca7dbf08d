//! A word or a sentential form as the author wrote it.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;

use crate::grammar::Symbol;
use crate::syntax::Span;
use crate::syntax::names::composed;
use crate::syntax::print::quote;

/// Stretches of text to scan, and symbols given by name. One blank parts each from the next.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sample {
    text: String,
    parts: Vec<(Span, Option<Symbol>)>,
}

impl Sample {
    pub(crate) fn of_text(text: impl Into<String>) -> Self {
        let text = text.into();
        Self { parts: vec![(Span::new(0, text.len()), None)], text }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn parts(&self) -> impl Iterator<Item = (Span, Option<Symbol>)> + '_ {
        self.parts.iter().copied()
    }

    /// As it is written after `%accept`.
    pub(crate) fn quoted(&self) -> String {
        let written = |(span, symbol): (Span, Option<Symbol>)| match symbol {
            Some(_) => span.of(&self.text).to_owned(),
            None => quote(span.of(&self.text)),
        };
        if self.parts.is_empty() {
            quote("")
        } else {
            Vec::from_iter(self.parts().map(written)).join(" ")
        }
    }

    /// Whether it names a symbol, so that its text alone does not tell what it is.
    pub(crate) fn has_names(&self) -> bool {
        self.parts().any(|(_, symbol)| symbol.is_some())
    }

    /// Where the next part will begin.
    pub(crate) fn next_offset(&self) -> u32 {
        self.text.len() as u32 + u32::from(!self.parts.is_empty())
    }

    pub(crate) fn push_text(&mut self, text: &str) {
        self.push(text, None);
    }

    pub(crate) fn push_symbol(&mut self, name: &str, symbol: Symbol) {
        self.push(name, Some(symbol));
    }

    fn push(&mut self, text: &str, symbol: Option<Symbol>) {
        self.text.extend((!self.parts.is_empty()).then_some(' '));
        self.parts.push((Span::new(self.text.len(), self.text.len() + text.len()), symbol));
        self.text += text;
    }
}

/// A text with its accents composed, as those of terminals are, and the way back.
pub(crate) struct Composed<'a> {
    pub(crate) text: Cow<'a, str>,
    /// Pairs of offsets, here and in the original, from which the two run in step.
    places: Vec<(u32, u32)>,
}

impl<'a> Composed<'a> {
    pub(crate) fn as_it_is(text: &'a str) -> Self {
        Self { text: Cow::Borrowed(text), places: Vec::new() }
    }

    pub(crate) fn new(original: &'a str) -> Self {
        if let Cow::Borrowed(text) = composed(original) {
            return Self::as_it_is(text);
        }
        let (mut text, mut places) = (String::new(), Vec::new());
        for (at, grapheme) in original.grapheme_indices(true) {
            let composed = composed(grapheme);
            // Inside a changed grapheme, every place maps to its start.
            let inside = composed.char_indices().filter(|_| composed != grapheme);
            places.extend(inside.map(|(inner, _)| ((text.len() + inner) as u32, at as u32)));
            text += &composed;
            places.extend(
                (composed != grapheme).then_some((text.len() as u32, (at + grapheme.len()) as u32)),
            );
        }
        Self { text: Cow::Owned(text), places }
    }

    #[inline]
    pub(crate) fn original(&self, offset: u32) -> u32 {
        let before = &self.places[..self.places.partition_point(|&(here, _)| here <= offset)];
        before.last().map_or(offset, |&(here, original)| original + offset - here)
    }
}
