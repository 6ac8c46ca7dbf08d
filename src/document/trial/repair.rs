//! The nearest word of the language to a rejected sample, written as the sample was.

use std::borrow::Cow;

use super::Trial;
use crate::analysis::repair::nearest_word;
use crate::grammar::{Occurrence, Symbol, Terminal};
use crate::support::{Budget, GaveUp};
use crate::syntax::Span;
use crate::syntax::scan::{Sample, ScanMode};

pub(crate) struct Mended {
    pub(crate) symbols: Vec<Occurrence>,
    /// What was kept has its old text; a new token with a pattern is given by name.
    pub(crate) sample: Sample,
    pub(crate) distance: u64,
}

impl Trial<'_> {
    /// `None` if the language is empty.
    pub(crate) fn repair(&self, budget: &mut Budget) -> Result<Option<Mended>, GaveUp> {
        let (snapshot, scanned) = (self.snapshot, &self.scanned);
        let Some(repair) = nearest_word(
            &snapshot.model,
            self.start,
            &scanned.lattice,
            &scanned.unreadable,
            budget,
        )?
        else {
            return Ok(None);
        };
        let reader = self.reader();
        let symbols = Vec::from_iter(repair.word.iter().map(|&(symbol, place)| {
            let kept = symbol.terminal().zip(place);
            let character = kept.and_then(|(terminal, (from, _))| reader.character(terminal, from));
            Occurrence { symbol, character }
        }));
        let terminals: Vec<Terminal> =
            symbols.iter().filter_map(|each| each.symbol.terminal()).collect();
        let gap = match snapshot.printer().gap(&terminals) {
            _ if !snapshot.outline.lexicon.skips.is_empty() => "",
            "" if snapshot.scan_mode == ScanMode::Tokens => " ",
            gap => gap,
        };
        let pieces =
            Vec::from_iter(symbols.iter().zip(&repair.word).map(|(&symbol, &(_, place))| {
                let offset = |state| scanned.offsets[state as usize];
                (symbol, place.map(|(from, to)| Span { start: offset(from), end: offset(to) }))
            }));
        // Text must scan back into the same word; one part a symbol always does.
        let scans_back = |sample: &Sample| {
            Trial::run(snapshot, self.start, sample, budget)
                .is_ok_and(|run| run.rejection.is_none())
        };
        let sample = [gap, " "].map(|gap| self.as_text(&pieces, gap)).into_iter().find(scans_back);
        let sample = sample.unwrap_or_else(|| {
            let mut sample = Sample::default();
            symbols.iter().for_each(|&symbol| self.push_part(&mut sample, symbol));
            sample
        });
        Ok(Some(Mended { symbols, sample, distance: repair.distance }))
    }

    /// `pieces` are the symbols of a word, each with its place in the sample if it was kept.
    fn as_text(&self, pieces: &[(Occurrence, Option<Span>)], gap: &str) -> Sample {
        let (mut sample, mut run) = (Sample::default(), Vec::new());
        for &(symbol, kept) in pieces {
            if let Some(text) = self.text_of(symbol, kept) {
                run.push(text);
                continue;
            }
            if !run.is_empty() {
                sample.push_text(&std::mem::take(&mut run).join(gap));
            }
            self.push_part(&mut sample, symbol);
        }
        if !run.is_empty() {
            sample.push_text(&run.join(gap));
        }
        sample
    }

    /// `None` for a symbol that can only be given by its name.
    fn text_of(&self, occurrence: Occurrence, kept: Option<Span>) -> Option<Cow<'_, str>> {
        let lexicon = &self.snapshot.outline.lexicon;
        if occurrence.symbol.terminal().is_some_and(|terminal| !lexicon.has_pattern(terminal)) {
            return Some(occurrence.name(self.snapshot.grammar()));
        }
        let (kept, mut parts) = (kept?, self.sample.parts());
        let was_named = parts.any(|(span, named)| span.start == kept.start && named.is_some());
        let text = kept.of(self.sample.text());
        let is_exact = self.snapshot.scan_mode == ScanMode::Exact;
        (!was_named).then(|| if is_exact { text } else { text.trim_end() }.into())
    }

    fn push_part(&self, sample: &mut Sample, occurrence: Occurrence) {
        let grammar = self.snapshot.grammar();
        match occurrence.symbol {
            Symbol::Terminal(literal) if !grammar.is_token(literal) => {
                sample.push_text(&occurrence.name(grammar));
            }
            symbol => sample.push_symbol(grammar.name(symbol), symbol),
        }
    }
}
