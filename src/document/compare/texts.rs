//! Two files compared by their texts, where their terminals cannot be matched by name.

use crate::analysis::compare::{Outcome, Question, Verdict, compare, compare_constructed};
use crate::analysis::texts::text_grammar;
use crate::automata::Texts;
use crate::document::Snapshot;
use crate::document::trial::Trial;
use crate::grammar::Terminal;
use crate::support::{Budget, GaveUp};
use crate::syntax::scan::{Letters, Sample, ScanMode};

/// For a proof on the words, which keeps a finite language finite though blanks are skipped.
const STEPS_ON_WORDS: u64 = 10_000_000;

/// A text that only one file has.
pub(super) struct Telling {
    pub(super) text: String,
    pub(super) word: Vec<Terminal>,
}

pub(crate) fn goes_by_texts(snapshots: [&Snapshot; 2]) -> bool {
    snapshots
        .iter()
        .any(|snapshot| snapshot.scan_mode == ScanMode::Exact || snapshot.grammar().has_classes())
}

/// Lengths are in characters. A difference comes with its text.
pub(super) fn compare_texts(
    snapshots: [&Snapshot; 2],
    question: Question,
    budget: &mut Budget,
    progress: &mut dyn FnMut(usize),
) -> Result<(Outcome, Option<Telling>), GaveUp> {
    if let Some(proved) = prove_on_words(snapshots, question, budget) {
        return Ok((proved, None));
    }
    let sets = snapshots.map(|snapshot| snapshot.scanner().sets(snapshot.scan_mode)).concat();
    let letters = Letters::new(
        sets,
        snapshots.iter().any(|snapshot| snapshot.scan_mode == ScanMode::Tokens),
    )?;
    let names = Vec::from_iter(letters.iter().map(|letter| letters.spell(&[letter])));
    let mut over_letters = |snapshot: &Snapshot| {
        budget.share(Budget::COMMAND, |budget| {
            let cuts = snapshot.scanner().transducer(snapshot.scan_mode, &letters, budget)?;
            text_grammar(&snapshot.model, &Texts::new(cuts, budget)?, &names, budget)
        })
    };
    let grammars = [over_letters(snapshots[0])?, over_letters(snapshots[1])?];
    let outcome = compare_constructed(grammars.each_ref(), question, budget, progress);
    let Verdict::Different { word, only_in } = &outcome.verdict else { return Ok((outcome, None)) };
    let text = grammars[*only_in].names(word).concat();
    // The search may have used up the time, and its find should not be lost for that.
    let budget = &mut Budget::new(Budget::COMMAND);
    match (
        word_of(snapshots[*only_in], &text, budget)?,
        word_of(snapshots[1 - only_in], &text, budget)?,
    ) {
        (Some(word), None) => Ok((outcome, Some(Telling { text, word }))),
        _ => Err(GaveUp::Unconfirmed),
    }
}

/// With the same atoms and the same scanning, equal words have equal texts.
fn prove_on_words(
    snapshots: [&Snapshot; 2],
    question: Question,
    budget: &mut Budget,
) -> Option<Outcome> {
    let grammars = snapshots.map(Snapshot::grammar);
    // With the longest match, even a literal that is in no word changes how a text is cut. And to
    // `compare`, a token is a literal of the same name.
    let is_plain = |snapshot: &&Snapshot| {
        snapshot.scan_mode != ScanMode::Tokens
            && snapshot.scan_mode == snapshots[0].scan_mode
            && snapshot.grammar().terminals().all(|terminal| !snapshot.grammar().is_token(terminal))
    };
    if !snapshots.iter().all(is_plain)
        || snapshots[0].scanner().skips(snapshots[0].scan_mode)
            != snapshots[1].scanner().skips(snapshots[1].scan_mode)
    {
        return None;
    }
    let sets = grammars.iter().flat_map(|grammar| {
        grammar.terminals().filter_map(|terminal| grammar.characters(terminal))
    });
    let sets = Vec::from_iter(sets);
    let refined = snapshots.map(|snapshot| snapshot.grammar_telling(&sets));
    let [Some(one), Some(other)] = &refined else { return None };
    let question = Question { max_length: None, ..question };
    let outcome =
        budget.share(STEPS_ON_WORDS, |budget| compare([one, other], question, budget, &mut |_| {}));
    matches!(outcome.verdict, Verdict::Equal(_)).then_some(outcome)
}

/// A word that `text` is cut as, if the file derives one.
fn word_of(
    snapshot: &Snapshot,
    text: &str,
    budget: &mut Budget,
) -> Result<Option<Vec<Terminal>>, GaveUp> {
    let sample = Sample::of_text(text);
    let trial = Trial::run(snapshot, snapshot.grammar().start(), &sample, budget)?;
    Ok(trial.tree(budget)?.map(|tree| tree.word()))
}
