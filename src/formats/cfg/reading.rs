//! A `.cfg` file as one family of notations parses it. A new version lexes and parses only the blocks that differ.

use std::ops::Range;
use std::sync::Arc;

use super::ast::Block;
use super::dialect::{Dialect, Family};
use super::evidence::Evidence;
use super::parser;
use super::survey::{Finding, MAX_TOKENS, Survey};
use super::token::Token;
use crate::formats::faults::is_binary;
use crate::support::{Idx, indices, narrow};
use crate::syntax::{Change, Diagnostic, Edit, MAX_BYTES, Notation, Span};

/// What is asked of all blocks on each edit, kept apart from them so that it lies in one piece of memory.
#[derive(Clone, Copy)]
struct Entry {
    span: Span,
    tokens: u32,
    evidence: Evidence,
    shape: Shape,
    has_error: bool,
    has_odd_break: bool,
    batch: u32,
    index: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Directive,
    /// See [`Block::is_plain_rule`].
    PlainRule,
    Other,
}

/// Blocks that were parsed together. Versions share them whole, so an edit touches no block that it keeps.
#[derive(Clone, Default)]
struct Batch {
    blocks: Arc<Vec<Block>>,
    in_use: usize,
}

#[derive(Default)]
pub(crate) struct Blocks {
    text: Arc<String>,
    /// They cover the text, unless it is binary or past a limit; then there are none.
    entries: Vec<Entry>,
    batches: Vec<Batch>,
    /// The indices of the entries that are more than a plain rule on plain lines. A large file has few.
    odd: Vec<u32>,
    tokens: usize,
    /// The entries that the version before did not have, and how far those after them have moved.
    new_entries: Range<usize>,
    shift: u32,
    dialect: Dialect,
    evidence: Evidence,
}

/// A block in its file.
#[derive(Clone, Copy)]
pub(crate) struct Placed<'a> {
    pub(crate) offset: u32,
    pub(crate) text: &'a str,
    pub(crate) block: &'a Block,
}

impl Blocks {
    pub(crate) fn new(text: Arc<String>, family: Family) -> Self {
        Self { dialect: Dialect::of(family), ..Self::default() }.updated(text)
    }

    fn unread(text: Arc<String>) -> Self {
        Self { text, ..Self::default() }
    }

    /// Equal to a new reading of `text`.
    pub(crate) fn updated(&self, text: Arc<String>) -> Self {
        let (changed, new_end) = Edit::difference(&self.text, &text);
        self.changed(text, changed, new_end)
    }

    pub(crate) fn edited(&self, edit: &Edit) -> Self {
        let text = Edit::apply(&self.text, std::slice::from_ref(edit));
        self.changed(Arc::new(text), edit.span, edit.span.start as usize + edit.text.len())
    }

    /// In `text`, the stretch `changed` of the old text is replaced by one that ends at `new_end`.
    fn changed(&self, text: Arc<String>, changed: Span, new_end: usize) -> Self {
        let family = self.dialect.family;
        if text.len() > MAX_BYTES || (family != Family::Embedded && is_binary(&text)) {
            return Self::unread(text);
        }
        let shift = (new_end as u32).wrapping_sub(changed.end);
        // The first line of the changed block may now go on with the block before it.
        let first = self
            .entries
            .partition_point(|entry| entry.span.start <= changed.start)
            .saturating_sub(2);
        let front = &self.entries[..first];
        // From such a cut on, the old blocks are the new ones.
        let old_cut = |end: u32| {
            let starts = |entry: &Entry| entry.span.start;
            let index = || self.entries.binary_search_by_key(&end.wrapping_sub(shift), starts).ok();
            (end as usize >= new_end).then(index).flatten()
        };
        let Survey { cuts, findings, mut tokens } = if self.entries.is_empty() {
            Survey::whole(&text, family)
        } else {
            let start = front.last().map_or(0, |entry| entry.span.end);
            Survey::default().continued(&text, family, start, |end| old_cut(end).is_some())
        };
        let resumed = findings.last().and_then(|last| old_cut(last.span.end));
        let back = &self.entries[resumed.unwrap_or(self.entries.len())..];
        let replaced = &self.entries[first..self.entries.len() - back.len()];
        tokens += self.tokens - replaced.iter().map(|entry| entry.tokens.index()).sum::<usize>();
        if tokens > MAX_TOKENS {
            return Self::unread(text);
        }

        let kept = |entry: &Entry| entry.evidence;
        let all = front
            .iter()
            .map(kept)
            .chain(findings.iter().map(|finding| finding.evidence))
            .chain(back.iter().map(kept));
        let evidence = all.fold(Evidence::default(), Evidence::with);
        let dialect = evidence.dialect(family);
        if dialect != self.dialect && !(front.is_empty() && back.is_empty()) {
            return Self::new(text, family);
        }
        let mut batches = self.batches.clone();
        for entry in replaced {
            let batch = &mut batches[entry.batch.index()];
            batch.in_use -= 1;
            if batch.in_use == 0 {
                *batch = Batch::default();
            }
        }
        let mut entries = Vec::with_capacity(front.len() + cuts.len() + back.len());
        entries.extend_from_slice(front);
        let mut placed = findings.into_iter();
        for blocks in parser::parse_blocks(&text, cuts, dialect) {
            let batch = batches.iter().position(|batch| batch.in_use == 0).unwrap_or(batches.len());
            for (index, (block, Finding { span, tokens, evidence })) in
                blocks.iter().zip(&mut placed).enumerate()
            {
                let shape = match block.directive() {
                    Some(_) => Shape::Directive,
                    None if block.is_plain_rule => Shape::PlainRule,
                    None => Shape::Other,
                };
                let (has_error, has_odd_break) = (block.error.is_some(), block.has_odd_break);
                let (batch, index) = (narrow(batch), narrow(index));
                entries.push(Entry {
                    span,
                    tokens,
                    evidence,
                    shape,
                    has_error,
                    has_odd_break,
                    batch,
                    index,
                });
            }
            batches.resize_with(batches.len().max(batch + 1), Batch::default);
            batches[batch] = Batch { in_use: blocks.len(), blocks: Arc::new(blocks) };
        }
        let new_entries = first..entries.len();
        entries.extend(back.iter().map(|&entry| Entry { span: entry.span.moved(shift), ..entry }));
        let is_odd = |&index: &u32| {
            entries[index.index()].shape != Shape::PlainRule || entries[index.index()].has_odd_break
        };
        let odd = indices(entries.len()).filter(is_odd).collect();
        Self { text, entries, batches, odd, tokens, new_entries, shift, dialect, evidence }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// What `%notation` says.
    pub(crate) fn pinned(&self) -> Option<Notation> {
        self.evidence.pinned
    }

    pub(crate) fn evidence(&self) -> Evidence {
        self.evidence
    }

    pub(crate) fn shared_text(&self) -> Arc<String> {
        self.text.clone()
    }

    /// The number of blocks with a syntax error.
    pub(crate) fn errors(&self) -> usize {
        self.with_errors().count()
    }

    pub(crate) fn token_count(&self) -> usize {
        self.tokens
    }

    pub(crate) fn is_unread(&self) -> bool {
        self.entries.is_empty() && !self.text.is_empty()
    }

    pub(crate) fn blocks(
        &self,
    ) -> impl DoubleEndedIterator<Item = Placed<'_>> + ExactSizeIterator + Clone {
        self.entries.iter().map(|entry| self.place(entry))
    }

    pub(crate) fn blocks_in(&self, range: Range<usize>) -> impl Iterator<Item = Placed<'_>> {
        self.entries[range].iter().map(|entry| self.place(entry))
    }

    /// The text of some blocks, of which there is at least one.
    pub(crate) fn span_of(&self, range: Range<usize>) -> Span {
        self.entries[range.start].span.to(self.entries[range.end - 1].span)
    }

    pub(crate) fn directives(&self) -> impl Iterator<Item = Placed<'_>> {
        self.odd_ones(|entry| entry.shape == Shape::Directive)
    }

    /// The runs of plain rules that the version before had too, with how far each has moved. Some are empty.
    pub(crate) fn kept_plain_rules(&self) -> Vec<(Range<usize>, u32)> {
        let mut runs = Vec::new();
        for (kept, shift) in
            [(0..self.new_entries.start, 0), (self.new_entries.end..self.entries.len(), self.shift)]
        {
            let mut start = kept.start;
            let breaks =
                self.odd.iter().map(|index| index.index()).filter(|index| kept.contains(index));
            for end in breaks.chain([kept.end]) {
                runs.push((start..end, shift));
                start = end + 1;
            }
        }
        runs
    }

    fn odd_ones(&self, is_wanted: impl Fn(&Entry) -> bool) -> impl Iterator<Item = Placed<'_>> {
        let entries = self.odd.iter().map(|index| &self.entries[index.index()]);
        entries.filter(move |entry| is_wanted(entry)).map(|entry| self.place(entry))
    }

    /// Those for which [`Block::has_odd_break`] holds.
    pub(crate) fn with_odd_breaks(&self) -> impl Iterator<Item = Placed<'_>> {
        self.odd_ones(|entry| entry.has_odd_break)
    }

    /// Between two blocks, a cursor is in the later one.
    pub(crate) fn touching(&self, span: Span) -> impl Iterator<Item = Placed<'_>> {
        let up_to = |offset| self.entries.partition_point(|entry| entry.span.start <= offset);
        self.entries[up_to(span.start).saturating_sub(1)..up_to(span.end)]
            .iter()
            .map(|entry| self.place(entry))
    }

    pub(crate) fn with_errors(&self) -> impl Iterator<Item = Placed<'_>> {
        self.odd_ones(|entry| entry.has_error)
    }

    #[inline]
    fn place<'a>(&'a self, entry: &'a Entry) -> Placed<'a> {
        let block = &self.batches[entry.batch.index()].blocks[entry.index.index()];
        Placed { offset: entry.span.start, text: entry.span.of(&self.text), block }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edit_parses_only_its_own_block_and_the_one_before() {
        let text: String = (0..100).map(|n| format!("A{n} -> \"x\" A{n}\n")).collect();
        let old = Blocks::new(Arc::new(text.clone()), Family::Plain);
        let new = old.updated(Arc::new(text.replace("A50 ->", "A50 -> \"y\" |")));
        let parsed = (0..100).filter(|&n| {
            !std::ptr::eq(old.place(&old.entries[n]).block, new.place(&new.entries[n]).block)
        });
        assert_eq!(Vec::from_iter(parsed), [49, 50]);
    }

    #[test]
    fn blocks_that_no_entry_has_any_more_are_let_go() {
        let mut blocks =
            Blocks::new(Arc::new("A -> 'a'\nB -> 'b'\nC -> 'c'\n".to_owned()), Family::Plain);
        for number in 0..100 {
            blocks = blocks.updated(Arc::new(format!("A -> 'a'\nB -> 'b'\nC -> '{number}'\n")));
        }
        assert_eq!(blocks.batches.len(), 2);
    }
}
