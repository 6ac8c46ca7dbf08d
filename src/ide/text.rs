//! The text of an open document, and its lines and columns. An edit or a position takes `O(log n)`.

use ropey::Rope;

use crate::syntax::Span;

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Units {
    Bytes,
    #[default]
    Utf16,
    Characters,
}

impl Units {
    fn count(self, text: &str) -> usize {
        match self {
            Self::Utf16 if !text.is_ascii() => text.encode_utf16().count(),
            Self::Characters => text.chars().count(),
            _ => text.len(),
        }
    }
}

/// Both count from 0. Lines end at LF, CRLF or CR, and nowhere else.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position {
    pub(crate) line: u32,
    pub(crate) column: u32,
}

/// A clone shares its memory, so every version of a document can keep its own.
#[derive(Clone)]
pub(crate) struct Text {
    rope: Rope,
    units: Units,
}

impl Text {
    pub(crate) fn new(text: &str, units: Units) -> Self {
        Self { rope: Rope::from_str(text), units }
    }

    pub(crate) fn contents(&self) -> String {
        String::from(&self.rope)
    }

    pub(crate) fn lines(&self) -> usize {
        self.rope.len_lines()
    }

    /// Returns what it replaced.
    pub(crate) fn replace(&mut self, from: Position, to: Position, text: &str) -> Span {
        let [start, end] = [from.min(to), from.max(to)].map(|position| self.character_at(position));
        let replaced = Span::new(self.rope.char_to_byte(start), self.rope.char_to_byte(end));
        self.rope.remove(start..end);
        self.rope.insert(start, text);
        replaced
    }

    /// A position past the end of its line or of the text stands for that end.
    pub(crate) fn offset(&self, position: Position) -> u32 {
        self.rope.char_to_byte(self.character_at(position)) as u32
    }

    pub(crate) fn position(&self, offset: u32) -> Position {
        let offset = (offset as usize).min(self.rope.len_bytes());
        // Most lines lie within one chunk of the rope, which one descent finds.
        let (chunk, chunk_start, _, first_line) = self.rope.chunk_at_byte(offset);
        let before = chunk.get(..offset - chunk_start).filter(|before| !before.ends_with('\r'));
        if let Some((before, end)) =
            before.and_then(|it| Some((it, memchr::memrchr2(b'\n', b'\r', it.as_bytes())?)))
        {
            let line = first_line + ropey::str_utils::byte_to_line_idx(chunk, before.len());
            return Position {
                line: line as u32,
                column: self.units.count(&before[end + 1..]) as u32,
            };
        }
        let line = self.rope.byte_to_line(offset);
        let start = self.rope.line_to_byte(line);
        let count = |offset| match self.units {
            Units::Bytes => offset,
            Units::Characters => self.rope.byte_to_char(offset),
            Units::Utf16 => self.rope.char_to_utf16_cu(self.rope.byte_to_char(offset)),
        };
        Position { line: line as u32, column: (count(offset) - count(start)) as u32 }
    }

    /// The position after `text`, which stands at `start` and does not end within a line end.
    pub(crate) fn past(&self, start: Position, text: &str) -> Position {
        let bytes = text.as_bytes();
        let Some(last) = bytes.iter().rposition(|byte| matches!(byte, b'\n' | b'\r')) else {
            return Position { column: start.column + self.units.count(text) as u32, ..start };
        };
        let lines = ropey::str_utils::byte_to_line_idx(text, text.len());
        Position {
            line: start.line + lines as u32,
            column: self.units.count(&text[last + 1..]) as u32,
        }
    }

    /// For many positions in the order of the text. `contents` are those of `self`.
    pub(crate) fn walk<'a>(&self, contents: &'a str) -> Walk<'a> {
        Walk::from_line(contents, self.units, 0, 0)
    }

    fn character_at(&self, Position { line, column }: Position) -> usize {
        let Some(text) = self.rope.get_line(line as usize) else { return self.rope.len_chars() };
        let ending = text
            .chars_at(text.len_chars())
            .reversed()
            .take_while(|it| matches!(it, '\n' | '\r'))
            .count();
        let column = column as usize;
        let within = match self.units {
            Units::Bytes => text.byte_to_char(column.min(text.len_bytes())),
            Units::Utf16 => text.utf16_cu_to_char(column.min(text.len_utf16_cu())),
            Units::Characters => column,
        };
        self.rope.line_to_char(line as usize) + within.min(text.len_chars() - ending)
    }
}

/// From `offset` up to the next line end, or to the end of the text.
pub(super) fn rest_of_line(text: &str, offset: u32) -> Span {
    let rest = &text.as_bytes()[offset as usize..];
    Span::new(0, memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())).shifted(offset)
}

/// Finds positions by going through the text once.
pub(crate) struct Walk<'a> {
    text: &'a str,
    units: Units,
    at: Position,
    /// From `at` to the end of its line.
    ahead: Span,
    is_ascii_line: bool,
}

impl<'a> Walk<'a> {
    fn from_line(text: &'a str, units: Units, line: u32, start: u32) -> Self {
        let ahead = rest_of_line(text, start);
        let (at, is_ascii_line) = (Position { line, column: 0 }, ahead.of(text).is_ascii());
        Self { text, units, at, ahead, is_ascii_line }
    }

    /// `offset` is not before the last one, and not within a line end.
    pub(crate) fn position(&mut self, offset: u32) -> Position {
        while offset > self.ahead.end {
            let is_crlf = self.text[self.ahead.end as usize..].starts_with("\r\n");
            let start = self.ahead.end + 1 + u32::from(is_crlf);
            *self = Self::from_line(self.text, self.units, self.at.line + 1, start);
        }
        let passed = Span { start: self.ahead.start, end: offset };
        self.at.column += match self.is_ascii_line {
            true => passed.end - passed.start,
            false => self.units.count(passed.of(self.text)) as u32,
        };
        self.ahead.start = offset;
        self.at
    }
}
