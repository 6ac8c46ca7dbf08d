//! A parsed `.cfg` file. A new version lexes and parses only the blocks that differ.

use std::sync::Arc;

use super::ast::Block;
use super::blocks::{Cut, Cutter, Evidence};
use super::lexer::{Dialect, Token};
use super::{Change, Diagnostic, Edit, Notation, Span, parser};

#[derive(Clone)]
struct Entry {
    span: Span,
    tokens: u32,
    evidence: Evidence,
    block: Arc<Block>,
}

#[derive(Default)]
pub(crate) struct Source {
    text: String,
    /// They cover the text, unless it is past a limit; then there are none.
    entries: Vec<Entry>,
    dialect: Dialect,
    pinned: Option<Notation>,
}

/// A block in its file.
#[derive(Clone, Copy)]
pub(crate) struct Placed<'a> {
    pub(crate) offset: u32,
    pub(crate) text: &'a str,
    pub(crate) block: &'a Block,
}

impl Source {
    pub(crate) const MAX_BYTES: usize = 32 << 20;
    pub(crate) const MAX_TOKENS: usize = 5_000_000;

    pub(crate) fn new(text: String) -> Self {
        Self::default().updated(text)
    }

    /// A file in another format: its text, and no blocks.
    pub(crate) fn unparsed(text: String) -> Self {
        Self { text, ..Self::default() }
    }

    /// Equal to `Source::new(text)`.
    pub(crate) fn updated(&self, text: String) -> Self {
        if text.len() > Self::MAX_BYTES {
            return Self::unparsed(text);
        }
        let (changed, new_end) = Edit::difference(&self.text, &text);
        let shift = (new_end as u32).wrapping_sub(changed.end);
        // The first line of the changed block may now go on with the block before it.
        let first = self
            .entries
            .partition_point(|entry| entry.span.start <= changed.start)
            .saturating_sub(2);
        let (front, mut back) = (&self.entries[..first], &self.entries[..0]);
        let mut cuts: Vec<(Cut, Evidence)> = Vec::new();
        let mut tokens = 0;
        for cut in
            Cutter::new(&text, front.last().map_or(0, |entry| entry.span.end), Self::MAX_TOKENS)
        {
            let (end, evidence) = (cut.span.end, Evidence::of(cut.span.of(&text), &cut.tokens));
            tokens += cut.tokens.len();
            cuts.push((cut, evidence));
            let old_cut =
                || self.entries.binary_search_by_key(&end.wrapping_sub(shift), |it| it.span.start);
            if tokens > Self::MAX_TOKENS {
                break;
            } else if let Some(Ok(index)) = (end as usize >= new_end).then(old_cut) {
                back = &self.entries[index..];
                break;
            }
        }
        if tokens + front.iter().chain(back).map(|entry| entry.tokens as usize).sum::<usize>()
            > Self::MAX_TOKENS
        {
            return Self::unparsed(text);
        }

        let kept = |entry: &Entry| entry.evidence;
        let (dialect, pinned) = settle(
            front.iter().map(kept).chain(cuts.iter().map(|it| it.1)).chain(back.iter().map(kept)),
        );
        if dialect != self.dialect && !(front.is_empty() && back.is_empty()) {
            return Self::new(text);
        }
        let mut entries = Vec::with_capacity(front.len() + cuts.len() + back.len());
        entries.extend_from_slice(front);
        let placed: Vec<_> = cuts
            .iter()
            .map(|(cut, evidence)| (cut.span, cut.tokens.len() as u32, *evidence))
            .collect();
        let blocks =
            parser::parse_blocks(&text, cuts.into_iter().map(|(cut, _)| cut).collect(), dialect);
        entries.extend(
            placed.into_iter().zip(blocks).map(|((span, tokens, evidence), block)| Entry {
                span,
                tokens,
                evidence,
                block,
            }),
        );
        entries.extend(back.iter().map(|entry| {
            let span = Span {
                start: entry.span.start.wrapping_add(shift),
                end: entry.span.end.wrapping_add(shift),
            };
            Entry { span, ..entry.clone() }
        }));
        Self { text, entries, dialect, pinned }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// What `%notation` says.
    pub(crate) fn pinned(&self) -> Option<Notation> {
        self.pinned
    }

    pub(crate) fn token_count(&self) -> usize {
        self.entries.iter().map(|entry| entry.tokens as usize).sum()
    }

    pub(crate) fn is_past_limit(&self) -> bool {
        self.entries.is_empty() && !self.text.is_empty()
    }

    pub(crate) fn blocks(
        &self,
    ) -> impl DoubleEndedIterator<Item = Placed<'_>> + ExactSizeIterator + Clone {
        self.entries.iter().map(|entry| self.place(entry))
    }

    pub(crate) fn block_at(&self, offset: u32) -> Option<Placed<'_>> {
        let after = self.entries.partition_point(|entry| entry.span.start <= offset);
        self.entries[..after].last().map(|entry| self.place(entry))
    }

    /// Every token, with its place in the file.
    pub(crate) fn tokens(&self) -> impl Iterator<Item = Token> + '_ {
        self.blocks().flat_map(Placed::tokens)
    }

    /// The line end that the file uses.
    pub(crate) fn line_end(&self) -> &'static str {
        let first = Span::at(0).lines(&self.text);
        let ending = Span::at(first.end).with_line_end(&self.text).of(&self.text);
        ["\r\n", "\r"].into_iter().find(|&it| it == ending).unwrap_or("\n")
    }

    fn place<'a>(&'a self, entry: &'a Entry) -> Placed<'a> {
        Placed { offset: entry.span.start, text: entry.span.of(&self.text), block: &entry.block }
    }
}

impl<'a> Placed<'a> {
    /// Its syntax error, with its places in the file.
    pub(crate) fn error(self) -> Option<Diagnostic> {
        let mut error = Diagnostic::clone(self.block.error.as_ref()?);
        error.span = error.span.shifted(self.offset);
        for fix in &mut error.fixes {
            if let Change::Replace(span, _) = &mut fix.change {
                *span = span.shifted(self.offset);
            }
        }
        Some(error)
    }

    /// Its tokens, with their places in the file.
    pub(crate) fn tokens(self) -> impl DoubleEndedIterator<Item = Token> + 'a {
        self.block
            .tokens
            .iter()
            .map(move |token| Token { span: token.span.shifted(self.offset), ..*token })
    }
}

/// The dialect of a file, and its pinned notation.
fn settle(blocks: impl Iterator<Item = Evidence>) -> (Dialect, Option<Notation>) {
    let all = blocks.fold(Evidence::default(), |all, block| Evidence {
        pinned: block.pinned.or(all.pinned),
        has_primed_head: all.has_primed_head | block.has_primed_head,
        has_quotes: all.has_quotes | block.has_quotes,
        has_quotes_beside_primes: all.has_quotes_beside_primes | block.has_quotes_beside_primes,
    });
    let has_quotes =
        if all.has_primed_head { all.has_quotes_beside_primes } else { all.has_quotes };
    let is_bare = all.pinned.map_or(!has_quotes, |pinned| pinned != Notation::Quoted);
    (Dialect { is_bare, has_primes: all.has_primed_head }, all.pinned)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edit_parses_only_its_own_block_and_the_one_before() {
        let text: String = (0..100).map(|n| format!("A{n} -> \"x\" A{n}\n")).collect();
        let old = Source::new(text.clone());
        let new = old.updated(text.replace("A50 ->", "A50 -> \"y\" |"));
        let parsed =
            (0..100).filter(|&n| !Arc::ptr_eq(&old.entries[n].block, &new.entries[n].block));
        assert_eq!(Vec::from_iter(parsed), [49, 50]);
    }
}
