//! What the leaves of a tree were in the text that it comes from.

use std::borrow::Cow;

use regex_automata::hybrid::dfa::Cache;
use rustc_hash::{FxHashMap, FxHashSet};

use super::lexical;
use crate::automata::{Lattice, State};
use crate::document::Snapshot;
use crate::grammar::{LeafTexts, Symbol, Terminal, Tree};
use crate::support::{Budget, GaveUp};
use crate::syntax::TokenPattern;
use crate::syntax::names::composed;
use crate::syntax::scan::{Sample, ScanMode, Scanned};

/// Which cut to take where a word lies on a text in several ways.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Preference {
    LongestFirst,
    ShortestFirst,
}

/// For a tree whose word is a cut of `text`.
pub(crate) fn with_texts(
    snapshot: &Snapshot,
    tree: Tree,
    text: &str,
    budget: &mut Budget,
) -> Result<Tree, GaveUp> {
    let sample = Sample::of_text(text);
    let scanned = snapshot.scanner().scan(&sample, snapshot.scan_mode, budget)?;
    Reader::new(snapshot, &sample, &scanned).fill(tree, Preference::LongestFirst, budget)
}

/// For the trees of a word that comes from no text, and whose atoms are their examples.
pub(crate) fn with_examples(snapshot: &Snapshot, mut trees: Vec<Tree>) -> Vec<Tree> {
    let grammar = snapshot.grammar();
    for tree in trees.iter_mut().filter(|_| has_runs(snapshot)) {
        let mut texts = LeafTexts::default();
        for leaf in tree.leaves() {
            let is_text = leaf.terminal().is_some_and(|leaf| !grammar.is_token(leaf));
            texts.push(if is_text { grammar.name(leaf) } else { "" });
        }
        tree.set_texts(texts);
        tree.set_runs(lexical::runs(&snapshot.model, tree, &vec![true; tree.leaves().count()]));
    }
    told_apart(trees)
}

/// Two trees have no runs if these would hide how they differ.
pub(super) fn told_apart(mut trees: Vec<Tree>) -> Vec<Tree> {
    if matches!(&trees[..], [one, other] if one.folded() == other.folded()) {
        trees.iter_mut().for_each(|tree| tree.set_runs(Vec::new()));
    }
    trees
}

fn has_runs(snapshot: &Snapshot) -> bool {
    snapshot.scan_mode == ScanMode::Exact || snapshot.grammar().has_classes()
}

pub(super) struct Reader<'a> {
    snapshot: &'a Snapshot,
    sample: &'a Sample,
    scanned: &'a Scanned,
    /// The start and end of each part of the sample, and whether it is a name.
    parts: Vec<(u32, u32, bool)>,
    /// The patterns of each token so far, and with `None` those of what is skipped.
    patterns: FxHashMap<Option<Terminal>, Vec<(&'a TokenPattern, Cache)>>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(snapshot: &'a Snapshot, sample: &'a Sample, scanned: &'a Scanned) -> Self {
        let parts = sample.parts().map(|(span, named)| (span.start, span.end, named.is_some()));
        Self { snapshot, sample, scanned, parts: parts.collect(), patterns: FxHashMap::default() }
    }

    pub(super) fn fill(
        &mut self,
        mut tree: Tree,
        preference: Preference,
        budget: &mut Budget,
    ) -> Result<Tree, GaveUp> {
        let grammar = self.snapshot.grammar();
        let has_runs = has_runs(self.snapshot);
        let leaves = Vec::from_iter(tree.leaves());
        let is_token = |leaf: &Symbol| leaf.terminal().is_some_and(|leaf| grammar.is_token(leaf));
        if !has_runs && !leaves.iter().any(is_token) {
            return Ok(tree);
        }
        let path = path(&self.scanned.lattice, &leaves, preference, budget)?;
        let (mut texts, mut touches_next) = (LeafTexts::default(), Vec::new());
        for (&leaf, states) in leaves.iter().zip(path.windows(2)) {
            let text = leaf.terminal().map(|leaf| self.text(leaf, states[0], states[1]));
            let text = text.unwrap_or_default();
            touches_next.push(self.composed(self.between(states[0], states[1])) == text);
            texts.push(&text);
        }
        tree.set_texts(texts);
        if has_runs {
            tree.set_runs(lexical::runs(&self.snapshot.model, &tree, &touches_next));
        }
        Ok(tree)
    }

    fn between(&self, from: State, to: State) -> &'a str {
        let offsets = &self.scanned.offsets;
        &self.sample.text()[offsets[from as usize] as usize..offsets[to as usize] as usize]
    }

    fn composed(&self, text: &'a str) -> Cow<'a, str> {
        if self.snapshot.scan_mode == ScanMode::Exact { text.into() } else { composed(text) }
    }

    /// The character that was read as `terminal` at `state`, if that is an atom.
    pub(super) fn character(&self, terminal: Terminal, state: State) -> Option<char> {
        /// Accents compose only with what is near.
        const WINDOW: usize = 32;
        let atom = self.snapshot.grammar().atom(terminal)?;
        let offsets = &self.scanned.offsets[..=state as usize];
        let offset = offsets[state as usize];
        let rest = &self.sample.text()[offset as usize..];
        let near = &rest[..rest.char_indices().nth(WINDOW).map_or(rest.len(), |(end, _)| end)];
        // All states inside a letter whose accents were composed have the offset of its start.
        let inside = offsets.iter().rev().skip(1).take_while(|&&other| other == offset).count();
        self.composed(near).chars().skip(inside).find(|&character| atom.contains(character))
    }

    /// Without what is skipped after it. It is empty for a terminal that was given by name.
    fn text(&mut self, terminal: Terminal, from: State, to: State) -> Cow<'a, str> {
        let grammar = self.snapshot.grammar();
        if let Some(character) = self.character(terminal, from) {
            return character.to_string().into();
        }
        if !grammar.is_token(terminal) {
            return grammar.name(terminal).into();
        }
        let offset = self.scanned.offsets[from as usize];
        let part = self.parts.partition_point(|&(start, ..)| start <= offset) - 1;
        let (_, end, false) = self.parts[part] else { return "".into() };
        let typed = self.between(from, to);
        let typed = &typed[..typed.len().min((end - offset) as usize)];
        let piece = self.composed(typed);
        let mut ends = self.ends(Some(terminal), &piece, 0);
        let aliases = self.snapshot.outline.lexicon.aliases.iter();
        let aliases = aliases.filter(|(owner, _)| *owner == terminal).map(|(_, alias)| &**alias);
        if ends.is_empty() {
            let spellings = aliases.chain([grammar.name(terminal)]);
            ends.extend(spellings.filter(|&each| piece.starts_with(each)).map(str::len));
        }
        ends.sort_unstable();
        let end = match ends[..] {
            [only] => Some(only),
            _ => ends.into_iter().rev().find(|&end| self.is_skipped(&piece, end)),
        };
        let (token, skipped) = piece.split_at(end.unwrap_or(piece.trim_end().len()));
        typed.strip_suffix(skipped).map_or_else(|| token.to_owned().into(), Cow::Borrowed)
    }

    /// Whether all of `text` from `at` on is skipped.
    fn is_skipped(&mut self, text: &str, mut at: usize) -> bool {
        while at < text.len() {
            let Some(end) = self.ends(None, text, at).into_iter().max() else { return false };
            at = end;
        }
        true
    }

    /// The ends of the matches of a token, or with `None` of what is skipped.
    fn ends(&mut self, token: Option<Terminal>, text: &str, start: usize) -> Vec<usize> {
        let snapshot = self.snapshot;
        let patterns = self.patterns.entry(token).or_insert_with(|| {
            let cached = |pattern: &'a TokenPattern| (pattern, pattern.cache());
            let Some(token) = token else {
                return snapshot.scanner().skips(snapshot.scan_mode).iter().map(cached).collect();
            };
            let own = snapshot.outline.lexicon.patterns.iter().filter(|(owner, _)| *owner == token);
            own.map(|(_, pattern)| cached(pattern)).collect()
        });
        let mut ends = Vec::new();
        for (pattern, cache) in patterns {
            pattern.ends(cache, text, start, |end| ends.push(end));
        }
        ends
    }
}

/// The terminals of a path that gets as far as any, and the state in which it ends.
pub(super) fn longest_reading(lattice: &Lattice) -> (Vec<Terminal>, State) {
    // For each state that is reached, the hop that comes to it from the earliest state.
    let mut ways: Vec<Option<(State, Symbol)>> = vec![None; lattice.hops.rows()];
    let mut last = 0;
    for state in 0..=lattice.end() {
        if state == 0 || ways[state as usize].is_some() {
            last = state;
            for hop in lattice.leaving(state) {
                ways[hop.to as usize].get_or_insert((state, hop.symbol));
            }
        }
    }
    let back = std::iter::successors(ways[last as usize], |&(before, _)| ways[before as usize]);
    let mut word = Vec::from_iter(back.filter_map(|(_, symbol)| symbol.terminal()));
    word.reverse();
    (word, last)
}

/// The states of a path through the whole lattice that reads `word`.
fn path(
    lattice: &Lattice,
    word: &[Symbol],
    preference: Preference,
    budget: &mut Budget,
) -> Result<Vec<State>, GaveUp> {
    let mut path: Vec<State> = vec![0];
    // Pairs of a number of symbols read and a state, from which the rest cannot be read.
    let mut dead_ends: FxHashSet<(u32, State)> = FxHashSet::default();
    while let Some(&state) = path.last() {
        let read = path.len() - 1;
        if read == word.len() && state == lattice.end() {
            return Ok(path);
        }
        let hops = lattice.leaving(state);
        budget.spend(1 + hops.len())?;
        let fitting = hops.iter().filter(|hop| word.get(read) == Some(&hop.symbol));
        let open =
            fitting.map(|hop| hop.to).filter(|&to| !dead_ends.contains(&(read as u32 + 1, to)));
        match if preference == Preference::LongestFirst { open.max() } else { open.min() } {
            Some(next) => path.push(next),
            None => {
                budget.spend(20)?;
                dead_ends.insert((read as u32, state));
                path.pop();
            }
        }
    }
    Err(GaveUp::Unconfirmed)
}
