//! Cuts a body without quotes into symbols, in `compact` and in `spaced` notation.

use unicode_segmentation::UnicodeSegmentation;

use super::resolver::{Context, Resolver};
use crate::formats::cfg::bare_notation::DOUBTFUL_MARKS;
use crate::syntax::names::{self, canonical, composed, is_blank, is_prime, is_word};
use crate::syntax::tree::Kind;
use crate::syntax::{Notation, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Piece {
    /// A variable for certain.
    Variable,
    /// What it is depends on its spelling and on the rules of the file.
    Name,
    Terminal,
    Empty,
}

impl Resolver<'_> {
    pub(super) fn bare(&mut self, span: Span, context: Context) {
        let pieces = self.pieces(span, context.is_alone);
        let is_alone = context.is_alone && pieces.len() == 1;
        for (span, piece) in pieces {
            let symbol = match piece {
                Piece::Empty => {
                    self.parsed.tree.leaf(span, Kind::Empty);
                    continue;
                }
                Piece::Name => {
                    self.name(span, Context { is_alone, ..context });
                    continue;
                }
                Piece::Variable => {
                    self.parsed.symbols.variable(&canonical(span.of(self.text))).into()
                }
                Piece::Terminal => {
                    self.parsed.symbols.literal(&composed(span.of(self.text))).into()
                }
            };
            self.parsed.tree.leaf(span, Kind::Symbol(symbol));
        }
    }

    pub(super) fn pieces(&self, span: Span, is_alone: bool) -> Vec<(Span, Piece)> {
        let text = span.of(self.text);
        if is_alone && self.head_named(&canonical(text)).is_none() {
            if self.is_empty_word(text) || text == "\\e" || names::is_epsilon_word(text) {
                return vec![(span, Piece::Empty)];
            }
            if DOUBTFUL_MARKS.contains(&text) {
                return vec![(span, Piece::Terminal)];
            }
        }
        let mut pieces = Vec::new();
        let mut rest = text;
        // The end of the run of non-blanks in `rest`, and whether that run holds a head.
        let mut chunk = (usize::MAX, false);
        while let Some(start) = rest.find(|it| !is_blank(it)) {
            rest = &rest[start..];
            let (length, piece) = if self.notation() == Notation::Compact {
                self.compact_symbol(rest)
            } else {
                if rest.len() <= chunk.0 {
                    let run = rest.split(is_blank).next().unwrap_or(rest);
                    chunk = (rest.len() - run.len(), self.holds_head(run));
                }
                self.spaced_symbol(rest, rest.len() - chunk.0, chunk.1)
            };
            let at = text.len() - rest.len();
            let is_empty = piece != Piece::Variable && self.is_empty_word(&rest[..length]);
            pieces.push((
                Span::new(at, at + length).shifted(span.start),
                if is_empty { Piece::Empty } else { piece },
            ));
            rest = &rest[length..];
        }
        pieces
    }

    fn is_empty_word(&self, text: &str) -> bool {
        names::is_epsilon_sign(text)
            || matches!(text, "%empty" | "\"\"" | "''" | "“”" | "‘’")
            || self.is_declared_empty(text)
    }

    fn is_head(&self, written: &str) -> bool {
        self.head_named(&canonical(written)).is_some()
    }

    /// The length and kind of the symbol that `rest` begins with.
    fn compact_symbol(&self, rest: &str) -> (usize, Piece) {
        let with_primes =
            |length: usize| rest.len() - rest[length..].trim_start_matches(is_prime).len();
        let head = self
            .head_lengths
            .iter()
            .filter_map(|&length| rest.get(..length))
            .find(|name| self.head_named(name).is_some());
        let first = rest.graphemes(true).next().unwrap_or(rest);
        match head {
            Some(head) if rest.is_char_boundary(head.len()) && head.len() >= first.len() => {
                (with_primes(head.len()), Piece::Variable)
            }
            _ if rest.starts_with("%empty") => ("%empty".len(), Piece::Empty),
            _ if self.parsed.symbols.find_terminal(first, true).is_some() => {
                (first.len(), Piece::Name)
            }
            _ if first.starts_with(char::is_uppercase) && !self.is_declared_empty(first) => {
                (with_primes(first.len()), Piece::Variable)
            }
            _ => (first.len(), Piece::Terminal),
        }
    }

    /// As [`Self::compact_symbol`]. The first `run` bytes of `rest` have no blank.
    fn spaced_symbol(&self, rest: &str, run: usize, holds_head: bool) -> (usize, Piece) {
        if let Some(length) = self.angle_name(rest) {
            return (length, Piece::Name);
        }
        let chunk = &rest[..run];
        // Brackets, commas and semicolons always stand alone; so does the `*` of `b*`.
        let is_separate = |it: char| "()[]{},;".contains(it);
        let ends_here = |(at, it): (usize, char)| {
            is_separate(it)
                || (at > 0 && it == '<' && self.angle_name(&rest[at..]).is_some())
                || (at > 0 && at + 1 == run && "*+?".contains(it) && chunk[..at].ends_with(is_word))
        };
        let (length, piece) = match name_length(chunk) {
            _ if chunk.starts_with(is_separate) => (1, Piece::Terminal),
            0 if holds_head && !chunk.starts_with("%empty") => {
                let length = chunk
                    .char_indices()
                    .find(|&(at, it)| at > 0 && (is_word(it) || ends_here((at, it))));
                (length.map_or(run, |(at, _)| at), Piece::Terminal)
            }
            name if holds_head && name > 0 => (self.head_part(&chunk[..name]), Piece::Name),
            name => {
                let length =
                    chunk.char_indices().find(|&it| ends_here(it)).map_or(run, |(at, _)| at);
                (length, if name == length { Piece::Name } else { Piece::Terminal })
            }
        };
        (length, piece)
    }

    /// The length of the `<name>` that `rest` begins with. `< b >` and `List<T>` have none.
    fn angle_name(&self, rest: &str) -> Option<usize> {
        let inside = rest.strip_prefix('<')?;
        let inner =
            &inside[..inside.find(['<', '>']).filter(|&end| inside[end..].starts_with('>'))?];
        let length = rest.len() - inside[inner.len() + 1..].trim_start_matches(is_prime).len();
        let wraps_head = self.is_head(inner);
        let is_undefined =
            inner.starts_with(char::is_alphabetic) && !inner.ends_with(is_blank) && !wraps_head;
        (is_undefined || self.is_head(&rest[..length])).then_some(length)
    }

    /// Whether a run of non-blanks has a head in it, at which it is then cut.
    fn holds_head(&self, mut run: &str) -> bool {
        while let Some(start) = run.find(is_word) {
            let name = &run[start..start + name_length(&run[start..])];
            if self.is_head(&name[..self.head_part(name)]) {
                return true;
            }
            run = &run[start + name.len()..];
        }
        false
    }

    /// The length of the first symbol of a name: `E-T` is three if `E` and `T` are heads.
    fn head_part(&self, name: &str) -> usize {
        let mut parts = name.split(['-', '/', '^']);
        let is_sum = !self.is_head(name)
            && parts.clone().take(4).all(|part| self.is_head(part) || part.is_empty());
        parts.next().filter(|_| is_sum).map_or(name.len(), str::len)
    }
}

/// The length of the name that `text` begins with, or 0. No head is longer than it looks ahead.
fn name_length(text: &str) -> usize {
    if !text.starts_with(is_word) {
        return 0;
    }
    let mut characters = text.char_indices().take(1024);
    let end = characters.find(|&(_, it)| !is_word(it) && !is_prime(it) && !"-/^".contains(it));
    end.or_else(|| text.char_indices().nth(1024)).map_or(text.len(), |(at, _)| at)
}
