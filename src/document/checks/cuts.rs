//! What the texts of a file add to claims about its words, where a text has more than one cut.

use serde::Serialize;

use crate::analysis::overlap::shared_text;
use crate::automata::{Automaton, Lattice, Overlaps, Piece, Quantifier, TwoCuts};
use crate::document::Snapshot;
use crate::grammar::{Terminal, Variable};
use crate::support::{Budget, GaveUp};
use crate::syntax::Code;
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
        let sample = scanner.spell(snapshot.grammar(), mode, &found.text);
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
    let has_own_text = snapshot.scan_mode == ScanMode::Characters
        && snapshot.outline.lexicon.has_pattern(piece.terminal);
    match text.get(piece.letters.clone()) {
        Some(own) if has_own_text => format!("{symbol}[{own}]"),
        _ => symbol,
    }
}

/// Why a proof about words may not carry over to texts.
#[derive(Clone, Debug)]
pub(crate) struct Caveat {
    /// `overlapping-terminals` or `undecided`.
    pub(crate) code: Code,
    pub(crate) message: String,
    pub(crate) escape: Option<Escape>,
}

/// A text of the language with a cut for which a claim does not hold.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Escape {
    pub(crate) text: String,
    pub(crate) word: Vec<String>,
    pub(crate) other_cut: Vec<String>,
}

/// `offending` accepts the words for which the claim is false, and `start` has none of them.
pub(super) fn caveat(
    snapshot: &Snapshot,
    start: Variable,
    quantifier: Quantifier,
    offending: &Automaton,
    budget: &mut Budget,
) -> Option<Caveat> {
    let undecided = |why: String| {
        let message =
            format!("it is undecided whether the claim holds for every cut of a text: {why}");
        Some(Caveat { code: Code::Undecided, message, escape: None })
    };
    let found = overlaps(snapshot, budget).and_then(|overlaps| match overlaps {
        Some(overlaps) => shared_text(&snapshot.model, start, &overlaps, offending, budget),
        None => Ok(None),
    });
    let found = match found {
        Ok(found) => found?,
        Err(cause) => return undecided(cause.to_string()),
    };
    let CutText { text, shown: [word, other], .. } =
        match CutText::confirm(snapshot, &found, budget) {
            Ok(Some(confirmed)) => confirmed,
            Ok(None) => return undecided("an accent may join the terminal before it".to_owned()),
            Err(cause) => return undecided(cause.to_string()),
        };
    let offence = if quantifier == Quantifier::Always { "does not match" } else { "matches" };
    let message = format!(
        "the text {} of the word {word} can also be cut as {other}, which {offence} the pattern",
        code(&text)
    );
    let names = |word: Vec<Terminal>| {
        snapshot.grammar().names(&word).into_iter().map(str::to_owned).collect()
    };
    let [word, other_cut] = found.words().map(names);
    Some(Caveat {
        code: Code::OverlappingTerminals,
        message,
        escape: Some(Escape { text, word, other_cut }),
    })
}
