//! What the texts of a file add to claims about its words, where a text has more than one cut.

use super::Snapshot;
use crate::automata::{Lattice, Overlaps, Piece, TwoCuts};
use crate::support::{Budget, GaveUp};
use crate::syntax::print::{Printer, code};
use crate::syntax::scan::ScanMode;

/// `None` if no text has two cuts.
pub(crate) fn overlaps(
    snapshot: &Snapshot,
    budget: &mut Budget,
) -> Result<Option<Overlaps>, GaveUp> {
    if !snapshot.outline.origin.has_own_scanner {
        return Ok(None);
    }
    snapshot.scanner().overlaps(snapshot.grammar(), snapshot.scan_mode, budget)
}

/// A text with two cuts, both of which the scanner itself has given.
pub(crate) struct CutText {
    pub(crate) text: String,
    pub(crate) lattice: Lattice,
    /// Each cut as a code span.
    pub(crate) shown: [String; 2],
}

impl CutText {
    /// `None` if the scanner differs, as it does where it composes an accent with its letter.
    pub(crate) fn confirm(
        snapshot: &Snapshot,
        found: &TwoCuts,
        budget: &mut Budget,
    ) -> Result<Option<Self>, GaveUp> {
        let (scanner, mode) = (snapshot.scanner(), snapshot.scan_mode);
        let sample = scanner.spell(snapshot.grammar(), mode, &found.text)?;
        let lattice = scanner.scan(&sample, mode, budget)?.lattice;
        if !found.words().iter().all(|word| lattice.has_path(word)) {
            return Ok(None);
        }
        let text = sample.text().to_owned();
        // In a long text, the place where the cuts part must still be seen.
        let hidden = found.common_start().saturating_sub(8);
        let shown = found.cuts.each_ref().map(|cut| {
            let pieces = cut[hidden..].iter().map(|piece| written(snapshot, &text, piece));
            let lead = (hidden > 0).then(|| "…".to_owned());
            let pieces = Vec::from_iter(lead.into_iter().chain(pieces)).join(" ");
            code(if pieces.is_empty() { "ε" } else { &pieces })
        });
        Ok(Some(Self { text, lattice, shown }))
    }
}

/// In quotes, which alone show where a literal ends. A token has its text: `N[12]`.
fn written(snapshot: &Snapshot, text: &str, piece: &Piece) -> String {
    let symbol = Printer::quoted(snapshot.grammar()).symbol(piece.terminal);
    if snapshot.scan_mode == ScanMode::Tokens
        || !snapshot.outline.lexicon.has_pattern(piece.terminal)
    {
        return symbol;
    }
    let own = text.chars().skip(piece.letters.start).take(piece.letters.len());
    format!("{symbol}[{}]", String::from_iter(own))
}
