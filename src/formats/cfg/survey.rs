//! The first pass over a text: its cuts, and what each says about the notation.

use super::blocks::{Cut, Cutter};
use super::dialect::Family;
use super::evidence::Evidence;
use crate::support::{narrow, side_by_side};
use crate::syntax::Span;

pub(super) const MAX_TOKENS: usize = 5_000_000;

/// Below this length a second thread costs more than it saves.
const LARGE_TEXT: usize = 512 << 10;

/// What is still needed of a cut when the parser has taken its tokens.
#[derive(Clone, Copy)]
pub(super) struct Finding {
    pub(super) span: Span,
    pub(super) tokens: u32,
    pub(super) evidence: Evidence,
}

/// Cuts that follow each other. It ends early once it has more than [`MAX_TOKENS`].
#[derive(Default)]
pub(super) struct Survey {
    pub(super) cuts: Vec<Cut>,
    pub(super) findings: Vec<Finding>,
    pub(super) tokens: usize,
}

impl Survey {
    pub(super) fn whole(text: &str, family: Family) -> Self {
        let half = text.len() / 2;
        match memchr::memchr(b'\n', &text.as_bytes()[half..]) {
            Some(rest) if text.len() >= LARGE_TEXT => {
                Self::in_halves(text, family, narrow(half + rest + 1))
            }
            _ => Self::with_room_for(text).continued(text, family, 0, |_| false),
        }
    }

    /// Equal to one pass. The second half begins at the line `middle`, which may be within a rule or a
    /// comment, so its cuts count only from the one where the first half ends.
    pub(super) fn in_halves(text: &str, family: Family, middle: u32) -> Self {
        let first = || Self::with_room_for(text).continued(text, family, 0, |end| end >= middle);
        let second = || {
            Self::with_room_for(&text[middle as usize..]).continued(text, family, middle, |_| false)
        };
        let (mut first, mut second) = side_by_side(true, first, second);
        let end = first.findings.last().map_or(0, |last| last.span.end);
        match second.findings.binary_search_by_key(&end, |finding| finding.span.start) {
            Ok(index) if second.tokens <= MAX_TOKENS => {
                let findings = &second.findings[index..];
                first.tokens += findings.iter().map(|each| each.tokens as usize).sum::<usize>();
                first.findings.extend_from_slice(findings);
                first.cuts.extend(second.cuts.drain(index..));
                first
            }
            _ => first.continued(text, family, end, |_| false),
        }
    }

    /// Growing would leave copies behind, and a large file has about a block for each line.
    fn with_room_for(text: &str) -> Self {
        let lines = memchr::memchr_iter(b'\n', text.as_bytes()).count().min(1 << 20);
        Self { cuts: Vec::with_capacity(lines), findings: Vec::with_capacity(lines), tokens: 0 }
    }

    /// Adds the cuts from `start` on, up to the first whose end `is_far_enough`.
    pub(super) fn continued(
        mut self,
        text: &str,
        family: Family,
        start: u32,
        mut is_far_enough: impl FnMut(u32) -> bool,
    ) -> Self {
        let mut cutter = Cutter::new(text, start, family, MAX_TOKENS);
        while self.tokens <= MAX_TOKENS
            && let Some(cut) = cutter.next()
        {
            let (span, tokens) = (cut.span, cut.tokens.len());
            let evidence = Evidence::of(span.of(text), &cut.tokens, family);
            self.tokens += tokens;
            self.findings.push(Finding { span, tokens: narrow(tokens), evidence });
            self.cuts.push(cut);
            if is_far_enough(span.end) {
                break;
            }
        }
        self
    }
}
