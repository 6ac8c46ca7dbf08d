//! Lines and columns, as people count them: from 1, in characters. Lines end at LF, CRLF or CR.

use serde::Serialize;

use crate::syntax::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Place {
    pub(crate) line: usize,
    pub(crate) column: usize,
}

impl Place {
    /// Linear. [`Lines`] is for many places in one text.
    pub(crate) fn of(text: &str, offset: usize) -> Self {
        let starts = later_line_starts(text).take_while(|&start| start <= offset);
        let (line, start) = starts.fold((1, 0), |(line, _), start| (line + 1, start));
        Self { line, column: 1 + characters(&text.as_bytes()[start..offset]) }
    }
}

#[derive(Clone, Copy, Serialize)]
pub(crate) struct Region {
    pub(crate) line: usize,
    pub(crate) column: usize,
    pub(crate) end_line: usize,
    pub(crate) end_column: usize,
}

/// Finds a place in logarithmic time, however long its line is.
pub(crate) struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
    /// The number of characters before each block of bytes.
    before_block: Vec<usize>,
}

const BLOCK: usize = 256;

impl<'a> Lines<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        let starts = std::iter::once(0).chain(later_line_starts(text)).collect();
        let (mut before_block, mut count) = (vec![0], 0);
        for block in text.as_bytes().chunks(BLOCK) {
            count += characters(block);
            before_block.push(count);
        }
        Self { text, starts, before_block }
    }

    pub(crate) fn region(&self, span: Span) -> Region {
        let (start, end) = (self.place(span.range().start), self.place(span.range().end));
        Region {
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
        }
    }

    /// The number of characters on the line with this number, without its end.
    pub(crate) fn width(&self, line: usize) -> usize {
        let next = self.starts.get(line).copied().unwrap_or(self.text.len());
        let start = self.starts[line - 1];
        let length = self.text[start..next].trim_end_matches(['\n', '\r']).len();
        self.characters_before(start + length) - self.characters_before(start)
    }

    fn place(&self, offset: usize) -> Place {
        let offset = offset.min(self.text.len());
        let line = self.starts.partition_point(|&start| start <= offset);
        let before_line = self.characters_before(self.starts[line - 1]);
        Place { line, column: 1 + self.characters_before(offset) - before_line }
    }

    fn characters_before(&self, offset: usize) -> usize {
        let block = offset / BLOCK;
        self.before_block[block] + characters(&self.text.as_bytes()[block * BLOCK..offset])
    }
}

fn later_line_starts(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    let ends = memchr::memchr2_iter(b'\n', b'\r', bytes);
    ends.filter(|&end| !bytes[end..].starts_with(b"\r\n")).map(|end| end + 1)
}

/// The characters that begin in these bytes of UTF-8.
fn characters(bytes: &[u8]) -> usize {
    if bytes.is_ascii() {
        return bytes.len();
    }
    bytes.iter().filter(|&&byte| !(0x80..0xC0).contains(&byte)).count()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 60,
            rng_seed: RngSeed::Fixed(12),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn places_are_those_of_a_walk_through_the_text(text in "([aé→𝜀]{0,120}[\r\n]{0,2}){0,4}") {
            let (lines, mut expected) = (Lines::new(&text), Place { line: 1, column: 1 });
            for (offset, character) in text.char_indices().chain([(text.len(), '\n')]) {
                prop_assert_eq!(lines.place(offset), expected);
                prop_assert_eq!(Place::of(&text, offset), expected);
                if "\r\n".contains(character) && !text[..offset].ends_with('\r') {
                    prop_assert_eq!(lines.width(expected.line), expected.column - 1);
                }
                expected.column += 1;
                if "\r\n".contains(character) && !text[offset..].starts_with("\r\n") {
                    expected = Place { line: expected.line + 1, column: 1 };
                }
            }
        }
    }
}
