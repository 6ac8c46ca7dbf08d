//! A change to a text.

use super::span::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Edit {
    pub(crate) span: Span,
    pub(crate) text: String,
}

impl Edit {
    pub(crate) fn new(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    /// `edits` must not overlap. Insertions at one place keep their order.
    pub(crate) fn apply(text: &str, edits: &[Self]) -> String {
        let mut edits: Vec<&Self> = edits.iter().collect();
        edits.sort_by_key(|edit| edit.span);
        let added: usize = edits.iter().map(|edit| edit.text.len()).sum();
        let (mut result, mut done) = (String::with_capacity(text.len() + added), 0);
        for edit in edits {
            result += &text[done..edit.span.start as usize];
            result += &edit.text;
            done = edit.span.end as usize;
        }
        result + &text[done..]
    }

    /// One edit that turns `old` into `new`, and leaves their common ends alone.
    pub(crate) fn between(old: &str, new: &str) -> Self {
        let (span, new_end) = Self::difference(old, new);
        Self::new(span, &new[span.start as usize..new_end])
    }

    /// What [`Self::between`] replaces, and where its replacement ends in `new`.
    pub(crate) fn difference(old: &str, new: &str) -> (Span, usize) {
        const CHUNK: usize = 256;
        let splits = |text: &str, at: usize| {
            !text.is_char_boundary(at)
                || (text[..at].ends_with('\r') && text[at..].starts_with('\n'))
        };
        let (a, b) = (old.as_bytes(), new.as_bytes());
        let mut front = CHUNK
            * a.chunks_exact(CHUNK).zip(b.chunks_exact(CHUNK)).take_while(|(a, b)| a == b).count();
        front += a[front..].iter().zip(&b[front..]).take_while(|(a, b)| a == b).count();
        while splits(old, front) || splits(new, front) {
            front -= 1;
        }
        let (a, b) = (&a[front..], &b[front..]);
        let mut back = CHUNK
            * a.rchunks_exact(CHUNK)
                .zip(b.rchunks_exact(CHUNK))
                .take_while(|(a, b)| a == b)
                .count();
        let (a, b) = (&a[..a.len() - back], &b[..b.len() - back]);
        back += a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count();
        while splits(old, old.len() - back) || splits(new, new.len() - back) {
            back -= 1;
        }
        (Span::new(front, old.len() - back), new.len() - back)
    }
}
