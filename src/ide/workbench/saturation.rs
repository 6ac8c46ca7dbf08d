//! The automaton of a word, and the steps in which pre\* saturates it.

use rustc_hash::FxHashMap;

use super::author::Author;
use super::page::{Block, Piece, Saturation, Style, Transition};
use crate::analysis::predecessors::{Arrow, Entry, predecessors};
use crate::grammar::{Symbol, Variable};
use crate::support::GaveUp;
use crate::syntax::Span;
use crate::syntax::scan::Sample;

/// Beyond so many transitions, only those that accept the word are sent.
const MAX_TRANSITIONS: usize = 600;
/// Empty rules can make even those exponentially many in the size of the file.
const MAX_NEEDED: usize = 5_000;

pub(super) fn blocks(
    author: Author,
    start: Variable,
    sample: &Sample,
) -> Result<Vec<Block>, GaveUp> {
    let (snapshot, mut budget) = (author.snapshot, author.budget());
    let scanned = snapshot.scanner().scan(sample, snapshot.scan_mode, &mut budget)?;
    let automaton = scanned.lattice.to_automaton();
    let entries = predecessors(&snapshot.model, &automaton, true, &mut budget)?;
    let key = |arrow: &Arrow| (arrow.from, arrow.symbol, arrow.to);
    let index_of: FxHashMap<_, usize> =
        entries.iter().enumerate().map(|(index, entry)| (key(&entry.arrow), index)).collect();
    let path = |entry: &Entry| Vec::from_iter(entry.path.iter().map(|hop| index_of[&key(hop)]));

    // Each transition rests only on earlier ones, so one pass backwards finds all that are needed.
    let mut is_needed = vec![false; entries.len()];
    if let Some(&goal) = index_of.get(&(0, start.into(), scanned.lattice.end())) {
        is_needed[goal] = true;
    }
    for (index, entry) in entries.iter().enumerate().rev() {
        if is_needed[index] {
            path(entry).into_iter().for_each(|earlier| is_needed[earlier] = true);
        }
    }
    let is_kept = |&index: &usize| {
        index < MAX_TRANSITIONS || is_needed[index] || entries[index].rule.is_none()
    };
    let kept = Vec::from_iter((0..entries.len()).filter(is_kept));
    GaveUp::unless_within(kept.len(), MAX_NEEDED, "transitions")?;

    let label = |arrow: Arrow| match arrow.symbol {
        Symbol::Variable(variable) => author.variable(variable),
        // A class is labelled with the character that it is in this word.
        Symbol::Terminal(terminal) if snapshot.grammar().atom(terminal).is_some() => {
            let offset = |state| scanned.offsets[state as usize];
            let text = Span { start: offset(arrow.from), end: offset(arrow.to) }.of(sample.text());
            Piece::styled(if text.trim().is_empty() { text } else { text.trim() }, Style::Terminal)
        }
        Symbol::Terminal(_) => {
            Piece::styled(snapshot.grammar().name(arrow.symbol), Style::Terminal)
        }
    };
    let transitions = kept.iter().map(|&index| {
        let entry = &entries[index];
        let renumbered = path(entry).into_iter().filter_map(|hop| kept.binary_search(&hop).ok());
        Transition {
            from: entry.arrow.from,
            to: entry.arrow.to,
            symbol: label(entry.arrow),
            rule: entry.rule.map(|rule| author.rule(rule)),
            path: renumbered.collect(),
            needed: is_needed[index],
        }
    });
    let saturation = Saturation { states: automaton.states(), transitions: transitions.collect() };
    let left_out = entries.len() - kept.len();
    let note = (left_out > 0).then(|| {
        Block::remark(&format!(
            "{left_out} later steps, which the word does not need, are left out."
        ))
    });
    let how = format!(
        "Where a path reads the body of a rule, pre* adds a transition for its head. \
         The word is derivable if {} leads from the first state to the last.",
        snapshot.name(start)
    );
    Ok([author.paragraph(&how), Block::Saturation(saturation)].into_iter().chain(note).collect())
}
