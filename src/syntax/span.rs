//! Stretches of text, in bytes.

use std::ops::Range;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    #[inline]
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub(crate) fn at(offset: u32) -> Self {
        Self { start: offset, end: offset }
    }

    #[inline]
    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub(crate) fn of(self, text: &str) -> &str {
        &text[self.range()]
    }

    #[inline]
    pub(crate) fn moved(self, shift: u32) -> Self {
        // A move towards the start is a shift that wraps around.
        Self { start: self.start.wrapping_add(shift), end: self.end.wrapping_add(shift) }
    }

    #[inline]
    pub(crate) fn shifted(self, by: u32) -> Self {
        Self { start: self.start + by, end: self.end + by }
    }

    /// From the start of `self` to the end of `other`.
    pub(crate) fn to(self, other: Self) -> Self {
        Self { start: self.start, end: other.end }
    }

    pub(crate) fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// Both ends count, as they do for a cursor.
    pub(crate) fn touches(self, other: Self) -> bool {
        self.start <= other.end && other.start <= self.end
    }

    pub(crate) fn contains(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    /// The whole lines that it touches, without the last line end.
    pub(crate) fn lines(self, text: &str) -> Self {
        let bytes = text.as_bytes();
        let start =
            memchr::memrchr2(b'\n', b'\r', &bytes[..self.start as usize]).map_or(0, |at| at + 1);
        let rest = &bytes[self.end as usize..];
        Self::new(
            start,
            self.end as usize + memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
        )
    }

    /// With the line end that follows it, if one does.
    pub(crate) fn with_line_end(self, text: &str) -> Self {
        let rest = &text[self.end as usize..];
        let ending = ["\r\n", "\n", "\r"].into_iter().find(|ending| rest.starts_with(ending));
        Self { end: self.end + ending.map_or(0, str::len) as u32, ..self }
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self::new(range.start, range.end)
    }
}
