//! The nearest word of the language to a rejected sample, written as the sample was.

use super::Trial;
use crate::analysis::repair::nearest_word;
use crate::grammar::{Symbol, Terminal};
use crate::support::{Budget, GaveUp};
use crate::syntax::Span;
use crate::syntax::scan::{Sample, ScanMode};

pub(crate) struct Mended {
    pub(crate) symbols: Vec<Symbol>,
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
        let symbols: Vec<Symbol> = repair.word.iter().map(|&(symbol, _)| symbol).collect();
        let terminals: Vec<Terminal> =
            symbols.iter().filter_map(|symbol| symbol.terminal()).collect();
        let gap = match snapshot.printer().gap(&terminals) {
            _ if !snapshot.outline.lexicon.skips.is_empty() => "",
            "" if snapshot.scan_mode == ScanMode::Tokens => " ",
            gap => gap,
        };
        let write = |gap: &str, keeps_text: bool| {
            let (mut sample, mut run) = (Sample::default(), Vec::new());
            for &(symbol, place) in &repair.word {
                let kept = place.map(|(from, to)| Span {
                    start: scanned.offsets[from as usize],
                    end: scanned.offsets[to as usize],
                });
                let is_named = kept.is_some_and(|kept| {
                    self.sample
                        .parts()
                        .any(|(span, named)| span.start == kept.start && named.is_some())
                });
                let name = snapshot.grammar().name(symbol);
                match kept.filter(|_| keeps_text && !is_named) {
                    _ if symbol
                        .terminal()
                        .is_some_and(|it| !snapshot.outline.lexicon.has_pattern(it))
                        && keeps_text =>
                    {
                        run.push(name)
                    }
                    Some(kept) => run.push(kept.of(self.sample.text()).trim_end()),
                    None => {
                        if !run.is_empty() {
                            sample.push_text(&std::mem::take(&mut run).join(gap));
                        }
                        match symbol.terminal().filter(|&it| !snapshot.grammar().is_token(it)) {
                            Some(_) => sample.push_text(name),
                            None => sample.push_symbol(name, symbol),
                        }
                    }
                }
            }
            if !run.is_empty() {
                sample.push_text(&run.join(gap));
            }
            sample
        };
        // Text must scan back into the same word; one part a symbol always does.
        let mut scans_back = |sample: &Sample| {
            Trial::run(snapshot, self.start, sample, budget).is_ok_and(|it| it.rejection.is_none())
        };
        let sample = [write(gap, true), write(" ", true)]
            .into_iter()
            .find(&mut scans_back)
            .unwrap_or_else(|| write("", false));
        Ok(Some(Mended { symbols, sample, distance: repair.distance }))
    }
}
