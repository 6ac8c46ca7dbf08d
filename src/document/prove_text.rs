//! Whether every text, or no text, matches a regular expression: `%always-text` and `%never-text`.

use super::Snapshot;
use super::outcome::Outcome;
use super::tokens::without_pattern;
use crate::analysis::proof::Counterexample;
use crate::analysis::texts::{ShortestText, shortest_text};
use crate::automata::{Quantifier, Texts};
use crate::grammar::{Terminal, Variable};
use crate::support::{Budget, GaveUp};
use crate::syntax::TokenPattern;
use crate::syntax::print::{code, counted, is_hidden, quote};
use crate::syntax::scan::Sample;

/// A text for which a claim is false.
pub(super) struct Refutation {
    pub(super) word: Vec<Terminal>,
    /// In characters.
    pub(super) length: u64,
    /// `None` if it is too long to spell out.
    pub(super) text: Option<String>,
}

pub(super) fn prove(
    snapshot: &Snapshot,
    start: Variable,
    quantifier: Quantifier,
    pattern: &TokenPattern,
    budget: &mut Budget,
) -> Result<(Outcome, Option<Refutation>), GaveUp> {
    let (scanner, mode, name) = (snapshot.scanner(), snapshot.scan_mode, snapshot.name(start));
    let letters = scanner.letters(mode, pattern.sets())?;
    let offending = letters.matcher(pattern, quantifier == Quantifier::Always, budget)?;
    let cuts = offending.restrict(&scanner.transducer(mode, &letters, budget)?, budget)?;
    let shortest = shortest_text(&snapshot.model, start, &Texts::new(cuts, budget)?, budget)?;
    let Some(ShortestText { found: Counterexample { word, tree }, strokes }) = shortest else {
        // There such a token is prose, a rule of another document, or a model's, and its name is not its text.
        if snapshot.outline.notation().is_own_format()
            && let Some(&token) = without_pattern(snapshot, start).first()
        {
            let token = code(snapshot.grammar().name(token));
            let message = format!(
                "this is neither proved nor refuted: it holds of all but {token}, whose texts the file does not give"
            );
            return Ok((Outcome::undecided(message), None));
        }
        let texts = if quantifier == Quantifier::Always { "every text" } else { "no text" };
        let claim = format!("{texts} of {name} matches the expression");
        let has_words = snapshot.model.facts.is_productive(start);
        return Ok((Outcome::proved_of_all(&claim, has_words), None));
    };
    let text = strokes
        .map(|strokes| letters.spell(&Vec::from_iter(strokes.iter().map(|stroke| stroke.letter))));
    if let Some(text) = &text
        && !is_cut_as(snapshot, text, &word.terminals, budget)?
    {
        return Err(GaveUp::Unconfirmed);
    }
    let offence = if quantifier == Quantifier::Always { "does not match" } else { "matches" };
    let message = match &text {
        Some(text) => {
            format!("{} is a shortest text of {name} that {offence} the expression", shown(text))
        }
        None => format!(
            "a shortest text of {name} that {offence} the expression has {}",
            counted(word.length, "character")
        ),
    };
    let tree = match (tree, &text) {
        (Some(tree), Some(text)) => super::trial::with_texts(snapshot, tree, text, budget).ok(),
        (tree, _) => tree.filter(|_| !snapshot.grammar().has_atoms()),
    };
    let outcome =
        Outcome { trees: Vec::from_iter(tree), ..Outcome::new(false, message, "refuted") };
    Ok((outcome, Some(Refutation { word: word.terminals, length: word.length, text })))
}

/// Whether the scanner itself gives this cut. It does not where it composes an accent with its letter.
pub(super) fn is_cut_as(
    snapshot: &Snapshot,
    text: &str,
    word: &[Terminal],
    budget: &mut Budget,
) -> Result<bool, GaveUp> {
    let scanned = snapshot.scanner().scan(&Sample::of_text(text), snapshot.scan_mode, budget)?;
    Ok(scanned.lattice.has_path(word))
}

/// A text as a code span. It is in quotes if its ends would not be seen, or if it needs an escape,
/// since outside quotes `\n` reads as a backslash and a letter.
pub(super) fn shown(text: &str) -> String {
    let needs_quotes = text.is_empty() || text.trim() != text || text.contains(is_hidden);
    if needs_quotes { code(&quote(text)) } else { code(text) }
}
